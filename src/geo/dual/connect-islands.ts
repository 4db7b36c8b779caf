import { connectedComponents } from 'graphology-components';
import type { AbstractGraph, Attributes } from 'graphology-types';
import { show, showList, toNumber } from '../../checks.js';
import { InputError } from '../../errors.js';
import { checkGraph } from '../../graph/topology.js';
import { nearestLinks, type Traces } from './nearest-links.js';
import { RUN_LENGTH } from '../polygons/outlines.js';
import { checkDegrees, isCoordinate, readShape, type Ring } from '../polygons/rings.js';
import { cosine, sine } from '../polygons/surface.js';

const WHERE = 'connectIslands';
const POLYGON_TYPES = ['Polygon', 'MultiPolygon', 'GeometryCollection'];
const CENSUS_PAIRS = ['', '20', '10', '00'].map((year) => [`INTPTLON${year}`, `INTPTLAT${year}`]);
const PAIRS = [['C_X', 'C_Y'], ['x', 'y'], ...CENSUS_PAIRS];

/**
 * Makes a graph connected, by joining its components at their nearest nodes with the fewest and shortest edges
 * (a minimum spanning tree of the components). **Changes the graph**: each new edge has a `shared_perim` of 0,
 * and the graph attribute `islands`, if there is one, is emptied.
 *
 * Distance is between outlines for nodes with a polygon in `geometry`. Other nodes are placed by `C_X` and `C_Y`,
 * `x` and `y`, or the census's `INTPTLON` and `INTPTLAT`, whichever all of them have first. It is measured on the
 * globe if the graph attribute `degrees` is true or, without that, if the census's attributes are used.
 *
 * @returns The new edges, each as the keys of its two nodes; none if the graph was connected.
 * @throws `InputError` if a node has no position. The graph is then unchanged.
 */
export function connectIslands(graph: AbstractGraph): [string, string][] {
  checkGraph(WHERE, graph);
  const nodes = graph.nodes();
  // These follow edges in both directions. Each starts with its first node in the graph's order.
  const pieces = connectedComponents(graph);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const parents = new Int32Array(nodes.length);
  for (const piece of pieces) {
    for (const node of piece) parents[places.get(node) as number] = places.get(piece[0]) as number;
  }
  const links = pieces.length > 1 ? nearestLinks(readTraces(graph, nodes, pieces), parents) : [];
  const added = links.map(([from, to]): [string, string] => [nodes[from], nodes[to]]);
  for (const [from, to] of added) {
    if (graph.type === 'directed') graph.addDirectedEdge(from, to, { shared_perim: 0 });
    else graph.addUndirectedEdge(from, to, { shared_perim: 0 });
  }
  if (Array.isArray(graph.getAttribute('islands'))) graph.setAttribute('islands', []);
  return added;
}

function hasPolygon({ geometry }: Attributes): boolean {
  return POLYGON_TYPES.includes(geometry?.type);
}

function readTraces(graph: AbstractGraph, nodes: readonly string[], pieces: readonly string[][]): Traces {
  const rows = nodes.map((node) => graph.getNodeAttributes(node));
  const pair = choosePair(nodes, rows, pieces);
  const degrees = (graph.getAttribute('degrees') ?? CENSUS_PAIRS.includes(pair)) === true;
  const lines: Ring[] = [];
  const owners: number[] = [];
  const firstTrace = [0];
  rows.forEach((row, node) => {
    const subject = `${WHERE}: node ${show(nodes[node])}`;
    const shape = hasPolygon(row)
      ? readShape(subject, row.geometry)
      : [[[pair.map((name) => toNumber(row[name]))]]];
    for (const rings of shape) {
      for (const line of rings) {
        if (degrees) for (const point of line) checkDegrees(subject, point[0], point[1]);
        firstTrace.push(firstTrace[lines.length] + Math.max(1, Math.ceil((line.length - 1) / RUN_LENGTH)));
        lines.push(line);
        owners.push(node);
      }
    }
  });
  const lineOf = new Int32Array(firstTrace[lines.length]);
  for (let line = 0; line < lines.length; line++) lineOf.fill(line, firstTrace[line], firstTrace[line + 1]);
  return {
    nodes: lineOf.map((line) => owners[line]),
    pointsOf(trace) {
      const line = lines[lineOf[trace]];
      const start = RUN_LENGTH * (trace - firstTrace[lineOf[trace]]);
      const points: number[] = [];
      for (let place = start; place <= start + RUN_LENGTH && place < line.length; place++) {
        const x = line[place][0];
        const y = line[place][1];
        // Chords of a sphere rank distances as arcs do, and know no antimeridian.
        if (degrees) points.push(cosine(y) * cosine(x), cosine(y) * sine(x), sine(y));
        else points.push(x, y, 0);
      }
      return points;
    },
  };
}

/** The first pair of attributes that places every node without a polygon. */
function choosePair(
  nodes: readonly string[],
  rows: readonly Attributes[],
  pieces: readonly string[][],
): string[] {
  const unplaced = PAIRS.map((pair) =>
    nodes.filter(
      (_key, node) =>
        !hasPolygon(rows[node]) && !pair.every((name) => isCoordinate(toNumber(rows[node][name]))),
    ),
  );
  const fewest = unplaced.reduce((one, other) => (other.length < one.length ? other : one));
  if (fewest.length === 0) return PAIRS[unplaced.indexOf(fewest)];
  const islands = [...pieces]
    .sort((one, other) => other.length - one.length)
    .slice(1)
    .flat();
  throw new InputError(
    `${WHERE}: these nodes have no position: ${showList(fewest)}. Give each a polygon in geometry, or numbers ` +
      'in C_X and C_Y or in x and y; or add the edges yourself with graph.addEdge. ' +
      `The graph has ${pieces.length} components, and the islands outside the largest are ${showList(islands)}.`,
  );
}
