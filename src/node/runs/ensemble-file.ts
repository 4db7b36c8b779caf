import { addStats, emptyStats } from '../../chain/stats.js';
import type { ChainStats } from '../../chain/types.js';
import { Schedule } from '../../ensemble/schedule.js';
import { canResume, type Snapshot, storable } from '../../ensemble/snapshot.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import { parseRecordLine } from '../../io/scores/record-line.js';
import type { CheckpointFile } from './checkpoint.js';
import type { Collector } from '../workers/collect.js';
import type { Lock } from './lock.js';
import type { Slice, SliceRequest } from '../workers/messages.js';
import { type Entry, inBatches } from './record-file.js';
import { type EnsembleCheckpoint, grownPath, RunFiles } from './run-files.js';
import { Spool } from './spool.js';

/** What the checkpoint says of a run, whatever its progress. */
export type RunIdentity = Pick<EnsembleCheckpoint, 'ben' | 'manifest' | 'earlierVersions' | 'fingerprint'>;

/** Where a run is written, and the right to write there. */
export interface Destination {
  readonly where: string;
  readonly path: string;
  readonly checkpoint: CheckpointFile<EnsembleCheckpoint>;
  readonly lock: Lock;
}

/**
 * Brings the files of a run to the size of a schedule.
 *
 * The output holds the first records of the run. The oldest chain that has not ended is appended to it, and the
 * others wait in the spool. After a crash any file may be ahead of another, so each chain goes on from its latest
 * snapshot whose records are all there, or else from its start, and records that are already there are skipped.
 *
 * Longer chains cannot be appended. The output then stays as it is, and all new records go to the spool. At the end
 * both are joined in new files. Clearing `growsFrom` in the checkpoint commits those, and they are renamed.
 */
export class EnsembleFile implements Collector {
  stats: ChainStats;
  readonly stepsBefore: number;
  private finished: number;
  private readonly files: RunFiles;
  private readonly spool: Spool;
  /** The run whose first records the output holds, and their number. Another than `schedule` while it grows. */
  private layout: Schedule;
  private written: number;
  /** The first chain that is not yet whole in the output. */
  private head: number;
  /** How many records a chain has, in the output and the spool together, if it has any in the spool. */
  private readonly held = new Map<number, number>();
  private readonly ended = new Set<number>();

  /** @param stored - The checkpoint of the same run at the same or a smaller size. Left out, all files are replaced. */
  constructor(
    private readonly to: Destination,
    private readonly schedule: Schedule,
    private readonly identity: RunIdentity,
    stored: EnsembleCheckpoint | undefined,
  ) {
    const { where, path } = to;
    to.lock.check();
    this.files = new RunFiles(where, path, identity.ben);
    this.spool = new Spool(where, path, identity.ben);
    if (!stored) {
      // Before the checkpoint is saved, so that no crash leaves records beside one that is not theirs.
      this.spool.remove();
      this.files.remove();
    } else if (!stored.growsFrom) this.#grownFiles().moveTo(path);

    const before = stored ? new Schedule(where, { ...stored.schedule, ...stored.growsFrom }) : schedule;
    const appends = before.steps === schedule.steps && before.first === schedule.first;
    this.layout = appends ? schedule : before;
    this.written = this.files.records.keepOnly(this.files.records.checked(before));
    this.files.states.recover();
    ({ finished: this.finished, stats: this.stats } =
      stored && appends ? stored : { finished: schedule.first, stats: emptyStats() });
    this.head = Math.min(this.finished, schedule.locate(this.written).chain);

    if (stored?.snapshot) this.spool.add(stored.finished, [], stored.snapshot);
    for (const chain of this.spool.saved) this.spool.fileOf(chain).keepOnly(this.#soundEntries(chain));
    this.spool.save();
    let steps = (this.head - schedule.first) * schedule.steps;
    for (const chain of new Set([...this.spool.saved, ...this.files.states.offsets.keys()])) {
      const snapshot = chain >= this.head && chain < schedule.end && this.#snapshotOf(chain);
      if (!snapshot) continue;
      steps += snapshot.stats.steps;
      if (snapshot.stats.steps === schedule.steps) this.ended.add(chain);
    }
    this.stepsBefore = steps;
    this.save();
    this.files.records.append([]);
  }

  /** The checkpoint as it stands. */
  get content(): EnsembleCheckpoint {
    const { steps, chains, every, burnIn, shard, first } = this.schedule;
    const grows = this.#grows;
    return {
      schedule: { steps, chains, every, burnIn, shard },
      finished: grows ? first : this.finished,
      stats: grows ? emptyStats() : this.stats,
      ...(grows && { growsFrom: { steps: this.layout.steps, chains: this.layout.chains } }),
      ...this.identity,
    };
  }

  *requests(): Generator<SliceRequest> {
    const { end, steps } = this.schedule;
    const milliseconds = this.to.checkpoint.sliceMilliseconds;
    for (let chain = this.head; chain < end; chain++) {
      if (chain < this.head || this.ended.has(chain)) continue;
      yield { chain, snapshot: this.#snapshotOf(chain), stop: steps, keepsLast: true, milliseconds };
    }
  }

  add({ chain, records, snapshot, ended }: Slice): void {
    const held = this.#heldOf(chain);
    const fresh = records.filter(({ step }) => this.schedule.recordsBy(step) > held);
    const entries = fresh.map((record) => this.files.records.encode(record));
    this.held.set(chain, held + fresh.length);
    this.spool.add(chain, entries, storable(snapshot));
    if (ended) this.ended.add(chain);
  }

  *ready(): Generator<Iterable<EnsembleRecord>> {
    while (!this.#grows && this.head < this.schedule.end) {
      for (const batch of this.#waiting(this.#inOutput(this.head))) {
        this.to.lock.check();
        this.files.records.append(batch);
        this.written += batch.length;
        yield this.#decoded(batch);
      }
      this.spool.release(this.head, false);
      if (!this.ended.has(this.head)) break;
      this.#closeHead(this.files);
    }
    if (this.to.checkpoint.isDueSoon || this.spool.isFull) this.save();
  }

  *finish(): Generator<Iterable<EnsembleRecord>> {
    if (this.#grows) yield* this.#replaceOutput();
    this.save();
    this.spool.remove();
  }

  save(): void {
    this.to.lock.check();
    this.files.sync();
    this.spool.save();
    this.to.checkpoint.save(this.content);
    if (!this.#grows) this.spool.removeBelow(this.head);
  }

  close(): void {
    this.files.close();
  }

  get #grows(): boolean {
    return this.layout !== this.schedule;
  }

  #grownFiles(): RunFiles {
    return new RunFiles(this.to.where, grownPath(this.to.path), this.identity.ben);
  }

  /** How many of a chain's records the output has. Without `every`, a longer chain has no use for its old one. */
  #inOutput(chain: number): number {
    const { first, recordsPerChain, every, steps } = this.layout;
    if (every === undefined && steps !== this.schedule.steps) return 0;
    return Math.max(0, Math.min(recordsPerChain, this.written - (chain - first) * recordsPerChain));
  }

  #heldOf(chain: number): number {
    return this.held.get(chain) ?? this.#inOutput(chain);
  }

  /** A chain's spooled entries, up to one that is damaged or would leave a gap. It counts them into `held`. */
  *#soundEntries(chain: number): Generator<Entry> {
    for (const entry of this.spool.fileOf(chain).entries()) {
      const [number, held] = [this.schedule.recordsBy(entry.step), this.#heldOf(chain)];
      if (parseRecordLine(entry.line.toString())?.chain !== chain || !(number <= held + 1)) return;
      this.held.set(chain, Math.max(number, held));
      yield entry;
    }
  }

  /** The latest snapshot from which a chain can go on without a gap in its records. */
  #snapshotOf(chain: number): Snapshot | undefined {
    const { schedule } = this;
    const isFit = (snapshot: Snapshot | undefined): snapshot is Snapshot =>
      snapshot !== undefined &&
      schedule.recordsBy(snapshot.stats.steps) <= this.#heldOf(chain) &&
      (canResume(snapshot) || snapshot.stats.steps === schedule.steps);
    return [this.spool.snapshotOf(chain), this.files.states.get(chain)]
      .filter(isFit)
      .sort((one, other) => other.stats.steps - one.stats.steps)[0];
  }

  /** The entries of the head chain that follow its first `count`, in batches. */
  #waiting(count: number): Iterable<Entry[]> {
    const { head, spool, schedule } = this;
    const unsaved = spool.unsavedEntries(head);
    const saved = count + unsaved.length < this.#heldOf(head) ? spool.fileOf(head).entries() : [];
    function* following(): Generator<Entry> {
      for (const entries of [saved, unsaved]) {
        for (const entry of entries) {
          if (schedule.recordsBy(entry.step) !== count + 1) continue;
          count++;
          yield entry;
        }
      }
    }
    return inBatches(following());
  }

  *#decoded(entries: readonly Entry[]): Generator<EnsembleRecord> {
    for (const entry of entries) yield this.files.records.decode(entry);
  }

  /** Keeps the last state of the head chain, whose records are all in `files`, and turns to the next. */
  #closeHead(files: RunFiles): void {
    const chain = this.head;
    const snapshot = this.#snapshotOf(chain) as Snapshot;
    this.to.lock.check();
    files.states.add(chain, snapshot);
    // A chain that was run again only for its records is already in the statistics.
    if (chain === this.finished) {
      this.stats = addStats(this.stats, snapshot.stats);
      this.finished++;
    }
    this.spool.release(chain, true);
    this.held.delete(chain);
    this.ended.delete(chain);
    this.head++;
  }

  /** Joins the output and the spool, once all chains have ended. */
  *#replaceOutput(): Generator<Iterable<EnsembleRecord>> {
    const { schedule, layout, to } = this;
    this.save();
    this.spool.makeFolder();
    const grown = this.#grownFiles();
    const old = this.files.records.entries();
    let read = 0;
    function* oldEntries(chain: number, count: number): Generator<Entry> {
      const start = (chain - layout.first) * layout.recordsPerChain;
      while (count > 0 && read < start + count) {
        const { value } = old.next();
        if (read++ >= start) yield value;
      }
    }
    try {
      grown.create();
      while (this.head < schedule.end) {
        const count = this.#inOutput(this.head);
        for (const batch of inBatches(oldEntries(this.head, count))) grown.records.append(batch);
        for (const batch of this.#waiting(count)) {
          grown.records.append(batch);
          yield this.#decoded(batch);
        }
        this.#closeHead(grown);
      }
      grown.sync();
    } finally {
      old.return(undefined);
      grown.close();
    }
    to.lock.check();
    to.checkpoint.save({ ...this.content, growsFrom: undefined });
    this.files.close();
    grown.moveTo(to.path);
    this.layout = schedule;
  }
}
