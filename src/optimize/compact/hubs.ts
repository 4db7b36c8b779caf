/**
 * Annealing for graphs with hubs. There a way round a node is long and dear to find, but a part with a light cut is
 * all but connected anyway. So nodes move freely, and the few stray fragments are joined to a neighbour afterwards.
 */
import type { Quota } from '../../rules/quotas.js';
import type { Rng } from '../../random/rng.js';
import { cutWeight, type Level } from './level.js';
import { exponentialQuantiles, leaveTest, fragmentsOf } from './moves.js';

/** Temperatures, as shares of the median weighted degree, which hubs do not sway. */
const HOT = 0.3;
const COLD = 0.06;
/** The cost of an imbalance of one mean node, in the same unit. */
const STIFFNESS = 0.005;

/** Whether the degrees deviate by more than their mean. On a map they deviate by less than half of it. */
export function hasHubs({ size, offsets }: Level): boolean {
  let squares = 0;
  for (let node = 0; node < size; node++) {
    const degree = offsets[node + 1] - offsets[node];
    squares += degree * degree;
  }
  return squares * size > 2 * offsets[size] * offsets[size];
}

/** A balanced partition into connected parts with a lighter cut than `start`, or else `start`. */
export function annealFreely(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
  budget: number,
): Int32Array {
  const { size, offsets, neighbors, weights, populations } = level;
  const parts = start.slice();
  const thresholds = exponentialQuantiles(1024);
  const lows = Float64Array.from(quotas, ({ low }) => low);
  const highs = Float64Array.from(quotas, ({ high }) => high);
  const sums = new Float64Array(quotas.length);
  const degrees = new Float64Array(size);
  parts.forEach((part, node) => {
    sums[part] += populations[node];
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) degrees[node] += weights[arc];
  });
  const unit = degrees.slice().sort()[size >> 1] || 1;
  const grain = sums.reduce((total, sum) => total + sum) / size;
  const strainOf = (part: number, gain: number): number => {
    const excess = Math.max(0, sums[part] + gain - highs[part], lows[part] - sums[part] - gain) / grain;
    return excess * (excess + 1);
  };
  const move = (node: number, to: number): void => {
    sums[parts[node]] -= populations[node];
    sums[(parts[node] = to)] += populations[node];
  };
  const sweep = (temperature: number, stiffness: number, mayLeave?: ReturnType<typeof leaveTest>): void => {
    for (let node = 0; node < size; node++) {
      const word = rng.next();
      const first = offsets[node];
      const end = offsets[node + 1];
      const from = parts[node];
      const to = parts[neighbors[first + ((word >>> 10) % (end - first))]];
      if (to === from) continue;
      let rise = 0;
      for (let arc = first; arc < end; arc++) {
        const part = parts[neighbors[arc]];
        rise += (+(part === from) - +(part === to)) * weights[arc];
      }
      const population = populations[node];
      const strain =
        strainOf(from, -population) - strainOf(from, 0) + strainOf(to, population) - strainOf(to, 0);
      if (rise + unit * stiffness * strain >= unit * temperature * thresholds[word & 1023]) continue;
      if (!mayLeave || mayLeave(parts, node)) move(node, to);
    }
  };

  const sweeps = Math.ceil(budget / (4 * size + neighbors.length));
  for (let done = 0; done < sweeps; done++) sweep(HOT + ((COLD - HOT) * done) / sweeps, STIFFNESS);
  if (!joinStrays(level, parts, quotas.length, move)) return start;
  const canLeave = leaveTest(level);
  for (let stiffness = STIFFNESS; stiffness < 100; stiffness *= 1.2) {
    sweep(COLD / 2, stiffness, canLeave);
    if (quotas.every((_, part) => strainOf(part, 0) === 0))
      return cutWeight(level, parts) < cutWeight(level, start) ? parts : start;
  }
  return start;
}

/** Grows the largest fragment of each part over all the other fragments. False if a part is empty. */
function joinStrays(
  level: Level,
  parts: Int32Array,
  k: number,
  move: (node: number, to: number) => void,
): boolean {
  const largest = new Map<number, number[]>();
  for (const fragment of fragmentsOf(level, parts))
    if (fragment.length > (largest.get(parts[fragment[0]])?.length ?? 0))
      largest.set(parts[fragment[0]], fragment);
  const joined = new Set([...largest.values()].flat());
  for (const node of joined) {
    for (const other of level.neighbors.subarray(level.offsets[node], level.offsets[node + 1])) {
      if (!joined.has(other)) move(other, parts[node]);
      joined.add(other);
    }
  }
  return largest.size === k;
}
