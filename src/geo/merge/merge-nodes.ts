/** A graph of blocks as one of precincts or counties. */
import { UndirectedGraph } from 'graphology';
import type { AbstractGraph, Attributes } from 'graphology-types';
import { badArgument, checkChoice, checkOptions, show, showList } from '../../checks.js';
import { InputError } from '../../errors.js';
import { checkAttribute } from '../../graph/attributes.js';
import { type CompactGraph, compactGraph, findEdge } from '../../graph/compact.js';
import { components } from '../../graph/components.js';
import { forgiveRounding } from '../../graph/numbers.js';
import { mergeEdgeValues, readTopology } from '../../graph/topology.js';
import { readNodeShapes } from '../polygons/dissolve.js';
import {
  checkOnePiece,
  columnOf,
  type Grouping,
  type Groups,
  readRegions,
  separatePieces,
  type Table,
} from './grouping.js';
import { hasNumbers, mergeNodeColumns, sumByGroup } from './node-columns.js';

/** The options of {@link mergeNodes}. */
export interface MergeOptions {
  /**
   * The attributes of nodes or edges to add up, such as people and votes. They must be named, since nothing in a
   * column of numbers tells a count from a code or a median.
   */
  sum: readonly string[];
  /**
   * What to do with a region that is not connected. `'separate'` makes a node of each piece, with `#1`, `#2` and so on
   * after the region's key, from the piece with most nodes down. `'together'` makes one node, so a connected plan may
   * not be connected once it is carried down. Left out, such a region is an error.
   */
  pieces?: 'separate' | 'together';
  /** `false` leaves the polygons out, which saves most of the time. */
  geometry?: boolean;
}

const WHERE = 'mergeNodes';

/**
 * A new graph with a node for each region, such as a precinct or county, and an edge between regions that have one.
 * Its keys are the regions' names, joined by hyphens if `by` gives several. `planCarrier` carries plans between the two.
 *
 * - `area`, `boundary_perim`, `shared_perim` and the attributes in `sum` are added up.
 * - `geometry` is the union of the polygons. Positions such as `C_X` and `C_Y` are means, weighted by any `area`.
 * - Any other node attribute is kept if it is the same throughout each region, and else left out.
 * - Nodes get `merged_nodes`, the keys that they stand for, and edges `merged_edges`, the number that they stand for.
 *
 * @throws `InputError` if a node is in no region, a number to add up is missing, or a region is in several pieces
 * and `pieces` does not say what to do.
 */
export function mergeNodes(graph: AbstractGraph, by: Grouping, options: MergeOptions): UndirectedGraph {
  const table: Table = { ...readTopology(WHERE, graph), rows: graph.mapNodes((_node, row) => row) };
  if (table.nodes.length === 0) throw new InputError(`${WHERE}: the graph has no nodes. Add some first.`);
  const names = new Set<string>();
  for (const row of table.rows) for (const name in row) names.add(name);
  const edgeRows = graph.mapEdges((_edge, row) => row);
  const { sum, pieces, geometry = true } = checkMergeOptions(options ?? {}, table, names);
  const edgeSums = sum.filter((name) => edgeRows.some((row) => Object.hasOwn(row, name)));
  for (const name of sum) if (!edgeSums.includes(name)) checkAttribute(WHERE, 'node', table.rows, name);
  if (hasNumbers(columnOf(edgeRows, 'shared_perim'))) edgeSums.push('shared_perim');

  let groups = readRegions(WHERE, table, by);
  if (pieces === undefined) checkOnePiece(WHERE, table, groups);
  if (pieces === 'separate') groups = separatePieces(WHERE, table, groups);
  const { keys, members } = groups;
  const reserved = keys.find((key) => key in Object.prototype);
  if (reserved)
    throw new InputError(`${WHERE}: graphology cannot use the key ${show(reserved)}. Rename that region.`);

  const hasPolygons = table.rows.some((row) => /Polygon$|^GeometryCollection$/.test(row.geometry?.type));
  if (hasPolygons) names.delete('geometry');
  const degrees = graph.getAttribute('degrees') === true;
  const nodeColumns = mergeNodeColumns(WHERE, table, groups, { names, sum, degrees });
  const { compact, edgeColumns } = mergeEdges(table, groups, edgeRows, edgeSums);
  if (hasPolygons && geometry) {
    nodeColumns.set('geometry', members.map(readNodeShapes(WHERE, graph, graph.getAttribute('crs')).unionOf));
  }
  nodeColumns.set(
    'merged_nodes',
    members.map((nodes) => nodes.map((node) => table.nodes[node])),
  );

  const merged = new UndirectedGraph({ allowSelfLoops: false });
  keys.forEach((key, group) => merged.addNode(key, rowOf(nodeColumns, group)));
  compact.sources.forEach((source, edge) =>
    merged.addEdgeWithKey(edge, keys[source], keys[compact.targets[edge]], rowOf(edgeColumns, edge)),
  );
  merged.replaceAttributes(mergeGraphAttributes(graph.getAttributes(), table, groups, compact));
  return merged;
}

function checkMergeOptions(options: MergeOptions, { rows }: Table, names: Set<string>): MergeOptions {
  checkOptions(WHERE, options, ['sum', 'pieces', 'geometry']);
  const { sum, pieces, geometry = true } = options;
  if (pieces !== undefined) checkChoice(WHERE, 'pieces', pieces, ['separate', 'together']);
  checkChoice(WHERE, 'geometry', geometry, [true, false]);
  if (Array.isArray(sum) && sum.every((name) => typeof name === 'string')) return options;
  if (sum !== undefined)
    throw badArgument(WHERE, 'sum', 'a list of attribute names, such as ["TOTPOP"]', sum);
  const numeric = [...names].filter((name) => hasNumbers(columnOf(rows.slice(0, 100), name)));
  throw new InputError(
    `${WHERE}: name the counts to add up, as in { sum: ["TOTPOP"] }, or pass { sum: [] }. Leave out codes, shares ` +
      `and medians. The attributes with numbers are: ${showList(numeric, 100)}.`,
  );
}

/** The graph of the groups, and the sums of the named attributes over the edges behind each of its own. */
function mergeEdges(
  table: Table,
  { keys, groupOf }: Groups,
  edgeRows: readonly Attributes[],
  names: readonly string[],
): { compact: CompactGraph; edgeColumns: Map<string, Float64Array> } {
  const [tails, heads] = [table.compact.sources, table.compact.targets].map((ends) =>
    ends.map((node) => groupOf[node]),
  );
  const compact = compactGraph(keys.length, tails, heads);
  const edgeOf = tails.map((tail, edge) =>
    tail === heads[edge] ? -1 : findEdge(compact, tail, heads[edge]),
  );
  const add = (column: Float64Array): Float64Array => sumByGroup(column, edgeOf, compact.sources.length);
  const edgeColumns = new Map([['merged_edges', add(new Float64Array(edgeOf.length).fill(1))]]);
  for (const name of new Set(names)) {
    edgeColumns.set(
      name,
      add(mergeEdgeValues(WHERE, table, forgiveRounding(columnOf(edgeRows, name)), show(name))),
    );
  }
  return { compact, edgeColumns };
}

function rowOf(columns: ReadonlyMap<string, ArrayLike<unknown>>, place: number): Attributes {
  const cells = Array.from(columns, ([name, column]) => [name, column[place]]);
  return Object.fromEntries(cells.filter(([, value]) => value !== undefined));
}

/** The graph's attributes, with the lists of nodes that `dualGraph` leaves there made for the new nodes. */
function mergeGraphAttributes(
  attributes: Attributes,
  { indexOf }: Table,
  { keys, groupOf }: Groups,
  compact: CompactGraph,
): Attributes {
  const merged = { ...attributes };
  if (Array.isArray(merged.islands)) {
    merged.islands = components(compact)
      .slice(1)
      .flat()
      .map((group) => keys[group]);
  }
  if (Array.isArray(merged.overlaps)) {
    // A pair may name a node that was dropped since.
    const pairs = (merged.overlaps as string[][]).filter((pair) => pair.every((key) => indexOf.has(key)));
    const [tails, heads] = [0, 1].map((end) =>
      pairs.map((pair) => groupOf[indexOf.get(pair[end]) as number]),
    );
    const { sources, targets } = compactGraph(keys.length, tails, heads);
    merged.overlaps = Array.from(sources, (source, pair) => [keys[source], keys[targets[pair]]]);
  }
  return merged;
}
