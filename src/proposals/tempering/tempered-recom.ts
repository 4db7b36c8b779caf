import { RULE_NAMES } from '../../chain/settings.js';
import { checkOptions } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { ModuleExport } from '../../module-export.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { withRecipe } from '../../recipe.js';
import { type CheckedRules, readRules, withCheckedFunctions } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { bindScore } from '../../scores/adapters.js';
import { weightedSum } from '../../scores/penalties.js';
import { regionPieces } from '../../scores/regions.js';
import { exactRecom, exactRecomFor, type MergerOptions } from '../exact/exact-recom.js';
import { type RuledProposal, withRules } from '../plan-proposal.js';
import { type Ends, LADDER_OPTIONS, type LadderOptions, temperedProposal } from './parallel-tempering.js';

/** The far end keeps this share of the energy, so that its plans stay near enough to the target to come back. */
const FAR_SHARE = 0.2;
/**
 * What each further piece of a county costs at the far end. Which counties a part links changes only by way of a plan
 * with one split fewer, and at this cost such plans are common.
 */
const PIECE_COST = 3;
/** Rungs times parts. With more parts the rungs must lie closer, so each further one goes less far for its cost. */
const RUNG_BUDGET = 70;
const MOST_RUNGS = 6;

function shapeFor(k: number): ReturnType<Ends['shapeFor']> {
  const rungs = Math.max(2, Math.min(MOST_RUNGS, Math.round(RUNG_BUDGET / k)));
  // An energy that adds up over parts varies as the root of their number, and the gaps must shrink to match.
  return { firstRungs: Math.min(4, rungs), gap: 2 / Math.sqrt(k), mostRungs: rungs };
}

/** Whether there is anything for a ladder to loosen. */
const hasLadder = ({ energy, keepWhole }: CheckedRules): boolean => Boolean(energy) || keepWhole.length > 0;

/**
 * {@link exactRecom} under {@link parallelTempering}, with the same distribution. Along the ladder the energy weakens, and
 * under `keepWhole` each split county costs more. An ensemble that is given `rules` with either of those uses this
 * by itself. Give it a `burnIn`, in which the ladder is fitted.
 */
export function temperedRecom(options: Rules<ModuleExport> & LadderOptions & MergerOptions): RuledProposal {
  const where = 'temperedRecom';
  checkOptions(where, options, [...RULE_NAMES, ...LADDER_OPTIONS, 'mergers']);
  const rules = readRules(where, options, { tolerance: 'required', forWorkers: true });
  if (!hasLadder(rules))
    throw new InputError(`${where}: a ladder needs an energy or keepWhole to loosen. Use exactRecom.`);
  const { energy, keepWhole, frozen } = rules;
  const energyOfFreeParts = (state: Partition): number => {
    const plan = planOf(where, state);
    return RuledMap.from(rules, plan).energyOf(plan);
  };
  const ends = {
    proposal: exactRecomFor({ ...rules, energy: undefined }, options),
    energy,
    swapEnergy: energy && frozen.length > 0 ? energyOfFreeParts : energy,
    farShare: FAR_SHARE,
    farEnergy:
      keepWhole.length > 0 ? weightedSum([[PIECE_COST, bindScore(regionPieces, keepWhole[0])]]) : undefined,
    shapeFor,
  };
  const tempered = temperedProposal(
    where,
    ends,
    options,
    `Give ${where} the energy and the constraints as rules.`,
  );
  withRecipe(tempered, where, [withCheckedFunctions(options, rules)]);
  return withRules(tempered, rules, exactRecomFor(rules, options).target);
}

/** The exact sampler that an ensemble uses for some rules. */
export function bestSampler(rules: Rules<ModuleExport>): RuledProposal {
  return hasLadder(readRules('exactRecom', rules, { forWorkers: true }))
    ? temperedRecom(rules)
    : exactRecom(rules);
}
