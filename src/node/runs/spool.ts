import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Snapshot } from '../../ensemble/snapshot.js';
import { seal, unseal } from './checkpoint.js';
import { onFile, writeAtomically } from '../files.js';
import { type BenStorage, type Entry, RecordFile, sizeOf } from './record-file.js';
import { spoolPath } from './run-files.js';

/** Beyond either, what waits in memory is saved before its time. */
const MOST_BYTES = 16e6;
const MOST_CHAINS = 64;

/**
 * The work of the chains that are not yet whole in the output: for each, its records and its latest snapshot.
 * They wait in memory until `save`, so a short chain usually needs no file.
 */
export class Spool {
  private readonly folder: string;
  private readonly unsaved = new Map<number, { entries: Entry[]; snapshot: Snapshot }>();
  /** The chains that have files. */
  readonly saved = new Set<number>();
  private bytes = 0;

  constructor(
    private readonly where: string,
    output: string,
    private readonly ben: BenStorage | undefined,
  ) {
    const folder = (this.folder = spoolPath(output));
    for (const name of existsSync(folder) ? onFile(where, folder, () => readdirSync(folder)) : [])
      if (/^\d+\./.test(name)) this.saved.add(parseInt(name));
  }

  get isFull(): boolean {
    return this.bytes > MOST_BYTES || this.unsaved.size > MOST_CHAINS;
  }

  add(chain: number, entries: Entry[], snapshot: Snapshot): void {
    for (const entry of entries) this.bytes += sizeOf(entry);
    this.unsaved.set(chain, { entries: this.unsavedEntries(chain).concat(entries), snapshot });
  }

  unsavedEntries(chain: number): Entry[] {
    return this.unsaved.get(chain)?.entries ?? [];
  }

  /** Forgets a chain's unsaved entries, and its unsaved snapshot too if it has `ended`. */
  release(chain: number, ended: boolean): void {
    for (const entry of this.unsavedEntries(chain).splice(0)) this.bytes -= sizeOf(entry);
    if (ended) this.unsaved.delete(chain);
  }

  fileOf(chain: number): RecordFile {
    return new RecordFile(this.where, join(this.folder, `${chain}.jsonl`), this.ben);
  }

  snapshotOf(chain: number): Snapshot | undefined {
    const unsaved = this.unsaved.get(chain);
    if (unsaved) return unsaved.snapshot;
    const path = this.#snapshotPath(chain);
    if (!this.saved.has(chain) || !existsSync(path)) return undefined;
    return unseal(onFile(this.where, path, () => readFileSync(path, 'utf8')));
  }

  makeFolder(): void {
    onFile(this.where, this.folder, () => mkdirSync(this.folder, { recursive: true }));
  }

  /** Each chain's records reach the disk before the snapshot that follows them. */
  save(): void {
    for (const [chain, { entries, snapshot }] of this.unsaved) {
      this.makeFolder();
      this.saved.add(chain);
      const file = this.fileOf(chain);
      try {
        if (entries.length > 0) file.append(entries);
        file.sync();
      } finally {
        file.close();
      }
      writeAtomically(this.where, this.#snapshotPath(chain), [seal(snapshot)]);
      this.release(chain, true);
    }
  }

  /** Removes the files of the chains below a number. */
  removeBelow(end: number): void {
    for (const chain of this.saved) {
      if (chain >= end) continue;
      this.fileOf(chain).remove();
      onFile(this.where, this.folder, () => rmSync(this.#snapshotPath(chain), { force: true }));
      this.saved.delete(chain);
    }
  }

  remove(): void {
    onFile(this.where, this.folder, () => rmSync(this.folder, { recursive: true, force: true }));
    this.saved.clear();
  }

  #snapshotPath(chain: number): string {
    return join(this.folder, `${chain}.snapshot`);
  }
}
