import { badArgument } from '../checks.js';
import { InputError } from '../errors.js';
import { describeAttribute, type NodeAttribute } from '../graph/attributes.js';
import { planDeviation } from '../partition/balance.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { type Partition, planOf } from '../partition/partition.js';
import { builtIn } from '../recipe.js';
import { partwiseScore, withTerms } from './by-part.js';
import { numberColumn, partSum, totalOf } from './columns.js';

/**
 * The number of edges between different parts. Fewer is more compact.
 *
 * @function
 */
export const cutEdgeCount = /* @__PURE__ */ withTerms(
  /* @__PURE__ */ builtIn(
    'cutEdgeCount',
    (partition: Partition): number => planOf('cutEdgeCount', partition).cutEdgeCount,
  ),
  'sum',
  () => ({ termOf: ({ boundary }) => boundary.length / 2 }),
);

/**
 * The largest `|population / ideal - 1|` of any part.
 *
 * @function
 */
export const populationDeviation = /* @__PURE__ */ builtIn(
  'populationDeviation',
  (partition: Partition): number => {
    return planDeviation(planOf('populationDeviation', partition));
  },
);

/**
 * The sum of a numeric node attribute over each part, by label.
 *
 * @function
 */
export const tally = /* @__PURE__ */ partwiseScore('tally', 'each', ({ base }, attribute: NodeAttribute) => ({
  termOf: partSum(base, numberColumn('tally', base, attribute, 'number')),
}));

function shareOfPart(
  where: string,
  base: BaseGraph,
  group: NodeAttribute,
  total: NodeAttribute,
): (part: Part) => number {
  const columns = [group, total].map((attribute) => numberColumn(where, base, attribute, 'amount'));
  const [members, everyone] = columns.map(totalOf);
  // Estimates may put a group above its total in some nodes, but not over the whole map, rounding apart.
  if (everyone === 0 || members > everyone * (1 + 1e-9)) {
    throw new InputError(
      `${where}: the group ${describeAttribute(group)} adds up to ${members} and the total ` +
        `${describeAttribute(total)} to ${everyone}. Name the group first, and then a total above 0 that includes it.`,
    );
  }
  const [membersIn, everyoneIn] = columns.map((column) => partSum(base, column));
  return (part) => (everyoneIn(part) > 0 ? membersIn(part) / everyoneIn(part) : 0);
}

/**
 * A group's share of each part, by label: the sum of the attribute `group` over that of `total`, as in
 * `groupShares(plan, 'BVAP', 'VAP')`. A part whose total is 0 has the share 0.
 *
 * @throws {@link InputError} if the whole map's total is 0, or less than the group.
 * @function
 */
export const groupShares = /* @__PURE__ */ partwiseScore(
  'groupShares',
  'each',
  ({ base }, group: NodeAttribute, total: NodeAttribute) => ({
    termOf: shareOfPart('groupShares', base, group, total),
  }),
);

/**
 * The number of parts in which a group's share, as {@link groupShares} gives it, is strictly above `threshold`.
 * The default threshold, 0.5, counts the parts in which the group is a majority.
 *
 * @function
 */
export const districtsAbove = /* @__PURE__ */ partwiseScore(
  'districtsAbove',
  'count',
  ({ base }, group: NodeAttribute, total: NodeAttribute, threshold: number = 0.5) => {
    const where = 'districtsAbove';
    if (!(typeof threshold === 'number' && threshold >= 0 && threshold <= 1)) {
      throw badArgument(where, 'threshold', 'a fraction from 0 to 1', threshold);
    }
    const shareOf = shareOfPart(where, base, group, total);
    return {
      termOf: (part) => +(shareOf(part) > threshold),
      marginOf: (part) => Math.abs(shareOf(part) - threshold),
    };
  },
);
