import type { Board } from './board.js';

/**
 * The joints that leave a union of a board's parts, as it grows by one part after another.
 *
 * A joint is a cut edge by which trees of its two sides join into a tree of their merger. That is an edge inside a piece of
 * the finest level, or else one between sides that are in no common family (see `Links`) at the level of the pieces that
 * it joins. Those are just the edges for which the plan is still allowed after the merger.
 */
export class Joints {
  /** The joints are the first so many arcs of the cutter's `border`. */
  private count = 0;
  /** At `level × k + family`, the stamp if the union has a part of that family. */
  private stamps = new Float64Array(0);
  private stamp = 0;
  private weight = 0;

  constructor(private readonly board: Board) {}

  /** Empties the union. */
  clear(): this {
    const length = this.board.families.length;
    if (this.stamps.length < length) this.stamps = new Float64Array(length);
    this.stamp++;
    this.count = 0;
    return this;
  }

  /** Adds the part in a slot to the union, and returns the weight of the joints that leave that. */
  add(slot: number): number {
    const { board, stamps, stamp } = this;
    const { cutter, slotOf, families } = board;
    const { heads, levels, weights } = board.layers;
    const { border } = cutter;
    const k = board.parts.length;
    for (let row = 0; row < families.length; row += k) stamps[row + families[row + slot]] = stamp;
    const arcs = cutter.listBorder(board.parts[slot], this.count);
    let count = 0;
    let weight = 0;
    // Each arc is written whether or not it is a joint, since a branch here could not be predicted.
    for (let place = 0; place < arcs; place++) {
      const arc = (border[count] = border[place]);
      const row = levels[arc] * k;
      const isJoint = +(stamps[row + families[row + slotOf[heads[arc]]]] !== stamp);
      count += isJoint;
      weight += isJoint * weights[arc];
    }
    this.count = count;
    return (this.weight = weight);
  }

  /** The arc of the joint whose share of their weight holds a fraction. There must be some. */
  at(fraction: number): number {
    const { weights } = this.board.layers;
    const { border } = this.board.cutter;
    let ticket = fraction * this.weight;
    let place = 0;
    while (place < this.count - 1 && (ticket -= weights[border[place]]) >= 0) place++;
    return border[place];
  }
}
