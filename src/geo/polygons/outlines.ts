/** The outlines of all nodes in typed arrays, cut into short runs of sides for a spatial index. */
import Flatbush from 'flatbush';
import type { Shape } from './rings.js';

/** Sides in a run. Indexing each side alone takes more memory and more time. */
export const RUN_LENGTH = 8;
/** Up to this many runs, looking at each is as quick as an index. */
const FEW_RUNS = 64;

/** A box is four numbers in a row, in this order. */
export const WEST = 0;
export const SOUTH = 1;
export const EAST = 2;
export const NORTH = 3;

/**
 * Nodes have polygons, polygons have rings, and rings have runs and points. Each kind is numbered through the whole
 * map, so the rings of polygon p are `firstRing[p]` to `firstRing[p + 1] - 1`, and so on. Side i goes from point i to
 * point i + 1, and the last point of a ring, which repeats its first, starts no side.
 */
export class Outlines {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** By node. */
  readonly firstPolygon: Int32Array;
  /** By polygon. */
  readonly firstRing: Int32Array;
  readonly nodeOf: Int32Array;
  readonly polygonBoxes: Float64Array;
  /** By ring. */
  readonly firstPoint: Int32Array;
  readonly firstRun: Int32Array;
  readonly polygonOf: Int32Array;
  /** By run. */
  readonly ringOf: Int32Array;
  readonly runBoxes: Float64Array;
  /** An index of the runs of each large polygon that has been asked what it contains. */
  private readonly indexes = new Map<number, Flatbush>();

  constructor(shapes: readonly Shape[]) {
    const { polygons, rings, runs, points } = countParts(shapes);
    this.xs = new Float64Array(points);
    this.ys = new Float64Array(points);
    this.firstPolygon = new Int32Array(shapes.length + 1);
    this.firstRing = new Int32Array(polygons + 1);
    this.nodeOf = new Int32Array(polygons);
    this.polygonBoxes = new Float64Array(4 * polygons);
    this.firstPoint = new Int32Array(rings + 1);
    this.firstRun = new Int32Array(rings + 1);
    this.polygonOf = new Int32Array(rings);
    this.ringOf = new Int32Array(runs);
    this.runBoxes = new Float64Array(4 * runs);

    let [polygon, ring, run, point] = [0, 0, 0, 0];
    shapes.forEach((shape, node) => {
      for (const lines of shape) {
        const start = point;
        for (const line of lines) {
          for (let place = 0; place < line.length; place++, point++) {
            this.xs[point] = line[place][0];
            this.ys[point] = line[place][1];
          }
          for (let side = point - line.length; side < point - 1; side += RUN_LENGTH) {
            this.enclose(this.runBoxes, run, side, Math.min(side + RUN_LENGTH + 1, point));
            this.ringOf[run++] = ring;
          }
          this.polygonOf[ring++] = polygon;
          this.firstPoint[ring] = point;
          this.firstRun[ring] = run;
        }
        this.enclose(this.polygonBoxes, polygon, start, point);
        this.nodeOf[polygon++] = node;
        this.firstRing[polygon] = ring;
      }
      this.firstPolygon[node + 1] = polygon;
    });
  }

  /** The first side of a run. */
  startOf(run: number): number {
    const ring = this.ringOf[run];
    return this.firstPoint[ring] + RUN_LENGTH * (run - this.firstRun[ring]);
  }

  /** The last point of a run, which is one past its last side. */
  endOf(run: number): number {
    return Math.min(this.startOf(run) + RUN_LENGTH, this.firstPoint[this.ringOf[run] + 1] - 1);
  }

  /** Whether two sides of a ring follow each other, in either order. */
  areConsecutive(ring: number, one: number, other: number): boolean {
    const steps = Math.abs(one - other);
    return steps === 1 || steps === this.firstPoint[ring + 1] - this.firstPoint[ring] - 2;
  }

  /** Whether two sides join the very same points. */
  haveSameEnds(one: number, other: number): boolean {
    return (
      (this.isSame(one, other + 1) && this.isSame(one + 1, other)) ||
      (this.isSame(one, other) && this.isSame(one + 1, other + 1))
    );
  }

  /** The x at which a side that is not level passes the height `y`. */
  crossingAt(side: number, y: number): number {
    const { xs, ys } = this;
    return xs[side] + ((y - ys[side]) / (ys[side + 1] - ys[side])) * (xs[side + 1] - xs[side]);
  }

  /** Whether a polygon contains a point, by the even-odd rule, which does not care how rings wind. */
  contains(polygon: number, x: number, y: number, ignoredRing?: number): boolean {
    if (!meets(this.polygonBoxes, polygon, x, y, x, y)) return false;
    let inside = false;
    for (const crossing of this.crossings(polygon, y, ignoredRing)) if (crossing > x) inside = !inside;
    return inside;
  }

  /** A point inside a polygon that has any area: the middle of its widest stretch at one height. */
  innerPoint(polygon: number): [number, number] {
    const south = this.polygonBoxes[4 * polygon + SOUTH];
    // Not the middle height, where a symmetric shape has a corner or a waist.
    const y = south + (Math.SQRT2 - 1) * (this.polygonBoxes[4 * polygon + NORTH] - south);
    const found = this.crossings(polygon, y);
    if (found.length === 0) return [this.polygonBoxes[4 * polygon + WEST], y];
    if (found.length > 2) found.sort((one, other) => one - other);
    let widest = 0;
    for (let place = 2; place < found.length; place += 2) {
      if (found[place + 1] - found[place] > found[widest + 1] - found[widest]) widest = place;
    }
    return [(found[widest] + found[widest + 1]) / 2, y];
  }

  private isSame(one: number, other: number): boolean {
    return this.xs[one] === this.xs[other] && this.ys[one] === this.ys[other];
  }

  /** Where the rings of a polygon cross the height `y`, in no order. */
  private crossings(polygon: number, y: number, ignoredRing?: number): number[] {
    const { ys, runBoxes } = this;
    const first = this.firstRun[this.firstRing[polygon]];
    const last = this.firstRun[this.firstRing[polygon + 1]];
    const found: number[] = [];
    const cross = (run: number): void => {
      if (this.ringOf[run] === ignoredRing) return;
      for (let side = this.startOf(run), end = this.endOf(run); side < end; side++) {
        if (ys[side] > y !== ys[side + 1] > y) found.push(this.crossingAt(side, y));
      }
    };
    if (last - first > FEW_RUNS) {
      const index = this.indexes.get(polygon) ?? indexBoxes(runBoxes.subarray(4 * first, 4 * last));
      this.indexes.set(polygon, index);
      for (const run of index.search(-Infinity, y, Infinity, y)) cross(first + run);
    } else {
      for (let run = first; run < last; run++)
        if (meets(runBoxes, run, -Infinity, y, Infinity, y)) cross(run);
    }
    return found;
  }

  /** Sets a box to that of the points `start` to `end - 1`. */
  private enclose(boxes: Float64Array, box: number, start: number, end: number): void {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let point = start; point < end; point++) {
      west = Math.min(west, this.xs[point]);
      south = Math.min(south, this.ys[point]);
      east = Math.max(east, this.xs[point]);
      north = Math.max(north, this.ys[point]);
    }
    boxes[4 * box + WEST] = west;
    boxes[4 * box + SOUTH] = south;
    boxes[4 * box + EAST] = east;
    boxes[4 * box + NORTH] = north;
  }
}

function countParts(shapes: readonly Shape[]): Record<'polygons' | 'rings' | 'runs' | 'points', number> {
  const counts = { polygons: 0, rings: 0, runs: 0, points: 0 };
  for (const shape of shapes) {
    counts.polygons += shape.length;
    for (const rings of shape) {
      counts.rings += rings.length;
      for (const { length } of rings) {
        counts.runs += Math.ceil((length - 1) / RUN_LENGTH);
        counts.points += length;
      }
    }
  }
  return counts;
}

/** 1 if one of `boxes` meets a rectangle, and otherwise 0. It has no branch, as none could be predicted. */
export function meets(
  boxes: ArrayLike<number>,
  box: number,
  west: number,
  south: number,
  east: number,
  north: number,
): number {
  const at = 4 * box;
  return (
    +(boxes[at + WEST] <= east) &
    +(boxes[at + EAST] >= west) &
    +(boxes[at + SOUTH] <= north) &
    +(boxes[at + NORTH] >= south)
  );
}

/** A spatial index of at least one box. */
export function indexBoxes(boxes: Float64Array): Flatbush {
  const index = new Flatbush(boxes.length / 4);
  for (let at = 0; at < boxes.length; at += 4) {
    index.add(boxes[at + WEST], boxes[at + SOUTH], boxes[at + EAST], boxes[at + NORTH]);
  }
  index.finish();
  return index;
}
