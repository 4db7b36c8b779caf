/** Reads and writes study files. */
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { UsageError } from '../errors.js';
import { readBytes, writeText } from '../files.js';
import { VERSION, shipped } from '../installed.js';
import { defined } from './rules.js';
import { STUDY, type Study } from './schema.js';

/** How the name of a study file ends, if it is to be known without `--study`. */
export const STUDY_ENDING = '.study.json';

/** Checks the form of the study that was read from a file. */
function parseStudy(value: unknown, file: string): Study {
  const { data, error } = STUDY.safeParse(value);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  throw new UsageError(
    `${file} is no valid study. ${faults.slice(0, 5).join('. ')}. The fields are listed in ${shipped('docs/command.md')}.`,
  );
}

function withPaths({ file, table, ...rest }: Study['map'], change: (path: string) => string): Study['map'] {
  return defined({ file: change(file), table: table && change(table), ...rest });
}

/** The study in a file, with the paths of its map made absolute. */
export function readStudy(path: string): Study {
  const text = new TextDecoder().decode(readBytes(path));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${path} is not JSON: ${(error as Error).message.replace(/\s+/g, ' ')}.`);
  }
  const study = parseStudy(value, path);
  return { ...study, map: withPaths(study.map, (file) => resolve(dirname(path), file)) };
}

/**
 * Writes a study, with paths that start from its own folder, so that it can be moved along with its inputs.
 *
 * @param planFile - The absolute path of the assignment, if that is a file.
 */
export function writeStudy(
  path: string,
  study: Study,
  planFile: string | undefined,
  run?: Omit<NonNullable<Study['madeBy']>, 'version'>,
): void {
  const local = (file: string): string => {
    const way = relative(dirname(path), file).split(sep).join('/');
    return way.startsWith('../') || isAbsolute(way) ? way : `./${way}`;
  };
  // Parsing puts the fields in the schema's order.
  const written = STUDY.parse({
    ...study,
    $schema: local(shipped('study.schema.json')),
    map: withPaths(study.map, local),
    assignment: planFile ? local(planFile) : study.assignment,
    madeBy: { version: VERSION, ...run },
  });
  writeText(path, `${JSON.stringify(written, null, 2)}\n`);
}
