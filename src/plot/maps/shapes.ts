/** Reads the nodes' GeoJSON polygons. */
import type { Geometry } from 'geojson';
import { show } from '../../checks.js';
import { readShape, unwrapShape } from '../../geo/polygons/rings.js';
import type { NodeAttributes } from './coordinates.js';
import { boxAround, cornersOf, type Box, type Point } from './geometry.js';
import { fitToSquare } from './projection.js';

/** One polygon of a node, in the unit square. Each ring holds x and y in turn, and may wind either way. */
export interface Shape {
  node: number;
  rings: Float64Array[];
  box: Box;
}

/** Whether a node's `geometry` is or includes a GeoJSON Polygon or MultiPolygon. */
export function hasPolygons(attributes: NodeAttributes): boolean {
  const geometry = attributes.geometry as Geometry | null | undefined;
  const members = geometry?.type === 'GeometryCollection' ? [geometry.geometries].flat() : [geometry];
  return members.some((member) => member?.type === 'Polygon' || member?.type === 'MultiPolygon');
}

/** All polygons, in the order of the nodes. Without `degrees`, coordinates that could be degrees are taken to be. */
export function readShapes(
  where: string,
  nodes: readonly string[],
  attributes: readonly NodeAttributes[],
  degrees: boolean | undefined,
): Shape[] {
  const subject = (node: number): string => `${where}: node ${show(nodes[node])}`;
  const given = attributes.map(({ geometry }, node) => readShape(subject(node), geometry as Geometry));
  degrees ??= given.flat(2).every((ring) => ring.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90));
  const polygons = given.flatMap((shape, node) =>
    (degrees ? unwrapShape(subject(node), shape) : shape).map((rings) => ({ node, rings })),
  );
  const extremes = polygons.flatMap(({ rings }) =>
    cornersOf(boxAround(rings[0].map(([x, y]) => ({ x, y })))),
  );
  const project = fitToSquare(where, 'the polygons', extremes, degrees);
  return polygons.map(({ node, rings }) => {
    const projected = rings.map((ring) => ring.map(([x, y]) => project({ x, y })));
    return shapeOf(node, projected);
  });
}

/** The shape with these rings, of which the first is the outer one. */
export function shapeOf(node: number, rings: readonly (readonly Point[])[]): Shape {
  return { node, rings: rings.map(pack), box: boxAround(rings[0]) };
}

function pack(ring: readonly Point[]): Float64Array {
  const packed = new Float64Array(2 * ring.length);
  ring.forEach(({ x, y }, index) => {
    packed[2 * index] = x;
    packed[2 * index + 1] = y;
  });
  return packed;
}
