/** The last steps of the search, for what annealing does badly. */
import { type Quota, totalQuota } from '../../rules/quotas.js';
import type { Rng } from '../../random/rng.js';
import { annealFreely, hasHubs } from './hubs.js';
import { contract, type Level } from './level.js';
import { assemble } from './pool.js';
import { growthOrder, settleParts } from './settle.js';

/** The most nodes that are polished, and the most parts at a time. */
const MOST_POLISHED = 300;
const GROUP = 4;

/** The width of a part's bounds, in mean nodes. */
function leeway({ size }: Level, quotas: readonly Quota[]): number {
  const { low, high } = totalQuota(quotas);
  return ((high - low) / quotas.length) * (size / high);
}

/** Connected parts near `parts` that meet bounds too tight for annealing, or undefined if it finds none. */
export function tighten(
  level: Level,
  parts: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
): Int32Array | undefined {
  return leeway(level, quotas) < 1 / 4 ? settleParts(level, parts, quotas, rng) : undefined;
}

/** A last pass over a balanced partition of a graph with hubs, or of few, coarse nodes. It never makes it worse. */
export function polish(
  level: Level,
  start: Int32Array,
  quotas: readonly Quota[],
  rng: Rng,
  budget: number,
): Int32Array {
  if (hasHubs(level)) return annealFreely(level, start, quotas, rng, budget / 2);
  if (level.size > MOST_POLISHED || leeway(level, quotas) >= 1) return start;
  const parts = start.slice();
  const rounds = quotas.length > GROUP ? 2 * quotas.length : 1;
  const share = (budget * Math.min(4, (level.size * level.size) / 2500)) / rounds;
  for (let round = 0; round < rounds; round++) {
    const partGraph = contract(level, { size: quotas.length, groupOf: parts });
    const chosen = growthOrder(partGraph, round % quotas.length).slice(0, GROUP);
    const members: number[] = [];
    const groupOf = parts.map((part, node) => (chosen.includes(part) ? members.push(node) - 1 : -1));
    const after = assemble(
      contract(level, { size: members.length, groupOf }),
      Int32Array.from(members, (node) => chosen.indexOf(parts[node])),
      chosen.map((part) => quotas[part]),
      rng,
      share,
    );
    members.forEach((node, place) => (parts[node] = chosen[after[place]]));
  }
  return parts;
}
