import { countBits, type Int, type Ints } from '../wasm/types.js';

/** An order of the whole graph, and the order that one subgraph of it inherits. */
export interface SubgraphOrderingSpace {
  /** The place of each node of the graph, and the group at each place. */
  wholePositions: Ints;
  wholeGroups: Ints;
  /** One bit for each place in the whole order, 32 to a word. All zero between calls. */
  taken: Ints;
  /** The number of bits in the words before each. */
  takenBefore: Ints;
  /** On the way in, the number in the whole graph of each node of the subgraph. On the way out, its place. */
  positions: Ints;
  groups: Ints;
}

/** Gives each of the `size` nodes its rank among them in the whole order. Counting bits does that without a sort. */
export function inheritOrder(space: SubgraphOrderingSpace, size: Int, wordCount: Int): void {
  const { wholePositions, wholeGroups, taken, takenBefore, positions, groups } = space;
  for (let node = 0; node < size; node++) {
    const place = wholePositions[positions[node]];
    positions[node] = place;
    taken[place >> 5] |= 1 << (place & 31);
  }
  for (let word = 0, count = 0; word < wordCount; word++) {
    takenBefore[word] = count;
    count += countBits(taken[word]);
  }
  for (let node = 0; node < size; node++) {
    const place = positions[node];
    const position = takenBefore[place >> 5] + countBits(taken[place >> 5] & ~(-1 << (place & 31)));
    positions[node] = position;
    groups[position] = wholeGroups[place];
  }
  for (let word = 0; word < wordCount; word++) taken[word] = 0;
}
