/**
 * The union of polygons that fit together without overlapping, as blocks do. Every ring is walked with the inside on
 * its left, so a side between two polygons is walked once each way and cancels, and what is left is the outline.
 */
import type { Position } from 'geojson';
import { indexBoxes } from './outlines.js';
import { isSame, type Ring, type Shape } from './rings.js';

/** Numbered points, and for each the points to which a side leads from it. */
interface Sides {
  readonly points: readonly Position[];
  readonly leaving: number[][];
}

/** Twice the area of a triangle: positive if `point` is to the left of the line from `from` to `to`. */
function turn(from: Position, to: Position, point: Position): number {
  return (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
}

/** Twice the area of a ring: positive if it runs anticlockwise. */
function areaOf(ring: Ring): number {
  let area = 0;
  for (let place = 2; place < ring.length; place++) area += turn(ring[0], ring[place - 1], ring[place]);
  return area;
}

/** Whether the heading along a ring fails to turn round once, the way it winds. A twisted lobe would count as a hole. */
function isTwisted(ring: Ring): boolean {
  let turns = 0;
  for (let place = 0; place < ring.length - 1; place++) {
    const before = ring[(place || ring.length - 1) - 1];
    const rises = ring[place + 1][1] > ring[place][1];
    if (rises === ring[place][1] > before[1]) continue;
    const bend = Math.sign(turn(before, ring[place], ring[place + 1]));
    if (bend === (rises ? 1 : -1)) turns += bend;
  }
  return turns !== (areaOf(ring) > 0 ? 1 : -1);
}

function addSide({ leaving }: Sides, from: number, to: number): void {
  const opposite = leaving[to].indexOf(from);
  if (opposite < 0) leaving[from].push(to);
  else leaving[to].splice(opposite, 1);
}

const coordinates = new Float64Array(2);
const words = new Int32Array(coordinates.buffer);

function hashOf(point: Position): number {
  // Adding 0 turns -0 into 0.
  coordinates[0] = point[0] + 0;
  coordinates[1] = point[1] + 0;
  let hash = 0;
  for (let word = 0; word < 4; word++) {
    hash = Math.imul(hash ^ words[word] ^ (words[word] >>> 16), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function unsharedSides(shape: Shape): Sides {
  const points: Position[] = [];
  const sides: Sides = { points, leaving: [] };
  // An open hash table of the points' numbers, at most half full. A Map would need a string for each point.
  const count = shape.flat().reduce((sum, ring) => sum + ring.length, 0);
  const slots = new Int32Array(2 << (32 - Math.clz32(count))).fill(-1);
  const numberOf = (point: Position): number => {
    let slot = hashOf(point) & (slots.length - 1);
    while (slots[slot] >= 0 && !isSame(points[slots[slot]], point)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) {
      slots[slot] = points.push(point) - 1;
      sides.leaving.push([]);
    }
    return slots[slot];
  };
  for (const rings of shape) {
    const areas = rings.map(areaOf);
    // Files do not always list the outer ring first.
    const outer = areas.reduce(
      (best, area, ring) => (Math.abs(area) > Math.abs(areas[best]) ? ring : best),
      0,
    );
    rings.forEach((ring, place) => {
      const numbers = ring.map(numberOf);
      if (areas[place] > 0 !== (place === outer)) numbers.reverse();
      for (let end = 1; end < numbers.length; end++) addSide(sides, numbers[end - 1], numbers[end]);
    });
  }
  return sides;
}

type Box = [west: number, south: number, east: number, north: number];

function boxOf(points: Ring): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], point[axis]);
      box[axis + 2] = Math.max(box[axis + 2], point[axis]);
    }
  }
  return box;
}

/** The sides cut at every point that lies on one, so that more cancel. Undefined if two cross, or none is left. */
function cutAtJunctions({ points, leaving }: Sides): Sides | undefined {
  const ends = leaving.flatMap((heads, from) => heads.map((to) => [from, to]));
  if (ends.length === 0) return undefined;
  const boxes = ends.map(([from, to]) => boxOf([points[from], points[to]]));
  const index = indexBoxes(Float64Array.from(boxes.flat()));
  const cut: Sides = { points, leaving: points.map(() => []) };
  for (const [side, [from, to]] of ends.entries()) {
    const [start, end] = [points[from], points[to]];
    const axis = Math.abs(end[0] - start[0]) > Math.abs(end[1] - start[1]) ? 0 : 1;
    const along = (point: number): number => (points[point][axis] - start[axis]) / (end[axis] - start[axis]);
    const stops = new Set<number>();
    for (const other of index.search(...boxes[side])) {
      // Every point starts a side, so the starts are all that need be tried.
      const [tail, head] = ends[other];
      const offset = turn(start, end, points[tail]);
      if (offset === 0 && along(tail) > 0 && along(tail) < 1) stops.add(tail);
      if (
        offset * turn(start, end, points[head]) < 0 &&
        turn(points[tail], points[head], start) * turn(points[tail], points[head], end) < 0
      )
        return undefined;
    }
    let last = from;
    for (const stop of [...stops].sort((one, other) => along(one) - along(other))) {
      addSide(cut, last, stop);
      last = stop;
    }
    addSide(cut, last, to);
  }
  return cut;
}

/** Of the sides that leave `at`, the end of the one that turns most to the left for a walk that came from `from`. */
function leftmost({ points, leaving }: Sides, from: number, at: number): number {
  const isLeft = (point: number): boolean => turn(points[from], points[at], points[point]) > 0;
  return leaving[at].reduce((best, next) => {
    const isBetter =
      isLeft(next) === isLeft(best) ? turn(points[at], points[best], points[next]) > 0 : isLeft(next);
    return isBetter ? next : best;
  });
}

/** The sides as rings that pass no point twice. Undefined if two walks share a side, as where polygons overlap. */
function traceRings(sides: Sides): Position[][] | undefined {
  const { points, leaving } = sides;
  const unused = leaving.map((heads) => heads.slice());
  const rings: Position[][] = [];
  const placeInPath = new Int32Array(points.length).fill(-1);
  for (let start = 0; start < points.length; start++) {
    while (unused[start].length > 0) {
      const second = unused[start][0];
      const path = [start];
      placeInPath[start] = 0;
      let [from, to] = [start, second];
      do {
        if (!unused[from].includes(to)) return undefined;
        unused[from] = unused[from].filter((head) => head !== to);
        if (placeInPath[to] < 0) placeInPath[to] = path.push(to) - 1;
        else {
          const loop = path.splice(placeInPath[to] + 1);
          for (const point of loop) placeInPath[point] = -1;
          rings.push([to, ...loop, to].map((point) => points[point]));
        }
        [from, to] = [to, leftmost(sides, from, to)];
      } while (from !== start || to !== second);
      placeInPath[start] = -1;
    }
  }
  return leaving.some((heads) => new Set(heads).size < heads.length) ? undefined : rings;
}

function encloses(ring: Ring, point: Position): boolean {
  let isInside = false;
  for (let end = 1; end < ring.length; end++) {
    const isAbove = ring[end][1] > point[1];
    if (isAbove === ring[end - 1][1] > point[1]) continue;
    if (turn(ring[end - 1], ring[end], point) > 0 === isAbove) isInside = !isInside;
  }
  return isInside;
}

/** Each outer ring with its holes. Undefined unless the two kinds take turns from the outside in. */
function nestRings(rings: Position[][]): Position[][][] | undefined {
  const areas = rings.map(areaOf);
  const index = indexBoxes(Float64Array.from(rings.flatMap(boxOf)));
  const polygons = rings.map((ring) => [ring]);
  for (const [place, ring] of rings.entries()) {
    // Rings meet only at the ends of sides.
    const [x, y] = [0, 1].map((axis) => (ring[0][axis] + ring[1][axis]) / 2);
    const [parent] = index
      .search(x, y, x, y, (other) => other !== place && encloses(rings[other], [x, y]))
      .sort((one, other) => Math.abs(areas[one]) - Math.abs(areas[other]));
    const isHole = areas[place] < 0;
    if (areas[place] === 0 || isHole !== areas[parent] > 0) return undefined;
    if (isHole) polygons[parent].push(ring);
  }
  return polygons.filter((_, place) => areas[place] > 0);
}

/** The union, wound by RFC 7946 and made of the polygons' own points. Undefined if they overlap or cross. */
export function joinTiles(shape: Shape): Position[][][] | undefined {
  if (shape.some((rings) => rings.some(isTwisted))) return undefined;
  const sides = cutAtJunctions(unsharedSides(shape));
  const rings = sides && traceRings(sides);
  return rings?.length ? nestRings(rings) : undefined;
}
