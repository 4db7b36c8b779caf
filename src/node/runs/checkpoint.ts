import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { badArgument, checkChoice, show } from '../../checks.js';
import { differences, type Fingerprint } from '../../ensemble/fingerprint.js';
import { FormatError, InputError } from '../../errors.js';
import { explainTargets } from '../../rules/target-differences.js';
import type { Target } from '../../rules/target.js';
import { FileError } from '../errors.js';
import { onFile, writeAtomically } from '../files.js';
import { SLICE_MILLISECONDS } from '../workers/messages.js';

/** What to do about the files of an earlier run, and how often to save. */
export interface CheckpointOptions {
  /** Goes on from the checkpoint if there is one, also to a larger size, and starts afresh if not. */
  resume?: boolean;
  /** Replaces the files of an earlier run. Without this or `resume`, such files are an error. */
  overwrite?: boolean;
  /** The time between checkpoints, which is the most work that a crash costs a chain. Default 2. */
  checkpointSeconds?: number;
}

export const CHECKPOINT_OPTIONS: readonly string[] = ['resume', 'overwrite', 'checkpointSeconds'];

/** The version that is written. Every earlier one is read too. */
const VERSIONS = { chain: 1, ensemble: 2 };
type Kind = keyof typeof VERSIONS;

/** Shorter slices would spend their time on messages. */
const LEAST_SLICE_MILLISECONDS = 10;

const checksum = (content: unknown): string =>
  createHash('sha256').update(JSON.stringify(content)).digest('hex');

/** A line of JSON that holds some content and its checksum. */
export const seal = (content: unknown): string =>
  `${JSON.stringify({ checksum: checksum(content), content })}\n`;

/** What `seal` was given, or undefined if the line is damaged. */
export function unseal<T>(line: string): T | undefined {
  try {
    const stored = JSON.parse(line);
    return stored.checksum === checksum(stored.content) ? stored.content : undefined;
  } catch {
    return undefined;
  }
}

/** The content of a checkpoint, after checking its format, version and checksum. */
export function readCheckpoint<T>(where: string, path: string, kind: Kind): T & { fingerprint: Fingerprint } {
  const text = onFile(where, path, () => readFileSync(path, 'utf8'));
  const damaged = (problem: string): FormatError =>
    new FormatError(`${where}: ${path} ${problem}. Restore it, or start again with overwrite: true.`);
  let stored;
  try {
    stored = JSON.parse(text);
  } catch {
    throw damaged('is damaged or no checkpoint, since it is not JSON');
  }
  if (stored?.format !== `spectral-recom/${kind}-checkpoint`) throw damaged(`is no ${kind} checkpoint`);
  if (![1, VERSIONS[kind]].includes(stored.version)) {
    throw new FormatError(
      `${where}: ${path} has the unknown format version ${show(stored.version)}. Upgrade spectral-recom.`,
    );
  }
  if (stored.checksum !== checksum(stored.content ?? null))
    throw damaged('is damaged: its checksum does not match');
  return stored.content;
}

export function writeCheckpoint(where: string, path: string, kind: Kind, content: unknown): void {
  const stored = {
    format: `spectral-recom/${kind}-checkpoint`,
    version: VERSIONS[kind],
    checksum: checksum(content),
    content,
  };
  writeAtomically(where, path, [`${JSON.stringify(stored)}\n`]);
}

/** The checkpoint of one run. */
export class CheckpointFile<T extends { fingerprint: Fingerprint }> {
  private readonly resume: boolean;
  private readonly overwrite: boolean;
  private readonly milliseconds: number;
  private savedAt = Date.now();

  constructor(
    private readonly where: string,
    private readonly path: string,
    private readonly kind: Kind,
    { resume = false, overwrite = false, checkpointSeconds = 2 }: CheckpointOptions,
  ) {
    this.resume = checkChoice(where, 'resume', resume, [true, false]);
    this.overwrite = checkChoice(where, 'overwrite', overwrite, [true, false]);
    if (resume && overwrite) throw new InputError(`${where}: give either resume or overwrite, not both.`);
    if (!(typeof checkpointSeconds === 'number' && checkpointSeconds >= 0)) {
      throw badArgument(where, 'checkpointSeconds', 'a number of at least 0', checkpointSeconds);
    }
    this.milliseconds = 1000 * checkpointSeconds;
  }

  /**
   * What to go on from, or undefined for a fresh start.
   *
   * @param outputs - The files that a fresh start would replace too.
   */
  open(outputs: readonly string[] = []): T | undefined {
    const { where, path } = this;
    if (this.resume && existsSync(path)) return readCheckpoint<T>(where, path, this.kind);
    const existing = [...outputs, path].find((each) => existsSync(each));
    if (existing && !this.overwrite) {
      const fix = this.resume
        ? `It has no checkpoint (${path}) to resume from. Move it away`
        : 'Pass resume: true to go on';
      throw new FileError(
        `${where}: ${existing} already exists. ${fix}, or use overwrite: true to replace it.`,
      );
    }
    onFile(where, path, () => mkdirSync(dirname(path), { recursive: true }));
    return undefined;
  }

  /** Throws if the stored run is another than the one that is asked for. Their targets, in that order, tell how. */
  checkSame(
    stored: Fingerprint,
    asked: Fingerprint,
    targets: [Target | undefined, Target | undefined],
  ): void {
    const differing = differences(stored, asked);
    if (differing.length === 0) return;
    throw new InputError(
      `${this.where}: the checkpoint ${this.path} is of another run, which differs in ${differing.join(', ')}. ` +
        `${explainTargets(...targets)}Use the same graph and settings, or another file.`,
    );
  }

  /** How long a worker may keep its work to itself. */
  get sliceMilliseconds(): number {
    return Math.max(LEAST_SLICE_MILLISECONDS, Math.min(SLICE_MILLISECONDS, this.milliseconds / 4));
  }

  /** Whether to save now. The next chance may be a slice away, and a chain's latest snapshot a slice old. */
  get isDueSoon(): boolean {
    return Date.now() - this.savedAt >= this.milliseconds - 2 * this.sliceMilliseconds;
  }

  get isDue(): boolean {
    return Date.now() - this.savedAt >= this.milliseconds;
  }

  save(content: T): void {
    writeCheckpoint(this.where, this.path, this.kind, content);
    this.savedAt = Date.now();
  }
}
