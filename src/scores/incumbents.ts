import { show, toNumber } from '../checks.js';
import { InputError } from '../errors.js';
import { describeAttribute, isBlank, type NodeAttribute } from '../graph/attributes.js';
import { partwiseScore } from './by-part.js';
import { partSum } from './columns.js';

/**
 * The number of incumbents who must run against another: all those in parts with more incumbents than seats.
 * The attribute says how many live in a node. `true` counts 1, and `false` or a blank 0.
 *
 * @function
 */
export const pairedIncumbents = /* @__PURE__ */ partwiseScore(
  'pairedIncumbents',
  'sum',
  ({ base }, attribute: NodeAttribute) => {
    const where = 'pairedIncumbents';
    const homes = base.memoOf('incumbents', attribute, () =>
      Float64Array.from(base.column(where, attribute), (value, node) => {
        const count = isBlank(value) ? 0 : typeof value === 'boolean' ? Number(value) : toNumber(value);
        if (Number.isInteger(count) && count >= 0) return count;
        throw new InputError(
          `${where}: ${describeAttribute(attribute)} of node ${show(base.nodes[node])} is ${show(value)}. ` +
            'Give the number of incumbents who live there, or pass a function of the node that does.',
        );
      }),
    );
    const countIn = partSum(base, homes);
    return { termOf: (part, seats) => (countIn(part) > Math.max(1, seats) ? countIn(part) : 0) };
  },
);
