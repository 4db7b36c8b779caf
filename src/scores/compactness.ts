import { show } from '../checks.js';
import { InputError } from '../errors.js';
import { minimumDegree } from '../linalg/minimum-degree.js';
import { logTreeCount } from '../linalg/tree-count.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { partMemo, partwiseScore } from './by-part.js';

/** About 1.2 GB, and some minutes of work. */
const FACTOR_BUDGET = { entries: 1e8, work: 3e11 };

function logTreesOfPart(base: BaseGraph, { members }: Part): number {
  if (members.length === 1) return 0;
  if (!base.workbench.isConnected(members)) return -Infinity;
  const { compact } = base.workbench.merge(members, new Int32Array(0));
  const supernodes = minimumDegree(compact, FACTOR_BUDGET);
  if (!supernodes) {
    throw new InputError(
      `logSpanningTrees: the part that holds node ${show(base.nodes[members[0]])} is too large and too densely ` +
        'joined to count its trees. Use more parts, or cutEdgeCount.',
    );
  }
  return logTreeCount(compact, supernodes);
}

/**
 * The natural logarithm of the product of the parts' numbers of spanning trees. More is more compact.
 * It is `-Infinity` if a part is disconnected.
 *
 * @function
 */
export const logSpanningTrees = /* @__PURE__ */ partwiseScore('logSpanningTrees', 'sum', ({ base }) => ({
  termOf: partMemo(base, logTreesOfPart, (part) => logTreesOfPart(base, part)),
}));
