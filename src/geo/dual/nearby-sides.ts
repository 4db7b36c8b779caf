/** Narrows the sides of a map down to those that one side can touch: first for its run, and then for itself. */
import type Flatbush from 'flatbush';
import { EAST, meets, NORTH, type Outlines, RUN_LENGTH, SOUTH, WEST } from '../polygons/outlines.js';

/** The sides near a run that is moved east by `shift`. Its lists are used again for each run. */
export class NearbySides {
  /** The sides, the ring of each, and their boxes. */
  sides = new Int32Array(0);
  rings = new Int32Array(0);
  private boxes = new Float64Array(0);
  private count = 0;
  /** The places in those lists that {@link select} chose. */
  selected = new Int32Array(0);
  selectedCount = 0;

  constructor(
    private readonly outlines: Outlines,
    private readonly runIndex: Flatbush,
    private readonly margin: { readonly reach: number; readonly squeeze: number },
    readonly shift: number,
  ) {}

  /** Lists the sides whose boxes come within the margin of a run's. */
  gather(run: number): void {
    const { outlines, shift } = this;
    const { xs, ys, runBoxes } = outlines;
    const { reach, squeeze } = this.margin;
    const west = runBoxes[4 * run + WEST] + shift - reach / squeeze;
    const east = runBoxes[4 * run + EAST] + shift + reach / squeeze;
    const south = runBoxes[4 * run + SOUTH] - reach;
    const north = runBoxes[4 * run + NORTH] + reach;
    const runs = this.runIndex.search(west, south, east, north);
    if (RUN_LENGTH * runs.length > this.sides.length) this.makeRoom(2 * RUN_LENGTH * runs.length);
    const { boxes } = this;
    let count = 0;
    for (const other of runs) {
      for (let side = outlines.startOf(other), end = outlines.endOf(other); side < end; side++) {
        boxes[4 * count + WEST] = Math.min(xs[side], xs[side + 1]);
        boxes[4 * count + SOUTH] = Math.min(ys[side], ys[side + 1]);
        boxes[4 * count + EAST] = Math.max(xs[side], xs[side + 1]);
        boxes[4 * count + NORTH] = Math.max(ys[side], ys[side + 1]);
        this.sides[count] = side;
        this.rings[count] = outlines.ringOf[other];
        count += meets(boxes, count, west, south, east, north);
      }
    }
    this.count = count;
  }

  /** Chooses those that come within the margin of one side of that run. */
  select(side: number): void {
    const { boxes, selected, shift } = this;
    const { xs, ys } = this.outlines;
    const { reach, squeeze } = this.margin;
    const west = Math.min(xs[side], xs[side + 1]) + shift - reach / squeeze;
    const east = Math.max(xs[side], xs[side + 1]) + shift + reach / squeeze;
    const south = Math.min(ys[side], ys[side + 1]) - reach;
    const north = Math.max(ys[side], ys[side + 1]) + reach;
    let count = 0;
    for (let place = 0; place < this.count; place++) {
      selected[count] = place;
      count += meets(boxes, place, west, south, east, north);
    }
    this.selectedCount = count;
  }

  private makeRoom(room: number): void {
    this.sides = new Int32Array(room);
    this.rings = new Int32Array(room);
    this.boxes = new Float64Array(4 * room);
    this.selected = new Int32Array(room);
  }
}
