import type { ProgressMeter } from '../../chain/progress.js';
import type { ChainStats } from '../../chain/types.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import { FileError } from '../errors.js';
import type { Slice, SliceRequest } from './messages.js';
import type { Pool } from './pool.js';

/** Takes the slices of a run as they come, and gives its records in order. */
export interface Collector {
  /** The steps that were taken before it was made. */
  readonly stepsBefore: number;
  /** The statistics of the chains whose records have all been given. */
  readonly stats: ChainStats;
  /** The chains to run, in order. */
  requests(): Iterator<SliceRequest>;
  add(slice: Slice): void;
  /** The records whose turn has come, in batches. */
  ready(): Iterable<Iterable<EnsembleRecord>>;
  /** The records that are left when all chains have ended. */
  finish?(): Iterable<Iterable<EnsembleRecord>>;
  /** Keeps the work of a run that stops early. */
  save?(): void;
  close(): void;
}

/** Who hears of a run, and what stops it. */
export interface Listeners {
  readonly meter: ProgressMeter;
  readonly signal: AbortSignal | undefined;
  readonly deliver: ((record: EnsembleRecord) => unknown) | undefined;
}

/** Runs the chains that a collector asks for, closes it, and returns the statistics of the whole run. */
export async function collect(
  pool: Pool,
  collector: Collector,
  { meter, signal, deliver }: Listeners,
): Promise<ChainStats> {
  const hand = async (batches: Iterable<Iterable<EnsembleRecord>>): Promise<void> => {
    for (const batch of batches) {
      if (deliver) for (const record of batch) await deliver(record);
      signal?.throwIfAborted();
    }
  };
  try {
    let steps = collector.stepsBefore;
    await hand(collector.ready());
    for await (const slice of pool.slices(collector.requests())) {
      collector.add(slice);
      await hand(collector.ready());
      meter.update((steps += slice.taken));
      signal?.throwIfAborted();
    }
    await hand(collector.finish?.() ?? []);
    return collector.stats;
  } catch (error) {
    // Nothing may be appended after a write that failed half-way.
    if (!(error instanceof FileError)) collector.save?.();
    throw error;
  } finally {
    collector.close();
  }
}
