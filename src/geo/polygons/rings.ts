/** Checks GeoJSON geometry, and reduces it to clean rings. */
import type { Geometry, Position } from 'geojson';
import { show } from '../../checks.js';
import { InputError } from '../../errors.js';
import { wholeTurns } from './surface.js';

/** A ring without repeated points, but for the last, which equals the first. */
export type Ring = readonly Position[];

/** The polygons of a node, each an outer ring followed by its holes. */
export type Shape = readonly (readonly Ring[])[];

/** A rectangle along the axes. */
export interface Bounds {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** Beyond this, the cubes in a centroid overflow. Files also use such numbers to mean "no data". */
const LARGEST_COORDINATE = 1e30;

/** The polygons of a geometry. `subject` opens a message, as in `dualGraph: feature 3`. */
export function readShape(subject: string, geometry: Geometry | null | undefined): Shape {
  const refuse = (problem: string): never => {
    throw new InputError(`${subject} ${problem}. Give it a Polygon or MultiPolygon, or filter it out.`);
  };
  const listed = <T>(list: T[]): T[] =>
    Array.isArray(list) ? list : refuse(`has ${show(list)} where its geometry needs an array`);
  const readRing = (positions: Position[]): Ring => {
    let repeats = false;
    for (let place = 0; place < listed(positions).length; place++) {
      const position = positions[place];
      const x = listed(position)[0];
      const y = position[1];
      if (!isCoordinate(x) || !isCoordinate(y)) {
        refuse(`has the point (${show(x)}, ${show(y)}), which is not two finite numbers of a map's size`);
      }
      repeats ||= place > 0 && isSame(position, positions[place - 1]);
    }
    const ring = repeats ? withoutRepeats(positions) : positions;
    return ring.length === 0 || isSame(ring[0], ring[ring.length - 1]) ? ring : [...ring, ring[0]];
  };

  if (!geometry) return refuse('has no geometry');
  const members = geometry.type === 'GeometryCollection' ? listed(geometry.geometries) : [geometry];
  const polygons = members.flatMap((member) => {
    if (member?.type === 'GeometryCollection') refuse('has one GeometryCollection inside another');
    if (member?.type === 'Polygon') return [member.coordinates];
    return member?.type === 'MultiPolygon' ? listed(member.coordinates) : [];
  });
  const shape = polygons
    .map((rings) => listed(rings).map(readRing))
    .filter((rings) => rings[0]?.length > 3)
    // What `filter` returns has room for 16 more items, and its slice has none.
    .map((rings) => rings.filter((ring) => ring.length > 3).slice());
  if (shape.length > 0) return shape;
  return refuse(`has a geometry of type ${show(geometry.type)} with no ring of three or more points`);
}

function withoutRepeats(points: Position[]): Position[] {
  return points.filter((point, place) => place === 0 || !isSame(point, points[place - 1]));
}

/** Whether a value is a number that a map can hold. */
export function isCoordinate(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) < LARGEST_COORDINATE;
}

/** Whether two points are equal in x and y. */
export function isSame(one: Position, other: Position): boolean {
  return one[0] === other[0] && one[1] === other[1];
}

/** Throws unless a point can be a longitude and a latitude. */
export function checkDegrees(subject: string, x: number, y: number): void {
  if (Math.abs(x) <= 360.001 && Math.abs(y) <= 90.001) return;
  throw new InputError(
    `${subject} has the point (${x}, ${y}), which is no longitude and latitude. ` +
      'Check that longitude comes first, or set degrees to false.',
  );
}

/** A shape in degrees, with longitudes moved by whole turns so that no ring jumps at the antimeridian. */
export function unwrapShape(subject: string, shape: Shape): Shape {
  return shape.map((rings) => {
    const unwrapped = rings.map((ring) => unwrapRing(subject, ring));
    if (rings.length === 1) return unwrapped;
    const middle = middleOf(unwrapped[0]);
    return unwrapped.map((ring) => {
      const shift = wholeTurns(middle - middleOf(ring));
      return shift === 0 ? ring : ring.map(([x, y]) => [x + shift, y]);
    });
  });
}

function middleOf(ring: Ring): number {
  let west = Infinity;
  let east = -Infinity;
  for (const [x] of ring) {
    west = Math.min(west, x);
    east = Math.max(east, x);
  }
  return (west + east) / 2;
}

function unwrapRing(subject: string, ring: Ring): Ring {
  for (const position of ring) checkDegrees(subject, position[0], position[1]);
  const jumpTo = (place: number): number => (place === 0 ? 0 : ring[place][0] - ring[place - 1][0]);
  if (ring.every((point, place) => place === 0 || Math.abs(point[0] - ring[place - 1][0]) <= 180))
    return ring;
  // A side from -180 to 180 is one point named twice, unless the ring only works with it going round the world.
  for (const roundTheWorld of [false, true]) {
    let shift = 0;
    const moved = ring.map(([x, y], place) => {
      const jump = Math.abs(jumpTo(place));
      if (jump > 180 && !(roundTheWorld && jump > 359.999)) shift -= wholeTurns(jumpTo(place));
      return [x + shift, y];
    });
    if (shift === 0 && moved.some(([x]) => x !== moved[0][0])) return withoutRepeats(moved);
  }
  throw new InputError(
    `${subject} has a ring that goes round a pole. Cut it along the antimeridian, or project the map.`,
  );
}
