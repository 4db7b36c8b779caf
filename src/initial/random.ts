import type { AbstractGraph } from 'graphology-types';
import { checkOptions } from '../checks.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { Partition, PartitionOptions } from '../partition/partition.js';
import { makeFrame } from '../partition/plan.js';
import { readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import { checkPartCount, checkSeats, numberedPartition, startRng } from './common.js';
import { TreeSplitting } from './tree-splitting.js';

/** Options of {@link randomPartition}. */
export interface RandomPartitionOptions extends PartitionOptions {
  /** Every part is within `(1 ± epsilon)` times its ideal population. Default 0.01. */
  epsilon?: number;
  /** The seats of each of the k labels in turn. A part's ideal is the total × its seats / all seats. Default 1 each. */
  seats?: readonly number[];
  /** The attribute that names counties or the like. The plan is then one that `exactRecom` allows for it. */
  keepWhole?: string;
  /** Any safe integer. Default 0. */
  seed?: number;
}

/**
 * A random starting plan of k connected parts within the tolerance, labelled 0 to k - 1.
 * It is no sample from any known distribution.
 *
 * @throws {@link ConstraintError} if there can be no such plan, saying why, or if a few seconds' work finds none.
 */
export function randomPartition(
  graph: AbstractGraph,
  k: number,
  options: RandomPartitionOptions = {},
): Partition {
  const where = 'randomPartition';
  checkOptions(where, options, ['population', 'epsilon', 'seed', 'seats', 'keepWhole']);
  const { population, seed = 0 } = options;
  const rules = readRules(where, options, 0.01);
  const rng = startRng(where, seed);
  const base = new BaseGraph(where, graph, population);
  checkPartCount(where, k, base);
  const seats = checkSeats(where, k, options.seats);
  const map = new RuledMap(rules, makeFrame(base, [...seats.keys()], seats));
  return numberedPartition(base, k, new TreeSplitting(map).run(rng), seats);
}
