/** Reads and checks the options that define a chain. */
import { badArgument, checkChoice, checkFunction, checkInteger, checkOptions, show } from '../checks.js';
import { ConstraintError, InputError } from '../errors.js';
import { checkSeed, type Rng } from '../random/rng.js';
import { shortcutsOf } from './shortcuts.js';
import type { Accept, ChainOptions, Constraint, Proposal } from './types.js';

/** The options that define a chain, apart from `rng`. */
export const CHAIN_OPTIONS: readonly string[] = [
  'initial',
  'proposal',
  'steps',
  'constraints',
  'accept',
  'onInvalid',
  'maxAttempts',
  'seed',
];

/** The names of the rules for plans. A chain knows only `constraints`, and its proposal holds the others. */
export const RULE_NAMES: readonly string[] = [
  'epsilon',
  'bounds',
  'keepWhole',
  'within',
  'frozen',
  'constraints',
  'regionWeight',
  'energy',
];

/** Refuses options that are neither a chain's nor among `more`, and says where a rule belongs. */
export function checkChainOptions(where: string, options: object, more: readonly string[]): void {
  const known = [...CHAIN_OPTIONS, ...more];
  const rule = Object.keys(Object(options)).find(
    (name) => RULE_NAMES.includes(name) && !known.includes(name),
  );
  if (rule) {
    throw new InputError(
      `${where}: unknown option ${show(rule)}. That is a rule, so give it to the proposal, as in exactRecom(rules).`,
    );
  }
  checkOptions(where, options, known);
}

/** Checked options, with their defaults filled in. */
export interface ChainSettings<S> {
  readonly where: string;
  readonly initial: S;
  readonly proposal: Proposal<S>;
  readonly steps: number;
  readonly constraints: readonly Constraint<S>[];
  readonly constraintNames: readonly string[];
  readonly accept: Accept<S> | undefined;
  readonly onInvalid: 'retry' | 'stay';
  readonly maxAttempts: number;
  readonly seed: number;
  readonly rng: Rng | undefined;
  /** The steps before the first that may be recorded, if the chain is one of an ensemble. */
  readonly burnIn?: number;
}

/** How messages and statistics know each constraint. */
export function namesOf<S>(constraints: readonly Constraint<S>[]): string[] {
  return constraints.map((constraint, place) => constraint.name || `constraints[${place}]`);
}

export function checkRng(where: string, rng: Rng | undefined, seed: number | undefined): void {
  if (rng === undefined) return;
  if (seed !== undefined) throw new InputError(`${where}: give either seed or rng, not both.`);
  if (typeof rng?.float !== 'function') throw badArgument(where, 'rng', 'a generator from createRng', rng);
}

/** Retrying would change the distribution of a proposal that has a known one. */
export function usualOnInvalid<S>(proposal: Proposal<S> | undefined): 'retry' | 'stay' {
  return proposal && (proposal.reversible || shortcutsOf(proposal).whole) ? 'stay' : 'retry';
}

/** Checks a chain's options and its starting state. */
export function readSettings<S>(where: string, options: ChainOptions<S>): ChainSettings<S> {
  const settings = readOptions(where, options);
  checkStart(settings, settings.initial);
  return settings;
}

/** Checks a chain's options, and leaves its starting state to `checkStart`. */
export function readOptions<S>(where: string, options: ChainOptions<S>): ChainSettings<S> {
  const { initial, proposal, constraints = [], accept, maxAttempts = 1000, seed = 0, rng } = options;
  if (initial === undefined) throw badArgument(where, 'initial', 'the starting state', initial);
  checkFunction(where, 'proposal', proposal);
  if (!Array.isArray(constraints))
    throw badArgument(where, 'constraints', 'an array of functions', constraints);
  constraints.forEach((constraint, place) => checkFunction(where, `constraints[${place}]`, constraint));
  if (accept !== undefined) checkFunction(where, 'accept', accept);
  checkRng(where, rng, options.seed);
  const { whole } = shortcutsOf(proposal);
  if (whole && (accept || constraints.length > 0)) {
    throw new InputError(
      `${where}: this proposal does its own accepting, and the chain's ${accept ? 'accept' : 'constraints'} would ` +
        `distort it. ${whole.advice}`,
    );
  }
  const { onInvalid = usualOnInvalid(proposal) } = options;
  return {
    where,
    initial,
    proposal,
    steps: checkInteger(where, 'steps', options.steps, 0),
    constraints: [...constraints],
    constraintNames: namesOf(constraints),
    accept,
    onInvalid: checkChoice(where, 'onInvalid', onInvalid, ['retry', 'stay']),
    maxAttempts: checkInteger(where, 'maxAttempts', maxAttempts, 1),
    seed: checkSeed(where, seed),
    rng,
  };
}

/** Throws if the constraints or the proposal refuse a starting state. */
export function checkStart<S>(settings: ChainSettings<S>, initial: S): void {
  const broken = firstBroken(settings, initial);
  if (broken >= 0) {
    const detail =
      settings.constraints[broken].explain?.(initial) ?? 'Start from a state that meets it, or loosen it.';
    throw new ConstraintError(
      `${settings.where}: the initial state breaks the constraint ${settings.constraintNames[broken]}. ${detail}`,
    );
  }
  settings.proposal.checkStart?.(initial);
}

/** The place of the first constraint that refuses a state, or -1. */
export function firstBroken<S>(
  {
    where,
    constraints,
    constraintNames,
  }: Pick<ChainSettings<S>, 'where' | 'constraints' | 'constraintNames'>,
  state: S,
): number {
  for (let place = 0; place < constraints.length; place++) {
    const verdict = constraints[place](state);
    if (verdict === false) return place;
    if (verdict !== true) {
      throw badArgument(
        where,
        `the result of the constraint ${constraintNames[place]}`,
        'true or false',
        verdict,
      );
    }
  }
  return -1;
}
