/** Attributes as checked numbers, read once for each graph. */
import { show } from '../checks.js';
import { describeAttribute, type NodeAttribute } from '../graph/attributes.js';
import { readNumbers } from '../graph/numbers.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { remembered } from '../remembered.js';
import { partMemo } from './by-part.js';

/** What a column may hold: any finite numbers, or only those of at least 0. */
type Rule = 'number' | 'amount';

export function numberColumn(
  where: string,
  base: BaseGraph,
  attribute: NodeAttribute,
  rule: Rule,
): Float64Array {
  return base.memoOf(rule, attribute, () =>
    readNumbers(
      where,
      base.column(where, attribute),
      (node) => `${describeAttribute(attribute)} of node ${show(base.nodes[node])}`,
      rule === 'number',
    ),
  );
}

export function sumOver(members: Int32Array, column: Float64Array): number {
  let total = 0;
  for (let place = 0; place < members.length; place++) total += column[members[place]];
  return total;
}

/** The sum of a column, which must never change, over a part. */
export function partSum(base: BaseGraph, column: Float64Array): (part: Part) => number {
  const known = partMemo(base, column, ({ members }) => sumOver(members, column));
  return (part) => (part.sketch ? part.sketch.sumOf(column) : known(part));
}

const totals = /* @__PURE__ */ new WeakMap<Float64Array, number>();

/** The sum of a whole column. */
export function totalOf(column: Float64Array): number {
  return remembered(totals, column, () => column.reduce((total, value) => total + value, 0));
}
