import type { Board } from './board.js';

/**
 * The joints that leave a union of a board's parts, as it grows by one part after another.
 *
 * A joint is a cut edge by which trees of its two sides join into a tree of their merger. That is an edge inside a piece of
 * the finest level, or else one between sides that are in no common cluster at the level of the pieces that it joins.
 * Those are just the edges for which the plan is still allowed after the merger.
 */
export class Joints {
  /** The joints are the first so many arcs of the cutter's `border`. */
  private count = 0;
  /** At `level × k + cluster`, the stamp if the union has a part of that cluster. At the last level each part is one. */
  private stamps = new Float64Array(0);
  private stamp = 0;
  touches = new Float64Array(0);
  private weight = 0;
  boost = 1;

  /** @param weights - How likely each arc is to be drawn. */
  constructor(
    private readonly board: Board,
    private readonly weights: Float64Array,
  ) {}

  /** Empties the union. */
  clear(): this {
    const length = (this.board.layers.depth + 1) * this.board.parts.length;
    if (this.stamps.length < length)
      [this.stamps, this.touches] = [new Float64Array(length), new Float64Array(length)];
    this.stamp++;
    this.count = 0;
    return this;
  }

  /** Adds the part in a slot to the union, and returns the weight of the joints that leave that. */
  add(slot: number): number {
    const { board, stamps, stamp, weights, touches } = this;
    const { cutter, slotOf, links } = board;
    const { heads, levels, depth } = board.layers;
    const { border } = cutter;
    const k = board.parts.length;
    stamps[depth * k + slot] = stamp;
    for (let level = 0; level < depth; level++) stamps[level * k + links[level].clusters[slot]] = stamp;
    const arcs = cutter.listBorder(board.parts[slot], this.count);
    let count = 0;
    let weight = 0;
    for (let place = 0; place < arcs; place++) {
      const arc = border[place];
      const level = levels[arc];
      const other = slotOf[heads[arc]];
      if (stamps[level * k + (level === depth ? other : links[level].clusters[other])] === stamp) {
        touches[other] = stamp;
        continue;
      }
      border[count++] = arc;
      weight += weights[arc];
    }
    this.count = count;
    if (this.boost !== 1) {
      weight = 0;
      for (let place = 0; place < count; place++)
        weight += weights[border[place]] * this.boostOf(slotOf[heads[border[place]]]);
    }
    return (this.weight = weight);
  }

  boostOf(slot: number): number {
    return this.touches[slot] === this.stamp ? this.boost : 1;
  }

  /** The arc of the joint whose share of their weight holds a fraction. There must be some. */
  at(fraction: number): number {
    const { weights } = this;
    const { border } = this.board.cutter;
    let ticket = fraction * this.weight;
    let place = 0;
    while (
      place < this.count - 1 &&
      (ticket -=
        weights[border[place]] * this.boostOf(this.board.slotOf[this.board.layers.heads[border[place]]])) >= 0
    )
      place++;
    return border[place];
  }
}
