/**
 * The memory of the kernels that draw and cut trees. Nodes, pieces, levels and arcs are those of `Layers`.
 *
 * One group of nodes is loaded at a time. A cell is what it holds of one piece, or the whole group. The children of a
 * cell are its cells of the next level, or at the last level its nodes. A tree of the group is a tree on the children
 * of each cell, so nodes and cells are both vertices. With n nodes, vertex n stands for none, vertex n + 1 is the whole
 * group, and other cells get the next numbers as they are found.
 */
import type { Bytes, Floats, Ints } from '../wasm/types.js';

/** The places in `facts`. The first five never change. */
export const NODE_COUNT = 0;
export const DEPTH = 1;
/** A cell with more nodes is walked by its arcs, and one with fewer than the fewest keeps rows for all neighbours. */
export const MOST_ROWS = 2;
export const FEWEST_ROWS = 3;
/** 1 if crossings differ in weight. */
export const HAS_UNEVEN_CROSSINGS = 4;
/** What `stamps` holds for the nodes of the group. */
export const STAMP = 5;
export const VERTEX_COUNT = 6;
export const CUT_COUNT = 7;
/** The first unused byte of `words`. */
export const NEXT_BYTE = 8;

export interface CutterSpace {
  facts: Ints;
  /**
   * The arcs of each vertex. Those of a cell are links: copies of the crossings that lead to its siblings, with their
   * cells as `neighbors`. They are stored after the graph's arcs.
   */
  offsets: Ints;
  neighbors: Ints;
  tails: Ints;
  weights: Floats;
  /** For a link, the crossing that it copies. For a crossing, the piece that it enters. */
  sources: Ints;
  /** For a link, the running sum of its cell's weights. For a node's arc, that of the shares that its row leaves over. */
  running: Floats;
  /** The population of each vertex. */
  populations: Floats;
  pieceOf: Ints;
  pieceStarts: Ints;
  pieceEnds: Ints;
  piecePopulations: Floats;
  crossingStarts: Ints;

  /** 1 for each node whose arcs differ in weight. */
  isUneven: Bytes;
  /** A row of equally likely next steps for each node, each as the address of its row. See `tabulateSteps`. */
  steps: Ints;
  /** A bit for each of a node's neighbours that its row leads to. */
  rowMasks: Ints;

  /** Room for the caller's lists of nodes, each ascending. */
  lists: Ints;
  /** The group's nodes. Beyond vertex n each entry is its own place, so the children of any cell are a range of this. */
  members: Ints;
  stamps: Ints;
  cellOfPiece: Ints;
  /** For each cell: the cell that holds it, the level of the edges between its children, and its nodes' range. */
  holders: Ints;
  cellLevels: Ints;
  cellStarts: Ints;
  cellEnds: Ints;
  /** For each cell: the root of its trees, which is -1 until its children have been found, and their range. */
  roots: Ints;
  childStarts: Ints;
  childEnds: Ints;

  /**
   * The tree of each cell is a root and then paths, which lead by `parents` from their starts to their ends. An end is
   * the first vertex that is on an earlier path. A cell's paths are numbered from `childStarts` to `pathLimits`.
   */
  parents: Ints;
  /** The link from each cell to its parent. */
  exits: Ints;
  pathOf: Ints;
  pathStarts: Ints;
  pathEnds: Ints;
  pathLimits: Ints;
  /** The population of each path with all that hangs from it, and the same for each vertex. */
  pathBelow: Floats;
  below: Floats;
  /** The most that the side of a cut inside each cell can hold without being too heavy. */
  reach: Floats;
  /** A stack of branches that lie outside the cell at hand: their populations, and the nodes that they hang from. */
  loads: Floats;
  hooks: Ints;
  /** Each is twice the vertex below its edge, plus 1 if the side that fits is the one below. */
  cuts: Ints;
  /** The arcs that leave some lists. */
  border: Ints;

  /** The generator's state, and words from it. */
  words: Ints;
  /** Scratch space. `marks` and `leaving` are 0 between calls. */
  marks: Bytes;
  leaving: Ints;
  sides: Bytes;
  scratch: Ints;
  arcs: Ints;
  sums: Floats;
}
