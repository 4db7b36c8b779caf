/** Finds where the nodes are, and puts them in a unit square with north at the top. */
import { show, showList, toNumber } from '../../checks.js';
import { InputError } from '../../errors.js';
import { checkDegrees } from '../../geo/polygons/rings.js';
import type { Point } from './geometry.js';
import { fitToSquare } from './projection.js';

/** Which attributes hold the coordinates, and what they measure. */
export interface CoordinateOptions {
  /**
   * The attribute that grows to the right. Give both `x` and `y`, or neither: then polygons in `geometry`,
   * `x`/`y`, `C_X`/`C_Y` and the census's `INTPTLON`/`INTPTLAT` (with or without a year, as in `INTPTLON10`) are
   * tried in that order.
   */
  x?: string;
  /** The attribute that grows upwards. */
  y?: string;
  /**
   * Whether the coordinates are longitude and latitude, which are then projected. By default,
   * the census's attributes are, and the graph's attribute `degrees` decides for polygons and `C_X`/`C_Y`.
   * Without that, polygons are in degrees if all their coordinates could be.
   */
  degrees?: boolean;
}

/** The attributes of one node. */
export type NodeAttributes = Readonly<Record<string, unknown>>;

const CENSUS_PAIRS = ['', '20', '10', '00'].map((year) => [`INTPTLON${year}`, `INTPTLAT${year}`]);
const USUAL_PAIRS = [['x', 'y'], ['C_X', 'C_Y'], ...CENSUS_PAIRS];

/** One point per node, in the unit square. `graphInDegrees` is what the graph says of its centroids. */
export function readPoints(
  where: string,
  nodes: readonly string[],
  attributes: readonly NodeAttributes[],
  options: CoordinateOptions,
  graphInDegrees: boolean | undefined,
): Point[] {
  const [xName, yName] = chooseNames(where, attributes, options);
  const read = (node: number, name: string): number => {
    const value = toNumber(attributes[node][name]);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${where}: the coordinate ${show(name)} of node ${show(nodes[node])} must be a finite number, ` +
        `but is ${show(attributes[node][name])}.`,
    );
  };
  const points = nodes.map((_key, node) => ({ x: read(node, xName), y: read(node, yName) }));
  const degrees =
    options.degrees ?? (xName === 'C_X' ? !!graphInDegrees : CENSUS_PAIRS.some(([name]) => name === xName));
  if (degrees) points.forEach(({ x, y }, node) => checkDegrees(`${where}: node ${show(nodes[node])}`, x, y));
  return points.map(fitToSquare(where, `the coordinates ${show(xName)} and ${show(yName)}`, points, degrees));
}

function chooseNames(
  where: string,
  attributes: readonly NodeAttributes[],
  { x, y }: CoordinateOptions,
): string[] {
  if ((x === undefined) !== (y === undefined)) {
    throw new InputError(`${where}: give both of the options x and y, or neither.`);
  }
  const named = x !== undefined && y !== undefined ? [x, y] : undefined;
  const exists = (name: string): boolean => attributes.some((record) => Object.hasOwn(record, name));
  const pair = (named ? [named] : USUAL_PAIRS).find((names) => names.every(exists));
  if (pair) return pair;
  const problem = named
    ? `no node has the attribute ${show(named.find((name) => !exists(name)))}.`
    : 'the nodes have no polygons in geometry, and no coordinates in x and y, C_X and C_Y, or INTPTLON and INTPTLAT. ' +
      'Name the attributes that hold them with the options x and y.';
  throw new InputError(
    `${where}: ${problem} The first node has ${showList(Object.keys(attributes[0]), 100)}.`,
  );
}
