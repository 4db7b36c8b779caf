/** Finds the balanced cuts of a tree of cells, and draws the tree inside a cell only where a cut could lie. */
import { type Float, type Int, shiftRight } from '../wasm/types.js';
import { type CutterSpace, drawAmongCells, drawInsideCell, UNPREPARED } from './walk.kernel.js';

/** Fills `tails`, `isUneven` and `crossings`, once for the graph. */
export function describeArcs(space: CutterSpace, graphSize: Int): void {
  const { offsets, neighbors, tails, weights, isUneven, pieceOf, crossingOffsets, crossings } = space;
  let count = 0;
  for (let node = 0; node < graphSize; node++) {
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      tails[arc] = node;
      if (weights[arc] !== weights[offsets[node]]) isUneven[node] = 1;
      if (pieceOf[neighbors[arc]] !== pieceOf[node]) crossings[count++] = arc;
    }
    crossingOffsets[node + 1] = count;
  }
}

/** Makes one cell of the first `size` of `members`, for a graph that is all one piece. `keepsRows` is 1 or 0. */
export function takeWhole(space: CutterSpace, size: Int, keepsRows: Int): Int {
  const { populations, members, grouped, cellStarts, cellPopulations, cellRoots } = space;
  let population: Float = 0;
  for (let place = 0; place < size; place++) {
    grouped[place] = members[place];
    population += populations[members[place]];
  }
  cellStarts[1] = size;
  cellPopulations[0] = population;
  cellRoots[0] = UNPREPARED - keepsRows;
  return 1;
}

/** Sorts the first `size` of `members` into cells, lists the links between those, and returns their number. */
export function findCells(space: CutterSpace, size: Int): Int {
  const { populations, pieceOf, members, grouped, cellStarts, cellOfPiece, cellOf } = space;
  const { cellPopulations, cellRoots, marks } = space;
  const free = space.successors;
  let count = 0;
  for (let place = 0; place < size; place++) {
    const node = members[place];
    if (cellOfPiece[pieceOf[node]] === 0) {
      free[count] = 0;
      cellPopulations[count] = 0;
      cellOfPiece[pieceOf[node]] = ++count;
    }
    const cell = cellOfPiece[pieceOf[node]] - 1;
    cellOf[node] = cell;
    free[cell] += 1;
    cellPopulations[cell] += populations[node];
  }
  for (let cell = 0; cell < count; cell++) {
    cellStarts[cell + 1] = cellStarts[cell] + free[cell];
    free[cell] = cellStarts[cell];
  }
  for (let place = 0; place < size; place++) grouped[free[cellOf[members[place]]]++] = members[place];

  for (let cell = 0; cell < count; cell++) {
    cellOfPiece[pieceOf[grouped[cellStarts[cell]]]] = 0;
    cellRoots[cell] = UNPREPARED;
  }
  if (count === 1) return 1;
  for (let place = 0; place < size; place++) marks[members[place]] = 1;
  listLinks(space, count);
  for (let place = 0; place < size; place++) marks[members[place]] = 0;
  return count;
}

/** Lists the arcs between the cells, whose nodes are marked 1. */
function listLinks(space: CutterSpace, count: Int): void {
  const { neighbors, weights, crossingOffsets, crossings, grouped, cellStarts, marks } = space;
  const { linkStarts, linkTails, linkHeads, linkWeights } = space;
  // The nodes of a cell that have crossings. Both lists are written ahead, to spare a branch.
  const rim = space.successors;
  let link = 0;
  for (let cell = 0; cell < count; cell++) {
    let rimSize = 0;
    for (let place = cellStarts[cell], end = cellStarts[cell + 1]; place < end; place++) {
      const node = grouped[place];
      rim[rimSize] = node;
      rimSize += shiftRight(crossingOffsets[node] - crossingOffsets[node + 1], 31);
    }
    let sum: Float = 0;
    for (let place = 0; place < rimSize; place++) {
      const node = rim[place];
      for (let crossing = crossingOffsets[node]; crossing < crossingOffsets[node + 1]; crossing++) {
        const arc = crossings[crossing];
        const head = neighbors[arc];
        sum += weights[arc] * marks[head];
        linkTails[link] = node;
        linkHeads[link] = head;
        linkWeights[link] = sum;
        link += marks[head];
      }
    }
    linkStarts[cell + 1] = link;
  }
}

/**
 * Draws a tree of the group, and counts the sides of its edges that hold a population from `low` to `high`.
 * A population of `load` hangs from the member `hook`. Each entry of `cuts` is twice an edge, plus 1 if the side is
 * the one below it. An edge inside a cell is named after its lower node, and one above cell p is `graphSize + p`.
 */
export function drawAndCut(
  space: CutterSpace,
  graphSize: Int,
  mostRows: Int,
  count: Int,
  low: Float,
  high: Float,
  hook: Int,
  load: Float,
): Int {
  const { populations, grouped, cellStarts, cellOf, cellPopulations, linkStarts, linkTails, linkHeads } =
    space;
  const { cellExits, cellOrder, cellBelow, cellReach, below, cuts } = space;
  let root = 0;
  for (let cell = 0; cell < count; cell++) {
    cellBelow[cell] = cellPopulations[cell];
    if (linkStarts[cell + 1] - linkStarts[cell] > linkStarts[root + 1] - linkStarts[root]) root = cell;
  }
  cellBelow[cellOf[hook]] += load;
  drawAmongCells(space, count, root);
  for (let place = 0; place < count - 1; place++) {
    const cell = cellOrder[place];
    cellBelow[cellOf[linkHeads[cellExits[cell]]]] += cellBelow[cell];
  }
  const total = cellBelow[root];

  // A side that fits holds no branch heavier than `high`. Few cells have `low` without those branches.
  let found = 0;
  for (let cell = 0; cell < count; cell++) cellReach[cell] = total * (1 + 1e-9);
  for (let place = 0; place < count - 1; place++) {
    const cell = cellOrder[place];
    const lower = cellBelow[cell];
    const upper = total - lower;
    if (lower > high) cellReach[cellOf[linkHeads[cellExits[cell]]]] -= lower;
    else if (lower >= low) cuts[found++] = 2 * (graphSize + cell) + 1;
    if (upper > high) cellReach[cell] -= upper;
    else if (upper >= low) cuts[found++] = 2 * (graphSize + cell);
  }
  for (let cell = 0; cell < count; cell++) {
    if (cellReach[cell] < low) continue;
    for (let place = cellStarts[cell], end = cellStarts[cell + 1]; place < end; place++)
      below[grouped[place]] = populations[grouped[place]];
  }
  // Seen from inside a cell, each branch hangs from the node at which it leaves.
  below[hook] += load;
  for (let place = 0; place < count - 1; place++) {
    const cell = cellOrder[place];
    below[linkHeads[cellExits[cell]]] += cellBelow[cell];
    below[linkTails[cellExits[cell]]] += total - cellBelow[cell];
  }
  for (let cell = 0; cell < count; cell++) {
    if (cellReach[cell] < low || cellStarts[cell + 1] - cellStarts[cell] === 1) continue;
    drawInsideCell(space, cell, graphSize, mostRows);
    found = cutInsideCell(space, cell, total, low, high, found);
  }
  return found;
}

/** Adds the cuts inside a cell to the first `found` of `cuts`. Only the few heavy paths need be followed. */
function cutInsideCell(
  space: CutterSpace,
  cell: Int,
  total: Float,
  low: Float,
  high: Float,
  found: Int,
): Int {
  const { cellStarts, parents, pathOf, pathStarts, pathEnds, pathLimits, pathBelow, below, cuts } = space;
  const least = low < total - high ? low : total - high;
  for (let path = pathLimits[cell] - 1, root = cellStarts[cell]; path > root; path--) {
    const end = pathEnds[path];
    const whole = pathBelow[path];
    pathBelow[pathOf[end]] += whole;
    below[end] += whole;
    if (whole < least) continue;
    let lower: Float = 0;
    for (let node = pathStarts[path]; node !== end; node = parents[node]) {
      lower += below[node];
      if (lower >= low && lower <= high) cuts[found++] = 2 * node + 1;
      if (total - lower >= low && total - lower <= high) cuts[found++] = 2 * node;
    }
  }
  return found;
}

/** Sets the `sides` of a cell to 1 below the edge from `lowest` to its parent, and to 0 elsewhere. */
function markBelow(space: CutterSpace, cell: Int, lowest: Int): void {
  const { grouped, cellStarts, parents, pathOf, pathStarts, pathEnds, pathLimits, sides } = space;
  const first = cellStarts[cell];
  const end = cellStarts[cell + 1];
  for (let place = first; place < end; place++) sides[grouped[place]] = 0;
  for (let node = pathStarts[pathOf[lowest]]; node !== parents[lowest]; node = parents[node]) sides[node] = 1;
  const pathSides = space.successors;
  pathSides[first] = 0;
  for (let path = first + 1, limit = pathLimits[cell]; path < limit; path++)
    pathSides[path] = sides[pathEnds[path]] | pathSides[pathOf[pathEnds[path]]];
  for (let place = first; place < end; place++) sides[grouped[place]] |= pathSides[pathOf[grouped[place]]];
}

/** Lists in `halves` the members on the side that an entry of `cuts` names, then the rest. Counts the former. */
export function takeCut(space: CutterSpace, graphSize: Int, count: Int, size: Int, cut: Int): Int {
  const { members, grouped, cellStarts, cellOf, linkTails, linkHeads, cellExits, cellOrder } = space;
  const { sides, cellSides, halves } = space;
  const edge = cut >> 1;
  const root = cellOrder[count - 1];
  const split = edge < graphSize ? cellOf[edge] : -1;
  cellSides[root] = 0;
  if (split >= 0) {
    markBelow(space, split, edge);
    if (split !== root) cellSides[root] = sides[linkTails[cellExits[split]]];
  }
  for (let place = count - 1; place >= 0; place--) {
    const cell = cellOrder[place];
    if (cell === split) continue;
    let side = cellSides[root];
    if (cell !== root) side = graphSize + cell === edge ? 1 : sides[linkHeads[cellExits[cell]]];
    for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) sides[grouped[at]] = side;
  }

  // Each node is written whether or not it is wanted, since a branch here could not be predicted.
  let taken = 0;
  for (let place = 0; place < size; place++) {
    halves[taken] = members[place];
    taken += 1 ^ sides[members[place]] ^ (cut & 1);
  }
  for (let place = 0, end = taken; place < size; place++) {
    halves[end] = members[place];
    end += sides[members[place]] ^ (cut & 1);
  }
  return taken;
}
