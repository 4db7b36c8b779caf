/** Hashes of what a plan's probability depends on. Stored targets hold them, so they must never change. */
import type { BaseGraph } from '../partition/base-graph.js';
import { regionsOf } from '../partition/regions.js';
import { scramble } from '../random/rng.js';
import { hashWords, toHex } from './hash.js';

/** Two words for each node, from its key, so that no hash made of them depends on the order of the nodes. */
function nodeWords({ nodes }: BaseGraph): Int32Array {
  const words = new Int32Array(2 * nodes.length);
  nodes.forEach((key, node) => words.set(hashWords(key), 2 * node));
  return words;
}

/** The hash of some items in any order. Each gives a word for either half of the hash. */
function hashItems(
  base: BaseGraph,
  count: number,
  wordOf: (item: number, wordOfNode: (node: number) => number) => number,
): string {
  const words = base.memo(nodeWords, nodeWords);
  return toHex(
    [0, 1].map((half) => {
      const wordOfNode = (node: number): number => words[2 * node + half];
      let total = 0;
      for (let item = 0; item < count; item++) total = (total + scramble(wordOf(item, wordOfNode))) | 0;
      return total;
    }),
  );
}

export function hashMembers(base: BaseGraph, members: ArrayLike<number>): string {
  return hashItems(base, members.length, (place, wordOf) => wordOf(members[place]));
}

export function hashEdges(base: BaseGraph): string {
  const { sources, targets } = base.compact;
  return hashItems(base, sources.length, (edge, wordOf) => wordOf(sources[edge]) + wordOf(targets[edge]));
}

export function hashPopulations(base: BaseGraph): string {
  const bits = new DataView(new ArrayBuffer(8));
  return hashItems(base, base.nodes.length, (node, wordOf) => {
    // Adding 0 makes 0 of -0.
    bits.setFloat64(0, base.populations[node] + 0);
    return scramble(wordOf(node) ^ bits.getInt32(0)) + bits.getInt32(4);
  });
}

/** Covers which nodes share a region, whatever the regions are called. */
export function hashRegions(where: string, base: BaseGraph, attribute: string): string {
  const { numbers, count } = regionsOf(where, base, attribute);
  const members = Array.from({ length: count }, (): number[] => []);
  numbers.forEach((region, node) => members[region]?.push(node));
  return hashItems(base, count, (region, wordOf) =>
    members[region].reduce((sum, node) => (sum + wordOf(node)) | 0, 0),
  );
}
