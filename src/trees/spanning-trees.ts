import { accumulate, type CompactGraph } from '../graph/compact.js';
import { type Rng, seedWords } from '../random/rng.js';
import { createSpace, grown, type Space } from '../wasm/space.js';
import {
  drawMinimumTree,
  drawSurchargedTree,
  drawUniformTree,
  findBalanceEdges,
  markSubtree,
  takeGroup,
  type TreeSpace,
} from './trees.kernel.js';

const KERNELS = {
  drawMinimumTree,
  drawSurchargedTree,
  drawUniformTree,
  findBalanceEdges,
  markSubtree,
  takeGroup,
};

/**
 * Draws spanning trees of one connected graph after another, with reused memory.
 * A tree's edge is named after its lower node. Views are valid until the next draw.
 */
export class SpanningTrees {
  private size = 0;
  private edgeCount = 0;
  private root = 0;
  private hasSurcharges = false;
  private nodeRoom = 0;
  private edgeRoom = 0;
  private space!: Space<TreeSpace, typeof KERNELS>;

  /** Gets ready for `drawUniform`. The root affects only the time that it takes. */
  loadUniform(graph: CompactGraph, populations: Float64Array, root: number): this {
    const { offsets, neighbors } = this.load(graph, populations);
    offsets.set(graph.offsets);
    neighbors.set(graph.neighbors);
    this.root = root;
    return this;
  }

  /** Gets ready for `drawMinimum`, with an amount to add to each edge's random weight. */
  loadMinimum(graph: CompactGraph, populations: Float64Array, surcharges?: Float64Array): this {
    const arrays = this.load(graph, populations);
    arrays.sources.set(graph.sources);
    arrays.targets.set(graph.targets);
    if (surcharges) arrays.surcharges.set(surcharges);
    this.hasSurcharges = surcharges !== undefined;
    return this;
  }

  /** Keeps a graph for `loadGroup`. An object that does so must load no other. */
  keepGraph(graph: CompactGraph, populations: Float64Array, surcharges?: Float64Array): this {
    const { firstEdges, graphSources, graphTargets, graphPopulations, graphSurcharges } = this.load(
      graph,
      populations,
    );
    for (const source of graph.sources) firstEdges[source + 1]++;
    accumulate(firstEdges);
    graphSources.set(graph.sources);
    graphTargets.set(graph.targets);
    graphPopulations.set(populations);
    if (surcharges) graphSurcharges.set(surcharges);
    this.hasSurcharges = surcharges !== undefined;
    return this;
  }

  /** Gets ready for `drawMinimum` on some nodes of the kept graph, ascending. The trees number them from 0. */
  loadGroup(members: Int32Array): void {
    this.space.arrays.members.set(members);
    this.edgeCount = this.space.run.takeGroup((this.size = members.length));
  }

  drawUniform(rng: Rng): void {
    seedWords(this.space.arrays.words, rng);
    this.space.run.drawUniformTree(this.size, this.root);
  }

  drawMinimum(rng: Rng): void {
    seedWords(this.space.arrays.words, rng);
    if (this.hasSurcharges) this.space.run.drawSurchargedTree(this.size, this.edgeCount);
    else this.space.run.drawMinimumTree(this.size, this.edgeCount);
  }

  /** The tree's edges. */
  get edges(): Int32Array {
    return this.space.arrays.order.subarray(0, this.size - 1);
  }

  get parents(): Int32Array {
    return this.space.arrays.parents;
  }

  /** The population below each edge. */
  get below(): Float64Array {
    return this.space.arrays.below;
  }

  /** The edges that leave both sides with a population from `low` to `high`. */
  balanceEdges(low: number, high: number): Int32Array {
    return this.space.arrays.cuts.subarray(0, this.space.run.findBalanceEdges(this.size, low, high));
  }

  /**
   * The cuts that leave side 0 and side 1 within their ranges. Unless the sides are interchangeable, an edge can be cut
   * either way round: `~edge` stands for side 0 below it.
   */
  balancedCuts([first, second]: readonly { low: number; high: number }[], isSymmetric: boolean): Int32Array {
    if (isSymmetric) return this.balanceEdges(first.low, first.high);
    const { below, edges } = this;
    const total = below[this.space.arrays.order[this.size - 1]];
    const fit = (one: number, other: number): boolean =>
      one >= first.low && one <= first.high && other >= second.low && other <= second.high;
    const cuts: number[] = [];
    for (const edge of edges) {
      if (fit(total - below[edge], below[edge])) cuts.push(edge);
      if (fit(below[edge], total - below[edge])) cuts.push(~edge);
    }
    return Int32Array.from(cuts);
  }

  /** The side of each node when an edge is cut: 1 below it and 0 elsewhere, or the reverse for `~edge`. */
  sides(cut: number): Uint8Array {
    this.space.run.markSubtree(this.size, cut < 0 ? ~cut : cut);
    const sides = this.space.arrays.sides.subarray(0, this.size);
    return cut < 0 ? sides.map((side) => 1 - side) : sides;
  }

  private load({ size, sources }: CompactGraph, populations: Float64Array): TreeSpace {
    this.size = size;
    this.edgeCount = sources.length;
    if (size > this.nodeRoom || sources.length > this.edgeRoom) {
      const nodes = (this.nodeRoom = grown(this.nodeRoom, size)) + 1;
      const edges = (this.edgeRoom = grown(this.edgeRoom, sources.length));
      const perNode = [Int32Array, nodes] as const;
      const perEither = [Int32Array, Math.max(nodes, edges) + 8] as const;
      this.space = createSpace<TreeSpace, typeof KERNELS>(
        {
          offsets: perNode,
          neighbors: [Int32Array, 2 * edges],
          sources: perEither,
          targets: perEither,
          populations: [Float64Array, nodes],
          surcharges: [Float64Array, edges + 1],
          firstEdges: perNode,
          graphSources: perEither,
          graphTargets: perEither,
          graphPopulations: [Float64Array, nodes],
          graphSurcharges: [Float64Array, edges],
          members: perNode,
          places: perNode,
          parents: perNode,
          order: perNode,
          below: [Float64Array, nodes],
          cuts: perNode,
          sides: [Uint8Array, nodes],
          words: perEither,
          links: perEither,
          weights: [Float64Array, edges + 1],
          ends: [Int32Array, 2 * edges],
          keys: perEither,
          counts: [Int32Array, 2048],
        },
        KERNELS,
      );
    }
    this.space.arrays.populations.set(populations);
    return this.space.arrays;
  }
}

/** A root from which Wilson's walks are short: a node of high degree on the seam of a split, which is central. */
export function centralNode({ size, offsets, sources, targets }: CompactGraph, sides: Uint8Array): number {
  let best = 0;
  let bestMerit = -1;
  for (let edge = 0; edge < sources.length; edge++) {
    const node = sources[edge];
    if (sides[node] === sides[targets[edge]]) continue;
    // On a lattice all degrees are equal, and the middle of the order is the middle of the seam.
    const merit = offsets[node + 1] - offsets[node] + Math.min(node, size - node) / size;
    if (merit > bestMerit) [best, bestMerit] = [node, merit];
  }
  return best;
}
