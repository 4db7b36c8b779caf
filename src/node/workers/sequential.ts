import { availableParallelism } from 'node:os';
import type { AbstractGraph } from 'graphology-types';
import type { Constraint, Score } from '../../chain/types.js';
import { checkInteger, checkOptions } from '../../checks.js';
import type { Batch, Effort } from '../../ensemble/sequential/breeder.js';
import { SEQUENTIAL_OPTIONS, SequentialRun } from '../../ensemble/sequential/run.js';
import type { SequentialOptions, SequentialSample } from '../../ensemble/sequential/types.js';
import { numberedPartition } from '../../initial/common.js';
import type { ModuleExport } from '../../module-export.js';
import type { Partition } from '../../partition/partition.js';
import { pickRules, readRules } from '../../rules/read.js';
import type { Rules } from '../../rules/types.js';
import { packOptions } from './packing.js';
import { Threads } from './threads.js';

/** Options of {@link sampleSequentialParallel}. */
export interface ParallelSequentialOptions extends Omit<SequentialOptions, 'energy' | 'constraints'> {
  /** As for `sampleSequential`, but each built in or named by module and export. */
  constraints?: readonly (Constraint<Partition> | ModuleExport)[];
  /** As for `sampleSequential`, but built in or named by module and export. */
  energy?: Score<Partition> | ModuleExport;
  /** The number of threads. Default: one for each core. It never changes the result. */
  workers?: number;
}

/** A task holds about this many nodes of particles: enough to pay for its message, and few enough to keep all busy. */
const TASK_NODES = 100_000;

/** `sampleSequential` on worker threads, with the same result for any number of them. */
export async function sampleSequentialParallel(
  graph: AbstractGraph,
  k: number,
  options: Omit<ParallelSequentialOptions, 'epsilon'> & Rules<ModuleExport>,
): Promise<SequentialSample> {
  const where = 'sampleSequentialParallel';
  checkOptions(where, options, [...SEQUENTIAL_OPTIONS, 'workers']);
  const { signal, workers = availableParallelism() } = options;
  checkInteger(where, 'workers', workers, 1);
  const rules = readRules(where, options, { tolerance: 'required', forWorkers: true });
  const run = new SequentialRun(rules, graph, k, options);
  const { map, count } = run;
  const { base, labels, seats } = map.frame;
  const whole = numberedPartition(base, 1, new Uint8Array(base.nodes.length));
  const packed = await packOptions(where, { whole, labels, seats, start: map.start, ...pickRules(options) });
  const threads = new Threads(where, packed, Math.min(workers, count));
  const taskSize = Math.ceil(Math.min(TASK_NODES / base.nodes.length, count / (4 * threads.count)));

  const breed = async (batch: Batch): Promise<Effort> => {
    let effort: Effort = { trees: 0, moves: 0, followsEnergy: false };
    let next = 0;
    await Promise.all(
      Array.from({ length: threads.count }, async () => {
        while (next < count) {
          const [first, end] = [next, (next = Math.min(count, next + taskSize))];
          const done = await threads.run<Effort>('breed', { ...batch, first, end });
          effort = { ...done, trees: effort.trees + done.trees, moves: effort.moves + done.moves };
          run.advance(end - first);
        }
      }),
    );
    return effort;
  };
  return threads.use(signal, async () => {
    const stages = run.stages((bytes) => new SharedArrayBuffer(bytes));
    let next = stages.next();
    while (!next.done) next = stages.next(await breed(next.value));
    return next.value;
  });
}
