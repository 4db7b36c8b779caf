import type { CompactGraph } from '../graph/compact.js';
import type { Ordering } from '../linalg/ordering.js';
import { createSpace, type Space } from '../wasm/space.js';
import { affordableOrdering } from './eigensolver.js';
import { inheritOrder, type SubgraphOrderingSpace } from './subgraph-ordering.kernel.js';

const KERNELS = { inheritOrder };

/**
 * Elimination orders for the subgraphs of one graph. The whole graph is ordered once, and a subgraph keeps
 * the relative order of its nodes: that is about as good as ordering it afresh, and far quicker.
 */
export class SubgraphOrdering {
  /** Undefined if the whole graph fills in badly. */
  private readonly space: Space<SubgraphOrderingSpace, typeof KERNELS> | undefined;

  constructor(graph: CompactGraph) {
    const whole = affordableOrdering(graph);
    if (!whole) return;
    const perNode = [Int32Array, graph.size] as const;
    const perWord = [Int32Array, (graph.size >> 5) + 1] as const;
    this.space = createSpace<SubgraphOrderingSpace, typeof KERNELS>(
      {
        wholePositions: perNode,
        wholeGroups: perNode,
        taken: perWord,
        takenBefore: perWord,
        positions: perNode,
        groups: perNode,
      },
      KERNELS,
    );
    this.space.arrays.wholePositions.set(whole.positions);
    this.space.arrays.wholeGroups.set(whole.groups);
  }

  /** The order for the subgraph that some `members` induce; null if it fills in badly. Valid until the next call. */
  of(subgraph: { readonly members: Int32Array; readonly compact: CompactGraph }): Ordering | null {
    if (!this.space) return affordableOrdering(subgraph.compact);
    const { positions, groups, taken } = this.space.arrays;
    positions.set(subgraph.members);
    this.space.run.inheritOrder(subgraph.members.length, taken.length);
    return { positions, groups };
  }
}
