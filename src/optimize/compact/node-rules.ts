/** What the rules of a search say about each node, in a form that survives coarsening. */
import type { Quota } from '../../rules/quotas.js';
import type { Bounds } from '../../partition/balance.js';

/** A part's quota, and what else the rules need to know of it. */
export interface Slot extends Quota {
  /** The part's place among the free parts, which is what `homes` and `pins` hold. */
  readonly part?: number;
  /** The zone in which it lies. */
  readonly island?: number;
  /** Its bounds for each of the `loads`. */
  readonly loads?: readonly Bounds[];
}

/** Arrays by node, in which -1 stands for none. */
export interface NodeRules {
  /** The quantities to balance besides the population. */
  readonly loads: readonly Float64Array[];
  /** The part that a node comes from, and the price of putting it elsewhere. */
  readonly homes: Int32Array;
  readonly prices: Float64Array;
  readonly pins: Int32Array;
  /** Nodes with the same tie must share a part. They move only at levels where they are one node. */
  readonly ties: Int32Array;
  readonly islands: Int32Array;
  /** Layers of regions, numbered through all layers. */
  readonly regions: readonly Int32Array[];
  /** The first so many layers hold the pieces of the levels of `keepWhole`, coarsest first. */
  readonly wholeLayers: number;
  /** The price of splitting each region. */
  readonly splitCosts: readonly number[];
}

/** The rules for groups of nodes. A region or tie that has become one node can no longer be split, and is dropped. */
export function contractRules(fine: NodeRules, size: number, groupOf: Int32Array): NodeRules {
  const summed = (values: Float64Array): Float64Array => {
    const sums = new Float64Array(size);
    for (let node = 0; node < groupOf.length; node++)
      if (groupOf[node] >= 0) sums[groupOf[node]] += values[node];
    return sums;
  };
  const inherited = (tags: Int32Array): Int32Array => {
    const coarse = new Int32Array(size).fill(-1);
    for (let node = 0; node < groupOf.length; node++)
      if (groupOf[node] >= 0 && tags[node] >= 0) coarse[groupOf[node]] = tags[node];
    return coarse;
  };
  const shared = (tags: Int32Array): Int32Array => {
    const coarse = inherited(tags);
    const counts = new Int32Array(coarse.reduce((most, tag) => Math.max(most, tag), 0) + 1);
    for (const tag of coarse) if (tag >= 0) counts[tag]++;
    return coarse.map((tag) => (tag >= 0 && counts[tag] > 1 ? tag : -1));
  };
  const splitCosts: number[] = [];
  const regions = fine.regions.map((layer) => {
    const numbers = new Int32Array(fine.splitCosts.length).fill(-1);
    const coarse = shared(layer).map((region) => {
      if (region < 0) return -1;
      if (numbers[region] < 0) numbers[region] = splitCosts.push(fine.splitCosts[region]) - 1;
      return numbers[region];
    });
    // A region that reaches into the parts left out is split whatever happens here.
    for (let node = 0; node < layer.length; node++)
      if (groupOf[node] < 0 && layer[node] >= 0 && numbers[layer[node]] >= 0)
        splitCosts[numbers[layer[node]]] = 0;
    return coarse;
  });
  return {
    loads: fine.loads.map(summed),
    homes: inherited(fine.homes),
    prices: summed(fine.prices),
    pins: inherited(fine.pins),
    ties: shared(fine.ties),
    islands: inherited(fine.islands),
    regions,
    wholeLayers: fine.wholeLayers,
    splitCosts,
  };
}

/** Numbers the nodes so that two have the same number only if the rules, and `parts`, treat them alike. */
export function cellsOf({ homes, pins, regions }: NodeRules, parts: Int32Array | undefined): Int32Array {
  return [pins, ...regions, ...(parts ? [parts] : [])].reduce((cells, tags) => {
    const numbers = new Map<number, number>();
    return cells.map((cell, node) => {
      const key = cell + (tags[node] + 1) * (cells.length + 0x1_0000);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) as number;
    });
  }, homes);
}
