/** What the samplers that draw uniform or weighted trees need on one map. */
import { InputError } from '../../errors.js';
import { valuesByArc } from '../../graph/compact.js';
import type { CheckedRules } from '../../rules/read.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import { TreeCutter } from '../../trees/tree-cutter.js';
import { remembered } from '../../remembered.js';
import { Seams } from './seams.js';

/** A walk takes about this many times as long to leave a region. */
const MOST_WEIGHT = 10_000;

export interface TreeTools {
  readonly cutter: TreeCutter;
  readonly seams: Seams;
}

/** Throws if `regionWeight` would trap the walks that draw a tree. */
export function checkTreeWeights({ where, regionWeight }: CheckedRules): void {
  const total = regionWeight.entries.reduce((sum, [, amount]) => sum + amount, 0);
  if (total <= MOST_WEIGHT) return;
  throw new InputError(
    `${where}: regionWeight adds up to ${total}, and above ${MOST_WEIGHT} a step would take too long. ` +
      'Lower it, or use keepWhole, which is the limit of a large weight.',
  );
}

const byMap = /* @__PURE__ */ new WeakMap<RuledMap, TreeTools>();

export function treeToolsOf(map: RuledMap): TreeTools {
  return remembered(byMap, map, ({ base, zoning, countyRule, rules: { keepWhole, regionWeight } }) =>
    zoning.memo(`tree tools ${JSON.stringify([keepWhole, regionWeight.entries])}`, () => {
      const { compact, populations } = base;
      const factors = regionWeight.edgeFactors({ base, compact });
      const weights = factors && valuesByArc(compact, factors);
      return {
        cutter: new TreeCutter(compact, populations, { weights, pieces: countyRule?.pieces }),
        seams: new Seams(compact, weights, countyRule),
      };
    }),
  );
}
