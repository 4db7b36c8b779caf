/** Wilson's algorithm on any connected set of a graph's nodes, with no subgraph made for it. */
import { drawWords, pickBelow } from '../random/words.kernel.js';
import {
  byteOf,
  type Bytes,
  type Float,
  type Floats,
  inRow,
  type Int,
  type Ints,
  shiftRight,
  toInt,
} from '../wasm/types.js';
import { keepLeaving, listArcs } from './arcs.kernel.js';

/** The whole graph, one group of its nodes at a time, and one spanning tree of that group. */
export interface CutterSpace {
  offsets: Ints;
  neighbors: Ints;
  /** The node that each arc leaves. */
  tails: Ints;
  populations: Floats;
  /** The weight of each arc. */
  weights: Floats;
  /** 1 for each node whose arcs differ in weight. */
  isUneven: Bytes;
  /** The piece of each node: a connected set that every tree must span by itself. */
  pieceOf: Ints;
  /** The arcs of each node that leave its piece are `crossings` from `crossingOffsets[node]` on. */
  crossingOffsets: Ints;
  crossings: Ints;
  /** For each arc, the running sum of the shares that its node's row leaves over. */
  leftovers: Floats;
  /** A row of equally likely next steps for each node, each as the address of its row. See `tabulateSteps`. */
  steps: Ints;
  /** Which of a node's neighbours were in its cell when those two were made: a bit for each. */
  rowMasks: Ints;

  /** The group's nodes, ascending. */
  members: Ints;
  /** A cell is what the group holds of a piece. Cell p is `grouped` from `cellStarts[p]` on. */
  grouped: Ints;
  cellStarts: Ints;
  /** One more than the cell of each piece, and 0 between calls. */
  cellOfPiece: Ints;
  /** The cell of each member. */
  cellOf: Ints;
  cellPopulations: Floats;
  /** Until a tree is first drawn inside the cell: `UNPREPARED`, or less if the present rows will do for it. */
  cellRoots: Ints;
  /** The arcs from cell p to others are the links from `linkStarts[p]` on, with running weights. */
  linkStarts: Ints;
  linkTails: Ints;
  linkHeads: Ints;
  linkWeights: Floats;

  /** The tree of cells: the link by which each reaches its parent, an order with the root last, and subtrees. */
  cellExits: Ints;
  cellOrder: Ints;
  cellBelow: Floats;
  /** The most that the side of a cut inside each cell can hold without being too heavy. */
  cellReach: Floats;
  /**
   * The trees inside cells. Each is a root and then paths, which lead by `parents` from their starts to their ends.
   * An end is the first node that is on an earlier path. Those of cell p are from `cellStarts[p]` to `pathLimits[p]`.
   */
  parents: Ints;
  pathOf: Ints;
  pathStarts: Ints;
  pathEnds: Ints;
  pathLimits: Ints;
  /** The population of each path with all that hangs from it, and of each node with the other paths that do. */
  pathBelow: Floats;
  below: Floats;
  /** See `drawAndCut`. */
  cuts: Ints;

  /** Scratch space. `marks` is `OUTSIDE` between calls, and `leaving` is 0. */
  marks: Bytes;
  sides: Bytes;
  cellSides: Bytes;
  successors: Ints;
  leaving: Ints;
  arcs: Ints;
  words: Ints;
  halves: Ints;
}

export const UNPREPARED = -1;

const OUTSIDE = 0;
const FREE = 1;
const IN_TREE = 2;

/** A row of `steps` has 16 entries, and so 2⁶ bytes. */
const ROW_LENGTH = 16;
const ROW_SHIFT = 6;

/** The first 4 words are the generator's state, and the last 2 are kept for a step by weight. */
const WORD_COUNT = 100;
const FIRST_BYTE = 16;
const LAST_BYTE = 392;

/** Walks start from every 16th node of a stretch of the cell, then from the nodes after those, and so on. */
const STRIDE = 16;
const STRETCH = 1024;

/**
 * Gives each marked neighbour as many of a node's entries as its share of the weight fills. If the weights are
 * equal, the entries left over go to the node itself, since standing still does not change where a walk goes.
 * Otherwise they name the row after the last, which sends the walk to `stepByWeight` with the shares left over.
 */
function tabulateSteps(space: CutterSpace, node: Int, graphSize: Int): void {
  const { offsets, neighbors, weights, leftovers, steps, isUneven, marks } = space;
  const first = offsets[node];
  const end = offsets[node + 1];
  const row = ROW_LENGTH * node;
  let degree = 0;
  for (let arc = first; arc < end; arc++) {
    steps[row + (degree & (ROW_LENGTH - 1))] = neighbors[arc] << ROW_SHIFT;
    degree += marks[neighbors[arc]];
  }
  // The usual row just repeats those first entries.
  if (isUneven[node] === 0 && degree < ROW_LENGTH) {
    const filled = ROW_LENGTH - (ROW_LENGTH % degree);
    for (let entry = degree; entry < ROW_LENGTH; entry++) {
      const repeated = steps[row + entry - degree];
      steps[row + entry] = entry < filled ? repeated : node << ROW_SHIFT;
    }
    return;
  }
  let sum: Float = 0;
  for (let arc = first; arc < end; arc++) sum += weights[arc] * marks[neighbors[arc]];
  let entry = row;
  let leftover: Float = 0;
  let most: Float = 0;
  for (let arc = first; arc < end; arc++) {
    const weight = weights[arc] * marks[neighbors[arc]];
    most = weight > most ? weight : most;
    const share = (weight * ROW_LENGTH) / sum;
    const count = toInt(share);
    for (let copy = 0; copy < count; copy++) steps[entry++] = neighbors[arc] << ROW_SHIFT;
    leftover += share - count;
    leftovers[arc] = leftover;
  }
  const rest = degree <= ROW_LENGTH && most * degree === sum ? node : graphSize;
  for (; entry < row + ROW_LENGTH; entry++) steps[entry] = rest << ROW_SHIFT;
}

/** Brings the rows of a cell up to date, which mostly they are. Its nodes are marked. */
function updateRows(space: CutterSpace, first: Int, end: Int, graphSize: Int): void {
  const { offsets, neighbors, tails, grouped, rowMasks, marks, leaving, arcs } = space;
  const count = keepLeaving(neighbors, marks, arcs, listArcs(offsets, grouped, first, end, arcs));
  for (let place = 0; place < count; place++) {
    const node = tails[arcs[place]];
    const bit = arcs[place] - offsets[node];
    // A mask with no room for an arc is made 0, like that of a row not yet made.
    leaving[node] |= bit < 32 ? 1 << bit : -1;
  }
  const stale = space.successors;
  let staleCount = 0;
  for (let place = first; place < end; place++) {
    const node = grouped[place];
    const mask = ~leaving[node];
    stale[staleCount] = node;
    staleCount += (mask !== rowMasks[node] ? 1 : 0) | (mask === 0 ? 1 : 0);
    rowMasks[node] = mask;
    leaving[node] = 0;
  }
  for (let place = 0; place < staleCount; place++) tabulateSteps(space, stale[place], graphSize);
}

function countMarked(space: CutterSpace, node: Int): Int {
  const { offsets, neighbors, marks } = space;
  let count = 0;
  for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) count += marks[neighbors[arc]];
  return count;
}

/** Any root will do for a marked cell, but walks are shortest to a central one of high degree. */
function chooseRoot(space: CutterSpace, first: Int, end: Int): Int {
  const { offsets, grouped } = space;
  let best = (first + end) >> 1;
  let most = countMarked(space, grouped[best]);
  // The search starts in the middle of the list, which on a lattice is the middle row.
  for (let step = first, place = best; step < end; step++, place = place + 1 < end ? place + 1 : first) {
    const node = grouped[place];
    if (offsets[node + 1] - offsets[node] <= most || countMarked(space, node) <= most) continue;
    best = place;
    most = countMarked(space, node);
  }
  let left = best;
  while (left > first && countMarked(space, grouped[left - 1]) === most) left--;
  while (best < end - 1 && countMarked(space, grouped[best + 1]) === most) best++;
  return grouped[(left + best) >> 1];
}

/** A place from `first` to `end - 1` by its share of the running weights, from two words, so to within 2⁻⁵². */
function pickByWeight(running: Floats, first: Int, end: Int, high: Int, low: Int): Int {
  const upper: Float = shiftRight(high, 6);
  const lower: Float = shiftRight(low, 6);
  const fraction = (upper * 67108864.0 + lower) / 4503599627370496.0;
  const ticket = fraction * running[end - 1];
  // With equal weights the first guess is right.
  let place = first + toInt(fraction * (end - first));
  while (place > first && running[place - 1] > ticket) place--;
  while (place < end - 1 && running[place] <= ticket) place++;
  return place;
}

/**
 * Draws a spanning tree of a cell, with a chance in proportion to the product of its weights: from each node,
 * walk until the tree is hit, and add the path that the last exit from each node traces.
 * Fills `parents` and the paths, with the populations that `below` has for their own nodes.
 * A cell of more than `mostRows` nodes is walked by its arcs, all alike.
 */
export function drawInsideCell(space: CutterSpace, cell: Int, graphSize: Int, mostRows: Int): void {
  const { grouped, cellStarts, cellRoots, parents, pathOf, pathLimits, pathBelow, below, marks } = space;
  const first = cellStarts[cell];
  const end = cellStarts[cell + 1];
  for (let place = first; place < end; place++) {
    marks[grouped[place]] = FREE;
    pathBelow[place] = 0;
  }
  const byArcs = end - first > mostRows;
  if (cellRoots[cell] < 0) {
    if (!byArcs && cellRoots[cell] === UNPREPARED) updateRows(space, first, end, graphSize);
    cellRoots[cell] = chooseRoot(space, first, end);
  }
  const root = cellRoots[cell];
  marks[root] = IN_TREE;
  parents[root] = root;
  pathOf[root] = first;
  pathLimits[cell] = addPaths(space, first, end, graphSize, byArcs);
  for (let place = first; place < end; place++) {
    const node = grouped[place];
    marks[node] = OUTSIDE;
    pathBelow[pathOf[node]] += below[node];
  }
}

/** Walks from each free node of `grouped` from `first` to `end - 1`, and returns the limit of the paths. */
function addPaths(space: CutterSpace, first: Int, end: Int, graphSize: Int, byArcs: boolean): Int {
  const { offsets, neighbors, steps, grouped, parents, pathOf, pathStarts, pathEnds, marks, words } = space;
  const starts = space.successors;
  let path = first + 1;
  let nextByte = LAST_BYTE;
  for (let stretch = first; stretch < end; stretch += STRETCH) {
    const stop = stretch + STRETCH < end ? stretch + STRETCH : end;
    for (let phase = 0; phase < STRIDE; phase++) {
      // The free nodes are listed without a branch. They lie apart, so most are still free at their turn.
      let count = 0;
      for (let place = stretch + phase; place < stop; place += STRIDE) {
        starts[count] = grouped[place];
        count += marks[grouped[place]] & FREE;
      }
      for (let place = 0; place < count; place++) {
        const start = starts[place];
        if (marks[start] !== FREE) continue;
        let node = start;
        do {
          if (nextByte >= LAST_BYTE) {
            drawWords(words, WORD_COUNT);
            nextByte = FIRST_BYTE;
          }
          // The hot loops call nothing, so that their variables stay in registers.
          let from = node;
          if (byArcs) {
            while (nextByte < LAST_BYTE) {
              const choice = pickBelow(words[nextByte >> 2], offsets[node + 1] - offsets[node]);
              nextByte += 4;
              from = node;
              if (choice >= 0) node = neighbors[offsets[node] + choice];
              parents[from] = node;
              pathOf[from] = path;
              if (marks[node] !== FREE) break;
            }
          } else {
            for (let row = node << ROW_SHIFT; nextByte < LAST_BYTE;) {
              from = node;
              row = inRow(steps, row, byteOf(words, nextByte++) & (ROW_LENGTH - 1));
              node = row >> ROW_SHIFT;
              parents[from] = node;
              pathOf[from] = path;
              if (marks[node] !== FREE) break;
            }
          }
          if (marks[node] === IN_TREE) break;
          if (node === graphSize) {
            const word = (nextByte + 3) >> 2;
            nextByte = 4 * word + 8;
            node = stepByWeight(space, from, words[word], words[word + 1]);
            parents[from] = node;
          }
          // A step out of the cell counts as standing still.
          if (marks[node] === OUTSIDE) node = from;
        } while (marks[node] === FREE);
        pathStarts[path] = start;
        pathEnds[path++] = node;
        // Few paths have more than three nodes, and to mark on past the end does no harm.
        node = start;
        do {
          const second = parents[node];
          const third = parents[second];
          marks[node] = IN_TREE;
          marks[second] = IN_TREE;
          marks[third] = IN_TREE;
          node = parents[third];
        } while (marks[node] === FREE);
      }
    }
  }
  return path;
}

function stepByWeight(space: CutterSpace, node: Int, high: Int, low: Int): Int {
  const { offsets, neighbors, leftovers } = space;
  return neighbors[pickByWeight(leftovers, offsets[node], offsets[node + 1], high, low)];
}

/** The same on the multigraph of cells, from the root `root`. Fills `cellExits` and `cellOrder`. */
export function drawAmongCells(space: CutterSpace, count: Int, root: Int): void {
  const { cellOf, linkStarts, linkHeads, linkWeights, cellExits, cellOrder, successors, words } = space;
  const isInTree = space.cellSides;
  for (let cell = 0; cell < count; cell++) isInTree[cell] = 0;
  isInTree[root] = 1;
  let head = root;
  let word = WORD_COUNT;
  for (let start = 0; start < count; start++) {
    if (isInTree[start] === 1) continue;
    let cell = start;
    do {
      if (word === WORD_COUNT) {
        drawWords(words, WORD_COUNT);
        word = 4;
      }
      const link = pickByWeight(
        linkWeights,
        linkStarts[cell],
        linkStarts[cell + 1],
        words[word],
        words[word + 1],
      );
      word += 2;
      cellExits[cell] = link;
      cell = cellOf[linkHeads[link]];
    } while (isInTree[cell] === 0);
    let last: Int;
    cell = start;
    do {
      last = cell;
      isInTree[cell] = 1;
      cell = cellOf[linkHeads[cellExits[cell]]];
      successors[last] = cell;
    } while (isInTree[cell] === 0);
    successors[last] = head;
    head = start;
  }
  for (let place = 0; place < count; place++) {
    cellOrder[place] = head;
    head = successors[head];
  }
}
