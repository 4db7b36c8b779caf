import { availableParallelism } from 'node:os';
import type { AbstractGraph } from 'graphology-types';
import type { Score } from '../../chain/types.js';
import { badArgument, checkInteger, checkOptions, isPlainObject } from '../../checks.js';
import { isModuleExport, type ModuleExport, moduleExportOf } from '../../module-export.js';
import type { Outcome } from '../../optimize/compact/jobs.js';
import { COMPACT_OPTIONS, type CompactOptions } from '../../optimize/compact/options.js';
import { CompactRun } from '../../optimize/compact/run.js';
import type { Partition } from '../../partition/partition.js';
import { recordedRecipe } from '../../recipe.js';
import type { Rules } from '../../rules/types.js';
import { packFunction } from './packing.js';
import { Threads } from './threads.js';
import { unpack } from './unpacking.js';

/** Options of {@link compactPartitionParallel}. */
export interface ParallelCompactOptions extends CompactOptions {
  /** The number of threads. Default: one for each core. It never changes the result. */
  workers?: number;
  /** Stops the search, which then throws the signal's reason. */
  signal?: AbortSignal;
}

/** The functions among those options, each of which may be named by module and export. */
type NamedFunctions = Pick<Rules<ModuleExport>, 'constraints' | 'energy'> & {
  /** As for `compactPartition`. */
  penalty?: Score<Partition> | ModuleExport;
};

/** Whether a value names a function by its module, however deep among the arguments of built-in ones. */
function namesModule(value: unknown): boolean {
  if (typeof value === 'function')
    return Boolean(moduleExportOf(value)) || namesModule(recordedRecipe(value)?.args);
  if (isModuleExport(value)) return true;
  return (Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(namesModule);
}

/** The functions, with those that are named by module and export loaded on this thread. */
async function loadFunctions(
  where: string,
  { constraints, energy, penalty }: NamedFunctions,
): Promise<Pick<CompactOptions, keyof NamedFunctions>> {
  const load = async <F>(name: string, value: F | ModuleExport): Promise<F> =>
    (namesModule(value) ? await unpack(where, await packFunction(where, name, value)) : value) as F;
  return {
    constraints: Array.isArray(constraints)
      ? await Promise.all(constraints.map((each, place) => load(`constraints[${place}]`, each)))
      : (constraints as undefined),
    energy: await load('energy', energy),
    penalty: await load('penalty', penalty),
  };
}

/**
 * `compactPartition` on worker threads, with the same result for any number of them. Workers do the search's next
 * jobs ahead of time, and a job whose parts have changed meanwhile is done again. Constraints, the energy and the
 * penalty run on the calling thread, so they may be any functions. They may also be named by module and export.
 */
export async function compactPartitionParallel(
  graph: AbstractGraph,
  k: number,
  options: Omit<ParallelCompactOptions, keyof NamedFunctions> & NamedFunctions = {},
): Promise<Partition> {
  const where = 'compactPartitionParallel';
  checkOptions(where, options, [...COMPACT_OPTIONS, 'workers', 'signal']);
  const { signal, workers = availableParallelism() } = options;
  checkInteger(where, 'workers', workers, 1);
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw badArgument(where, 'signal', 'an AbortSignal', signal);
  const { constraints, energy, penalty } = options;
  const loaded = namesModule([constraints, energy, penalty]) ? await loadFunctions(where, options) : {};
  const run = new CompactRun(where, graph, k, { ...(options as CompactOptions), ...loaded });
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
