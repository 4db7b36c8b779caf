import type { AbstractGraph } from 'graphology-types';
import { checkFunction, checkOptions } from '../../checks.js';
import { Breeder } from './breeder.js';
import { SEQUENTIAL_OPTIONS, SequentialRun } from './run.js';
import type { SequentialOptions, SequentialSample } from './types.js';

/**
 * Sequential Monte Carlo: cuts parts off `count` copies of the graph one by one, and weighs the plans so that
 * together they have the distribution of {@link exactRecom}. It needs no starting plan.
 *
 * @throws {@link ConstraintError} if the graph is not connected, or a stage cannot cut off a part.
 */
export function sampleSequential(
  graph: AbstractGraph,
  k: number,
  options: SequentialOptions,
): SequentialSample {
  const where = 'sampleSequential';
  checkOptions(where, options, SEQUENTIAL_OPTIONS);
  const { energy } = options;
  if (energy !== undefined) checkFunction(where, 'energy', energy);
  const run = new SequentialRun(where, graph, k, options);
  const breeder = new Breeder({ map: run.map, base: run.base, seats: run.seats, energy });
  const stages = run.stages((bytes) => new ArrayBuffer(bytes));
  let next = stages.next();
  while (!next.done) next = stages.next(breeder.breed(next.value, () => run.advance(1)));
  return next.value;
}
