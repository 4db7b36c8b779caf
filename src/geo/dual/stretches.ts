/** How one side lies against another, as stretches of the first: from 0 at its start to 1 at its end. */
import type { Outlines } from '../polygons/outlines.js';

/** The part of a side between two shares of its length. */
export interface Stretch {
  from: number;
  to: number;
}

/**
 * A line to lay against the sides of a map, in a frame where x is multiplied by `squeeze`, so that distance is the
 * same in each direction. One ruler is moved from side to side, as a map may have fifty million.
 */
export class Ruler {
  /** How far apart two lines may be and still touch, in units of y. */
  reach = NaN;
  squeeze = NaN;
  /** What {@link findNear} and {@link findAlong} found last. */
  readonly near: Stretch = { from: NaN, to: NaN };
  readonly along: Stretch = { from: NaN, to: NaN };
  private x = NaN;
  private y = NaN;
  private width = NaN;
  private height = NaN;
  private length = NaN;

  constructor(private readonly outlines: Outlines) {}

  /** Lays the ruler on a side that is moved east by `shift`. */
  moveToSide(side: number, shift: number): void {
    const { xs, ys } = this.outlines;
    this.x = xs[side] + shift;
    this.y = ys[side];
    this.width = (xs[side + 1] - xs[side]) * this.squeeze;
    this.height = ys[side + 1] - ys[side];
    this.length = Math.sqrt(this.width * this.width + this.height * this.height);
  }

  /** Shrinks the ruler to a point. */
  moveToPoint(x: number, y: number): void {
    this.x = x;
    this.y = y;
    this.width = this.height = this.length = 0;
  }

  /** Finds the stretch of the ruler in the rectangle that reaches `reach` beyond a side, if there is one. */
  findNear(side: number): boolean {
    const { xs, ys } = this.outlines;
    const { reach, squeeze } = this;
    const width = (xs[side + 1] - xs[side]) * squeeze;
    const height = ys[side + 1] - ys[side];
    const length = Math.sqrt(width * width + height * height);
    const x = (this.x - xs[side]) * squeeze;
    const y = this.y - ys[side];
    const { near } = this;
    near.from = 0;
    near.to = 1;
    // Across the side and then along it, the ruler is at `value + t × rate` from the side's middle.
    for (let axis = 0; axis < 2; axis++) {
      const value =
        axis === 0 ? (y * width - x * height) / length : (x * width + y * height) / length - length / 2;
      const rate =
        (axis === 0 ? this.height * width - this.width * height : this.width * width + this.height * height) /
        length;
      const most = axis === 0 ? reach : length / 2 + reach;
      if (rate === 0 && Math.abs(value) <= most) continue;
      const one = (-most - value) / rate;
      const other = (most - value) / rate;
      near.from = Math.max(near.from, Math.min(one, other));
      near.to = Math.min(near.to, Math.max(one, other));
    }
    return near.from <= near.to;
  }

  /** Finds the stretch of the ruler that lies beside a side, if they stay within `reach` over all of it. */
  findAlong(side: number): boolean {
    const { xs, ys } = this.outlines;
    const { width, height, length, squeeze } = this;
    const fromX = (xs[side] - this.x) * squeeze;
    const fromY = ys[side] - this.y;
    const toX = (xs[side + 1] - this.x) * squeeze;
    const toY = ys[side + 1] - this.y;
    const square = width * width + height * height;
    const first = (fromX * width + fromY * height) / square;
    const last = (toX * width + toY * height) / square;
    const start = (this.along.from = Math.max(0, Math.min(first, last)));
    const end = (this.along.to = Math.min(1, Math.max(first, last)));
    if (!(start < end)) return false;
    const offset = (fromY * width - fromX * height) / length;
    const slope = ((toY * width - toX * height) / length - offset) / (last - first);
    const apart = Math.max(
      Math.abs(offset + slope * (start - first)),
      Math.abs(offset + slope * (end - first)),
    );
    // Sides that meet at more than 45 degrees make a corner, however short they are.
    return apart <= this.reach && Math.abs(slope) <= length;
  }
}

/** The union of some stretches of a side. It is cleared and used again, so that a side leaves no garbage. */
export class Stretches {
  /** How many separate stretches there are. There is one gap more, though the first and last may be empty. */
  count = 0;
  /** In ascending order from 0 to 1: gap i runs from place 2i to 2i + 1, and stretch i from there to 2i + 2. */
  ends = Float64Array.of(0, 1, 0, 0, 0, 0);

  clear(): void {
    this.count = 0;
    this.ends[1] = 1;
  }

  /** Adds a stretch, and merges it with those that it touches. */
  add({ from, to }: Stretch): void {
    if (2 * this.count + 4 > this.ends.length) this.ends = doubled(this.ends);
    const { ends, count } = this;
    let first = 0;
    while (first < count && ends[2 * first + 2] < from) first++;
    let last = first;
    while (last < count && ends[2 * last + 1] <= to) last++;
    const start = last > first ? Math.min(from, ends[2 * first + 1]) : from;
    const end = last > first ? Math.max(to, ends[2 * last]) : to;
    this.count += first + 1 - last;
    if (last < count && last !== first + 1) ends.copyWithin(2 * first + 3, 2 * last + 1, 2 * count + 1);
    ends[2 * first + 1] = start;
    ends[2 * first + 2] = end;
    ends[2 * this.count + 1] = 1;
  }
}

/** A copy with twice the room. */
export function doubled(full: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * full.length);
  longer.set(full);
  return longer;
}
