import { checkInteger } from '../checks.js';
import { InputError } from '../errors.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { Partition } from '../partition/partition.js';
import { makePlan } from '../partition/plan.js';
import { checkSeed, createRng, type Rng } from '../random/rng.js';

/** The seed's last stream, far from those of an ensemble's chains, so that a start and its chain may share a seed. */
export function startRng(where: string, seed: number): Rng {
  return createRng(checkSeed(where, seed), Number.MAX_SAFE_INTEGER);
}

export function checkPartCount(where: string, k: number, { nodes }: BaseGraph): void {
  checkInteger(where, 'k', k, 1);
  if (k > nodes.length) {
    throw new InputError(
      `${where}: k is ${k}, but the graph has only ${nodes.length} nodes. Ask for fewer parts.`,
    );
  }
}

/** The partition that puts node i in part `numbers[i]`, with the labels 0 to k - 1. */
export function numberedPartition(
  base: BaseGraph,
  k: number,
  numbers: ArrayLike<number>,
  seats?: readonly number[],
): Partition {
  const labels = Array.from({ length: k }, (_, number) => number);
  return Partition.wrap(makePlan(base, labels, numbers, seats));
}
