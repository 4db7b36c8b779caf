/** A simple undirected graph on the nodes 0 to `size - 1`. Edge e joins `sources[e] < targets[e]`. */
export interface EdgeList {
  readonly size: number;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/**
 * A graph in typed arrays, with edges sorted by source and then target. The arcs of node v are the
 * places `offsets[v]` to `offsets[v + 1] - 1` of `neighbors`, in ascending order of neighbour.
 */
export interface CompactGraph extends EdgeList {
  readonly offsets: Int32Array;
  readonly neighbors: Int32Array;
}

/** Turns counts, stored one place to the right, into the offsets at which each group starts. */
export function accumulate(counts: Int32Array): void {
  for (let place = 1; place < counts.length; place++) counts[place] += counts[place - 1];
}

/** The simple graph on the given pairs, which may come in any order, repeat, or be loops. */
export function compactGraph(size: number, tails: ArrayLike<number>, heads: ArrayLike<number>): CompactGraph {
  const starts = new Int32Array(size + 1);
  for (let pair = 0; pair < tails.length; pair++) starts[Math.min(tails[pair], heads[pair]) + 1]++;
  accumulate(starts);
  const higher = new Int32Array(tails.length);
  const free = starts.slice();
  for (let pair = 0; pair < tails.length; pair++) {
    higher[free[Math.min(tails[pair], heads[pair])]++] = Math.max(tails[pair], heads[pair]);
  }

  const sources = new Int32Array(tails.length);
  let count = 0;
  for (let node = 0; node < size; node++) {
    let previous = node;
    for (const target of higher.subarray(starts[node], starts[node + 1]).sort()) {
      if (target === previous) continue;
      sources[count] = node;
      higher[count++] = previous = target;
    }
  }
  return withAdjacency({ size, sources: sources.subarray(0, count), targets: higher.subarray(0, count) });
}

/** Adds neighbour lists to a sorted edge list. */
export function withAdjacency({ size, sources, targets }: EdgeList): CompactGraph {
  const offsets = new Int32Array(size + 1);
  for (let edge = 0; edge < sources.length; edge++) {
    offsets[sources[edge] + 1]++;
    offsets[targets[edge] + 1]++;
  }
  accumulate(offsets);
  const neighbors = new Int32Array(2 * sources.length);
  const free = offsets.slice();
  for (let edge = 0; edge < sources.length; edge++) {
    neighbors[free[sources[edge]]++] = targets[edge];
    neighbors[free[targets[edge]]++] = sources[edge];
  }
  return { size, sources, targets, offsets, neighbors };
}

/** The number of the edge between two adjacent nodes. */
export function findEdge({ sources, targets }: EdgeList, one: number, other: number): number {
  const source = Math.min(one, other);
  const target = Math.max(one, other);
  let low = 0;
  let high = sources.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sources[middle] < source || (sources[middle] === source && targets[middle] < target))
      low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The node that an arc leaves. */
export function tailOf({ offsets, size }: CompactGraph, arc: number): number {
  let [low, high] = [0, size - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle + 1] <= arc) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each edge's value on both of its arcs. */
export function valuesByArc({ offsets, sources, targets }: CompactGraph, values: Float64Array): Float64Array {
  // Edges are sorted, so they reach each node in the order of its arcs.
  const byArc = new Float64Array(2 * sources.length);
  const free = offsets.slice();
  values.forEach((value, edge) => (byArc[free[sources[edge]]++] = byArc[free[targets[edge]]++] = value));
  return byArc;
}

/** The number of edges whose ends are in different groups. */
export function countCut({ sources, targets }: EdgeList, groups: ArrayLike<number>): number {
  let count = 0;
  for (let edge = 0; edge < sources.length; edge++)
    count += +(groups[sources[edge]] !== groups[targets[edge]]);
  return count;
}
