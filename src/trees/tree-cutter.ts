import type { CompactGraph } from '../graph/compact.js';
import { type Rng, seedWords } from '../random/rng.js';
import { createSpace, type Space } from '../wasm/space.js';
import { drawAndCut, findCells, describeArcs, takeCut, takeWhole } from './cutter.kernel.js';
import type { CutterSpace } from './walk.kernel.js';

const KERNELS = { drawAndCut, findCells, describeArcs, takeCut, takeWhole };

/** Beyond this many nodes a table of steps outgrows the processor's cache, and the arcs themselves are quicker. */
const MOST_ROWS = 8192;

/** Which spanning trees are drawn, and how often. With neither field, all trees are alike. */
export interface TreeLaw {
  /** The weight of each arc. A tree's chance is in proportion to the product of its edges' weights. */
  readonly weights?: Float64Array;
  /** A number below the graph's size for each node. The nodes of one piece are spanned by a subtree of their own. */
  readonly pieces?: Int32Array;
}

/** Draws spanning trees of one group of a graph's nodes after another, and cuts them in two. */
export class TreeCutter {
  private readonly space: Space<CutterSpace, typeof KERNELS>;
  private readonly graphSize: number;
  private readonly hasPieces: boolean;
  private readonly isPlain: boolean;
  private readonly mostRows: number;
  private members: Int32Array = new Int32Array(0);
  private loaded: Int32Array | undefined;
  private cellCount = 0;

  constructor(
    { size, offsets, neighbors }: CompactGraph,
    populations: Float64Array,
    { weights, pieces }: TreeLaw,
    mostRows: number = MOST_ROWS,
  ) {
    const cells = (pieces ? size : 1) + 1;
    const links = pieces ? neighbors.length + 1 : 0;
    const perNode = [Int32Array, size + 1] as const;
    const perCell = [Int32Array, cells] as const;
    const perLink = [Int32Array, links] as const;
    const perArc = [Int32Array, neighbors.length + 8] as const;
    this.graphSize = size;
    this.mostRows = weights ? size : mostRows;
    this.isPlain = !weights && !pieces;
    this.hasPieces = pieces !== undefined;
    this.space = createSpace<CutterSpace, typeof KERNELS>(
      {
        offsets: perNode,
        neighbors: perArc,
        tails: perArc,
        populations: [Float64Array, size],
        weights: [Float64Array, neighbors.length],
        isUneven: [Uint8Array, size],
        pieceOf: perNode,
        crossingOffsets: perNode,
        crossings: perLink,
        leftovers: [Float64Array, neighbors.length],
        steps: [Int32Array, 16 * size],
        rowMasks: perNode,
        members: perNode,
        grouped: perNode,
        cellStarts: perCell,
        cellOfPiece: perCell,
        cellOf: perNode,
        cellPopulations: [Float64Array, cells],
        cellRoots: perCell,
        linkStarts: perCell,
        linkTails: perLink,
        linkHeads: perLink,
        linkWeights: [Float64Array, links],
        cellExits: perCell,
        cellOrder: perCell,
        cellBelow: [Float64Array, cells],
        cellReach: [Float64Array, cells],
        parents: perNode,
        pathOf: perNode,
        pathStarts: perNode,
        pathEnds: perNode,
        pathLimits: perCell,
        pathBelow: [Float64Array, size],
        below: [Float64Array, size],
        cuts: [Int32Array, 2 * size],
        marks: [Uint8Array, size + 1],
        sides: [Uint8Array, size],
        cellSides: [Uint8Array, cells],
        successors: perNode,
        leaving: perNode,
        arcs: perArc,
        words: [Int32Array, 100],
        halves: perNode,
      },
      KERNELS,
    );
    const { arrays, run } = this.space;
    arrays.offsets.set(offsets);
    arrays.neighbors.set(neighbors);
    arrays.populations.set(populations);
    if (weights) arrays.weights.set(weights);
    else arrays.weights.fill(1);
    if (pieces) arrays.pieceOf.set(pieces);
    run.describeArcs(size);
  }

  /** Takes a group of nodes, ascending and never changed. It must be connected, and so must what it holds of each piece. */
  load(members: Int32Array): this {
    this.loaded = members;
    return members === this.members ? this : this.#take(members, false);
  }

  /**
   * The same for one tree of some nodes of `whole`, of which a tree has been drawn. If `whole` was the last group
   * given to `load`, and the law is plain, its rows of steps serve, which is quicker than making their own.
   */
  loadWithin(whole: Int32Array, members: Int32Array): this {
    const keepsRows = this.isPlain && whole === this.loaded && whole.length <= this.mostRows;
    if (!keepsRows) return this.load(members);
    // A new view, so that a later `load` of these members does not depend on this call.
    return this.#take(members.subarray(), true);
  }

  /**
   * Draws a tree, and counts its cuts: the sides of its edges that hold a population from `low` to `high`.
   *
   * @param load - A population that counts as if it were at the member `hook`.
   */
  draw(rng: Rng, low: number, high: number, hook: number = this.members[0], load: number = 0): number {
    seedWords(this.space.arrays.words, rng);
    return this.space.run.drawAndCut(this.graphSize, this.mostRows, this.cellCount, low, high, hook, load);
  }

  /** The nodes on the side that fits, and the rest, for a cut of the latest tree, counted from 0. */
  cut(number: number): [Int32Array, Int32Array] {
    const { arrays, run } = this.space;
    const taken = run.takeCut(this.graphSize, this.cellCount, this.members.length, arrays.cuts[number]);
    const halves = arrays.halves.slice(0, this.members.length);
    return [halves.subarray(0, taken), halves.subarray(taken)];
  }

  #take(members: Int32Array, keepsRows: boolean): this {
    const { arrays, run } = this.space;
    arrays.members.set((this.members = members));
    this.cellCount = this.hasPieces
      ? run.findCells(members.length)
      : run.takeWhole(members.length, +keepsRows);
    return this;
  }
}
