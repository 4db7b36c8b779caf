import type { Bytes, Floats, Int, Ints } from '../wasm/types.js';

/**
 * A Laplacian with its nodes in elimination order, its factorisation (I - M) D (I - M)ᵀ, and vectors.
 * The last node is grounded: its column of M is empty and its pivot is 0.
 *
 * An exact factor is stored as M D^½, in panels of up to four consecutive columns, its lanes. Each entry of a panel is
 * one row below it, with four values, of which those past the panel's width are 0. A panel's rows that are columns of one
 * later panel make a block. A sampled factor is stored as M and D, by columns, with one value to an entry.
 */
export interface SystemSpace {
  /** Edge e joins `sources[e] < targets[e]`. */
  sources: Ints;
  targets: Ints;
  weights: Floats;
  /** The place in the elimination order of each node of the graph. */
  positions: Ints;
  /** A split of the nodes of the graph, from which a search starts. */
  sides: Bytes;

  /** Panel p has the columns `firstColumns[p]` to `firstColumns[p + 1] - 1`. */
  firstColumns: Ints;
  /** Each column's panel × 4 + its lane. On the way in, its group in the ordering. */
  cells: Ints;
  /**
   * Panel or column p has the entries `starts[p]` to `starts[p + 1] - 1`. Loops take a panel's two at a time, so an odd
   * number is padded with zeros in the row past the last node. `ends[p]` is its end without them.
   */
  starts: Ints;
  ends: Ints;
  /** The row of each entry; see `addressRows`. Those of a panel ascend. An exact factor leaves entry 0 all zero. */
  rows: Ints;
  values: Floats;
  /** The top of each panel, where its columns meet their own rows: `CORNER` numbers, laid out as below. */
  corners: Floats;
  /** D, for a sampled factor. */
  pivots: Floats;

  /** Vectors of one length, end to end. A vector is named by its slot, counted from 0. */
  vectors: Floats;

  /** For elimination: linked lists of the edges of each panel, and of the earlier panels that wait for it. */
  firstEdge: Ints;
  nextEdge: Ints;
  firstWaiting: Ints;
  nextWaiting: Ints;
  /** Linked lists of the panels whose first row is in each panel: its children in the elimination tree. */
  firstChild: Ints;
  nextChild: Ints;
  /** At the first entry of each block: the later panel × 16 + a bit for each of its lanes that the block has. */
  blocks: Ints;
  /** The first entry of each panel that elimination has yet to reach. */
  reached: Ints;
  /** The pattern being built: its bits in each later panel, which are 0 when it is begun, and the panels that have any. */
  lanes: Ints;
  found: Ints;
  /** The panel being built, with four numbers for each row. Zero from its first column on, when it is begun. */
  sums: Floats;
}

/**
 * A corner is the inverse of the panel's diagonal block of (I - M) D^½, which is lower triangular. It is stored by columns
 * in pairs for SIMD: rows 0 to 3 of columns 0 and 1, then rows 2 and 3 of columns 2 and 3. Places 4 and 10 lie above the
 * diagonal and stay 0. Past the panel's width it is the identity, so a solve leaves the next panel's numbers as they are.
 */
export const CORNER: Int = 12;
