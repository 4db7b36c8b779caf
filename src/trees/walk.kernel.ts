/** Wilson's algorithm on the children of a cell, with no subgraph made for them. */
import { drawWords, pickBelow } from '../random/words.kernel.js';
import { byteOf, type Float, type Floats, inRow, type Int, shiftRight, toInt } from '../wasm/types.js';
import {
  type CutterSpace,
  HAS_UNEVEN_CROSSINGS,
  MOST_ROWS,
  NEXT_BYTE,
  NODE_COUNT,
} from './cutter-space.kernel.js';
import { ROW_LENGTH, ROW_SHIFT } from './rows.kernel.js';

const OUTSIDE = 0;
const FREE = 1;
const IN_TREE = 2;

/** The first 4 words are the generator's state, and the last 2 are kept for a step by weight. */
export const WORD_COUNT = 68;
const FIRST_BYTE = 16;
export const LAST_BYTE = 264;

/** The ways to step: by a node's row, by any arc alike, or by the weights of a cell's links. */
const BY_ROWS = 0;
const BY_ARCS = 1;
const BY_WEIGHTS = 2;

/** Walks start from every so many vertices of a stretch of the cell, then from the vertices after those, and so on. */
const STRETCH = 1024;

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
 * Draws a spanning tree on the children of a cell, with a chance in proportion to the product of its weights: from each
 * child, walk until the tree is hit, and add the path that the last exit from each traces.
 * Fills `parents` and the paths, with the populations that `below` has for their own vertices.
 */
export function drawTree(space: CutterSpace, cell: Int): void {
  const {
    facts,
    members,
    childStarts,
    childEnds,
    roots,
    parents,
    pathOf,
    pathLimits,
    pathBelow,
    below,
    marks,
  } = space;
  const first = childStarts[cell];
  const end = childEnds[cell];
  for (let place = first; place < end; place++) {
    marks[members[place]] = FREE;
    pathBelow[place] = 0;
  }
  const root = roots[cell];
  marks[root] = IN_TREE;
  parents[root] = root;
  pathOf[root] = first;
  let way = end - first > facts[MOST_ROWS] ? BY_ARCS : BY_ROWS;
  if (first > facts[NODE_COUNT]) way = facts[HAS_UNEVEN_CROSSINGS] === 1 ? BY_WEIGHTS : BY_ARCS;
  pathLimits[cell] = addPaths(space, first, end, way);
  for (let place = first; place < end; place++) {
    const vertex = members[place];
    marks[vertex] = OUTSIDE;
    pathBelow[pathOf[vertex]] += below[vertex];
  }
}

/** Walks from each free vertex of `members` from `first` to `end - 1`, and returns the limit of the paths. */
function addPaths(space: CutterSpace, first: Int, end: Int, way: Int): Int {
  const { facts, offsets, neighbors, running, steps, members, parents, exits } = space;
  const { pathOf, pathStarts, pathEnds, marks, words } = space;
  const starts = space.scratch;
  const none = facts[NODE_COUNT];
  const stride = end - first < 16 ? 1 : end - first < 128 ? 4 : 16;
  let path = first + 1;
  let nextByte = (facts[NEXT_BYTE] + 3) & ~3;
  for (let stretch = first; stretch < end; stretch += STRETCH) {
    const stop = stretch + STRETCH < end ? stretch + STRETCH : end;
    for (let phase = 0; phase < stride; phase++) {
      // The free vertices are listed without a branch. They lie apart, so most are still free at their turn.
      let count = 0;
      for (let place = stretch + phase; place < stop; place += stride) {
        starts[count] = members[place];
        count += marks[members[place]] & FREE;
      }
      for (let place = 0; place < count; place++) {
        const start = starts[place];
        if (marks[start] !== FREE) continue;
        let vertex = start;
        do {
          if (nextByte >= LAST_BYTE) {
            drawWords(words, WORD_COUNT);
            nextByte = FIRST_BYTE;
          }
          // The hot loops call nothing, so that their variables stay in registers.
          let from = vertex;
          if (way === BY_ROWS) {
            for (let row = vertex << ROW_SHIFT; nextByte < LAST_BYTE;) {
              from = vertex;
              row = inRow(steps, row, byteOf(words, nextByte++) & (ROW_LENGTH - 1));
              vertex = row >> ROW_SHIFT;
              parents[from] = vertex;
              pathOf[from] = path;
              if (marks[vertex] !== FREE) break;
            }
          } else if (way === BY_ARCS) {
            while (nextByte < LAST_BYTE) {
              from = vertex;
              const choice = pickBelow(words[nextByte >> 2], offsets[from + 1] - offsets[from]);
              nextByte += 4;
              if (choice < 0) continue;
              exits[from] = offsets[from] + choice;
              vertex = neighbors[offsets[from] + choice];
              parents[from] = vertex;
              pathOf[from] = path;
              if (marks[vertex] !== FREE) break;
            }
          } else vertex = none;
          if (marks[vertex] === IN_TREE) break;
          if (vertex === none) {
            const word = (nextByte + 3) >> 2;
            nextByte = 4 * word + 8;
            exits[from] = pickByWeight(
              running,
              offsets[from],
              offsets[from + 1],
              words[word],
              words[word + 1],
            );
            vertex = neighbors[exits[from]];
            parents[from] = vertex;
            pathOf[from] = path;
          }
          // A step out of the cell counts as standing still.
          if (marks[vertex] === OUTSIDE) vertex = from;
        } while (marks[vertex] === FREE);
        pathStarts[path] = start;
        pathEnds[path++] = vertex;
        // Few paths have more than three vertices, and to mark on past the end does no harm.
        vertex = start;
        do {
          const second = parents[vertex];
          const third = parents[second];
          marks[vertex] = IN_TREE;
          marks[second] = IN_TREE;
          marks[third] = IN_TREE;
          vertex = parents[third];
        } while (marks[vertex] === FREE);
      }
    }
  }
  facts[NEXT_BYTE] = nextByte;
  return path;
}
