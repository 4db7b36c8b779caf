import type { CompactGraph } from '../../graph/compact.js';
import type { Bounds } from '../../partition/balance.js';
import type { Quota } from '../../rules/quotas.js';

/** What a repair may change, in the numbers of a `FreeMap`, and the rules to meet. */
export interface Task {
  readonly graph: CompactGraph;
  readonly populations: Float64Array;
  readonly totalPopulation: number;
  /** The part of each node in the plan to repair. */
  readonly homes: Int32Array;
  readonly bounds: readonly Quota[];
  /** The piece of each node, under `keepWhole`, and a number above them all. */
  readonly pieces: Int32Array | undefined;
  readonly pieceCount: number;
  /** Whether an assignment meets the constraints, if every change is to be held to them. */
  readonly allows?: (assignment: Int32Array) => boolean;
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
