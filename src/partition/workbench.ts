import type { CompactGraph, EdgeList } from '../graph/compact.js';
import { type Rng, seedWords } from '../random/rng.js';
import { createSpace, type Space } from '../wasm/space.js';
import type { Part } from './part.js';
import {
  drawWeights,
  groupSide,
  isGroupConnected,
  measureGroup,
  induceEdges,
  induceSubgraph,
  listMoved,
  mergeMembers,
  weighMembers,
  type WorkbenchSpace,
} from './workbench.kernel.js';

const KERNELS = {
  drawWeights,
  groupSide,
  isGroupConnected,
  measureGroup,
  induceEdges,
  induceSubgraph,
  listMoved,
  mergeMembers,
  weighMembers,
};

type BenchSpace = Space<WorkbenchSpace, typeof KERNELS>;

/**
 * The subgraph that some nodes induce, in arrays of its own. Its edges and neighbour lists are made when first asked for.
 *
 * One buffer holds all the arrays, since an allocation costs as much as copying thousands of entries.
 */
export class Subgraph {
  readonly members: Int32Array;
  readonly populations: Float64Array;
  readonly sides: Uint8Array;
  /** A copy, since a splitter may write its answer over `sides`. */
  readonly formerSides: Uint8Array;
  /** The bytes of the buffer that are taken. */
  private used: number;
  private edgeList: EdgeList | undefined;
  private graph: CompactGraph | undefined;

  /** Copies the first `size` members of the space, into `spare` if that is large enough. */
  constructor(
    private readonly space: BenchSpace,
    size: number,
    spare: ArrayBufferLike | undefined,
  ) {
    const { arrays, run } = space;
    // A node has a population, a number, an offset and its side twice. An edge has two ends and two arcs.
    const bytes = 18 * size + 4 + 16 * run.weighMembers(size);
    const buffer = spare && spare.byteLength >= bytes ? spare : new ArrayBuffer(bytes);
    this.populations = new Float64Array(buffer, 0, size);
    this.populations.set(arrays.populations.subarray(0, size));
    this.sides = new Uint8Array(buffer, bytes - size, size);
    this.sides.set(arrays.sides.subarray(0, size));
    this.formerSides = new Uint8Array(buffer, bytes - 2 * size, size);
    this.formerSides.set(this.sides);
    this.used = 8 * size;
    this.members = this.#keep(arrays.members, size);
  }

  /** The edges of `compact`, which are made sooner without its neighbour lists. */
  get edges(): EdgeList {
    return (this.edgeList ??= this.#keepEdges(this.#induce(this.space.run.induceEdges)));
  }

  get compact(): CompactGraph {
    if (this.graph) return this.graph;
    const { arrays, run } = this.space;
    const count = this.#induce(run.induceSubgraph);
    const { size, sources, targets } = (this.edgeList ??= this.#keepEdges(count));
    const offsets = this.#keep(arrays.offsets, size + 1);
    return (this.graph = {
      size,
      sources,
      targets,
      offsets,
      neighbors: this.#keep(arrays.neighbors, 2 * count),
    });
  }

  /** The members that a split moves to the other side, or would if its sides were swapped. Valid until the workbench is next used. */
  moved(sides: Uint8Array, isSwapped: boolean): Int32Array {
    const { arrays, run } = this.space;
    arrays.members.set(this.members);
    arrays.formerSides.set(this.formerSides);
    arrays.sides.set(sides);
    return arrays.grouped.subarray(0, run.listMoved(this.members.length, +isSwapped));
  }

  #induce(kernel: (size: number) => number): number {
    this.space.arrays.members.set(this.members);
    return kernel(this.members.length);
  }

  #keepEdges(count: number): EdgeList {
    const { sources, targets } = this.space.arrays;
    return {
      size: this.members.length,
      sources: this.#keep(sources, count),
      targets: this.#keep(targets, count),
    };
  }

  #keep(from: Int32Array, length: number): Int32Array {
    const copy = new Int32Array(this.populations.buffer, this.used, length);
    copy.set(from.subarray(0, length));
    this.used += 4 * length;
    return copy;
  }
}

/** Merges, splits and measures the parts of one graph, in time proportional to those parts. */
export class Workbench {
  private readonly space: BenchSpace;
  /** The buffer of a subgraph that is no longer used. */
  private spare: ArrayBufferLike | undefined;

  constructor({ size, offsets, neighbors, sources }: CompactGraph, populations: Float64Array) {
    // The kernels write up to eight entries past the last that they keep.
    const perNode = [Int32Array, size + 1] as const;
    const perEdge = [Int32Array, Math.max(size, sources.length) + 8] as const;
    const perArc = [Int32Array, neighbors.length + 8] as const;
    this.space = createSpace<WorkbenchSpace, typeof KERNELS>(
      {
        graphOffsets: perNode,
        graphNeighbors: perArc,
        firstRising: perNode,
        graphPopulations: [Float64Array, size],
        marks: perNode,
        grouped: perNode,
        members: perNode,
        sides: [Uint8Array, size],
        formerSides: [Uint8Array, size],
        populations: [Float64Array, size],
        offsets: perNode,
        neighbors: perArc,
        sources: perEdge,
        targets: perEdge,
        weights: [Float64Array, sources.length],
        words: perEdge,
      },
      KERNELS,
    );
    this.space.arrays.graphOffsets.set(offsets);
    this.space.arrays.graphNeighbors.set(neighbors);
    this.space.arrays.graphPopulations.set(populations);
    const { firstRising } = this.space.arrays;
    firstRising.set(offsets.subarray(1));
    for (let edge = 0; edge < sources.length; edge++) firstRising[sources[edge]]--;
  }

  /** The subgraph made of two disjoint ascending lists of nodes. The first is side 0. */
  merge(first: Int32Array, second: Int32Array): Subgraph {
    const subgraph = new Subgraph(this.space, this.#mergeLists(first, second), this.spare);
    this.spare = undefined;
    return subgraph;
  }

  /** Lets the next `merge` write over a subgraph's arrays. */
  recycle({ members }: Pick<Subgraph, 'members'>): void {
    this.spare = members.buffer;
  }

  /** The union of two disjoint ascending lists of nodes. */
  union(first: Int32Array, second: Int32Array): Int32Array {
    return this.space.arrays.members.slice(0, this.#mergeLists(first, second));
  }

  /** The members on side 0 and those on side 1. */
  split(members: Int32Array, sides: Uint8Array): [Int32Array, Int32Array] {
    const { arrays, run } = this.space;
    const size = members.length;
    arrays.members.set(members);
    arrays.sides.set(sides);
    const zeros = run.groupSide(size, 0, 0);
    run.groupSide(size, 1, zeros);
    const grouped = arrays.grouped.slice(0, size);
    return [grouped.subarray(0, zeros), grouped.subarray(zeros)];
  }

  /** Whether a nonempty list of nodes is connected. */
  isConnected(members: Int32Array): boolean {
    this.space.arrays.grouped.set(members);
    return this.space.run.isGroupConnected(members.length) === 1;
  }

  /** The part made of an ascending list of nodes. */
  measure(members: Int32Array, connected?: boolean): Part {
    const { arrays, run } = this.space;
    arrays.grouped.set(members);
    const boundary = arrays.neighbors.slice(0, run.measureGroup(members.length));
    return { members, boundary, population: arrays.populations[0], connected };
  }

  /** Uniform weights strictly between `low` and `high`, or all equal if those are. Valid until the next call. */
  randomWeights(count: number, low: number, high: number, rng: Rng): Float64Array {
    const { arrays, run } = this.space;
    seedWords(arrays.words, rng);
    run.drawWeights(count, low / 2 + high / 2, high - low);
    return arrays.weights;
  }

  #mergeLists(first: Int32Array, second: Int32Array): number {
    const { arrays, run } = this.space;
    const size = first.length + second.length;
    arrays.grouped.set(first);
    arrays.grouped.set(second, first.length);
    run.mergeMembers(first.length, size);
    return size;
  }
}
