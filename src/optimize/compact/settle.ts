/** Meets bounds much narrower than a node, one part after another, by subset sums over boundary nodes. */
import { type Quota, totalQuota } from '../../rules/quotas.js';
import type { Bounds } from '../../partition/balance.js';
import type { Rng } from '../../random/rng.js';
import { contract, type Level } from './level.js';
import { cheapestSubset, type Item, MOST_ITEMS } from './subset-sum.js';
import { leaveTest } from './moves.js';

/** A node's move into or out of the part being settled, which gains `amount` while the cut gains `cost`. */
interface Move extends Item {
  readonly node: number;
  readonly to: number;
}

/** The work allowed for one part, in subsets. A try counts for at least `BREADTH`, and each later one looks at more. */
const MOST_WORK = 200_000;
const WORK_PER_NODE = 64;
const BREADTH = 256;

/** Connected parts near `start` that meet the quotas, or undefined if some part could not be settled. */
export function settleParts(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
): Int32Array | undefined {
  const parts = start.slice();
  const partGraph = contract(level, { size: quotas.length, groupOf: parts });
  const { populations } = partGraph;
  const open = growthOrder(partGraph, rng.int(quotas.length));
  while (open.length > 1) {
    const part = open.pop() as number;
    // The part must also leave the open ones a total that they can share.
    const rest = totalQuota(open.map((other) => quotas[other]));
    const total = open.reduce((sum, other) => sum + populations[other], populations[part]);
    const low = Math.max(quotas[part].low, total - rest.high);
    const high = Math.min(quotas[part].high, total - rest.low);
    for (let tries = 0, work = 0; populations[part] < low || populations[part] > high; tries++) {
      if (work > Math.min(MOST_WORK, WORK_PER_NODE * level.size)) return undefined;
      const wanted: Bounds = { low: low - populations[part], high: high - populations[part] };
      const moves = independentMoves(
        level,
        parts,
        part,
        new Set(open),
        () => (rng.float() * (8 + tries)) / 16,
      );
      const breadth = BREADTH * Math.min(16, tries + 1);
      work += Math.max(BREADTH, Math.min(breadth, 1 << (moves.length >> 1)));
      // Every third try shifts the boundary at random instead, since a short one offers few sums.
      const taken =
        tries % 3 === 2
          ? moves.slice(0, 6).filter(() => rng.int(2) === 0)
          : cheapestSubset(moves, wanted, breadth);
      for (const { node, to } of taken) {
        populations[parts[node]] -= level.populations[node];
        populations[to] += level.populations[node];
        parts[node] = to;
      }
    }
  }
  return parts;
}

/** The nodes from `first` on, each the most strongly tied to those before it, so that every prefix is connected. */
export function growthOrder({ size, offsets, neighbors, weights }: Level, first: number): number[] {
  const ties = new Float64Array(size);
  const order: number[] = [];
  for (let node = first; order.length < size;) {
    order.push(node);
    ties[node] = -Infinity;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) ties[neighbors[arc]] += weights[arc];
    node = ties.reduce((best, tie, other) => (tie > ties[best] ? other : best), 0);
  }
  return order;
}

/**
 * Cheap moves between a part and the open ones. No two of their nodes touch, and every part is connected without
 * them all, so any subset of the moves keeps the parts connected and costs the sum of its costs.
 *
 * @param noise - The share of its node's degree by which a move is to seem dearer, so that each try has other moves.
 */
function independentMoves(
  level: Level,
  parts: Int32Array,
  part: number,
  open: Set<number>,
  noise: () => number,
): Move[] {
  const { size, offsets, neighbors, weights, populations } = level;
  const offers: (Move & { rank: number })[] = [];
  for (let node = 0; node < size; node++) {
    const from = parts[node];
    if (from !== part && !open.has(from)) continue;
    let to = from;
    for (let arc = offsets[node]; arc < offsets[node + 1] && to === from; arc++) {
      const other = parts[neighbors[arc]];
      if (from === part ? open.has(other) : other === part) to = other;
    }
    if (to === from || populations[node] === 0) continue;
    let cost = 0;
    let degree = 0;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const other = parts[neighbors[arc]];
      cost += other === from ? weights[arc] : other === to ? -weights[arc] : 0;
      degree += weights[arc];
    }
    const amount = to === part ? populations[node] : -populations[node];
    offers.push({ node, to, amount, cost, rank: cost + degree * noise() });
  }
  const canLeave = leaveTest(level);
  const cores = parts.slice();
  const moves: Move[] = [];
  for (const move of offers.sort((one, other) => one.rank - other.rank)) {
    const around = neighbors.subarray(offsets[move.node], offsets[move.node + 1]);
    if (around.some((other) => cores[other] < 0) || !canLeave(cores, move.node)) continue;
    cores[move.node] = -1;
    if (moves.push(move) === MOST_ITEMS) break;
  }
  return moves;
}
