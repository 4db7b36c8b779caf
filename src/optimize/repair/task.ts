import type { Bounds } from '../../partition/balance.js';
import type { Plan } from '../../partition/plan.js';

/** A plan to repair, and the rules to meet. A node's home is its part in `plan`. */
export interface Task {
  readonly plan: Plan;
  readonly bounds: readonly Bounds[];
  /** The piece of each node, under `keepWhole`. */
  readonly pieces: Int32Array | undefined;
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

export function populationOf({ base }: Plan, nodes: readonly number[]): number {
  return nodes.reduce((sum, node) => sum + base.populations[node], 0);
}
