import { RULE_NAMES } from '../../chain/settings.js';
import { checkOptions } from '../../checks.js';
import type { ModuleExport } from '../../module-export.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { readRules, withCheckedFunctions } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { planProposal, type RuledProposal } from '../plan-proposal.js';
import { type Offer, Regrowth } from './regrow.js';
import { checkTreeWeights } from './tools.js';

/** The rules of {@link exactRecom}, with `epsilon` as their tolerance. They define its distribution. */
export interface ExactOptions extends Rules {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
}

/**
 * How many parts a step merges under `keepWhole`, drawn uniformly. Pairs alone linger: which counties are split
 * seldom changes unless three parts trade people at once.
 */
const WHOLE_SIZES = [2, 2, 3, 3, 3, 3, 3, 4];

/** A plan for a step to accept or not, or the reason why there is none. */
export function proposeExactly(map: RuledMap, plan: Plan, rng: Rng): Offer | string {
  const size = map.countyRule ? WHOLE_SIZES[rng.int(WHOLE_SIZES.length)] : 2;
  return new Regrowth(map, plan, rng).propose(Math.min(size, plan.parts.length));
}

/** One step from a plan that the rules allow: the next plan, or the reason for a self-loop. */
export function exactStep(map: RuledMap, plan: Plan, rng: Rng): Plan | string {
  const offer = proposeExactly(map, plan, rng);
  if (typeof offer === 'string') return offer;
  return rng.float() < offer.ratio ? offer.plan : 'split not accepted';
}

/**
 * A reversible ReCom that moves often and has no bound to guess. A plan's probability is in proportion to the product of its parts'
 * numbers of spanning trees: weighted trees with `regionWeight`, and with `keepWhole` those that span each county
 * by itself. Self-loops are part of the sample: do not drop them.
 *
 * The rules need `epsilon` or `bounds`, and the start must meet them, as those of {@link randomPartition} do. The
 * amounts of `regionWeight` may add up to 10,000, and steps slow down as they grow.
 */
export function exactRecom(options: Rules<ModuleExport>): RuledProposal {
  const name = 'exactRecom';
  checkOptions(name, options, RULE_NAMES);
  const rules = readRules(name, options, { tolerance: 'required', forWorkers: true });
  checkTreeWeights(rules);
  const args = [withCheckedFunctions(options, rules)];
  return planProposal(rules, exactStep, {
    name,
    args,
    distribution: 'spanning-tree',
    keepsRules: true,
    usesRegionWeight: true,
  });
}
