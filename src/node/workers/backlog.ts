import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { addStats, emptyStats } from '../../chain/stats.js';
import type { ChainStats } from '../../chain/types.js';
import type { Schedule } from '../../ensemble/schedule.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import type { Collector } from './collect.js';
import { completePieces, onFile } from '../files.js';
import type { Slice, SliceRequest } from './messages.js';

/** The records that may wait in memory, by a worker's estimate of their size. */
const MOST_BYTES = 32e6;
const LENGTH_BYTES = 4;

interface Waiting {
  /** The batches in the chain's file come before those in memory. */
  path?: string;
  batches: EnsembleRecord[][];
  bytes: number;
  /** Set once the chain has ended. */
  stats?: ChainStats;
}

function batchEnd(bytes: Buffer): number {
  const end = bytes.length < LENGTH_BYTES ? Infinity : LENGTH_BYTES + bytes.readUInt32BE();
  return end <= bytes.length ? end : 0;
}

/** Puts the records of a run without `output` in order. */
export class Backlog implements Collector {
  readonly stepsBefore = 0;
  stats = emptyStats();
  private head: number;
  private readonly waiting = new Map<number, Waiting>();
  private bytes = 0;
  private folder: string | undefined;

  /** @param spills - Whether records wait in temporary files once there are many. */
  constructor(
    private readonly where: string,
    private readonly schedule: Schedule,
    private readonly spills: boolean,
  ) {
    this.head = schedule.first;
  }

  *requests(): Generator<SliceRequest> {
    for (let chain = this.schedule.first; chain < this.schedule.end; chain++) yield { chain };
  }

  add({ chain, records, bytes, snapshot, ended }: Slice): void {
    const waiting = this.waiting.get(chain) ?? { batches: [], bytes: 0 };
    this.waiting.set(chain, waiting);
    if (records.length > 0) waiting.batches.push(records);
    waiting.bytes += bytes;
    this.bytes += bytes;
    if (ended) waiting.stats = snapshot.stats;
    if (this.spills && this.bytes > MOST_BYTES && chain !== this.head) this.#spill(chain, waiting);
  }

  *ready(): Generator<EnsembleRecord[]> {
    for (let waiting; (waiting = this.waiting.get(this.head)); this.head++) {
      const { path, batches, bytes, stats } = waiting;
      this.waiting.delete(this.head);
      if (path) {
        for (const piece of completePieces(this.where, path, batchEnd))
          yield deserialize(piece.subarray(LENGTH_BYTES));
        onFile(this.where, path, () => rmSync(path));
      }
      yield* batches;
      this.bytes -= bytes;
      if (!stats) return;
      this.stats = addStats(this.stats, stats);
    }
  }

  close(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  #spill(chain: number, waiting: Waiting): void {
    onFile(this.where, tmpdir(), () => {
      this.folder ??= mkdtempSync(join(tmpdir(), 'spectral-recom-'));
      for (const batch of waiting.batches.splice(0)) {
        const data = serialize(batch);
        const length = Buffer.alloc(LENGTH_BYTES);
        length.writeUInt32BE(data.length);
        appendFileSync((waiting.path ??= join(this.folder, String(chain))), Buffer.concat([length, data]));
      }
    });
    this.bytes -= waiting.bytes;
    waiting.bytes = 0;
  }
}
