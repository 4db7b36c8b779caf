/**
 * On coarse nodes a plan whose parts are all within tight bounds at once is rare, but a single such part is not.
 * So a walk over loosely balanced plans collects the parts that fit, and the best plan is assembled from them.
 */
import { type Quota, totalQuota } from '../../rules/quotas.js';
import type { Rng } from '../../random/rng.js';
import { contract, cutWeight, type Level } from './level.js';
import { exponentialQuantiles, leaveTest, fragmentsOf } from './moves.js';

/** A connected set of nodes that meets the quota of so many seats. */
interface Tile {
  /** A bit for each node. */
  readonly members: Int32Array;
  readonly seats: number;
  readonly perimeter: number;
}

/** The walk cools again and again, over this many sweeps. Its temperatures are shares of the mean weighted degree. */
const SWEEPS = 400;
const HOT = 0.3;
const COLD = 0.14;
/** The cost of an imbalance of one mean node at the end of a cooling, in the same unit. */
const STIFFNESS = 0.05;

const has = (members: Int32Array, node: number): boolean => ((members[node >> 5] >> (node & 31)) & 1) === 1;

/** The best plan that can be made of the parts that a walk from `start` meets, which is `start` if none is better. */
export function assemble(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
  budget: number,
): Int32Array {
  return cheapestCover(level, start, quotas, collectTiles(level, start, quotas, rng, budget), budget);
}

/** The distinct tiles that are one move or none from a plan of the walk, by rising perimeter. */
function collectTiles(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
  budget: number,
): Tile[] {
  const { size, offsets, neighbors, weights, populations } = level;
  const canLeave = leaveTest(level);
  const parts = start.slice();
  const lows = Float64Array.from(quotas, ({ low }) => low);
  const highs = Float64Array.from(quotas, ({ high }) => high);
  const thresholds = exponentialQuantiles(256);
  const degree = weights.reduce((sum, weight) => sum + weight, 0) / size;
  const grain = totalQuota(quotas).high / size;
  // A set of nodes is known by the exclusive or of their keys. A clash only loses a tile.
  const keys = Int32Array.from(parts, () => rng.next() >> 2);
  const partKeys = new Int32Array(quotas.length);
  const sums = new Float64Array(quotas.length);
  parts.forEach((part, node) => {
    partKeys[part] ^= keys[node];
    sums[part] += populations[node];
  });

  const tiles = new Map<number, Tile>();
  let work = 0;
  const isNew = (part: number, node: number, gain: number): boolean =>
    sums[part] + gain >= lows[part] &&
    sums[part] + gain <= highs[part] &&
    !tiles.has(partKeys[part] ^ keys[node]);
  const collect = (part: number, moved: number): void => {
    const members = new Int32Array((size + 31) >> 5);
    for (let node = 0; node < size; node++)
      if ((parts[node] === part) !== (node === moved)) members[node >> 5] |= 1 << (node & 31);
    tiles.set(partKeys[part] ^ keys[moved], {
      members,
      seats: quotas[part].seats,
      perimeter: perimeterOf(level, members),
    });
    work += neighbors.length;
  };

  for (let sweep = 0; work < budget; sweep++) {
    const progress = (sweep % SWEEPS) / SWEEPS;
    const temperature = degree * (HOT + (COLD - HOT) * progress);
    const stiffness = (degree * STIFFNESS * (0.02 + progress * progress)) / (grain * grain);
    work += neighbors.length;
    for (let node = 0; node < size; node++) {
      const from = parts[node];
      const end = offsets[node + 1];
      let to = from;
      for (let arc = offsets[node]; arc < end; arc++) {
        const part = parts[neighbors[arc]];
        if (part !== from && part !== to && (to === from || rng.next() & 1)) to = part;
      }
      if (to === from) continue;
      let rise = 0;
      for (let arc = offsets[node]; arc < end; arc++) {
        const part = parts[neighbors[arc]];
        rise += part === from ? weights[arc] : part === to ? -weights[arc] : 0;
      }
      const population = populations[node];
      if (isNew(to, node, population)) collect(to, node);
      if (isNew(from, node, -population) && canLeave(parts, node)) collect(from, node);
      const gap = sums[to] - highs[to] - (sums[from] - highs[from]);
      const strain = 2 * population * (gap + population);
      work += 8;
      if (rise + stiffness * strain >= temperature * thresholds[rng.next() & 255]) continue;
      work += 40;
      if (!canLeave(parts, node)) continue;
      parts[node] = to;
      sums[from] -= population;
      sums[to] += population;
      partKeys[from] ^= keys[node];
      partKeys[to] ^= keys[node];
    }
  }
  return [...tiles.values()].sort((one, other) => one.perimeter - other.perimeter);
}

function perimeterOf({ size, offsets, neighbors, weights }: Level, members: Int32Array): number {
  let perimeter = 0;
  for (let node = 0; node < size; node++) {
    if (!has(members, node)) continue;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
      if (!has(members, neighbors[arc])) perimeter += weights[arc];
  }
  return perimeter;
}

function overlap(one: Int32Array, other: Int32Array): boolean {
  for (let word = 0; word < one.length; word++) if (one[word] & other[word]) return true;
  return false;
}

/**
 * Branch and bound over disjoint tiles in order of perimeter, which add up to twice the cut.
 * The last part is whatever remains, so the one with the longest perimeter need not be among the tiles.
 */
function cheapestCover(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  tiles: Tile[],
  budget: number,
): Int32Array {
  let best = start;
  let bound = 2 * cutWeight(level, start);
  let work = 0;
  const chosen: (Tile | undefined)[] = quotas.map(() => undefined);
  const extend = (options: Tile[], left: number, spent: number): void => {
    for (let place = 0; place < options.length && work < budget; place++) {
      const tile = options[place];
      if (spent + left * tile.perimeter >= bound) return;
      const part = quotas.findIndex(({ seats }, part) => seats === tile.seats && !chosen[part]);
      if (part < 0) continue;
      chosen[part] = tile;
      if (left > 2) {
        const apart: Tile[] = [];
        let next = place + 1;
        // Two parts at least are as long as any tile still to be chosen.
        const most = (bound - spent - (left - 2) * tile.perimeter) / 2;
        for (; next < options.length && options[next].perimeter < most; next++)
          if (!overlap(tile.members, options[next].members)) apart.push(options[next]);
        work += next - place;
        extend(apart, left - 1, spent + tile.perimeter);
      } else {
        const rest = new Int32Array(tile.members.length).fill(-1);
        for (const other of chosen) other?.members.forEach((bits, word) => (rest[word] &= ~bits));
        const total = spent + tile.perimeter + perimeterOf(level, rest);
        work += level.size;
        if (total < bound) {
          const parts = start.map((_, node) =>
            chosen.findIndex((other) => has(other?.members ?? rest, node)),
          );
          if (isSound(level, parts, quotas)) [best, bound] = [parts, total];
          work += 4 * level.neighbors.length;
        }
      }
      chosen[part] = undefined;
    }
  };
  extend(tiles, quotas.length, 0);
  return best;
}

/** Whether every part is connected and within its quota. */
function isSound(level: Level, parts: Int32Array, quotas: readonly Quota[]): boolean {
  const { populations } = contract(level, { size: quotas.length, groupOf: parts });
  return (
    quotas.every(
      ({ low, high }, part) => parts.includes(part) && populations[part] >= low && populations[part] <= high,
    ) && fragmentsOf(level, parts).length === quotas.length
  );
}
