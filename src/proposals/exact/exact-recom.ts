import type { Proposal } from '../../chain/types.js';
import { checkOptions } from '../../checks.js';
import type { Partition } from '../../partition/partition.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { planProposal } from '../plan-proposal.js';
import { type Offer, Regrowth } from './regrow.js';
import { type ExactOptions, Target, TARGET_OPTIONS } from './target.js';

/**
 * How many parts a step merges under `keepWhole`, drawn uniformly. Pairs alone linger: which counties are split
 * seldom changes unless three parts trade people at once.
 */
const WHOLE_SIZES = [2, 2, 3, 3, 3, 3, 3, 4];

/** A plan for a step to accept or not, or the reason why there is none. */
export function proposeExactly(target: Target, plan: Plan, rng: Rng): Offer | string {
  const size = target.keepWhole === undefined ? 2 : WHOLE_SIZES[rng.int(WHOLE_SIZES.length)];
  return new Regrowth(target, plan, rng).propose(Math.min(size, plan.parts.length));
}

/** One step from a plan that the target allows: the next plan, or the reason for a self-loop. */
export function exactStep(target: Target, plan: Plan, rng: Rng): Plan | string {
  const offer = proposeExactly(target, plan, rng);
  if (typeof offer === 'string') return offer;
  if (rng.float() >= offer.ratio) return 'split not accepted';
  target.tools(plan.base).allowed.add(offer.plan);
  return offer.plan;
}

/**
 * A reversible ReCom that moves often and has no bound to guess. A plan's probability is in proportion to the product of its parts'
 * numbers of spanning trees: weighted trees with `regionWeight`, and with `keepWhole` those that span each county
 * by itself. Self-loops are part of the sample: do not drop them.
 *
 * The start must be within the tolerance, and one that `keepWhole` allows, as {@link randomPartition} makes them.
 */
export function exactRecom(options: ExactOptions): Proposal<Partition> {
  const name = 'exactRecom';
  checkOptions(name, options, TARGET_OPTIONS);
  const target = new Target(name, options);
  return planProposal(name, (plan, rng) => exactStep(target, plan, rng), {
    recipe: { name, args: [options] },
    epsilon: target.epsilon,
    reversible: true,
    check: (plan) => target.check(plan),
  });
}
