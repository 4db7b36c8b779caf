/** Areas and centroids, as integrals along the outline (Green's theorem). */
import { EAST, NORTH, type Outlines, SOUTH, WEST } from '../polygons/outlines.js';
import { densityOn, EARTH, simpsonWeight, stepsOver, type Surface, wholeTurns } from '../polygons/surface.js';

/** An area and its centre. */
export interface Mass {
  area: number;
  x: number;
  y: number;
}

/** A closed ring, as the places `start` to `end - 1` of two lists. */
interface Loop {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly start: number;
  readonly end: number;
}

/** The area and centroid of a node. The polygons in `tangled` are measured by the even-odd rule. */
export function massOf(
  outlines: Outlines,
  node: number,
  tangled: ReadonlySet<number>,
  surface: Surface,
): Mass {
  const { xs, ys, firstPolygon, firstRing, firstPoint } = outlines;
  const first = firstPolygon[node];
  const originX = xs[firstPoint[firstRing[first]]];
  const originY = ys[firstPoint[firstRing[first]]];
  const sum = { area: 0, x: 0, y: 0 };
  for (let polygon = first; polygon < firstPolygon[node + 1]; polygon++) {
    const outer = firstRing[polygon];
    const turns = surface === EARTH ? wholeTurns(xs[firstPoint[outer]] - originX) : 0;
    const add = (loop: Loop, sign: number): void => {
      const { area, x, y } = momentsOf(loop, surface);
      const weight = area < 0 ? -sign : sign;
      sum.area += weight * area;
      sum.x += weight * (x + area * (loop.xs[loop.start] - turns - originX));
      sum.y += weight * (y + area * (loop.ys[loop.start] - originY));
    };
    if (tangled.has(polygon) || hasStrayHole(outlines, polygon)) {
      for (const loop of trapezoids(outlines, polygon)) add(loop, 1);
      continue;
    }
    for (let ring = outer; ring < firstRing[polygon + 1]; ring++) {
      add({ xs, ys, start: firstPoint[ring], end: firstPoint[ring + 1] }, ring === outer ? 1 : -1);
    }
  }
  if (!(sum.area > 0)) {
    const box = outlines.polygonBoxes.subarray(4 * first);
    return { area: 0, x: (box[WEST] + box[EAST]) / 2, y: (box[SOUTH] + box[NORTH]) / 2 };
  }
  return { area: sum.area, x: originX + sum.x / sum.area, y: originY + sum.y / sum.area };
}

/** Whether a later ring lies outside what the others enclose, as when a file lists a hole first or an island as a hole. */
function hasStrayHole(outlines: Outlines, polygon: number): boolean {
  const { xs, ys, firstRing, firstPoint } = outlines;
  for (let ring = firstRing[polygon] + 1; ring < firstRing[polygon + 1]; ring++) {
    if (!outlines.contains(polygon, xs[firstPoint[ring]], ys[firstPoint[ring]], ring)) return true;
  }
  return false;
}

/** The signed area of a ring, and its moments about its first point, which keeps the digits. */
function momentsOf({ xs, ys, start, end }: Loop, surface: Surface): Mass {
  const sum = { area: 0, x: 0, y: 0 };
  for (let side = start; side < end - 1; side++) {
    const width = xs[side + 1] - xs[side];
    const height = ys[side + 1] - ys[side];
    const steps = stepsOver(surface, height);
    for (let place = 0; height !== 0 && place <= 2 * steps; place++) {
      const x = xs[side] - xs[start] + (width * place) / (2 * steps);
      const y = ys[side] - ys[start] + (height * place) / (2 * steps);
      const strip = (simpsonWeight(place, steps) * densityOn(surface, ys[start] + y) * x * height) / steps;
      sum.area += strip;
      sum.x += (strip * x) / 2;
      sum.y += strip * y;
    }
  }
  return { area: sum.area / 6, x: sum.x / 6, y: sum.y / 6 };
}

/** The inside of a polygon, as trapezoids between the heights at which sides end or cross. Each replaces the last. */
function* trapezoids(outlines: Outlines, polygon: number): Generator<Loop> {
  const { ys, firstRing, firstPoint } = outlines;
  const waiting: { side: number; south: number; north: number }[] = [];
  for (let ring = firstRing[polygon]; ring < firstRing[polygon + 1]; ring++) {
    for (let side = firstPoint[ring]; side < firstPoint[ring + 1] - 1; side++) {
      waiting.push({
        side,
        south: Math.min(ys[side], ys[side + 1]),
        north: Math.max(ys[side], ys[side + 1]),
      });
    }
  }
  const heights = Float64Array.from(new Set(waiting.map(({ side }) => ys[side]))).sort();
  waiting.sort((one, other) => other.south - one.south);
  const loop = { xs: new Float64Array(5), ys: new Float64Array(5), start: 0, end: 5 };
  let active: typeof waiting = [];
  for (let level = 1; level < heights.length; level++) {
    const bottom = heights[level - 1];
    const top = heights[level];
    while (waiting.at(-1)?.south === bottom) active.push(...waiting.splice(-1));
    active = active.filter(({ north }) => north > bottom);
    const endsAt = (low: number, high: number): number[][] =>
      active.map(({ side }) => [outlines.crossingAt(side, low), outlines.crossingAt(side, high)]);
    const cuts = [bottom, ...swaps(endsAt(bottom, top)).map((share) => bottom + share * (top - bottom)), top];
    for (let cut = 1; cut < cuts.length; cut++) {
      const low = cuts[cut - 1];
      const high = cuts[cut];
      const ends = endsAt(low, high).sort((one, other) => one[0] - other[0] + (one[1] - other[1]));
      for (let place = 0; place < ends.length; place += 2) {
        const [left, right] = [ends[place], ends[place + 1]];
        loop.xs.set([left[0], right[0], right[1], left[1], left[0]]);
        loop.ys.fill(low).fill(high, 2, 4);
        yield loop;
      }
    }
  }
}

/** The shares of a band's height at which lines cross, in order. Each line is its x at the bottom and the top. */
function swaps(lines: number[][]): number[] {
  lines.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
  const shares: number[] = [];
  // An insertion sort by the top swaps just the pairs that cross.
  for (let next = 1; next < lines.length; next++) {
    for (let place = next; place > 0 && lines[place - 1][1] > lines[place][1]; place--) {
      const [left, right] = [lines[place - 1], lines[place]];
      shares.push((right[0] - left[0]) / (right[0] - left[0] + (left[1] - right[1])));
      lines[place - 1] = right;
      lines[place] = left;
    }
  }
  return shares.sort((one, other) => one - other);
}
