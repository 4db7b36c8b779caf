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

/**
 * Roughly the time that a run takes. Its last panel may have three empty columns, a panel's fixed cost is worth
 * about 24 rows, and its fill grows as the square of its rows.
 */
function cost(width: number, height: number): number {
  const rows = 24 + height + width / 2;
  return (width + 3) * rows * rows;
}

/**
 * Joins each set to its parent's run where that saves time. Large subtrees come one after the other, so that their
 * numbers stay in the cache. Inside a small one the runs keep their order, in which few wait for the one before.
 */
export function groupedOrdering({ pivots, nextMembers, parents, heights }: Supernodes): Ordering {
  const size = nextMembers.length;
  const widths = new Int32Array(size);
  for (const pivot of pivots) for (let node = pivot; node >= 0; node = nextMembers[node]) widths[pivot]++;
  // The nodes in each set and below it.
  const spans = widths.slice();
  const joins = new Uint8Array(size);
  for (const pivot of pivots) {
    const parent = parents[pivot];
    if (parent < 0) continue;
    spans[parent] += spans[pivot];
    const apart = cost(widths[pivot], heights[pivot]) + cost(widths[parent], heights[parent]);
    if (cost(widths[pivot] + widths[parent], heights[parent]) > apart) continue;
    joins[pivot] = 1;
    widths[parent] += widths[pivot];
  }

  // From the top down, a run takes the last free places in its host's span. A run that is its own host takes a span first.
  const runOf = new Int32Array(size);
  const hostOf = new Int32Array(size);
  const freeEnd = new Int32Array(size);
  const nextPlace = new Int32Array(size);
  let placed = 0;
  let entries = 0;
  for (const pivot of pivots.slice().reverse()) {
    const parent = parents[pivot];
    runOf[pivot] = joins[pivot] ? runOf[parent] : pivot;
    if (joins[pivot]) continue;
    let host = parent < 0 ? -1 : hostOf[runOf[parent]];
    if (host < 0 || spans[host] > CACHED_NODES) {
      freeEnd[pivot] = host < 0 ? (placed += spans[pivot]) : freeEnd[host];
      if (host >= 0) freeEnd[host] -= spans[pivot];
      host = pivot;
    }
    hostOf[pivot] = host;
    nextPlace[pivot] = freeEnd[host] -= widths[pivot];
    entries += Math.ceil(widths[pivot] / 4) * (heights[pivot] + (widths[pivot] >> 1) + 1);
  }

  const positions = new Int32Array(size).fill(-1);
  const groups = new Int32Array(size).fill(size);
  for (const pivot of pivots) {
    const run = runOf[pivot];
    for (let node = pivot; node >= 0; node = nextMembers[node]) {
      positions[node] = nextPlace[run]++;
      groups[positions[node]] = run;
    }
  }
  entries += Math.ceil(((size - placed) * (size - placed + 2)) / 8);
  for (let node = 0; node < size; node++) if (positions[node] < 0) positions[node] = placed++;
  return { positions, groups, entries };
}
