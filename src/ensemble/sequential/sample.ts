import type { AbstractGraph } from 'graphology-types';
import { checkOptions } from '../../checks.js';
import { readRules } from '../../rules/read.js';
import type { Rules } from '../../rules/types.js';
import { Breeder } from './breeder.js';
import { SEQUENTIAL_OPTIONS, SequentialRun } from './run.js';
import type { SequentialOptions, SequentialSample } from './types.js';

/**
 * Sequential Monte Carlo: cuts parts off `count` copies of the graph one by one, and weighs the plans so that
 * together they have the distribution of {@link exactRecom}. It needs no starting plan.
 *
 * @throws {@link ConstraintError} if the populations rule out every plan, a stage cannot cut off a part, or no plan meets the constraints.
 */
export function sampleSequential(
  graph: AbstractGraph,
  k: number,
  options: Omit<SequentialOptions, 'epsilon'> & Rules,
): SequentialSample {
  const where = 'sampleSequential';
  checkOptions(where, options, SEQUENTIAL_OPTIONS);
  const run = new SequentialRun(readRules(where, options, { tolerance: 'required' }), graph, k, options);
  const breeder = new Breeder(run.map);
  const stages = run.stages((bytes) => new ArrayBuffer(bytes));
  let next = stages.next();
  while (!next.done) next = stages.next(breeder.breed(next.value, () => run.advance(1)));
  return next.value;
}
