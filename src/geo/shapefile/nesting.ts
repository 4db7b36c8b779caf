/**
 * Sorts the rings of a shape into polygons. Writers often ignore the rule that outer rings run clockwise, so a ring is
 * a hole if the smallest ring around it is an outer one.
 */
import Flatbush from 'flatbush';
import type { Position } from 'geojson';
import { isSame } from '../polygons/rings.js';

interface Loop {
  readonly points: Position[];
  /** Twice the area, positive if the ring runs anticlockwise. */
  readonly area: number;
  readonly box: Box;
  /** The boxes of the ring's runs of sides, once needed. */
  runs?: Flatbush;
  role?: 'outer' | 'hole' | 'copy';
  /** For an outer ring, its polygon. */
  polygon?: Position[][];
  parent?: Loop;
}

type Box = [west: number, south: number, east: number, north: number];

/** Sides per entry in a ring's index. */
const RUN = 32;
/** Shares of a ring's height at which its inside is probed; odd, so as to miss the corners of a grid. */
const HEIGHTS = [0.503, 0.211, 0.809];

function boxOf(points: Position[]): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    const x = point[0];
    const y = point[1];
    west = Math.min(west, x);
    south = Math.min(south, y);
    east = Math.max(east, x);
    north = Math.max(north, y);
  }
  return [west, south, east, north];
}

function indexOf(boxes: Box[]): Flatbush {
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  return index;
}

function areaOf(points: Position[]): number {
  const [x, y] = points[0];
  let area = 0;
  for (let i = 2; i < points.length; i++)
    area += (points[i - 1][0] - x) * (points[i][1] - y) - (points[i][0] - x) * (points[i - 1][1] - y);
  return area;
}

/** Where the sides from point `from` to point `to` cross the height `y`. */
function crossings(points: Position[], y: number, from = 0, to = Infinity): number[] {
  const found: number[] = [];
  for (let i = from; i < Math.min(to, points.length - 1); i++) {
    const [one, next] = [points[i], points[i + 1]];
    if (one[1] > y !== next[1] > y)
      found.push(one[0] + ((y - one[1]) / (next[1] - one[1])) * (next[0] - one[0]));
  }
  return found;
}

/** Points well inside a ring. Unlike its corners, they cannot lie on a ring that it touches. */
function probesOf({ points, box: [, south, , north] }: Loop): Position[] {
  return HEIGHTS.map((share) => {
    const y = south + share * (north - south);
    const xs = crossings(points, y).sort((one, other) => one - other);
    let widest = 0;
    for (let i = 2; i < xs.length; i += 2) if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
    return [(xs[widest] + xs[widest + 1]) / 2, y];
  });
}

function contains(loop: Loop, [x, y]: Position): boolean {
  const { points } = loop;
  loop.runs ??= indexOf(
    Array.from({ length: Math.ceil(points.length / RUN) }, (_, run) =>
      boxOf(points.slice(run * RUN, (run + 1) * RUN + 1)),
    ),
  );
  let inside = false;
  for (const run of loop.runs.search(x, y, Infinity, y))
    for (const crossing of crossings(points, y, run * RUN, (run + 1) * RUN))
      if (crossing > x) inside = !inside;
  return inside;
}

const isWoundAlike = (one: Loop, other: Loop): boolean => one.area > 0 === other.area > 0;
const covers = ({ box }: Loop, { box: inner }: Loop): boolean =>
  box[0] <= inner[0] && box[1] <= inner[1] && box[2] >= inner[2] && box[3] >= inner[3];

/** Only where rings cross does winding count: a hole may stick out a little, and overlapping parts stay parts. */
function surrounds(outer: Loop, inner: Loop, probes: Position[]): boolean {
  const alike = isWoundAlike(outer, inner);
  if (alike && !covers(outer, inner)) return false;
  return probes.filter((probe) => contains(outer, probe)).length >= (alike ? 3 : 2);
}

/** Gives each ring its role and its parent, the smallest ring around it. */
function findRoles(loops: Loop[]): void {
  const bySize = [...loops].sort((one, other) => Math.abs(other.area) - Math.abs(one.area));
  const index = indexOf(bySize.map(({ box }) => box));
  bySize[0].role = 'outer';
  for (let rank = 1; rank < bySize.length; rank++) {
    const loop = bySize[rank];
    const probes = probesOf(loop);
    const isAround = (other: number): boolean => surrounds(bySize[other], loop, probes);
    // Trying the next larger ring first spares deep nests a search that finds every ring.
    const around = isAround(rank - 1)
      ? rank - 1
      : index
          .search(...boxOf(probes), (other) => other < rank - 1)
          .sort((one, other) => other - one)
          .find(isAround);
    let parent = around === undefined ? undefined : bySize[around];
    if (parent?.role === 'copy') parent = parent.parent;
    loop.parent = parent;
    if (parent && Math.abs(parent.area - loop.area) <= 1e-12 * Math.abs(loop.area)) loop.role = 'copy';
    else loop.role = parent?.role === 'outer' ? 'hole' : 'outer';
  }
}

/**
 * The polygons that rings make, in the file's order and wound as in GeoJSON. The rings are closed and turned in place.
 * Repeated rings are dropped, as are those without area, unless the shape has no other.
 */
export function nestRings(rings: Position[][]): Position[][][] {
  for (const ring of rings) if (!isSame(ring[0], ring[ring.length - 1])) ring.push([...ring[0]]);
  const all = rings
    .filter((points) => points.length > 3)
    .map((points): Loop => ({ points, area: areaOf(points), box: boxOf(points) }));
  const loops = all.filter(({ area }) => area !== 0);
  // Points that are not numbers are left for dualGraph to name.
  if (loops.length === 0 || loops.some(({ area }) => !Number.isFinite(area)))
    return all.map(({ points }) => [points]);
  if (loops.length === 1) loops[0].role = 'outer';
  else findRoles(loops);

  const outers = loops.filter(({ role }) => role === 'outer');
  for (const loop of outers) loop.polygon = [loop.area > 0 ? loop.points : loop.points.reverse()];
  for (const { role, parent, area, points } of loops)
    if (role === 'hole') parent?.polygon?.push(area < 0 ? points : points.reverse());
  return outers.map(({ polygon }) => polygon as Position[][]);
}
