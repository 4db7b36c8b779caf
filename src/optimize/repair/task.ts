import type { CompactGraph } from '../../graph/compact.js';
import type { Bounds } from '../../partition/balance.js';
import type { Rng } from '../../random/rng.js';
import type { Quota } from '../../rules/quotas.js';

/** What a repair may change, in the numbers of a `FreeMap`, and the rules to meet. */
export interface Task {
  readonly graph: CompactGraph;
  readonly populations: Float64Array;
  readonly totalPopulation: number;
  /** The part of each node in the plan to repair. */
  readonly homes: Int32Array;
  readonly bounds: readonly Quota[];
  /** For each level of `keepWhole`, coarsest first, the piece of each node. Then a number above them all. */
  readonly levels: readonly Int32Array[];
  readonly pieceCount: number;
  /** Whether an assignment meets the constraints, if every change is to be held to them. */
  readonly allows?: (assignment: Int32Array) => boolean;
  /** From an assignment that is only out of balance, a near one that is not, if it finds one. */
  readonly redraw?: (assignment: Int32Array, rng: Rng) => Int32Array | undefined;
}

/** An assignment that meets the rules, and the population that it puts away from home. */
export interface Repair {
  readonly assignment: Int32Array;
  readonly moved: number;
}

/** How far a population is above its bounds, or below them if negative. */
export function overshoot(population: number, { low, high }: Bounds): number {
  return population > high ? population - high : population < low ? population - low : 0;
}

export function populationOf({ populations }: Task, nodes: readonly number[]): number {
  return nodes.reduce((sum, node) => sum + populations[node], 0);
}
