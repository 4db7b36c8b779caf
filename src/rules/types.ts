import type { Constraint, Score } from '../chain/types.js';
import type { Partition } from '../partition/partition.js';
import type { Label } from '../partition/plan.js';

/**
 * Which plans are allowed, and which are preferred. Spread one such object among the options of whatever makes,
 * samples, repairs, optimises or reports plans. A function meets each hard rule, or refuses it by name. It uses the
 * two preferences, `regionWeight` and `energy`, as far as it can.
 *
 * @typeParam F - What may stand for a function. Whatever runs on workers takes a `ModuleExport`.
 */
export interface Rules<F = never> {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon?: number;
  /** In place of `epsilon`: the least and the most people for each seat, ends included. The most may be `Infinity`. */
  bounds?: readonly [least: number, most: number] | readonly number[];
  /**
   * The attribute that names counties or the like. At most k - 1 of them are split, each connected piece counting
   * as one. Nodes with a blank value are in none. Several attributes, coarsest first, such as `['COUNTY', 'TOWN']`, ask
   * this of each level. A town in two counties then counts as two towns, and a node in no town as a town of its own.
   */
  keepWhole?: string | readonly string[];
  /**
   * The attribute that names regions that no part crosses, such as county clusters, or the Senate's districts for a
   * nested House. Each region's number of parts is the start's, or else follows from its population.
   */
  within?: string;
  /**
   * The labels of parts that stay as they are in the start. No rule binds them, and the ideal is still the whole
   * map's. A function with no start takes that plan as `initial`.
   */
  frozen?: readonly Label[];
  /** What every plan must meet. */
  constraints?: readonly (Constraint<Partition> | F)[];
  /** Prefers plans that split few counties or towns: `{ COUNTY: 9 }` makes an edge inside a county count 1 + 9 times. */
  regionWeight?: Readonly<Record<string, number>>;
  /** Multiplies a plan's probability by `exp(-energy)`. */
  energy?: Score<Partition> | F;
}
