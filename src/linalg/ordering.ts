import { cheapestPanels, type ColumnTree, packSiblings, WIDTH } from './panels.js';

/** An order of elimination, in runs of nodes whose columns of the factor have nearly the same rows. */
export interface Ordering {
  /** The place of each node in the order. */
  readonly positions: Int32Array;
  /** The run at each place, as any number from 0. A panel of the factor never spans two runs. */
  readonly groups: Int32Array;
  /** A bound on the entries of the factor's panels with their padding, if one is known. */
  readonly entries?: number;
}

/** Sets of nodes whose columns have the same rows below the set. Each is named by its first node, its pivot. */
export interface Supernodes {
  /** In order of elimination. Nodes in no set are eliminated last. */
  readonly pivots: Int32Array;
  /** Links the nodes of each set, ending in -1. */
  readonly nextMembers: Int32Array;
  /** By pivot: a later set whose nodes and rows hold all the rows of this one, or -1. */
  readonly parents: Int32Array;
  /** By pivot: the number of rows below the set. */
  readonly heights: Int32Array;
}

/** A subtree of up to this many nodes fits in the fastest cache. */
const CACHED_NODES = 256;

/** Each set becomes a chain of columns, and its children hang from the first. */
function columnTree({ pivots, nextMembers, ...sets }: Supernodes): ColumnTree {
  const size = nextMembers.length;
  const order = new Int32Array(size);
  const parents = nextMembers.slice();
  const heights = new Int32Array(size);
  let count = 0;
  for (const pivot of pivots) {
    const first = count;
    for (let node = pivot; node >= 0; node = nextMembers[node]) order[count++] = node;
    for (let place = first; place < count; place++)
      heights[order[place]] = sets.heights[pivot] + count - 1 - place;
    parents[order[count - 1]] = sets.parents[pivot];
  }
  return { order: order.subarray(0, count), parents, heights };
}

/**
 * Orders the nodes panel by panel. Large subtrees come one after the other, so that their numbers stay in the cache.
 * Inside a small one the panels keep their order, in which few wait for the one before.
 */
export function groupedOrdering(supernodes: Supernodes): Ordering {
  const tree = columnTree(supernodes);
  const panels = cheapestPanels(tree);
  const { order, parents, heights } = tree;
  const { tops, widths } = panels;
  const size = parents.length;
  // A panel has the rows of its top and one of padding. Packing only lowers the sum.
  let entries = 0;
  for (const node of order) if (tops[node] === node) entries += heights[node] + 1;
  packSiblings(tree, panels);
  // The nodes in each subtree.
  const spans = new Int32Array(size).fill(1);
  for (const node of order) if (parents[node] >= 0) spans[parents[node]] += spans[node];

  // From the top down, a panel takes the last free places in its host's span. A panel that is its own host takes a span first.
  const hostOf = new Int32Array(size);
  const freeEnd = new Int32Array(size);
  const nextPlace = new Int32Array(size);
  const groups = new Int32Array(size).fill(size);
  let placed = 0;
  for (const top of order.slice().reverse()) {
    if (tops[top] !== top) continue;
    const above = parents[top] < 0 ? -1 : tops[parents[top]];
    let host = above < 0 ? -1 : hostOf[above];
    if (host < 0 || spans[host] > CACHED_NODES) {
      freeEnd[top] = host < 0 ? (placed += spans[top]) : freeEnd[host];
      if (host >= 0) freeEnd[host] -= spans[top];
      host = top;
    }
    hostOf[top] = host;
    const end = freeEnd[host];
    nextPlace[top] = freeEnd[host] -= widths[top];
    // A full panel just below its parent shares its run, so that a subgraph can fill panels with what it keeps of both.
    const run = above >= 0 && widths[top] === WIDTH && end === nextPlace[above] ? groups[end] : top;
    for (let place = nextPlace[top]; place < end; place++) groups[place] = run;
  }

  const positions = new Int32Array(size).fill(-1);
  for (const node of order) positions[node] = nextPlace[tops[node]]++;
  entries += Math.ceil(((size - placed) * (size - placed + 2)) / 8);
  for (let node = 0; node < size; node++) if (positions[node] < 0) positions[node] = placed++;
  return { positions, groups, entries };
}
