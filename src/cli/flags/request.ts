/** What a command is asked to do. */
import { dirname, resolve } from 'node:path';
import { UsageError } from '../errors.js';
import { protectInputs } from '../files.js';
import { STUDY_ENDING, readStudy } from '../study/file.js';
import type { Study } from '../study/schema.js';
import { type Given, whole } from './given.js';
import { withFlagsApplied } from './study.js';

/** A study, and the choices that do not change its result. Paths are absolute. */
export interface Request {
  study: Study;
  /** Where `assignment` is looked for, if it names a file. */
  planFolder: string;
  /** The file that the study was read from. */
  studyFile?: string;
  out: string;
  workers?: number;
  /** Whether to go on with a stored run, to replace it, or to report from it as it is. */
  stored: 'resume' | 'fresh' | 'as-is';
  /** The steps of each short chain. */
  shortSteps: number;
}

/** Whether the command line names a map or a study. */
export function namesFile(given: Given): boolean {
  return given.files.length > 0 || given.has('study');
}

/** The request for a study, which the flags may change. */
export function requestFor(base: Study, given: Given, folder: string, studyFolder = folder): Request {
  if (given.has('fresh') && given.has('as-is')) throw new UsageError('Give --fresh or --as-is, not both.');
  return {
    study: withFlagsApplied(base, given, folder),
    planFolder: given.has('assignment') ? folder : studyFolder,
    out: resolve(folder, given.text('out') ?? 'output'),
    workers: given.number('workers', whole(1)),
    stored: (['fresh', 'as-is'] as const).find((flag) => given.has(flag)) ?? 'resume',
    shortSteps: given.number('steps', whole(0)) ?? 400,
  };
}

/** Reads the flags, and the study file if there is one. Relative paths start from `folder`. */
export function readRequest(given: Given, folder: string): Request {
  const files = [given.text('study') ?? [], given.files].flat();
  if (files.length === 0) throw new UsageError('Give the file of a map, a graph or a study.');
  if (files.length > 1) throw new UsageError(`Expected one file, but got ${files.join(', ')}.`);
  const file = resolve(folder, files[0]);
  return given.has('study') || file.endsWith(STUDY_ENDING)
    ? { ...requestFor(readStudy(file), given, folder, dirname(file)), studyFile: file }
    : requestFor({ map: { file } }, given, folder);
}

/** Throws if a study written to `path` would replace the user's own. One that the command wrote may be replaced. */
export function protectStudy(path: string, { study, studyFile }: Request): void {
  if (!study.madeBy) protectInputs(path, [studyFile]);
}

/** In words, the command that goes on with a stored run. With `--fresh`, the very same one would replace it. */
export function commandToGoOn({ stored }: Request): string {
  return stored === 'fresh' ? 'The same command without --fresh' : 'The same command';
}

/** Throws unless the study has a plan, or the number of parts of a new one. */
export function needingParts(request: Request): Request {
  const { map, assignment, parts } = request.study;
  if (assignment || parts) return request;
  throw new UsageError(
    `${map.file} needs a plan: give --assignment NAME for an attribute or a CSV file, or --parts K for a new one.`,
  );
}
