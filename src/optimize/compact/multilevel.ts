import { totalQuota } from '../../rules/quotas.js';
import type { Rng } from '../../random/rng.js';
import { Annealer, type Cooling } from './annealer.js';
import { matchNodes } from './coarsen.js';
import { tighten } from './finish.js';
import { growParts } from './grow.js';
import { contract, type Grouping, type Level } from './level.js';
import { cellsOf, type Slot } from './node-rules.js';
import { joinTies } from './ties.js';

/** The work that coarsening a level counts for, per node and per arc, in the annealer's units. */
const COARSENING_WORK = 12;

/** The coarsest level of a fresh attempt has about this many nodes a part. */
const FRESH_NODES = 12;

const FRESH: Cooling = { sweeps: 200, hot: 0.2, strictness: 1 };
const MIDDLE: Cooling = { sweeps: 64, hot: 0.15, strictness: 1 };
const FINEST: Cooling = { sweeps: 200, hot: 0.19, strictness: 1 };

export interface Attempt {
  readonly parts: Int32Array;
  readonly isBalanced: boolean;
}

/** Partitions by coarsening a graph, annealing it, and annealing again at each finer level. */
export class Multilevel {
  private readonly annealer: Annealer;

  constructor(whole: Level, k: number, budget: number) {
    this.annealer = new Annealer(whole, budget / 20, k);
  }

  get work(): number {
    return this.annealer.work;
  }

  /** Counts the work of making a level from one of `fromSize` nodes. */
  charge(level: Level, fromSize: number = 0): void {
    this.annealer.work +=
      4000 + 4 * fromSize + COARSENING_WORK * ((level.rules ? 5 : 1) * level.size + level.neighbors.length);
  }

  /**
   * A partition of a graph into connected parts, one for each quota, which is balanced if this attempt found one.
   *
   * @param start - A partition to improve, which the coarser levels preserve. Without one the graph must be connected.
   */
  attempt(finest: Level, quotas: readonly Slot[], rng: Rng, start?: Int32Array): Attempt {
    const { annealer } = this;
    const k = quotas.length;
    const all = totalQuota(quotas);
    const population = (all.low + all.high) / 2;
    const smallest = quotas.reduce((least, { low, high }) => Math.min(least, (low + high) / 2), Infinity);
    const levels = [finest];
    const groupings: Int32Array[] = [];
    let parts = start?.slice();
    const nodesPerPart = start ? 6 << rng.int(4) : FRESH_NODES;
    let level = finest;
    const descend = (grouping: Grouping): void => {
      const fineParts = parts;
      const coarseParts = (parts = fineParts && new Int32Array(grouping.size));
      if (coarseParts) grouping.groupOf.forEach((group, node) => (coarseParts[group] = fineParts[node]));
      levels.push((level = contract(level, grouping)));
      groupings.push(grouping.groupOf);
    };
    // Joined nodes hide their several homes and regions from the annealer, so a few attempts leave them apart.
    const tied = finest.rules && rng.int(6) > 0 ? joinTies(finest, parts, rng) : undefined;
    if (tied && tied.size >= k) descend(tied);
    while (level.size > nodesPerPart * k) {
      this.charge(level);
      const cells = level.rules ? cellsOf(level.rules, parts) : parts;
      const grouping = matchNodes(level, cells, (2 * smallest) / nodesPerPart, rng);
      if (grouping.size > 0.9 * level.size) break;
      descend(grouping);
    }

    let current = parts ?? growParts(level, quotas, rng);
    for (let depth = levels.length - 1; depth > 0; depth--) {
      // Finer levels can mend an imbalance of a fraction of a coarse node.
      const loose = quotas.map((quota) => loosened(quota, population, 4 * levels[depth].size));
      const isFirst = !start && depth === levels.length - 1;
      annealer.anneal(levels[depth], current, loose, isFirst ? FRESH : MIDDLE, rng);
      const coarse = current;
      current = groupings[depth - 1].map((group) => coarse[group]);
    }
    for (let strictness = 1; strictness <= 4096; strictness *= 8) {
      if (annealer.anneal(finest, current, quotas, strictness > 1 ? { ...MIDDLE, strictness } : FINEST, rng))
        return { parts: current, isBalanced: true };
    }
    const tight = finest.rules?.wholeLayers ? undefined : tighten(finest, current, quotas, rng);
    return { parts: tight ?? current, isBalanced: tight !== undefined };
  }
}

/** A slot whose bounds are wider by one of so many shares of the population, and of its other loads in proportion. */
function loosened(slot: Slot, population: number, shares: number): Slot {
  const slack = population / shares;
  const widening = slack / slot.high;
  const loads = slot.loads?.map(({ low, high }) => ({
    low: low - widening * high,
    high: high + widening * high,
  }));
  return { ...slot, low: slot.low - slack, high: slot.high + slack, loads };
}
