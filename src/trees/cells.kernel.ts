/** Loads a group, and finds the children of each of its cells when a tree first needs them. */
import type { Float, Int } from '../wasm/types.js';
import { type CutterSpace, DEPTH, NODE_COUNT, STAMP, VERTEX_COUNT } from './cutter-space.kernel.js';
import { endOfPiece, isWholePiece, stampList } from './lists.kernel.js';
import { prepareRows } from './rows.kernel.js';

/** Makes a list the group, and returns its population. It must be connected, and so must each of its cells. */
export function loadGroup(space: CutterSpace, first: Int, end: Int): Float {
  const { facts, lists, members, populations, childStarts, childEnds } = space;
  stampList(space, first, end);
  for (let place = first; place < end; place++) members[place - first] = lists[place];
  const group = facts[NODE_COUNT] + 1;
  facts[VERTEX_COUNT] = group;
  addCell(space, -1, 0, 0, end - first);
  space.offsets[group + 1] = space.offsets[group];
  if (facts[DEPTH] === 0) populations[group] = sumPopulations(space, 0, end - first);
  else {
    findChildren(space, group);
    populations[group] = sumPopulations(space, childStarts[group], childEnds[group]);
  }
  return populations[group];
}

function addCell(space: CutterSpace, holder: Int, level: Int, first: Int, end: Int): Int {
  const cell = space.facts[VERTEX_COUNT];
  space.facts[VERTEX_COUNT] = cell + 1;
  space.holders[cell] = holder;
  space.cellLevels[cell] = level;
  space.cellStarts[cell] = first;
  space.cellEnds[cell] = end;
  space.roots[cell] = -1;
  return cell;
}

function sumPopulations(space: CutterSpace, first: Int, end: Int): Float {
  const { members, populations } = space;
  let sum: Float = 0;
  for (let place = first; place < end; place++) sum += populations[members[place]];
  return sum;
}

/** The vertex that holds a node of the group, among the children of a cell of some level. */
export function vertexAt(space: CutterSpace, level: Int, node: Int): Int {
  const { facts, pieceOf, cellOfPiece } = space;
  return level === facts[DEPTH] ? node : cellOfPiece[pieceOf[level * facts[NODE_COUNT] + node]];
}

/** Finds a cell's children, the arcs between them and a root. */
export function findChildren(space: CutterSpace, cell: Int): void {
  const { facts, members, pieceOf, piecePopulations, populations, cellOfPiece } = space;
  const { cellStarts, cellEnds, childStarts, childEnds, roots } = space;
  const level = space.cellLevels[cell];
  const end = cellEnds[cell];
  if (level === facts[DEPTH]) {
    childStarts[cell] = cellStarts[cell];
    childEnds[cell] = end;
    roots[cell] = prepareRows(space, cellStarts[cell], end);
    return;
  }
  childStarts[cell] = facts[VERTEX_COUNT];
  for (let first = cellStarts[cell]; first < end;) {
    const piece = pieceOf[level * facts[NODE_COUNT] + members[first]];
    const stop = endOfPiece(space, piece, members, first, end);
    const child = addCell(space, cell, level + 1, first, stop);
    cellOfPiece[piece] = child;
    populations[child] = isWholePiece(space, piece, stop - first)
      ? piecePopulations[piece]
      : sumPopulations(space, first, stop);
    first = stop;
  }
  childEnds[cell] = facts[VERTEX_COUNT];
  roots[cell] = listLinks(space, level, childStarts[cell], childEnds[cell]);
}

/** Lists the links of some sibling cells, and returns the cell with most of them. */
function listLinks(space: CutterSpace, level: Int, first: Int, end: Int): Int {
  const { facts, offsets, neighbors, tails, weights, sources, running, pieceOf, crossingStarts } = space;
  const { members, stamps, cellStarts, cellOfPiece } = space;
  const stamp = facts[STAMP];
  let link = offsets[first];
  let best = first;
  for (let cell = first; cell < end; cell++) {
    const piece = pieceOf[level * facts[NODE_COUNT] + members[cellStarts[cell]]];
    // Each is written whether or not it is wanted, since a branch here could not be predicted.
    for (
      let arc = crossingStarts[piece], last = crossingStarts[piece + 1];
      arc < last && end - first > 1;
      arc++
    ) {
      sources[link] = arc;
      link += (stamps[tails[arc]] === stamp ? 1 : 0) & (stamps[neighbors[arc]] === stamp ? 1 : 0);
    }
    offsets[cell + 1] = link;
    let sum: Float = 0;
    for (let each = offsets[cell]; each < link; each++) {
      neighbors[each] = cellOfPiece[sources[sources[each]]];
      sum += weights[sources[each]];
      running[each] = sum;
    }
    if (link - offsets[cell] > offsets[best + 1] - offsets[best]) best = cell;
  }
  return best;
}
