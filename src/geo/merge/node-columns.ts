/** What becomes of the nodes' attributes when they are merged. */
import { show, toNumber } from '../../checks.js';
import { attributeOf, isBlank } from '../../graph/attributes.js';
import { forgiveRounding, readNumbers } from '../../graph/numbers.js';
import { wholeTurns } from '../polygons/surface.js';
import { columnOf, type Groups, type Table } from './grouping.js';

/** The attributes by which pictures and `connectIslands` place a node. */
const POSITION = /^(?:[xy]|C_[XY]|INTPTL(?:ON|AT)(?:[012]0)?)$/;

/** The sum of a column over each of `count` groups. A place in the group -1 is left out. */
export function sumByGroup(column: Float64Array, groupOf: Int32Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let place = 0; place < column.length; place++) {
    if (groupOf[place] >= 0) sums[groupOf[place]] += column[place];
  }
  return sums;
}

/** Weighted means, or plain ones where the weights are all 0. Longitudes go the short way round. */
function meansOf(values: number[], weights: Float64Array, groups: Groups, isLongitude: boolean): number[] {
  const middle = values.some((value) => value > 180.001) ? 180 : 0;
  const wrap = (value: number, near: number): number =>
    isLongitude ? value - wholeTurns(value - near) : value;
  return groups.members.map((nodes) => {
    const isWeighed = nodes.some((node) => weights[node] > 0);
    const origin = values[nodes[0]];
    let [moment, mass] = [0, 0];
    for (const node of nodes) {
      const weight = isWeighed ? weights[node] : 1;
      moment += weight * wrap(values[node] - origin, 0);
      mass += weight;
    }
    return wrap(origin + moment / mass, middle);
  });
}

function isSameValue(one: unknown, other: unknown): boolean {
  if (one === other || (isBlank(one) && isBlank(other))) return true;
  // Python's tuples arrive as arrays, which are equal only by content.
  return Array.isArray(one) && JSON.stringify(one) === JSON.stringify(other);
}

/** Each group's value, if no group has two. Keeping it for some alone would put the others in no county. */
function commonValues({ rows }: Table, { members }: Groups, name: string): unknown[] | undefined {
  const firsts = members.map(([node]) => attributeOf(rows[node], name));
  const isCommon = members.every((nodes, group) =>
    nodes.every((node) => isSameValue(attributeOf(rows[node], name), firsts[group])),
  );
  return isCommon ? firsts : undefined;
}

/** Whether some value starts like a number, so that the column is no name that happens to be called `area`. */
export function hasNumbers(values: readonly unknown[]): boolean {
  return values.some((value) => Number.isFinite(parseFloat(String(value))));
}

/** The columns `area` and `boundary_perim`, where the graph has them, read as `polsbyPopper` reads them. */
function readMeasures(where: string, table: Table): Map<string, Float64Array> {
  const measures = new Map<string, Float64Array>();
  for (const name of ['area', 'boundary_perim']) {
    const values = columnOf(table.rows, name);
    if (!hasNumbers(values)) continue;
    const isInland = (node: number): boolean =>
      name === 'boundary_perim' && isBlank(values[node]) && table.rows[node].boundary_node !== true;
    const filled = forgiveRounding(values.map((value, node) => (isInland(node) ? 0 : value)));
    measures.set(name, readNumbers(where, filled, describeCell(table, name)));
  }
  return measures;
}

function describeCell({ nodes }: Table, name: string): (node: number) => string {
  return (node) => `${show(name)} of node ${show(nodes[node])}`;
}

/** The value of each group, for each of the attributes `names` that has one. */
export function mergeNodeColumns(
  where: string,
  table: Table,
  groups: Groups,
  { names, sum, degrees }: { names: Iterable<string>; sum: readonly string[]; degrees: boolean },
): Map<string, ArrayLike<unknown>> {
  const { rows } = table;
  const measures = readMeasures(where, table);
  const merge = (name: string): ArrayLike<unknown> | undefined => {
    if (measures.has(name) || sum.includes(name)) {
      const column =
        measures.get(name) ?? readNumbers(where, columnOf(rows, name), describeCell(table, name), true);
      return sumByGroup(column, groups.groupOf, groups.keys.length);
    }
    if (name === 'boundary_node' && rows.some((row) => row[name] === true)) {
      return groups.members.map((nodes) => nodes.some((node) => rows[node][name] === true));
    }
    const positions = POSITION.test(name) && columnOf(rows, name).map(toNumber);
    if (positions && positions.every(Number.isFinite)) {
      const isLongitude = name.startsWith('INTPTLON') || (degrees && /x$/i.test(name));
      return meansOf(positions, measures.get('area') ?? new Float64Array(rows.length), groups, isLongitude);
    }
    return commonValues(table, groups, name);
  };
  const columns = new Map<string, ArrayLike<unknown>>();
  for (const name of names) {
    const column = merge(name);
    if (column) columns.set(name, column);
  }
  return columns;
}
