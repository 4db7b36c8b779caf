import { RULE_NAMES } from '../chain/settings.js';
import { checkChoice, checkInteger, checkOptions } from '../checks.js';
import { ConstraintError, InputError } from '../errors.js';
import { findEdge } from '../graph/compact.js';
import type { ModuleExport } from '../module-export.js';
import { sideRange } from '../partition/balance.js';
import { checkPairChoice, drawPairs, type PairChoice } from '../partition/pairs.js';
import type { Plan } from '../partition/plan.js';
import { replaceParts } from '../partition/replace-parts.js';
import type { Rng } from '../random/rng.js';
import { describePopulationRule, loosening } from '../rules/population.js';
import { type CheckedRules, readRules, withCheckedFunctions } from '../rules/read.js';
import { RegionAmounts } from '../rules/region-amounts.js';
import { RuledMap } from '../rules/ruled-map.js';
import { surchargesFor } from '../rules/surcharges.js';
import type { Rules } from '../rules/types.js';
import { SpanningTrees } from '../trees/spanning-trees.js';
import { checkTreeWeights, Table } from './exact/table.js';
import { planProposal, type PlanStep, type RuledProposal } from './plan-proposal.js';

/** Options of {@link treeRecom}. `bounds` may replace `epsilon`. */
export interface TreeOptions extends Rules<ModuleExport> {
  /** Every part stays within `(1 ± epsilon) ×` its ideal population, and must start there. */
  epsilon: number;
  /** `'minimum'`, the default, is the minimum spanning tree under random weights; `'uniform'` makes all trees alike. */
  tree?: 'minimum' | 'uniform';
  /** How the pair to merge is drawn. Default `'cutEdge'`. */
  pair?: PairChoice;
  /**
   * Keeps counties or towns whole: `{ COUNTY: 0.5 }` adds 0.5 to the weight, drawn from 0 to 1, of each edge
   * that does not lie inside one county, and the cut prefers such edges. Nodes without the attribute are in no
   * county. Needs minimum trees.
   */
  regionSurcharge?: Readonly<Record<string, number>>;
  /** The trees to try on one pair before drawing another pair. Default 1,000. */
  maxTrees?: number;
}

/**
 * ReCom (DeFord, Duchin and Solomon), as in GerryChain: merges two adjacent parts, and draws spanning trees
 * until one has an edge whose removal leaves both sides within the tolerance. It moves at nearly every step,
 * but its distribution is not known exactly; {@link exactRecom}'s is.
 */
export function treeRecom(options: Omit<TreeOptions, 'epsilon'> & Rules<ModuleExport>): RuledProposal {
  const where = 'treeRecom';
  checkOptions(where, options, [...RULE_NAMES, 'tree', 'pair', 'regionSurcharge', 'maxTrees']);
  const rules = readRules(where, options, { tolerance: 'required', forWorkers: true });
  const isUniform =
    checkChoice(where, 'tree', options.tree ?? 'minimum', ['minimum', 'uniform']) === 'uniform';
  const maxTrees = checkInteger(where, 'maxTrees', options.maxTrees ?? 1000, 1);
  const surcharge = new RegionAmounts(where, 'regionSurcharge', options.regionSurcharge);
  if (isUniform && !surcharge.isEmpty) {
    throw new InputError(`${where}: uniform trees have no weights to surcharge. Use tree: 'minimum'.`);
  }
  if (isUniform) checkTreeWeights(rules);
  const choice = checkPairChoice(where, options.pair);
  const splitPair = isUniform ? uniformSplit(maxTrees) : minimumSplit(maxTrees, rules, surcharge);

  const step: PlanStep = (map, plan, rng) => {
    const opened = map.zoning.opened(plan);
    for (const [first, second] of drawPairs(opened, rng, choice)) {
      if (!map.countyRules.every((countyRule) => countyRule.mayMerge(opened, first, second))) continue;
      const next = splitPair(map, plan, first, second, rng);
      if (next) return next;
    }
    throw new ConstraintError(
      `${where}: no pair of adjacent parts could be split within ${describePopulationRule(rules)} in ${maxTrees} trees each. ` +
        `${loosening(rules)} or ${rules.bounds ? 'raise ' : ''}maxTrees${surcharge.isEmpty ? '' : ', or lower regionSurcharge'}.`,
    );
  };
  return planProposal(rules, step, {
    name: where,
    args: [withCheckedFunctions(options, rules)],
    keepsRules: true,
    usesRegionWeight: true,
    check: ({ base }) => surcharge.check(base),
  });
}

/** The plan with two of its parts split anew, or the reason for a self-loop, or undefined if no tree would split. */
type PairSplit = (
  map: RuledMap,
  plan: Plan,
  first: number,
  second: number,
  rng: Rng,
) => Plan | string | undefined;

function uniformSplit(maxTrees: number): PairSplit {
  return (map, plan, first, second, rng) => {
    const table = Table.of(map);
    const { board } = table;
    table.lay(plan);
    table.settle();
    const slots = [board.slots[first], board.slots[second]];
    const size = plan.parts[first].members.length + plan.parts[second].members.length;
    const [union, ...halves] = [0, 1, 2].map((place) => ({ start: board.firstSpare + place * size, end: 0 }));
    const { cutter } = board;
    cutter.unite(board.parts[slots[0]], board.parts[slots[1]], union);
    const bounds = [map.boundsOf(plan.seats[first]), map.boundsOf(plan.seats[second])];
    const { low, high } = sideRange(cutter.load(union), bounds[0], bounds[1]);
    cutter.seed(rng);
    for (let attempt = 0; attempt < maxTrees; attempt++) {
      const count = cutter.draw(low, high);
      if (count === 0) continue;
      cutter.take(rng.int(count), halves[0], halves[1]);
      if (!board.replace(slots, halves, 2, 0)) return 'same split';
      board.renumber(rng);
      return table.keep().take();
    }
    return undefined;
  };
}

function minimumSplit(maxTrees: number, rules: CheckedRules, surcharge: RegionAmounts): PairSplit {
  const key = `minimum trees ${JSON.stringify([surcharge.entries, rules.keepWhole, rules.regionWeight.entries])}`;
  return (map, plan, first, second, rng) => {
    const { base, parts } = plan;
    const { trees, surcharges } = map.zoning.memo(key, () => {
      const { compact, populations } = base;
      const surcharges = surchargesFor(map, { base, compact }, surcharge);
      return { trees: new SpanningTrees().keepGraph(compact, populations, surcharges), surcharges };
    });
    const members = base.workbench.union(parts[first].members, parts[second].members);
    const bounds = [map.boundsOf(plan.seats[first]), map.boundsOf(plan.seats[second])];
    trees.loadGroup(members);
    for (let attempt = 0; attempt < maxTrees; attempt++) {
      trees.drawMinimum(rng);
      let cuts = trees.balancedCuts(bounds, plan.seats[first] === plan.seats[second]);
      if (cuts.length === 0) continue;
      if (surcharges) {
        const amountAt = (edge: number): number =>
          surcharges[findEdge(base.compact, members[edge], members[trees.parents[edge]])];
        const amounts = Array.from(cuts, (cut) => amountAt(cut < 0 ? ~cut : cut));
        const highest = amounts.reduce((one, other) => Math.max(one, other));
        cuts = cuts.filter((_, place) => amounts[place] === highest);
      }
      const groups = base.workbench.split(members, trees.sides(cuts[rng.int(cuts.length)]));
      return replaceParts(plan, [first, second], groups)?.plan ?? 'same split';
    }
    return undefined;
  };
}
