/**
 * How much of each node each district covers. Only areas are summed and no outline of an intersection is built,
 * so rounding at a shared border or in a tangled ring costs last digits and cannot derail the result.
 */
import { clipPatches, type Patch } from './clip.js';
import type { Bounds, Ring, Shape } from './rings.js';
import { densityOn, type Surface } from './surface.js';

/** Shares of a node's area. */
export interface Cover {
  /** By the number of the district. */
  readonly shares: ReadonlyMap<number, number>;
  /** The share in any district. */
  readonly total: number;
}

/** A side that is not level, and its x at the bottom and the top of the band at hand. */
interface Side {
  readonly polygon: number;
  readonly ring: Ring;
  readonly place: number;
  readonly south: number;
  readonly north: number;
  low: number;
  high: number;
}

/** Stands for the node among the numbers of the districts. */
const NODE = -1;

/** The cover of each shape. The map is halved again and again, so that a node meets only the borders near it. */
export function coversOf(shapes: readonly Shape[], districts: readonly Patch[], surface: Surface): Cover[] {
  const covers = new Array<Cover>(shapes.length);
  const waiting = [
    { nodes: shapes.map((shape, node) => ({ node, bounds: boundsOfShape(shape) })), districts },
  ];
  for (let group; (group = waiting.pop());) {
    const { nodes } = group;
    const bounds = nodes.map((node) => node.bounds).reduce(enclose);
    const patches = clipPatches(group.districts, bounds);
    if (patches.every(({ rings }) => rings.length === 0)) {
      const shares = new Map(patches.map(({ district }) => [district, 1]));
      const cover = { shares, total: Math.min(1, shares.size) };
      for (const { node } of nodes) covers[node] = cover;
    } else if (nodes.length === 1) {
      covers[nodes[0].node] = sweep(shapes[nodes[0].node], patches, surface);
    } else {
      const edge = bounds.east - bounds.west > bounds.north - bounds.south ? 'west' : 'south';
      nodes.sort((one, other) => one.bounds[edge] - other.bounds[edge]);
      waiting.push(
        { nodes: nodes.splice(nodes.length >> 1), districts: patches },
        { nodes, districts: patches },
      );
    }
  }
  return covers;
}

function enclose(one: Bounds, other: Bounds): Bounds {
  return {
    west: Math.min(one.west, other.west),
    south: Math.min(one.south, other.south),
    east: Math.max(one.east, other.east),
    north: Math.max(one.north, other.north),
  };
}

function boundsOfShape(shape: Shape): Bounds {
  let bounds = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const rings of shape) {
    for (const ring of rings) {
      for (const [x, y] of ring) bounds = enclose(bounds, { west: x, south: y, east: x, north: y });
    }
  }
  return bounds;
}

/** Sums the trapezoids between neighbouring sides. Polygons of one owner that overlap count once. */
function sweep(shape: Shape, patches: readonly Patch[], surface: Surface): Cover {
  const polygons = [...shape.map((rings) => ({ district: NODE, rings, filled: false })), ...patches];
  // A band crosses each ring an even number of times, so this is as it began after every band.
  const inside = new Set(polygons.filter(({ filled }) => filled));
  const areas = new Map<number, number>();
  let covered = 0;
  const density = (y: number): number => densityOn(surface, y);
  forEachBand(polygons, (sides, bottom, top) => {
    // Simpson's rule, for a width that is linear in y.
    const middle = 2 * density((bottom + top) / 2);
    const lowWeight = (top - bottom) * (density(bottom) + middle);
    const highWeight = (top - bottom) * (density(top) + middle);
    sides.forEach((left, place) => {
      if (!inside.delete(polygons[left.polygon])) inside.add(polygons[left.polygon]);
      const right = sides[place + 1] ?? left;
      const area = (right.low - left.low) * lowWeight + (right.high - left.high) * highWeight;
      if (area <= 0) return;
      const owners = new Set<number>();
      for (const { district } of inside) owners.add(district);
      if (!owners.has(NODE)) return;
      for (const owner of owners) areas.set(owner, (areas.get(owner) ?? 0) + area);
      if (owners.size > 1) covered += area;
    });
  });
  const whole = areas.get(NODE) ?? Infinity;
  areas.delete(NODE);
  return {
    shares: new Map([...areas].map(([district, area]) => [district, area / whole])),
    total: covered / whole,
  };
}

/** Visits the level bands in which no side ends or crosses another, each with its sides from west to east. */
function forEachBand(
  polygons: readonly Patch[],
  visit: (sides: readonly Side[], bottom: number, top: number) => void,
): void {
  const waiting: Side[] = [];
  polygons.forEach(({ rings }, polygon) => {
    for (const ring of rings) {
      for (let place = 0; place < ring.length - 1; place++) {
        const south = Math.min(ring[place][1], ring[place + 1][1]);
        const north = Math.max(ring[place][1], ring[place + 1][1]);
        if (south < north) waiting.push({ polygon, ring, place, south, north, low: 0, high: 0 });
      }
    }
  });
  waiting.sort((one, other) => other.south - one.south);
  const heights = Float64Array.from(new Set(waiting.flatMap(({ south, north }) => [south, north]))).sort();
  let sides: Side[] = [];
  for (let level = 1; level < heights.length; level++) {
    let bottom = heights[level - 1];
    while (waiting.at(-1)?.south === bottom) sides.push(waiting.pop() as Side);
    sides = sides.filter(({ north }) => north > bottom);
    // The heights still to reach, the lowest last.
    const tops = [heights[level]];
    while (tops.length > 0) {
      const top = tops[tops.length - 1];
      const crossing = arrange(sides, bottom, top);
      if (crossing !== undefined) tops.push(crossing);
      else {
        visit(sides, bottom, top);
        bottom = tops.pop() as number;
      }
    }
  }
}

/** Orders the sides across a band, and gives a height within it at which two cross by more than rounding. */
function arrange(sides: Side[], bottom: number, top: number): number | undefined {
  for (const side of sides) {
    side.low = crossingAt(side.ring, side.place, bottom);
    side.high = crossingAt(side.ring, side.place, top);
  }
  sides.sort((one, other) => one.low - other.low + (one.high - other.high));
  const rounding = 1e-14 * Math.max(Math.abs(sides[0]?.low), Math.abs(sides[sides.length - 1]?.low));
  for (let place = 1; place < sides.length; place++) {
    const below = sides[place].low - sides[place - 1].low;
    const above = sides[place].high - sides[place - 1].high;
    if (Math.min(below, above) >= -rounding) continue;
    const height = bottom + ((top - bottom) * below) / (below - above);
    const margin = 1e-12 * (top - bottom);
    if (height > bottom + margin && height < top - margin) return height;
  }
  return undefined;
}

/** The x at which a side that is not level passes the height `y`. */
function crossingAt(ring: Ring, side: number, y: number): number {
  const from = ring[side];
  const to = ring[side + 1];
  return from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]);
}
