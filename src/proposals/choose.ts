/** Lets a function that runs chains take the rules themselves. */
import { CHAIN_OPTIONS, RULE_NAMES } from '../chain/settings.js';
import { checkOptions, isPlainObject } from '../checks.js';
import { InputError } from '../errors.js';
import { describeSetting } from '../identity/describe-setting.js';
import { type ModuleExport, moduleExportOf } from '../module-export.js';
import { recordedRecipe } from '../recipe.js';
import { type CheckedRules, pickRules, readRules } from '../rules/read.js';
import { isSame } from '../rules/target-differences.js';
import type { Rules } from '../rules/types.js';
import { exactRecom } from './exact/exact-recom.js';
import { type RuledProposal, rulesOfProposal } from './plan-proposal.js';

/** A chain on partitions that is given by its rules, for which the library chooses an exact sampler. */
export type ByRules<O, F = never> = Omit<O, 'proposal'> & {
  /** Which plans are allowed, and which are preferred. They may also be spread among the options. */
  rules?: Rules<F>;
  /** Left out, it is chosen for the rules. Otherwise it must have been made with them. */
  proposal?: O extends {
    /** The proposal of the same options without rules. */
    proposal: infer P;
  }
    ? P
    : never;
} & Rules<F>;

/** The options, besides those of a chain, that give rules. */
export const RULE_GIVING_OPTIONS: readonly string[] = ['rules', ...RULE_NAMES];

/** Whether two settings surely mean the same. Two closures of one text may not, so a user's function equals only itself. */
function isSameSetting(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one === 'function' && typeof other === 'function') {
    const [ours, theirs] = [one, other].map((made) => moduleExportOf(made) ?? recordedRecipe(made));
    return ours !== undefined && isSameSetting(ours, theirs);
  }
  if (one instanceof URL || other instanceof URL) return String(one) === String(other);
  if (Array.isArray(one) && Array.isArray(other))
    return one.length === other.length && one.every((item, place) => isSameSetting(item, other[place]));
  if (isPlainObject(one) && isPlainObject(other))
    return Object.keys({ ...one, ...other }).every((key) => isSameSetting(one[key], other[key]));
  return isSame(describeSetting(one), describeSetting(other));
}

/** A rule without the order in which it lists labels or attributes. */
function valueOf(rules: CheckedRules, name: string): unknown {
  if (name === 'frozen') return [...new Set(rules.frozen.map(String))].sort();
  return name === 'regionWeight'
    ? Object.fromEntries(rules.regionWeight.entries)
    : rules[name as keyof Rules];
}

/** Throws unless a proposal was made with each of the rules, since it alone can meet them. */
function checkProposalHas(where: string, proposal: unknown, given: Rules<ModuleExport>): void {
  const ours = readRules(where, given, { forWorkers: true });
  const theirs = rulesOfProposal(proposal) ?? readRules(where, {});
  const lacking = Object.keys(given).find(
    (name) => !isSameSetting(valueOf(ours, name), valueOf(theirs, name)),
  );
  if (!lacking) return;
  throw new InputError(
    `${where}: the proposal was not made with the rule ${lacking} that is given here, so the chain would not follow it. ` +
      'Give the proposal the same rules, with the very same functions, or leave the proposal out.',
  );
}

type ChainGivenRules = Rules<ModuleExport> & {
  rules?: Rules<ModuleExport>;
  proposal?: unknown;
  accept?: unknown;
};

/**
 * The options of a chain, with the rules among them turned into its proposal.
 *
 * @param best - Makes the proposal, if the chain has no constraints or acceptance rule of its own. It need not be reversible.
 */
export function withProposal<O>(
  where: string,
  options: ChainGivenRules,
  best: (rules: Rules<ModuleExport>) => RuledProposal = exactRecom,
): O {
  const { rules, proposal } = options;
  const { constraints, ...spread } = pickRules(options);
  if (rules === undefined && Object.keys(spread).length === 0) return options as unknown as O;
  if (rules !== undefined) checkOptions(`${where}: rules`, rules, RULE_NAMES);
  const twice = Object.keys(spread).find((name) => name in pickRules(rules ?? {}));
  if (twice) throw new InputError(`${where}: ${twice} is given both in rules and beside them. Give it once.`);
  // Constraints that were spread with other rules are rules too, unless they are meant for a proposal that lacks them.
  const areRules =
    rules === undefined &&
    (proposal === undefined ||
      isSameSetting(
        readRules(where, { constraints }, { forWorkers: true }).constraints,
        rulesOfProposal(proposal)?.constraints,
      ));
  const given = pickRules({ ...rules, ...spread, ...(areRules && { constraints }) });
  if (proposal === undefined) readRules(where, given, { tolerance: 'required', forWorkers: true });
  else checkProposalHas(where, proposal, given);
  const isAlone = options.accept === undefined && (areRules || !constraints?.length);
  const others = Object.entries(options).filter(([name]) => !RULE_GIVING_OPTIONS.includes(name));
  return {
    ...Object.fromEntries(others),
    proposal: proposal ?? (isAlone ? best : exactRecom)(given),
    ...(!areRules && { constraints }),
  } as unknown as O;
}

/** The same for one chain that follows a `score`, after refusing any option that is neither its own nor among `more`. */
export function readScoredChain<O>(where: string, given: object, more: readonly string[]): O {
  checkOptions(where, given, [
    ...CHAIN_OPTIONS,
    ...RULE_GIVING_OPTIONS,
    'rng',
    'onProgress',
    'score',
    ...more,
  ]);
  return withProposal<O>(where, given);
}
