/** Measures parts from their nodes' `geometry`, which is read once for each graph. */
import type { Geometry } from 'geojson';
import { show } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { BaseGraph } from '../../partition/base-graph.js';
import type { Part } from '../../partition/part.js';
import { graphOfNodes } from '../dual/dual-graph.js';
import { type MapNodes, readNodes } from '../polygons/features.js';
import { FLAT, GLOBE, type Space } from './space.js';

/** The measures of a part. Those that cost more are made when asked for. */
export interface PartShape {
  readonly area: number;
  readonly perimeter: number;
  hullArea(): number;
  circleArea(): number;
}

/** Measures a part, in time that depends on its own size alone. */
export type ShapeMeasure = (where: string, part: Part) => PartShape;

interface NodeShape {
  readonly area: number;
  /** The length of outline that faces no node. */
  readonly outer: number;
  readonly borders: { neighbour: number; length: number }[];
}

/** Borders are found anew: the graph's own edges may have been changed, and its measures be in any units. */
function measureNodes(base: BaseGraph, map: MapNodes): NodeShape[] {
  const stated = base.graph.getAttribute('tolerance');
  const dual = graphOfNodes(map, { tolerance: Number.isFinite(stated) && stated >= 0 ? stated : undefined });
  const nodes = map.keys.map((key): NodeShape => {
    const { area, boundary_perim: outer } = dual.getNodeAttributes(key);
    return { area, outer, borders: [] };
  });
  dual.forEachEdge((_edge, { shared_perim: length }, source, target) => {
    const [one, other] = [source, target].map((key) => base.topology.indexOf.get(key) as number);
    nodes[one].borders.push({ neighbour: other, length });
    nodes[other].borders.push({ neighbour: one, length });
  });
  return nodes;
}

function measureIn<P>(space: Space<P>, base: BaseGraph, map: MapNodes): ShapeMeasure {
  const nodes = measureNodes(base, map);
  // Where a node has no hull, all its points stand for it.
  const hulls = map.shapes.map((shape) => {
    const points = shape.flat().flatMap(space.pointsOf);
    return space.hullOf(points) ?? points;
  });
  // Marks the nodes of the part at hand; all zero between calls.
  const inside = new Uint8Array(nodes.length);

  return (where, { members }) => {
    const refuse = (problem: string): never => {
      throw new InputError(`${where}: the part that holds node ${show(base.nodes[members[0]])} ${problem}`);
    };
    let area = 0;
    let perimeter = 0;
    // Only the nodes on a part's outline can touch its hull.
    const rim: number[] = [];
    for (const node of members) inside[node] = 1;
    for (const node of members) {
      let exposed = nodes[node].outer;
      for (const { neighbour, length } of nodes[node].borders) if (!inside[neighbour]) exposed += length;
      if (exposed > 0) rim.push(node);
      area += nodes[node].area;
      perimeter += exposed;
    }
    for (const node of members) inside[node] = 0;
    if (!(area > 0 && perimeter > 0)) refuse('has no area or no outline. Check the "geometry" of its nodes.');

    const hull = (): P[] => {
      const points: P[] = [];
      for (const node of rim) for (const point of hulls[node]) points.push(point);
      return (
        space.hullOf(points) ??
        refuse(
          'reaches round half the globe. If the map is not in degrees, set the graph attribute "degrees" to false.',
        )
      );
    };
    return {
      area,
      perimeter,
      hullArea: () => space.hullArea(hull()),
      circleArea: () => space.circleArea(hull()),
    };
  };
}

/** How the parts of a graph are measured. */
export function shapeMeasureOf(where: string, base: BaseGraph): ShapeMeasure {
  return base.memo(shapeMeasureOf, () => {
    const features = base
      .column(where, 'geometry')
      .map((geometry, node) => ({ id: base.nodes[node], geometry: geometry as Geometry }));
    const map = readNodes(where, { features, degrees: base.graph.getAttribute('degrees') }, 'id');
    return map.degrees ? measureIn(GLOBE, base, map) : measureIn(FLAT, base, map);
  });
}
