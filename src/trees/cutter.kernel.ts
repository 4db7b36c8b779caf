/** Finds the balanced cuts of a tree of the group. It draws the tree inside a cell only where a cut could lie. */
import type { Float, Int } from '../wasm/types.js';
import { findChildren, vertexAt } from './cells.kernel.js';
import { CUT_COUNT, type CutterSpace, DEPTH, NODE_COUNT } from './cutter-space.kernel.js';
import { drawTree } from './walk.kernel.js';

/** A cell with more branches is searched without a look at their subsets. */
export const MOST_BRANCHES = 6;

/**
 * Draws a tree of the group, lists in `cuts` the sides of its edges that hold a population from `low` to `high`, and
 * counts them. A population of `load` hangs from the node `hook`.
 */
export function drawAndCut(space: CutterSpace, low: Float, high: Float, hook: Int, load: Float): Int {
  const { facts, populations, hooks, loads } = space;
  const group = facts[NODE_COUNT] + 1;
  if (space.cellEnds[group] === 1) return 0;
  facts[CUT_COUNT] = 0;
  hooks[0] = hook;
  loads[0] = load;
  cutCell(space, group, load > 0 ? 1 : 0, populations[group] + load, low, high);
  return facts[CUT_COUNT];
}

function holdsNode(space: CutterSpace, cell: Int, node: Int): boolean {
  const { members, cellStarts, cellEnds } = space;
  return node >= members[cellStarts[cell]] && node <= members[cellEnds[cell] - 1];
}

/** Adds the cuts inside a cell. The rest of the tree is those of the first `loadCount` loads that hang from it. */
function cutCell(space: CutterSpace, cell: Int, loadCount: Int, total: Float, low: Float, high: Float): void {
  const { facts, neighbors, tails, sources, populations, members, cellStarts, cellEnds, roots } = space;
  const { parents, exits, below, reach, hooks, loads } = space;
  if (roots[cell] < 0) findChildren(space, cell);
  const level = space.cellLevels[cell];
  const first = space.childStarts[cell];
  const end = space.childEnds[cell];
  for (let place = first; place < end; place++) below[members[place]] = populations[members[place]];
  for (let load = 0; load < loadCount; load++)
    if (holdsNode(space, cell, hooks[load])) below[vertexAt(space, level, hooks[load])] += loads[load];
  drawTree(space, cell);
  if (level === facts[DEPTH]) {
    cutPaths(space, cell, total, low, high, low < total - high ? low : total - high);
    return;
  }
  cutPaths(space, cell, total, low, high, -1);

  // A side that fits holds no branch heavier than `high`. Few children have `low` without those branches.
  const root = roots[cell];
  const slack = total * 1e-9;
  for (let child = first; child < end; child++) reach[child] = total + slack;
  for (let child = first; child < end; child++) {
    if (child === root) continue;
    if (below[child] > high) reach[parents[child]] -= below[child];
    if (total - below[child] > high) reach[child] -= total - below[child];
  }
  for (let child = first; child < end; child++) {
    if (reach[child] < low || cellEnds[child] - cellStarts[child] === 1) continue;
    let count = loadCount;
    for (let other = first; other < end; other++) {
      if (other === root || (other !== child && parents[other] !== child)) continue;
      const crossing = sources[exits[other]];
      hooks[count] = other === child ? tails[crossing] : neighbors[crossing];
      loads[count++] = other === child ? total - below[other] : below[other];
    }
    if (mayHoldCut(space, child, count, low - slack, high + slack))
      cutCell(space, child, count, total, low, high);
  }
}

/** Whether some of the loads of a cell, with some of its own population, could make a side from `low` to `high`. */
function mayHoldCut(space: CutterSpace, cell: Int, loadCount: Int, low: Float, high: Float): boolean {
  const { hooks, loads, sums } = space;
  const least = low - space.populations[cell];
  if (least <= 0) return true;
  sums[0] = 0;
  let count = 1;
  for (let load = 0; load < loadCount; load++) {
    if (!holdsNode(space, cell, hooks[load])) continue;
    if (count > 1 << MOST_BRANCHES) return true;
    for (let place = 0, known = count; place < known; place++) {
      const sum = sums[place] + loads[load];
      if (sum >= least && sum <= high) return true;
      sums[count] = sum;
      count += sum < least ? 1 : 0;
    }
  }
  return false;
}

/** Adds the cuts between a cell's children, and leaves their subtrees in `below`. It skips paths lighter than `least`. */
function cutPaths(space: CutterSpace, cell: Int, total: Float, low: Float, high: Float, least: Float): void {
  const { facts, parents, pathOf, pathStarts, pathEnds, pathLimits, pathBelow, below, cuts } = space;
  let found = facts[CUT_COUNT];
  for (let path = pathLimits[cell] - 1, root = space.childStarts[cell]; path > root; path--) {
    const end = pathEnds[path];
    const whole = pathBelow[path];
    pathBelow[pathOf[end]] += whole;
    below[end] += whole;
    if (whole < least) continue;
    let lower: Float = 0;
    for (let vertex = pathStarts[path]; vertex !== end; vertex = parents[vertex]) {
      lower += below[vertex];
      below[vertex] = lower;
      if (lower >= low && lower <= high) cuts[found++] = 2 * vertex + 1;
      if (total - lower >= low && total - lower <= high) cuts[found++] = 2 * vertex;
    }
  }
  facts[CUT_COUNT] = found;
}

/** The cell among whose children an entry of `cuts` lies. */
function cellOfCut(space: CutterSpace, cut: Int): Int {
  const { facts, holders } = space;
  const vertex = cut >> 1;
  if (vertex > facts[NODE_COUNT]) return holders[vertex];
  return facts[DEPTH] === 0 ? facts[NODE_COUNT] + 1 : vertexAt(space, facts[DEPTH] - 1, vertex);
}

/** The level of the edge of an entry of `cuts`. */
export function levelOfCut(space: CutterSpace, cut: Int): Int {
  return space.cellLevels[cellOfCut(space, cut)];
}

/** Sets the `sides` of a cell's children to 1 below the edge from `lowest` to its parent, and to 0 elsewhere. */
function markBelow(space: CutterSpace, cell: Int, lowest: Int): void {
  const { members, parents, pathOf, pathStarts, pathEnds, pathLimits, sides } = space;
  const first = space.childStarts[cell];
  const end = space.childEnds[cell];
  for (let place = first; place < end; place++) sides[members[place]] = 0;
  for (let vertex = pathStarts[pathOf[lowest]]; vertex !== parents[lowest]; vertex = parents[vertex])
    sides[vertex] = 1;
  const pathSides = space.scratch;
  pathSides[first] = 0;
  for (let path = first + 1, limit = pathLimits[cell]; path < limit; path++)
    pathSides[path] = sides[pathEnds[path]] | pathSides[pathOf[pathEnds[path]]];
  for (let place = first; place < end; place++) sides[members[place]] |= pathSides[pathOf[members[place]]];
}

const NO_SIDE = 2;

/** Gives each sibling of a cell the side of the node of that cell from which it hangs. */
function markAround(space: CutterSpace, split: Int): void {
  const { neighbors, tails, sources, parents, exits, sides } = space;
  const cell = space.holders[split];
  const root = space.roots[cell];
  const end = space.childEnds[cell];
  for (let child = space.childStarts[cell]; child < end; child++)
    sides[child] =
      parents[child] === split && child !== root ? sides[neighbors[sources[exits[child]]]] : NO_SIDE;
  sides[split] = 0;
  if (split !== root) sides[root] = sides[tails[sources[exits[split]]]];
  for (let child = space.childStarts[cell]; child < end; child++) {
    let known = child;
    while (sides[known] === NO_SIDE) known = parents[known];
    for (let other = child; other !== known; other = parents[other]) sides[other] = sides[known];
  }
}

/** Gives the nodes of each child of a cell the side of that child, unless it is `split`. */
function markNodes(space: CutterSpace, cell: Int, split: Int): void {
  const { members, cellStarts, cellEnds, sides } = space;
  for (let child = space.childStarts[cell]; child < space.childEnds[cell]; child++) {
    if (child === split) continue;
    const side = sides[child];
    for (let place = cellStarts[child], end = cellEnds[child]; place < end; place++)
      sides[members[place]] = side;
  }
}

/**
 * Lists the nodes on the side that an entry of `cuts` names at `to`, and counts them. The rest are listed at `restTo`.
 * Both places need room for the whole group.
 */
export function takeCut(space: CutterSpace, cut: Int, to: Int, restTo: Int): Int {
  const { facts, lists, members, holders, sides } = space;
  let cell = cellOfCut(space, cut);
  markBelow(space, cell, cut >> 1);
  if (cut >> 1 > facts[NODE_COUNT]) markNodes(space, cell, -1);
  for (; holders[cell] >= 0; cell = holders[cell]) {
    markAround(space, cell);
    markNodes(space, holders[cell], cell);
  }
  // Each node is written to both lists, since a branch here could not be predicted.
  let taken = 0;
  for (let place = 0, size = space.cellEnds[cell]; place < size; place++) {
    const node = members[place];
    lists[to + taken] = node;
    lists[restTo + place - taken] = node;
    taken += 1 ^ sides[node] ^ (cut & 1);
  }
  return taken;
}
