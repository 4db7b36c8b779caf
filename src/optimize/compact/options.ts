import type { Progress } from '../../chain/progress.js';
import type { Constraint, Score } from '../../chain/types.js';
import type { EdgeWeight } from '../../graph/weighted.js';
import { NEW_PLAN_OPTIONS } from '../../initial/new-plan.js';
import type { RandomPartitionOptions } from '../../initial/random.js';
import type { Partition } from '../../partition/partition.js';
import type { Label } from '../../partition/plan.js';

/**
 * Options of {@link compactPartition}. Costs are in cut edges, or in the units of `getEdgeWeight`.
 * `regionWeight` multiplies the cost of cutting an edge, and `energy` is added like `penalty`.
 */
export interface CompactOptions extends RandomPartitionOptions {
  /**
   * Multiplies the work. The default, 1, takes several seconds from a few thousand nodes up, and less below that.
   * Work is counted, not timed, so that a seed gives one answer on every machine.
   */
  effort?: number;
  /** Minimises the total weight of the cut edges, for instance `'shared_perim'`, in place of their number. */
  getEdgeWeight?: EdgeWeight;
  /** The cost of each split region, by attribute, as in `{ COUNTY: 20 }`. */
  splitCost?: Readonly<Record<string, number>>;
  /**
   * A plan to stay near, which need not be valid, and which holds the `frozen` parts. The result has its labels and
   * seats, and by default its populations. With `moveCost: 0`, the other parts are drawn afresh.
   */
  initial?: Partition;
  /** The cost of each person who leaves their part of `initial`. By default a node of mean population costs 10 mean edges. */
  moveCost?: number;
  /** The label of the part that each of some nodes must be in. */
  pinned?: Readonly<Record<string, Label>> | ReadonlyMap<string | number, Label>;
  /** Groups of nodes that must each lie in one part. They need not be adjacent. */
  together?: readonly (readonly (string | number)[])[];
  /** More attributes to balance, each with its own tolerance, as in `{ VAP: 0.05 }`. */
  balance?: Readonly<Record<string, number>>;
  /** What the plan must meet. `atLeast` and `atMost` steer the search by how far their score is from the bound. */
  constraints?: readonly Constraint<Partition>[];
  /** A score that is added to the cost. While a constraint is not met, it guides the search whatever the cut. */
  penalty?: Score<Partition>;
  /** Called now and then. Its steps are thousandths of the work. */
  onProgress?: (progress: Progress) => void;
}

/** The options that the search for the lightest cut of each zone cannot serve. */
export const RULE_OPTIONS = [
  'keepWhole',
  'energy',
  'splitCost',
  'initial',
  'moveCost',
  'pinned',
  'together',
  'balance',
  'constraints',
  'penalty',
] as const;

export const COMPACT_OPTIONS = [
  ...NEW_PLAN_OPTIONS,
  'seed',
  'effort',
  'getEdgeWeight',
  'onProgress',
  ...['splitCost', 'moveCost', 'pinned', 'together', 'balance', 'penalty'],
];
