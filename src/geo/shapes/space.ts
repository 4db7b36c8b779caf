/** Hulls and circles on a flat map and on the Earth, where points in space know no antimeridian and no pole. */
import type { Ring } from '../polygons/rings.js';
import { cosine, EARTH, sine } from '../polygons/surface.js';
import { areaOf, convexHull, enclosingCircle, type Point } from './plane.js';

/** What the shape scores need to know of a surface, whose points are of type `P`. */
export interface Space<P> {
  /** Points whose hull is that of a ring. */
  pointsOf(ring: Ring): P[];
  /** The corners of the convex hull, in order, or undefined if the points spread too far to have one. */
  hullOf(points: readonly P[]): P[] | undefined;
  hullArea(hull: readonly P[]): number;
  /** The area of the smallest circle round a hull. */
  circleArea(hull: readonly P[]): number;
}

/** Projected coordinates, in their own units. */
export const FLAT: Space<Point> = {
  pointsOf: (ring) => ring.map(([x, y]) => ({ x, y })),
  hullOf: convexHull,
  hullArea: areaOf,
  // Measuring from a corner keeps the digits.
  circleArea: (hull) =>
    Math.PI * enclosingCircle(hull.map(({ x, y }) => ({ x: x - hull[0].x, y: y - hull[0].y }))).squaredRadius,
};

/** Metres from the centre of the Earth, with z to the north. */
interface Vector extends Point {
  readonly z: number;
}

const EQUATOR_RADIUS = (EARTH.alongX(0) * 180) / Math.PI;
/** The square of the polar radius over that of the equator's. */
const SQUASH = EARTH.alongY(0) / EARTH.alongX(0);
/** Lines that curve in a projection get a point this often: a ring's sides in degrees, and a hull's in metres. */
const STEP = { degrees: 0.05, metres: 20_000 };

const dot = (one: Vector, other: Vector): number => one.x * other.x + one.y * other.y + one.z * other.z;

function plus(start: Vector, times: number, step: Vector): Vector {
  return { x: start.x + times * step.x, y: start.y + times * step.y, z: start.z + times * step.z };
}

const over = ({ x, y, z }: Vector, by: number): Vector => ({ x: x / by, y: y / by, z: z / by });
const lengthOf = (vector: Vector): number => Math.sqrt(dot(vector, vector));

function vectorAt(longitude: number, latitude: number): Vector {
  const height = sine(latitude);
  const normal = EQUATOR_RADIUS / Math.sqrt(1 - (1 - SQUASH) * height * height);
  const parallel = normal * cosine(latitude);
  return { x: parallel * cosine(longitude), y: parallel * sine(longitude), z: normal * SQUASH * height };
}

/** The point of the ellipsoid that lies in a direction. */
function surfaceAt(direction: Vector): Vector {
  const { x, y, z } = direction;
  return over(direction, Math.sqrt(x * x + y * y + (z * z) / SQUASH) / EQUATOR_RADIUS);
}

/** A point of the surface, and the unit vectors there. */
type Frame = Record<'centre' | 'east' | 'north' | 'up', Vector>;

function frameAt(direction: Vector): Frame {
  const centre = surfaceAt(direction);
  const { x, y, z } = centre;
  const normal = { x, y, z: z / SQUASH };
  const up = over(normal, lengthOf(normal));
  const parallel = Math.sqrt(x * x + y * y);
  const east = parallel > 0 ? { x: -y / parallel, y: x / parallel, z: 0 } : { x: 1, y: 0, z: 0 };
  const north = { x: -up.z * east.y, y: up.z * east.x, z: up.x * east.y - up.y * east.x };
  return { centre, east, north, up };
}

function frameAmid(points: readonly Vector[]): Frame {
  const total = { x: 0, y: 0, z: 0 };
  for (const { x, y, z } of points) {
    total.x += x;
    total.y += y;
    total.z += z;
  }
  return frameAt(total);
}

/** Lambert's azimuthal equal-area projection: each point keeps its bearing, and lies as far out as its chord is long. */
function equalArea({ centre, east, north }: Frame, points: readonly Vector[]): Point[] {
  return points.map((point) => {
    const chord = plus(point, -1, centre);
    const x = dot(chord, east);
    const y = dot(chord, north);
    const level = x * x + y * y;
    const stretch = level > 0 ? Math.sqrt(dot(chord, chord) / level) : 0;
    return { x: x * stretch, y: y * stretch };
  });
}

/** Longitude and latitude, on the WGS 84 ellipsoid. The sides of a hull are arcs of great circles. */
export const GLOBE: Space<Vector> = {
  pointsOf(ring) {
    const points: Vector[] = [];
    for (let side = 1; side < ring.length; side++) {
      const [x, y] = ring[side - 1];
      const width = ring[side][0] - x;
      const height = ring[side][1] - y;
      const steps = Math.ceil(Math.max(Math.abs(width), Math.abs(height)) / STEP.degrees);
      for (let step = 0; step < steps; step++)
        points.push(vectorAt(x + (width * step) / steps, y + (height * step) / steps));
    }
    return points;
  },

  hullOf(points) {
    // Seen from the Earth's centre great circles are straight, so the corners do not depend on the frame.
    const { east, north, up } = frameAmid(points);
    if (!points.every((point) => dot(point, up) > 0)) return undefined;
    const seen = points.map((point) => {
      const depth = dot(point, up);
      return { x: dot(point, east) / depth, y: dot(point, north) / depth, point };
    });
    return convexHull(seen).map(({ point }) => point);
  },

  hullArea(hull) {
    const outline: Vector[] = [];
    hull.forEach((corner, place) => {
      const side = plus(hull[(place + 1) % hull.length], -1, corner);
      const steps = Math.ceil(lengthOf(side) / STEP.metres);
      for (let step = 0; step < steps; step++) outline.push(surfaceAt(plus(corner, step / steps, side)));
    });
    return areaOf(equalArea(frameAmid(outline), outline));
  },

  circleArea(hull) {
    // Only circles about the projection's centre are true, so the centre moves to the circle's until they agree.
    let frame = frameAmid(hull);
    for (let pass = 1; ; pass++) {
      const { x, y, squaredRadius } = enclosingCircle(equalArea(frame, hull));
      if (pass === 8 || x * x + y * y < 1e-10 * squaredRadius) return Math.PI * squaredRadius;
      frame = frameAt(plus(plus(frame.centre, x, frame.east), y, frame.north));
    }
  },
};
