/** The union of polygons. Those that overlap go to `polyclip-ts`, whose arithmetic is exact but slow. */
import type { MultiPolygon, Polygon } from 'geojson';
import type { AbstractGraph } from 'graphology-types';
import { type Geom, intersection, union, xor } from 'polyclip-ts';
import { show } from '../../checks.js';
import { readNodes } from './features.js';
import { readShape, type Shape } from './rings.js';
import { joinTiles } from './tiling.js';

type Polygons = ReturnType<typeof union>;

const WORLD: Geom = [
  [
    [-180, -90],
    [180, -90],
    [180, 90],
    [-180, 90],
  ],
];

/** The polygons of a graph's nodes. */
export interface NodeShapes {
  readonly degrees: boolean;
  /** The union of some nodes, given by their places in the graph's order. */
  unionOf(nodes: readonly number[]): Polygon | MultiPolygon;
}

/** Checks the `geometry` of every node. */
export function readNodeShapes(where: string, graph: AbstractGraph, crs: unknown): NodeShapes {
  const features = graph.mapNodes((node, { geometry }) => {
    const coordinates = readShape(`${where}: node ${show(node)}`, geometry);
    return { geometry: { type: 'MultiPolygon', coordinates } };
  });
  const { shapes, degrees } = readNodes(where, { features, crs, degrees: graph.getAttribute('degrees') });
  return {
    degrees,
    unionOf: (nodes) =>
      dissolve(
        nodes.flatMap((node) => shapes[node]),
        degrees,
      ),
  };
}

/** The ground that any of the polygons covers, wound by RFC 7946. In degrees, it is cut at the antimeridian. */
function dissolve(shape: Shape, degrees: boolean): Polygon | MultiPolygon {
  const tiled = joinTiles(shape) as Polygons | undefined;
  const coordinates =
    tiled && (!degrees || tiled.every(isInWorld))
      ? tiled
      : clipTogether(tiled ?? (shape as Polygons), degrees);
  return coordinates.length === 1
    ? { type: 'Polygon', coordinates: coordinates[0] }
    : { type: 'MultiPolygon', coordinates };
}

function clipTogether(shape: Polygons, degrees: boolean): Polygons {
  const pieces = shape.flatMap((rings) => {
    // Files do not always list the outer ring first.
    const polygons = rings.length > 1 ? xor([rings[0]], ...rings.slice(1).map((ring) => [ring])) : [rings];
    return degrees ? polygons.flatMap(cutAtAntimeridian) : polygons;
  });
  return union(pieces);
}

function isInWorld([outer]: Polygons[number]): boolean {
  return outer.every(([x]) => Math.abs(x) <= 180);
}

function cutAtAntimeridian(rings: Polygons[number]): Polygons {
  if (isInWorld(rings)) return [rings];
  return [-360, 0, 360].flatMap((turn) =>
    intersection(
      WORLD,
      rings.map((ring) => ring.map(([x, y]): [number, number] => [x + turn, y])),
    ),
  );
}
