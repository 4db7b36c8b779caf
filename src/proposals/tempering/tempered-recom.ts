import { RULE_NAMES } from '../../chain/settings.js';
import { checkOptions } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { ModuleExport } from '../../module-export.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { withRecipe } from '../../recipe.js';
import { partwiseOf } from '../../rules/partwise.js';
import { readRules, withCheckedFunctions } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { bindScore } from '../../scores/adapters.js';
import { weightedSum } from '../../scores/penalties.js';
import { regionPieces } from '../../scores/regions.js';
import { exactRecomFor, type MergerOptions } from '../exact/exact-recom.js';
import { T } from '../exact/regrow.js';
import { type RuledProposal, withRules } from '../plan-proposal.js';
import { LADDER_OPTIONS, type LadderOptions, temperedProposal } from './parallel-tempering.js';

export function temperedRecom(options: Rules<ModuleExport> & LadderOptions & MergerOptions): RuledProposal {
  const where = 'temperedRecom';
  checkOptions(where, options, [...RULE_NAMES, ...LADDER_OPTIONS, 'mergers']);
  const rules = readRules(where, options, { tolerance: 'required', forWorkers: true });
  const { energy, keepWhole } = rules;
  if (!energy && keepWhole.length === 0)
    throw new InputError(`${where}: a ladder needs an energy or keepWhole to loosen. Use exactRecom.`);
  const farShare = T.share ?? 0.2;
  const cost = T.cost ?? 3;
  const farEnergy =
    keepWhole.length > 0 ? weightedSum([[cost, bindScore(regionPieces, keepWhole[0])]]) : undefined;
  const swapEnergy =
    energy && rules.frozen.length > 0
      ? (state: Partition) => RuledMap.from(rules, planOf(where, state)).energyOf(planOf(where, state))
      : energy;
  void partwiseOf;
  const proposal = exactRecomFor({ ...rules, energy: undefined }, options);
  const ends = { proposal, energy, swapEnergy, farShare, farEnergy };
  const tempered = temperedProposal(
    where,
    ends,
    options,
    `Give ${where} the energy and the constraints as rules.`,
  );
  withRecipe(tempered, where, [withCheckedFunctions(options, rules)]);
  return withRules(tempered, rules, exactRecomFor(rules, options).target);
}
