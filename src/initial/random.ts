import type { AbstractGraph } from 'graphology-types';
import { checkOptions } from '../checks.js';
import { Partition } from '../partition/partition.js';
import { makePlan, type Plan } from '../partition/plan.js';
import { checkVerdicts } from '../rules/breaches.js';
import { readRules } from '../rules/read.js';
import type { Rules } from '../rules/types.js';
import { startRng } from './common.js';
import { mapForNewPlan, NEW_PLAN_OPTIONS, type NewPlanOptions } from './new-plan.js';
import { followEnergy, meetConstraints } from './steer.js';
import { TreeSplitting } from './tree-splitting.js';

/** Options of {@link randomPartition}. Without `bounds`, `epsilon` is 0.01 by default. */
export interface RandomPartitionOptions extends NewPlanOptions, Rules {
  /** Any safe integer. Default 0. */
  seed?: number;
}

/**
 * A random starting plan of k connected parts that meets every hard rule, and leans towards the preferences. Its
 * labels are 0 to k - 1, or those of `initial`. It is no sample from any known distribution.
 *
 * @throws {@link ConstraintError} if there can be no such plan, saying why, or if some seconds' work finds none.
 * @throws {@link UnmetRulesError} if only constraints were not met. It names them, and holds the nearest plan.
 */
export function randomPartition(
  graph: AbstractGraph,
  k: number,
  options: RandomPartitionOptions = {},
): Partition {
  const where = 'randomPartition';
  checkOptions(where, options, [...NEW_PLAN_OPTIONS, 'seed']);
  const { seed = 0 } = options;
  const rules = readRules(where, options, { tolerance: 0.01 });
  const rng = startRng(where, seed);
  const map = mapForNewPlan(rules, graph, k, options);
  const { base, labels, seats } = map.frame;
  const splitting = new TreeSplitting(map);
  const nextStart = (): Plan => checkVerdicts(map, makePlan(base, labels, splitting.run(rng), seats));
  const plan = meetConstraints(map, nextStart, rng);
  return Partition.wrap(followEnergy(map, plan, rng));
}
