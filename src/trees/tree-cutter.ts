import { fillAscending } from '../graph/components.js';
import { type Rng, seedWords } from '../random/rng.js';
import { createSpace, type Space } from '../wasm/space.js';
import { loadGroup } from './cells.kernel.js';
import * as places from './cutter-space.kernel.js';
import { drawAndCut, MOST_BRANCHES, levelOfCut, takeCut } from './cutter.kernel.js';
import type { Layers } from './layers.js';
import { listBorder, listSplitPieces, uniteLists } from './lists.kernel.js';
import { ROW_LENGTH } from './rows.kernel.js';
import { LAST_BYTE, WORD_COUNT } from './walk.kernel.js';

const KERNELS = { drawAndCut, listBorder, listSplitPieces, loadGroup, levelOfCut, takeCut, uniteLists };

/** Beyond this many nodes a table of steps outgrows the processor's cache, and the arcs themselves are quicker. */
const MOST_ROWS = 8192;
/** From this many nodes on, rows made for a cell save more than they cost. */
const FEWEST_ROWS = 128;

/** Ascending ranks, from `start` up to but not including `end` in a cutter's `lists`. */
export interface NodeList {
  start: number;
  end: number;
}

/** Draws spanning trees of one list of a graph's nodes after another, and cuts them in two. It knows nodes by rank. */
export class TreeCutter {
  /** Room for the caller's lists. */
  readonly lists: Int32Array;
  /** What `listBorder` and `listSplitPieces` write. */
  readonly border: Int32Array;
  readonly splitPieces: Int32Array;
  /** The population of each rank. */
  readonly populations: Float64Array;
  private readonly arrays: places.CutterSpace;
  private readonly run: Space<places.CutterSpace, typeof KERNELS>['run'];

  /**
   * @param populations - Those of the nodes, in the graph's own order.
   * @param room - The length of `lists`.
   * @param rows - The fewest and the most nodes of a cell that gets rows of its own.
   */
  constructor(
    readonly layers: Layers,
    populations: Float64Array,
    room: number,
    [fewestRows, mostRows]: readonly number[] = [FEWEST_ROWS, MOST_ROWS],
  ) {
    const { size, depth, nodes, pieceOf, pieceStarts, pieceEnds, arcStarts, tails, heads, levels, weights } =
      layers;
    const pieces = pieceStarts.length;
    const vertices = size + pieces + 3;
    const firstCrossing = arcStarts[size];
    const arcsAndLinks = 2 * heads.length - firstCrossing + 1;
    const perVertex = [Int32Array, vertices] as const;
    const perPiece = [Int32Array, pieces + 1] as const;
    const perArc = [Int32Array, heads.length + 8] as const;
    const { arrays, run } = createSpace<places.CutterSpace, typeof KERNELS>(
      {
        facts: [Int32Array, 16],
        offsets: perVertex,
        neighbors: [Int32Array, arcsAndLinks],
        tails: perArc,
        weights: [Float64Array, heads.length],
        sources: [Int32Array, depth > 0 ? arcsAndLinks : 0],
        running: [Float64Array, arcsAndLinks],
        populations: [Float64Array, vertices],
        pieceOf: [Int32Array, pieceOf.length],
        pieceStarts: perPiece,
        pieceEnds: perPiece,
        piecePopulations: [Float64Array, pieces],
        crossingStarts: perPiece,
        isUneven: [Uint8Array, size],
        steps: [Int32Array, ROW_LENGTH * size],
        rowMasks: perVertex,
        lists: [Int32Array, room],
        members: perVertex,
        stamps: perVertex,
        cellOfPiece: perPiece,
        holders: perVertex,
        cellLevels: perVertex,
        cellStarts: perVertex,
        cellEnds: perVertex,
        roots: perVertex,
        childStarts: perVertex,
        childEnds: perVertex,
        parents: perVertex,
        exits: perVertex,
        pathOf: perVertex,
        pathStarts: perVertex,
        pathEnds: perVertex,
        pathLimits: perVertex,
        pathBelow: [Float64Array, vertices],
        below: [Float64Array, vertices],
        reach: [Float64Array, vertices],
        loads: [Float64Array, pieces + 1],
        hooks: perPiece,
        cuts: [Int32Array, 2 * size],
        border: perArc,
        words: [Int32Array, WORD_COUNT],
        marks: [Uint8Array, vertices],
        leaving: perVertex,
        sides: [Uint8Array, vertices],
        scratch: perVertex,
        arcs: perArc,
        sums: [Float64Array, (2 << MOST_BRANCHES) + 1],
      },
      KERNELS,
    );
    [this.arrays, this.run, this.lists, this.border] = [arrays, run, arrays.lists, arrays.border];
    [this.populations, this.splitPieces] = [arrays.populations, arrays.scratch];

    arrays.offsets.set(arcStarts.subarray(0, size + 1));
    arrays.offsets[size + 1] = heads.length;
    arrays.crossingStarts.set(arcStarts.subarray(size));
    for (const [name, values] of Object.entries({
      neighbors: heads,
      tails,
      weights,
      pieceOf,
      pieceStarts,
      pieceEnds,
    }))
      arrays[name as 'tails'].set(values);
    fillAscending(arrays.members);
    nodes.forEach((node, rank) => (arrays.populations[rank] = populations[node]));
    pieceOf.forEach((piece, place) => (arrays.piecePopulations[piece] += arrays.populations[place % size]));
    for (let arc = 0; arc < heads.length; arc++) {
      if (arc >= firstCrossing) {
        arrays.sources[arc] = pieceOf[levels[arc] * size + heads[arc]];
        if (weights[arc] !== weights[firstCrossing]) arrays.facts[places.HAS_UNEVEN_CROSSINGS] = 1;
      } else if (weights[arc] !== weights[arcStarts[tails[arc]]]) arrays.isUneven[tails[arc]] = 1;
    }
    // Arcs alone know no weights, and a heavy arc that leads out of a cell would hold a walk up.
    const isWeighted = arrays.isUneven.includes(1);
    arrays.facts[places.NODE_COUNT] = size;
    arrays.facts[places.DEPTH] = depth;
    arrays.facts[places.MOST_ROWS] = isWeighted ? size : mostRows;
    arrays.facts[places.FEWEST_ROWS] = isWeighted ? 0 : fewestRows;
  }

  /** Takes the randomness of the trees that follow. */
  seed(rng: Rng): void {
    seedWords(this.arrays.words, rng);
    this.arrays.facts[places.NEXT_BYTE] = LAST_BYTE;
  }

  /** Takes the nodes for the next trees, and returns their population. They must be connected, also within each piece. */
  load({ start, end }: NodeList): number {
    return this.run.loadGroup(start, end);
  }

  /**
   * Draws a tree, and counts its cuts: the sides of its edges that hold a population from `low` to `high`.
   *
   * @param load - A population that counts as if it were at the node `hook`.
   */
  draw(low: number, high: number, hook: number = 0, load: number = 0): number {
    return this.run.drawAndCut(low, high, hook, load);
  }

  /** The level of the edge of a cut of the latest tree, counted from 0. */
  levelOf(cut: number): number {
    return this.run.levelOfCut(this.arrays.cuts[cut]);
  }

  /** Fills two lists, from their starts, with the side of a cut that fits and with the rest. Each needs room for all. */
  take(cut: number, side: NodeList, rest: NodeList): void {
    const { cuts, cellEnds } = this.arrays;
    const taken = this.run.takeCut(cuts[cut], side.start, rest.start);
    side.end = side.start + taken;
    rest.end = rest.start + cellEnds[this.layers.size + 1] - taken;
  }

  /** Fills a list, from its start, with the nodes of two others. */
  unite(one: NodeList, other: NodeList, union: NodeList): void {
    this.run.uniteLists(one.start, one.end, other.start, other.end, union.start);
    union.end = union.start + one.end - one.start + other.end - other.start;
  }

  /** Adds the arcs that leave a list to the first `count` of `border`, and returns their new number. Load again after it. */
  listBorder({ start, end }: NodeList, count: number): number {
    return this.run.listBorder(start, end, count);
  }

  /** Lists in `splitPieces` the pieces of a level that a list holds in part, and counts them. */
  listSplitPieces({ start, end }: NodeList, level: number): number {
    return this.run.listSplitPieces(level, start, end);
  }
}
