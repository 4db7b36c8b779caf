import type { EdgeList } from '../graph/compact.js';
import { createRng, randomOrder } from '../random/rng.js';
import type { Laplacian } from './laplacian.js';
import type { SystemSpace } from './system-space.kernel.js';
import { withRoom } from './vectors.js';

type Factor = Pick<SystemSpace, 'starts' | 'rows' | 'values' | 'pivots'>;

const NONE = -1;

/** The place of each node in an order that suits {@link sampledFactor}: by degree, with ties shuffled. */
export function sampledPositions({ size, sources, targets }: EdgeList): Int32Array {
  const degrees = new Int32Array(size);
  for (let edge = 0; edge < sources.length; edge++) {
    degrees[sources[edge]]++;
    degrees[targets[edge]]++;
  }
  const order = randomOrder(size, createRng(0)).sort((one, other) => degrees[one] - degrees[other]);
  const positions = new Int32Array(size);
  order.forEach((node, position) => (positions[node] = position));
  return positions;
}

/**
 * An approximate factorisation, to precondition graphs whose exact factor would be too large.
 *
 * Where exact elimination joins a node's neighbours in a clique, this joins them in a random tree that
 * equals the clique on average (after Kyng and Sachdeva). The graph stays connected and never gains
 * edges, so the factor has O(m log n) entries. The seed is fixed: one graph always gets one factor.
 */
export function sampledFactor(laplacian: Laplacian): Factor {
  const { size, sources } = laplacian;
  const rng = createRng(0, 1);
  // Each edge waits in a linked list at its earlier end. A new edge takes over the slot of a removed one.
  const targets = laplacian.targets.slice();
  const weights = laplacian.weights.slice(0, sources.length);
  const firstEdge = new Int32Array(size).fill(NONE);
  const nextEdge = new Int32Array(sources.length);
  const link = (edge: number, source: number): void => {
    nextEdge[edge] = firstEdge[source];
    firstEdge[source] = edge;
  };
  sources.forEach((source, edge) => link(edge, source));

  const starts = new Int32Array(size + 1);
  const pivots = new Float64Array(size);
  let rows = new Int32Array(sources.length);
  let values = new Float64Array(sources.length);
  const edgeTo = new Int32Array(size).fill(NONE);
  const weightFrom = new Float64Array(size);
  for (let column = 0; column < size; column++) {
    const edges: number[] = [];
    for (let edge = firstEdge[column]; edge !== NONE; edge = nextEdge[edge]) {
      if (edgeTo[targets[edge]] === NONE) edges.push((edgeTo[targets[edge]] = edge));
      else weights[edgeTo[targets[edge]]] += weights[edge];
    }
    edges.sort((one, other) => weights[one] - weights[other] || one - other);
    const count = edges.length;
    weightFrom[count] = 0;
    for (let rank = count - 1; rank >= 0; rank--)
      weightFrom[rank] = weightFrom[rank + 1] + weights[edges[rank]];

    const start = starts[column];
    starts[column + 1] = start + count;
    rows = withRoom(rows, start + count);
    values = withRoom(values, start + count);
    const pivot = (pivots[column] = weightFrom[0]);
    edges.forEach((edge, rank) => {
      const row = (rows[start + rank] = targets[edge]);
      values[start + rank] = weights[edge] / pivot;
      edgeTo[row] = NONE;
      if (rank === count - 1) return;
      // Join this neighbour to a heavier one, drawn in proportion to weight.
      const partner =
        targets[edges[lastAbove(weightFrom, rank + 1, count, rng.float() * weightFrom[rank + 1])]];
      weights[edge] *= weightFrom[rank + 1] / pivot;
      targets[edge] = Math.max(row, partner);
      link(edge, Math.min(row, partner));
    });
  }
  return { starts, pivots, rows: rows.subarray(0, starts[size]), values: values.subarray(0, starts[size]) };
}

/** The last place from `low` up to `high` at which the descending `values` exceed `bound`. */
function lastAbove(values: Float64Array, low: number, high: number, bound: number): number {
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (values[middle] > bound) low = middle;
    else high = middle;
  }
  return low;
}
