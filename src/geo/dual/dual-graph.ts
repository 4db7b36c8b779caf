import { UndirectedGraph } from 'graphology';
import type { Attributes } from 'graphology-types';
import { badArgument, checkChoice, checkOptions } from '../../checks.js';
import { components } from '../../graph/components.js';
import { massOf } from './area.js';
import { BorderFinder } from './borders.js';
import { type Features, type MapNodes, readNodes } from '../polygons/features.js';
import { Outlines } from '../polygons/outlines.js';
import { Pairs } from './pairs.js';
import { EARTH, PLANE, wholeTurns } from '../polygons/surface.js';
import { chooseTolerance } from './tolerance.js';

/** The options of {@link dualGraph}. */
export interface DualGraphOptions {
  /**
   * `'rook'`, the default, joins nodes that share a stretch of border. `'queen'` also joins those that meet
   * only at a point. Both join nodes that overlap.
   */
  adjacency?: 'rook' | 'queen';
  /**
   * The property whose values key the nodes, each once. `'id'` falls back to the feature's own `id`. By default the
   * keys are positions: `"0"`, `"1"`, ….
   */
  id?: string;
  /**
   * Whether coordinates are longitude and latitude. The default is the collection's member `degrees`, which
   * `readMap` sets. Failing that, they are unless the member `crs` names a projection or a point lies off the globe.
   */
  degrees?: boolean;
  /**
   * Outlines this close count as touching: in metres for degrees, and otherwise in the map's own units. A border
   * up to twice as long counts as a point, unless both nodes have the very same side. The default allows for
   * rounding: 1.5 in the last decimal that the coordinates use, or 1e-10 of the largest coordinate if that is
   * more. It never exceeds a thousandth of a typical side; decimals too coarse for that are taken as exact.
   */
  tolerance?: number;
}

const WHERE = 'dualGraph';

/**
 * The graph with a node for each polygon or multipolygon, and an edge for each pair of neighbours. Neighbours
 * need not have vertices in common. Rings may wind either way, repeat points, be left open or cross themselves.
 *
 * - Nodes get the feature's properties, its `geometry` (not a copy), `area`, the centroid `C_X` and `C_Y`,
 *   `boundary_perim` (the length of outline that faces no node) and `boundary_node` (whether there is any).
 *   A property with one of these names and another value moves to `original_area` and so on.
 * - Edges get `shared_perim`, which is 0 where nodes meet at a point.
 * - The graph gets `degrees`, any `crs`, `tolerance`, `overlaps` (pairs of keys) and `islands` (the keys outside its
 *   largest component; see {@link connectIslands}).
 *
 * Degrees are measured in metres and square metres on the WGS 84 ellipsoid, and projected coordinates in their
 * own units. Centroids are in the map's coordinates.
 *
 * @throws `InputError` if a feature has no polygon or a bad coordinate, or if an id is missing or repeated.
 */
export function dualGraph(features: Features, options: DualGraphOptions = {}): UndirectedGraph {
  checkDualGraphOptions(WHERE, options);
  return graphOfNodes(readNodes(WHERE, features, options.id, options.degrees), options);
}

/** The dual graph of checked features, by checked options. */
export function graphOfNodes(map: MapNodes, options: DualGraphOptions): UndirectedGraph {
  const { keys, degrees } = map;
  const surface = degrees ? EARTH : PLANE;
  const outlines = new Outlines(map.shapes);
  const tolerance = chooseTolerance(outlines, surface, options.tolerance);
  const finder = new BorderFinder(outlines, surface, tolerance);

  const graph = new UndirectedGraph({ allowSelfLoops: false });
  const pairs = new Pairs(keys.length);
  keys.forEach((key, node) => {
    const { contacts, outer, tangled } = finder.bordersOf(node);
    const { area, x, y } = massOf(outlines, node, tangled, surface);
    const { properties, geometry } = map.features[node];
    const onBoundary = outer > 2 * tolerance;
    const measured = {
      geometry,
      area,
      boundary_node: onBoundary,
      boundary_perim: onBoundary ? outer : 0,
      C_X: degrees ? x - wholeTurns(map.pastAntimeridian ? x - 180 : x) : x,
      C_Y: y,
    };
    graph.addNode(key, mergeAttributes(properties ?? {}, measured));
    for (const [other, contact] of contacts) pairs.add(node, other, contact);
  });

  const overlapping: [string, string][] = [];
  const [sources, targets] = [new Int32Array(pairs.count), new Int32Array(pairs.count)];
  pairs.forEach((source, target, { length, exact, overlaps }) => {
    const isBorder = exact || overlaps || length / 2 > 2 * tolerance;
    if (!isBorder && options.adjacency !== 'queen') return;
    sources[graph.size] = source;
    targets[graph.size] = target;
    graph.addEdgeWithKey(graph.size, keys[source], keys[target], { shared_perim: isBorder ? length / 2 : 0 });
    if (overlaps) overlapping.push([keys[source], keys[target]]);
  });
  const islands = components({ size: keys.length, sources: sources.subarray(0, graph.size), targets })
    .slice(1)
    .flatMap((piece) => piece.map((node) => keys[node]));
  graph.replaceAttributes({ degrees, tolerance, overlaps: overlapping, islands });
  if (map.crs) graph.setAttribute('crs', map.crs);
  return graph;
}

/** Throws unless the options are those of {@link dualGraph}. */
export function checkDualGraphOptions(where: string, options: DualGraphOptions): void {
  checkOptions(where, options, ['adjacency', 'id', 'degrees', 'tolerance']);
  const { adjacency = 'rook', id = '', degrees = false, tolerance = 0 } = options;
  checkChoice(where, 'adjacency', adjacency, ['rook', 'queen']);
  checkChoice(where, 'degrees', degrees, [true, false]);
  if (typeof id !== 'string') throw badArgument(where, 'id', 'the name of a property', id);
  if (!Number.isFinite(tolerance) || tolerance < 0) {
    throw badArgument(where, 'tolerance', 'a finite number of at least 0', tolerance);
  }
}

/** The properties and the measurements together. A property in the way is kept under a longer name. */
function mergeAttributes(properties: Attributes, measured: Attributes): Attributes {
  // In V8 a literal that starts with a spread and then grows gets a layout of its own, at three times the memory.
  const merged: Attributes = { __proto__: Object.prototype, ...properties, ...measured };
  for (const name of Object.keys(measured)) {
    if (!Object.hasOwn(properties, name) || properties[name] === measured[name]) continue;
    let free = name;
    while (Object.hasOwn(merged, free)) free = `original_${free}`;
    merged[free] = properties[name];
  }
  return merged;
}
