/** The files that make up a stored run. */
import { existsSync, renameSync, rmSync, truncateSync } from 'node:fs';
import type { ChainStats } from '../../chain/types.js';
import type { Fingerprint } from '../../ensemble/fingerprint.js';
import type { Manifest } from '../../ensemble/manifest.js';
import type { Snapshot } from '../../ensemble/snapshot.js';
import type { Shard } from '../../ensemble/types.js';
import { seal, unseal } from './checkpoint.js';
import { Appender, completeLines, onFile } from '../files.js';
import type { RunSize } from '../workers/messages.js';
import { type BenStorage, RecordFile } from './record-file.js';

/** The content of an ensemble's checkpoint. */
export interface EnsembleCheckpoint {
  readonly schedule: RunSize & { every?: number; burnIn: number; shard: Shard };
  /** The chains below this number have ended and are in the output, and `stats` covers them. */
  readonly finished: number;
  readonly stats: ChainStats;
  /** Set while a run grows: the size of the run that the output still holds. */
  readonly growsFrom?: RunSize;
  readonly ben?: BenStorage;
  /** Left out by version 1. */
  readonly manifest?: Manifest;
  /** The releases other than the manifest's that worked on the run. */
  readonly earlierVersions?: readonly string[];
  readonly fingerprint: Fingerprint;
  /** Only in version 1: where the chain `finished` stands, if it has begun. */
  readonly snapshot?: Snapshot;
}

export const checkpointPath = (output: string): string => `${output}.checkpoint.json`;
export const spoolPath = (output: string): string => `${output}.spool`;
/** Where a grown run is put together, to take the place of the output. */
export const grownPath = (output: string): string => `${spoolPath(output)}/grown`;
const statesPath = (output: string): string => `${output}.states`;

/** The last state of each chain that has ended, a line for each, in order. A chain without one is run again to grow. */
class LastStates {
  /** The offset of each chain's line. */
  readonly offsets = new Map<number, number>();
  readonly file: Appender;
  private bytes = 0;
  private last = -1;

  constructor(
    private readonly where: string,
    private readonly path: string,
  ) {
    this.file = new Appender(where, path);
  }

  /** The states from an offset on, up to the first that is damaged. */
  *read(offset = 0): Generator<{ chain: number; snapshot: Snapshot; bytes: number }> {
    if (!existsSync(this.path)) return;
    for (const line of completeLines(this.where, this.path, offset)) {
      const content = unseal<{ chain: number; snapshot: Snapshot }>(line.toString());
      if (!content) return;
      yield { ...content, bytes: line.length };
    }
  }

  /** Finds the lines, and cuts off what follows the last that is whole. */
  recover(): void {
    for (const { chain, bytes } of this.read()) this.#note(chain, bytes);
    if (existsSync(this.path)) onFile(this.where, this.path, () => truncateSync(this.path, this.bytes));
  }

  get(chain: number): Snapshot | undefined {
    const offset = this.offsets.get(chain);
    if (offset === undefined) return undefined;
    const [first] = this.read(offset);
    return first?.snapshot;
  }

  add(chain: number, snapshot: Snapshot): void {
    if (chain <= this.last) return;
    const line = Buffer.from(seal({ chain, snapshot }));
    this.file.append(line);
    this.#note(chain, line.length);
  }

  #note(chain: number, bytes: number): void {
    this.offsets.set(chain, this.bytes);
    this.bytes += bytes;
    this.last = chain;
  }
}

/** The records of a run and the last states of its chains. */
export class RunFiles {
  readonly records: RecordFile;
  readonly states: LastStates;

  constructor(
    private readonly where: string,
    private readonly path: string,
    private readonly ben: BenStorage | undefined,
  ) {
    this.records = new RecordFile(where, path, ben);
    this.states = new LastStates(where, statesPath(path));
  }

  /** Starts empty files, in place of any that are there. */
  create(): this {
    this.remove();
    this.records.append([]);
    this.states.file.append(Buffer.alloc(0));
    return this;
  }

  /** Renames those files that have not been renamed yet. */
  moveTo(output: string): void {
    this.close();
    const targets = new RunFiles(this.where, output, this.ben).#paths;
    for (const [place, path] of this.#paths.entries())
      if (existsSync(path)) onFile(this.where, targets[place], () => renameSync(path, targets[place]));
  }

  sync(): void {
    this.records.sync();
    this.states.file.sync();
  }

  close(): void {
    this.records.close();
    this.states.file.close();
  }

  remove(): void {
    this.close();
    for (const path of this.#paths) onFile(this.where, path, () => rmSync(path, { force: true }));
  }

  get #paths(): string[] {
    return [statesPath(this.path), ...this.records.paths];
  }
}
