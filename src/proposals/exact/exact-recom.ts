import type { Proposal } from '../../chain/types.js';
import { checkOptions } from '../../checks.js';
import type { Partition } from '../../partition/partition.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { planProposal } from '../plan-proposal.js';
import { type Offer, Regrowth } from './regrow.js';
import { checkTreeWeights } from './tools.js';

/** Options of {@link exactRecom}. They define its distribution. */
export interface ExactOptions {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
  /**
   * The attribute that names counties or the like. At most k - 1 of them are split, each connected piece counting
   * as one. Nodes with a blank value are in none.
   */
  keepWhole?: string;
  /**
   * Prefers plans that split few counties or towns: `{ COUNTY: 9 }` makes an edge inside a county count 1 + 9
   * times. The amounts may add up to 10,000, and steps slow down as they grow.
   */
  regionWeight?: Readonly<Record<string, number>>;
}

export const EXACT_OPTIONS: readonly string[] = ['epsilon', 'keepWhole', 'regionWeight'];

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
 * The start must be within the tolerance, and one that `keepWhole` allows, as {@link randomPartition} makes them.
 */
export function exactRecom(options: ExactOptions): Proposal<Partition> {
  const name = 'exactRecom';
  checkOptions(name, options, EXACT_OPTIONS);
  const rules = readRules(name, options, 'required');
  checkTreeWeights(rules);
  return planProposal(rules, exactStep, { recipe: { name, args: [options] }, reversible: true });
}
