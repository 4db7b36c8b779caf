/** Works on the ascending lists of nodes in `lists`. Each takes one step for a piece that a list holds whole. */
import type { Int, Ints } from '../wasm/types.js';
import { listArcs } from './arcs.kernel.js';
import { type CutterSpace, DEPTH, NODE_COUNT, STAMP } from './cutter-space.kernel.js';

/** Where the nodes of a piece end, in a list that ends at `end` and has the first of them at `first`. */
export function endOfPiece(space: CutterSpace, piece: Int, list: Ints, first: Int, end: Int): Int {
  const limit = space.pieceEnds[piece];
  let place = first + limit - space.pieceStarts[piece];
  if (place <= end && list[place - 1] < limit) return place;
  place = first + 1;
  while (place < end && list[place] < limit) place++;
  return place;
}

export function isWholePiece(space: CutterSpace, piece: Int, nodes: Int): boolean {
  return nodes === space.pieceEnds[piece] - space.pieceStarts[piece];
}

/** Gives the nodes of a list a stamp that no other node has. */
export function stampList(space: CutterSpace, first: Int, end: Int): void {
  const { facts, lists, stamps } = space;
  if (facts[STAMP] === 0x7fffffff) {
    for (let node = 0; node < facts[NODE_COUNT]; node++) stamps[node] = 0;
    facts[STAMP] = 0;
  }
  const stamp = facts[STAMP] + 1;
  facts[STAMP] = stamp;
  for (let place = first; place < end; place++) stamps[lists[place]] = stamp;
}

/** Writes the union of two lists that share no node at `to`. */
export function uniteLists(
  space: CutterSpace,
  one: Int,
  oneEnd: Int,
  other: Int,
  otherEnd: Int,
  to: Int,
): void {
  const { lists } = space;
  while (one < oneEnd && other < otherEnd) {
    const left = lists[one];
    const right = lists[other];
    const takesLeft = left < right ? 1 : 0;
    lists[to++] = left < right ? left : right;
    one += takesLeft;
    other += 1 - takesLeft;
  }
  while (one < oneEnd) lists[to++] = lists[one++];
  while (other < otherEnd) lists[to++] = lists[other++];
}

/** Adds the arcs that leave a list to the first `count` of `border`, and returns their new number. It unloads the group. */
export function listBorder(space: CutterSpace, first: Int, end: Int, count: Int): Int {
  stampList(space, first, end);
  return listBorderAt(space, 0, first, end, count);
}

function listBorderAt(space: CutterSpace, level: Int, first: Int, end: Int, count: Int): Int {
  const { facts, offsets, neighbors, tails, pieceOf, crossingStarts, lists, stamps, border, arcs } = space;
  const stamp = facts[STAMP];
  // Each arc is written whether or not it is wanted, since a branch here could not be predicted.
  if (level === facts[DEPTH]) {
    for (let place = 0, all = listArcs(offsets, lists, first, end, arcs); place < all; place++) {
      border[count] = arcs[place];
      count += stamps[neighbors[arcs[place]]] !== stamp ? 1 : 0;
    }
    return count;
  }
  while (first < end) {
    const piece = pieceOf[level * facts[NODE_COUNT] + lists[first]];
    const stop = endOfPiece(space, piece, lists, first, end);
    for (let arc = crossingStarts[piece], last = crossingStarts[piece + 1]; arc < last; arc++) {
      border[count] = arc;
      count += (stamps[tails[arc]] === stamp ? 1 : 0) & (stamps[neighbors[arc]] !== stamp ? 1 : 0);
    }
    if (!isWholePiece(space, piece, stop - first)) count = listBorderAt(space, level + 1, first, stop, count);
    first = stop;
  }
  return count;
}

/** Lists in `scratch` the pieces of a level that a list holds in part, and counts them. */
export function listSplitPieces(space: CutterSpace, level: Int, first: Int, end: Int): Int {
  const { facts, pieceOf, lists, scratch } = space;
  let count = 0;
  while (first < end) {
    const piece = pieceOf[level * facts[NODE_COUNT] + lists[first]];
    const stop = endOfPiece(space, piece, lists, first, end);
    if (!isWholePiece(space, piece, stop - first)) scratch[count++] = piece;
    first = stop;
  }
  return count;
}
