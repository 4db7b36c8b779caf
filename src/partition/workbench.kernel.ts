/**
 * Merging two parts and splitting them again. Many loops here write an entry whether or not it is wanted,
 * and advance only if it is, because a branch on the data could not be predicted.
 */
import { drawWords } from '../random/words.kernel.js';
import { listArcs } from '../trees/arcs.kernel.js';
import {
  type Bytes,
  countUp,
  fillEight,
  type Float,
  type Floats,
  type Int,
  type Ints,
  shiftRight,
} from '../wasm/types.js';

/** The whole graph, and one subgraph of it at a time. */
export interface WorkbenchSpace {
  graphOffsets: Ints;
  graphNeighbors: Ints;
  /** For each node of the graph, the first of its arcs that lead to higher nodes. */
  firstRising: Ints;
  graphPopulations: Floats;
  /** For each node of the graph, 0 outside the subgraph and above 0 inside. All zero between calls. */
  marks: Ints;
  /** The members of two parts, one part after the other, each ascending. */
  grouped: Ints;

  /** The subgraph: its nodes' numbers in the whole graph, ascending, and the graph that they induce. */
  members: Ints;
  sides: Bytes;
  /** The sides that the subgraph was merged from, when `sides` holds a new split. */
  formerSides: Bytes;
  populations: Floats;
  offsets: Ints;
  neighbors: Ints;
  sources: Ints;
  targets: Ints;
  weights: Floats;
  words: Ints;
}

/** Lists `grouped`, whose first `firstSize` nodes are side 0, in `members` and `sides`. */
export function mergeMembers(space: WorkbenchSpace, firstSize: Int, size: Int): void {
  const { grouped, members, sides } = space;
  for (let node = 0, inFirst = 0; node < size; node++) {
    const inSecond = firstSize + node - inFirst;
    const one = inFirst < firstSize ? grouped[inFirst] : 0x7fffffff;
    const other = inSecond < size ? grouped[inSecond] : 0x7fffffff;
    const side = shiftRight(other - one, 31);
    members[node] = one + (-side & (other - one));
    sides[node] = side;
    inFirst += 1 - side;
  }
}

/** Copies the populations of `members`, and returns a bound on the edges among them: their arcs to higher nodes. */
export function weighMembers(space: WorkbenchSpace, size: Int): Int {
  const { graphOffsets, firstRising, graphPopulations, members, populations } = space;
  let rising = 0;
  for (let node = 0; node < size; node++) {
    const member = members[node];
    populations[node] = graphPopulations[member];
    rising += graphOffsets[member + 1] - firstRising[member];
  }
  return rising;
}

/**
 * Makes the `sources` and `targets` of the subgraph on `members`, and returns its number of edges. It lists all their
 * arcs to higher nodes, eight at a time, and then keeps those that stay inside.
 */
export function induceEdges(space: WorkbenchSpace, size: Int): Int {
  const { graphOffsets, graphNeighbors, firstRising, marks, members, sources, targets } = space;
  let listed = 0;
  for (let node = 0; node < size; node++) {
    const member = members[node];
    const first = firstRising[member];
    const count = graphOffsets[member + 1] - first;
    marks[member] = node + 1;
    let done = 0;
    do {
      fillEight(sources, listed + done, node);
      countUp(targets, listed + done, first + done);
      done += 8;
    } while (done < count);
    listed += count;
  }
  let edges = 0;
  for (let place = 0; place < listed; place++) {
    const target = marks[graphNeighbors[targets[place]]] - 1;
    sources[edges] = sources[place];
    targets[edges] = target;
    edges += 1 + (target >> 31);
  }
  for (let node = 0; node < size; node++) marks[members[node]] = 0;
  return edges;
}

/** Like `induceEdges`, but also makes the subgraph's `offsets` and `neighbors`. */
export function induceSubgraph(space: WorkbenchSpace, size: Int): Int {
  const { graphOffsets, graphNeighbors, marks, members, offsets, neighbors, sources, targets } = space;
  for (let node = 0; node < size; node++) marks[members[node]] = node + 1;
  let arcs = 0;
  let edges = 0;
  for (let node = 0; node < size; node++) {
    const member = members[node];
    for (let arc = graphOffsets[member], end = graphOffsets[member + 1]; arc < end; arc++) {
      const neighbor = marks[graphNeighbors[arc]] - 1;
      neighbors[arcs] = neighbor;
      arcs += 1 + (neighbor >> 31);
      sources[edges] = node;
      targets[edges] = neighbor;
      edges += shiftRight(node - neighbor, 31);
    }
    offsets[node + 1] = arcs;
  }
  for (let node = 0; node < size; node++) marks[members[node]] = 0;
  return edges;
}

/** Draws `count` weights uniformly from the open range `middle ± spread / 2`. */
export function drawWeights(space: WorkbenchSpace, count: Int, middle: Float, spread: Float): void {
  const { weights, words } = space;
  drawWords(words, count + 4);
  const step = spread / 4294967296.0;
  for (let edge = 0; edge < count; edge++) {
    const word: Float = words[edge + 4];
    weights[edge] = middle + (word + 0.5) * step;
  }
}

/** Lists the `members` on one of the `sides` in `grouped` from `start` on, and returns how many there are. */
export function groupSide(space: WorkbenchSpace, size: Int, side: Int, start: Int): Int {
  const { members, sides, grouped } = space;
  let end = start;
  for (let node = 0; node < size; node++) {
    grouped[end] = members[node];
    end += 1 ^ sides[node] ^ side;
  }
  return end - start;
}

/** Lists in `grouped` the `members` whose side differs from their former one, or with `flip` 1 the others. Counts them. */
export function listMoved(space: WorkbenchSpace, size: Int, flip: Int): Int {
  const { members, sides, formerSides, grouped } = space;
  let count = 0;
  for (let node = 0; node < size; node++) {
    grouped[count] = members[node];
    count += sides[node] ^ formerSides[node] ^ flip;
  }
  return count;
}

/** Whether the first `size` nodes of `grouped` are connected, as 1 or 0. */
export function isGroupConnected(space: WorkbenchSpace, size: Int): Int {
  const { graphOffsets, graphNeighbors, grouped, marks } = space;
  const queue = space.sources;
  const arcs = space.neighbors;
  for (let place = 1; place < size; place++) marks[grouped[place]] = 1;
  queue[0] = grouped[0];
  let reached = 1;
  // One level of the search at a time, with its arcs in one list.
  for (let head = 0; head < reached && reached < size;) {
    const count = listArcs(graphOffsets, queue, head, reached, arcs);
    head = reached;
    for (let place = 0; place < count; place++) {
      const neighbor = graphNeighbors[arcs[place]];
      queue[reached] = neighbor;
      reached += marks[neighbor];
      marks[neighbor] = 0;
    }
  }
  if (reached === size) return 1;
  for (let place = 0; place < size; place++) marks[grouped[place]] = 0;
  return 0;
}

/**
 * Measures the part made of the first `size` nodes of `grouped`. Puts its population in `populations[0]`
 * and the arcs that leave it in `neighbors`, and returns their number.
 */
export function measureGroup(space: WorkbenchSpace, size: Int): Int {
  const { graphOffsets, graphNeighbors, graphPopulations, grouped, marks, neighbors, populations } = space;
  let population: Float = 0;
  for (let place = 0; place < size; place++) {
    marks[grouped[place]] = 1;
    population += graphPopulations[grouped[place]];
  }
  populations[0] = population;
  let count = 0;
  for (let place = 0, end = listArcs(graphOffsets, grouped, 0, size, neighbors); place < end; place++) {
    const arc = neighbors[place];
    neighbors[count] = arc;
    count += 1 - marks[graphNeighbors[arc]];
  }
  for (let place = 0; place < size; place++) marks[grouped[place]] = 0;
  return count;
}
