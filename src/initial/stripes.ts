import type { AbstractGraph } from 'graphology-types';
import { RULE_NAMES } from '../chain/settings.js';
import { badArgument, checkOptions, show, toNumber } from '../checks.js';
import { attributeOf } from '../graph/attributes.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { Partition, PartitionOptions } from '../partition/partition.js';
import { readRules, refuseRules } from '../rules/read.js';
import type { Rules } from '../rules/types.js';
import { checkPartCount, numberedPartition } from './common.js';

/** Options of {@link stripes}. */
export interface StripesOptions extends PartitionOptions, Pick<Rules, 'regionWeight' | 'energy'> {
  /** The numeric node attribute along which the stripes follow each other. The default, `'y'`, gives rows. */
  axis?: string;
}

/**
 * Cuts a graph with coordinates into k stripes of nearly equal population, labelled 0 to k - 1.
 * This is the paper's starting plan on the grid. On an irregular map, stripes may be disconnected. It refuses the
 * hard rules, and cannot use the preferences.
 */
export function stripes(graph: AbstractGraph, k: number, options: StripesOptions = {}): Partition {
  const where = 'stripes';
  checkOptions(where, options, ['axis', 'population', ...RULE_NAMES]);
  refuseRules(readRules(where, options), 'Use randomPartition, or mend the stripes with repairPartition.');
  const { axis = 'y', population } = options;
  const base = new BaseGraph(where, graph, population);
  checkPartCount(where, k, base);
  const order = snakeOrder(where, base, axis);

  const numbers = new Int32Array(order.length);
  let stripe = 0;
  let before = 0;
  order.forEach((node, rank) => {
    // A node goes where the middle of its population falls, as long as no stripe is left empty.
    const isPast = (before + base.populations[node] / 2) * k > (stripe + 1) * base.totalPopulation;
    if (rank > 0 && stripe < k - 1 && (isPast || order.length - rank === k - 1 - stripe)) stripe++;
    numbers[node] = stripe;
    before += base.populations[node];
  });
  return numberedPartition(base, k, numbers);
}

/** The nodes along the axis, with alternate rows reversed so that even a thin stripe of a lattice is connected. */
function snakeOrder(where: string, base: BaseGraph, axis: string): number[] {
  const along = base.column(where, axis).map((value, node) => {
    if (Number.isFinite(toNumber(value))) return toNumber(value);
    throw badArgument(where, `${show(axis)} of node ${show(base.nodes[node])}`, 'a finite number', value);
  });
  const across = base.nodeAttributes.map((row) => toNumber(attributeOf(row, axis === 'x' ? 'y' : 'x')) || 0);
  const rows = [...new Set(along)].sort((one, other) => one - other);
  const reversed = new Set(rows.filter((_, row) => row % 2 === 1));
  return Array.from(along.keys()).sort(
    (one, other) =>
      along[one] - along[other] ||
      (reversed.has(along[one]) ? -1 : 1) * (across[one] - across[other] || one - other),
  );
}
