import { accumulate, type CompactGraph } from '../graph/compact.js';
import { fillAscending } from '../graph/components.js';

/** Which spanning trees are drawn, and how often. With neither field, all trees are alike. */
export interface TreeLaw {
  /** The weight of each arc. A tree's chance is in proportion to the product of its edges' weights. */
  readonly weights?: Float64Array;
  /**
   * For each level, coarsest first, the number of each node's piece. A piece is connected and lies within one piece of
   * each coarser level. Every tree spans each piece by itself.
   */
  readonly pieces?: readonly Int32Array[];
}

/**
 * A graph that is numbered anew, so that each piece is a range of nodes. A node's new number is its rank.
 *
 * The level of an arc is the number of levels at which its ends share a piece. So with counties and towns, an arc between
 * counties has level 0, one between towns of a county has level 1, and one inside a town has level 2, the depth.
 * Arcs of that level come first, by their tails. Each other arc is a crossing, and follows by the piece that it leaves.
 */
export class Layers {
  readonly size: number;
  readonly depth: number;
  /** The node of each rank, and the rank of each node. */
  readonly nodes: Int32Array;
  readonly ranks: Int32Array;
  /** The piece of a rank at a level is at `level × size + rank`. Pieces of all levels are numbered together. */
  readonly pieceOf: Int32Array;
  readonly pieceStarts: number[] = [];
  readonly pieceEnds: number[] = [];
  /** Where the deepest arcs of each rank start, and after those the crossings of each piece. */
  readonly arcStarts: Int32Array;
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly levels: Uint8Array;
  readonly weights: Float64Array;

  constructor({ size, offsets, neighbors }: CompactGraph, { weights, pieces = [] }: TreeLaw) {
    const depth = (this.depth = pieces.length);
    const levelOf = (one: number, other: number): number => {
      let level = 0;
      while (level < depth && pieces[level][one] === pieces[level][other]) level++;
      return level;
    };
    const nodes = (this.nodes = fillAscending(new Int32Array((this.size = size))));
    if (depth > 0) {
      nodes.sort((one, other) => {
        const level = levelOf(one, other);
        return level < depth ? pieces[level][one] - pieces[level][other] : one - other;
      });
    }
    const ranks = (this.ranks = new Int32Array(size));
    nodes.forEach((node, rank) => (ranks[node] = rank));

    const pieceOf = (this.pieceOf = new Int32Array(depth * size));
    pieces.forEach((numbers, level) =>
      nodes.forEach((node, rank) => {
        if (rank === 0 || numbers[node] !== numbers[nodes[rank - 1]]) this.pieceStarts.push(rank);
        const piece = (pieceOf[level * size + rank] = this.pieceStarts.length - 1);
        this.pieceEnds[piece] = rank + 1;
      }),
    );

    const forEachArc = (visit: (arc: number, rank: number, level: number, row: number) => void): void =>
      nodes.forEach((node, rank) => {
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
          const level = levelOf(node, neighbors[arc]);
          visit(arc, rank, level, level === depth ? rank : size + pieceOf[level * size + rank]);
        }
      });
    const starts = (this.arcStarts = new Int32Array(size + this.pieceStarts.length + 1));
    forEachArc((_arc, _rank, _level, row) => starts[row + 1]++);
    accumulate(starts);
    this.tails = new Int32Array(neighbors.length);
    this.heads = new Int32Array(neighbors.length);
    this.levels = new Uint8Array(neighbors.length);
    this.weights = new Float64Array(neighbors.length);
    const free = starts.slice();
    forEachArc((arc, rank, level, row) => {
      const place = free[row]++;
      this.tails[place] = rank;
      this.heads[place] = ranks[neighbors[arc]];
      this.levels[place] = level;
      this.weights[place] = weights ? weights[arc] : 1;
    });
  }
}
