import { availableParallelism } from 'node:os';
import type { AbstractGraph } from 'graphology-types';
import { badArgument, checkInteger, checkOptions } from '../../checks.js';
import type { Outcome } from '../../optimize/compact/jobs.js';
import { COMPACT_OPTIONS, type CompactOptions } from '../../optimize/compact/options.js';
import { CompactRun } from '../../optimize/compact/run.js';
import type { Partition } from '../../partition/partition.js';
import { Threads } from './threads.js';

/** Options of {@link compactPartitionParallel}. */
export interface ParallelCompactOptions extends CompactOptions {
  /** The number of threads. Default: one for each core. It never changes the result. */
  workers?: number;
  /** Stops the search, which then throws the signal's reason. */
  signal?: AbortSignal;
}

/**
 * `compactPartition` on worker threads, with the same result for any number of them. Workers do the search's next
 * jobs ahead of time, and a job whose parts have changed meanwhile is done again. Constraints and the penalty run on
 * the calling thread, so they may be any functions.
 */
export async function compactPartitionParallel(
  graph: AbstractGraph,
  k: number,
  options: ParallelCompactOptions = {},
): Promise<Partition> {
  const where = 'compactPartitionParallel';
  checkOptions(where, options, [...COMPACT_OPTIONS, 'workers', 'signal']);
  const { signal, workers = availableParallelism() } = options;
  checkInteger(where, 'workers', workers, 1);
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw badArgument(where, 'signal', 'an AbortSignal', signal);
  const run = new CompactRun(where, graph, k, options);
  const threads = new Threads(where, { kind: 'data', value: run.problems }, workers);
  return threads.use(signal, async () => {
    const steps = run.steps();
    let started = new Map<string, Promise<Outcome>>();
    let next = steps.next();
    while (!next.done) {
      const forecast = next.value;
      const jobs = Array.from({ length: 2 * workers - 1 }, (_, ahead) => forecast(ahead));
      started = new Map(
        jobs.map((job) => [job.key, started.get(job.key) ?? threads.run<Outcome>('runJob', job)]),
      );
      // A job that is never awaited fails when the workers stop.
      for (const outcome of started.values()) outcome.catch(() => undefined);
      const outcome = await (started.get(jobs[0].key) as Promise<Outcome>);
      signal?.throwIfAborted();
      next = steps.next(outcome);
    }
    return next.value;
  });
}
