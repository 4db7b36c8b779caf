/** The table by which a walk steps from node to node with one load and no arithmetic. */
import { type Float, type Int, toInt } from '../wasm/types.js';
import { keepLeaving, listArcs } from './arcs.kernel.js';
import { type CutterSpace, FEWEST_ROWS, MOST_ROWS, NODE_COUNT } from './cutter-space.kernel.js';

/** A row of `steps` has 16 entries, and so 2⁶ bytes. */
export const ROW_LENGTH = 16;
export const ROW_SHIFT = 6;

/**
 * Gives each marked neighbour as many of a node's entries as its share of the weight fills. If the weights are
 * equal, the entries left over go to the node itself, since standing still does not change where a walk goes.
 * Otherwise they name the row after the last, which sends the walk to `stepByWeight` with the shares left over.
 * If `takesAll` is 1, every neighbour counts as marked.
 */
function tabulateSteps(space: CutterSpace, node: Int, graphSize: Int, takesAll: Int): void {
  const { offsets, neighbors, weights, running, steps, isUneven, marks } = space;
  const first = offsets[node];
  const end = offsets[node + 1];
  const row = ROW_LENGTH * node;
  let degree = 0;
  for (let arc = first; arc < end; arc++) {
    steps[row + (degree & (ROW_LENGTH - 1))] = neighbors[arc] << ROW_SHIFT;
    degree += marks[neighbors[arc]] | takesAll;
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
  for (let arc = first; arc < end; arc++) sum += weights[arc] * (marks[neighbors[arc]] | takesAll);
  let entry = row;
  let leftover: Float = 0;
  let most: Float = 0;
  for (let arc = first; arc < end; arc++) {
    const weight = weights[arc] * (marks[neighbors[arc]] | takesAll);
    most = weight > most ? weight : most;
    const share = (weight * ROW_LENGTH) / sum;
    const count = toInt(share);
    for (let copy = 0; copy < count; copy++) steps[entry++] = neighbors[arc] << ROW_SHIFT;
    leftover += share - count;
    running[arc] = leftover;
  }
  const rest = degree <= ROW_LENGTH && most * degree === sum ? node : graphSize;
  for (; entry < row + ROW_LENGTH; entry++) steps[entry] = rest << ROW_SHIFT;
}

/** Brings the rows of a cell up to date, which mostly they are. Its nodes are marked. */
function updateRows(space: CutterSpace, first: Int, end: Int, graphSize: Int): void {
  const { offsets, neighbors, tails, members, rowMasks, marks, leaving, arcs } = space;
  const count = keepLeaving(neighbors, marks, arcs, listArcs(offsets, members, first, end, arcs));
  for (let place = 0; place < count; place++) {
    const node = tails[arcs[place]];
    const bit = arcs[place] - offsets[node];
    // A mask with no room for an arc is made 0, like that of a row not yet made.
    leaving[node] |= bit < 32 ? 1 << bit : -1;
  }
  const stale = space.scratch;
  let staleCount = 0;
  for (let place = first; place < end; place++) {
    const node = members[place];
    const mask = ~leaving[node];
    stale[staleCount] = node;
    staleCount += (mask !== rowMasks[node] ? 1 : 0) | (mask === 0 ? 1 : 0);
    rowMasks[node] = mask;
    leaving[node] = 0;
  }
  for (let place = 0; place < staleCount; place++) tabulateSteps(space, stale[place], graphSize, 0);
}

function countMarked(space: CutterSpace, node: Int): Int {
  const { offsets, neighbors, marks } = space;
  let count = 0;
  for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) count += marks[neighbors[arc]];
  return count;
}

/** Any root will do for a marked cell, but walks are shortest to a central one of high degree. */
function chooseRoot(space: CutterSpace, first: Int, end: Int): Int {
  const { offsets, members } = space;
  let best = (first + end) >> 1;
  let most = countMarked(space, members[best]);
  // The search starts in the middle of the list, which on a lattice is the middle row.
  for (let step = first, place = best; step < end; step++, place = place + 1 < end ? place + 1 : first) {
    const node = members[place];
    if (offsets[node + 1] - offsets[node] <= most || countMarked(space, node) <= most) continue;
    best = place;
    most = countMarked(space, node);
  }
  let left = best;
  while (left > first && countMarked(space, members[left - 1]) === most) left--;
  while (best < end - 1 && countMarked(space, members[best + 1]) === most) best++;
  return members[(left + best) >> 1];
}

/** Gets the nodes of `members` from `first` to `end - 1` ready for walks, and returns a root for them. */
export function prepareRows(space: CutterSpace, first: Int, end: Int): Int {
  const { facts, offsets, members, rowMasks, marks } = space;
  const graphSize = facts[NODE_COUNT];
  if (end - first >= facts[FEWEST_ROWS]) {
    for (let place = first; place < end; place++) marks[members[place]] = 1;
    if (end - first <= facts[MOST_ROWS]) updateRows(space, first, end, graphSize);
    const root = chooseRoot(space, first, end);
    for (let place = first; place < end; place++) marks[members[place]] = 0;
    return root;
  }
  // In a small cell, the steps that lead out of it cost less than rows of its own.
  let best = 0;
  for (let place = first; place < end; place++) {
    const node = members[place];
    if (rowMasks[node] !== -1) tabulateSteps(space, node, graphSize, 1);
    rowMasks[node] = -1;
    const degree = offsets[node + 1] - offsets[node];
    const merit = ((degree < 0xff ? degree : 0xff) << 16) | (place - first);
    best = merit > best ? merit : best;
  }
  return members[first + (best & 0xffff)];
}
