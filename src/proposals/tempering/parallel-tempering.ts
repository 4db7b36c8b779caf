import { metropolis } from '../../chain/metropolis.js';
import { scoreOf } from '../../chain/score.js';
import { type ChainSettings, checkStart, readOptions } from '../../chain/settings.js';
import { withShortcuts } from '../../chain/shortcuts.js';
import type { Accept, Constraint, Proposal, Score } from '../../chain/types.js';
import { badArgument, checkInteger, checkOptions } from '../../checks.js';
import { ConstraintError, InputError } from '../../errors.js';
import { describeSetting } from '../../identity/describe-setting.js';
import { functionOrStandIn, type ModuleExport } from '../../module-export.js';
import { hasSameAssignment } from '../../partition/carried.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { withRecipe } from '../../recipe.js';
import { remembered } from '../../remembered.js';
import { zoneDifferences } from '../../rules/target-differences.js';
import { withConstraints } from '../../rules/target.js';
import { weightedSum } from '../../scores/penalties.js';
import { type RuledProposal, rulesOfProposal, withRules } from '../plan-proposal.js';
import { Climber } from './climber.js';
import { freshLadder, type Ladder, ladderOf } from './ladder.js';

/** The size and the pace of a ladder. */
export interface LadderOptions {
  /** The number of rungs, the chain itself included. Left out, it is fitted too, and is at most 8. */
  rungs?: number;
  /** The steps that each rung takes between swaps. Default: twice the number of parts. */
  swapEvery?: number;
  /** The steps in which the ladder is fitted. Default: the ensemble's `burnIn`, and for a single chain none. */
  burnIn?: number;
}

/** Options of {@link parallelTempering}. For workers, each function may be named by module and export. */
export interface TemperingOptions extends LadderOptions {
  /** Multiplies a plan's probability by `exp(-energy)`. It weakens along the ladder. */
  energy?: Score<Partition> | ModuleExport;
  /** The share of `energy` that is left at the far end, from 0 to below 1. Default 0. */
  farShare?: number;
  /** An energy that is absent from the target, and grows along the ladder to its full strength at the far end. */
  farEnergy?: Score<Partition> | ModuleExport;
  /** What the plans of every rung must meet. */
  constraints?: readonly (Constraint<Partition> | ModuleExport)[];
}

export const LADDER_OPTIONS: readonly string[] = ['rungs', 'swapEvery', 'burnIn'];

/** The two ends of a ladder, and the proposal of all its rungs. */
export interface Ends {
  readonly proposal: Proposal<Partition>;
  readonly constraints?: readonly Constraint<Partition>[];
  readonly energy: Score<Partition> | undefined;
  readonly farShare: number;
  readonly farEnergy: Score<Partition> | undefined;
  /** Stands in for `energy` in swaps, from which it may differ by a constant. */
  readonly swapEnergy?: Score<Partition>;
  /** For k parts: the rungs of a ladder that has not been fitted, the widest gap between those, and the most rungs. */
  shapeFor(k: number): { firstRungs: number; gap: number; mostRungs: number };
}

/** The steps between swaps, for each part. Swaps need each rung's whole plan, and to make that takes a tenth as long. */
const STEPS_PER_PART = 2;
/** The ladder for any k. Each rung costs as much as the chain itself, so more than these would seldom pay. */
const ANY_SHAPE = { firstRungs: 4, gap: 1, mostRungs: 8 };
/** The most acceptance rules that are kept, one for each place. `exactRecom` prepares anew for each new one. */
const MOST_PLACES = 256;

/** A sentence on why a chain cannot go on with the ladder that its start carries, or undefined if it can. */
function findMisfit(
  rung: ChainSettings<Partition>,
  start: Partition,
  { plans: [first, ...others] }: Ladder,
  rungs: number | undefined,
): string | undefined {
  const { where, proposal } = rung;
  if (!hasSameAssignment(planOf(where, start), planOf(where, first)))
    return 'Its first rung has another plan.';
  if (rungs !== undefined && rungs !== others.length + 1)
    return `It has ${others.length + 1} rungs, not ${rungs}.`;
  const targetOf = rulesOfProposal(proposal) && (proposal as RuledProposal).target;
  for (const plan of others) {
    try {
      checkStart(rung, plan);
    } catch (error) {
      if (error instanceof ConstraintError) return 'The plan of a later rung breaks these rules.';
      throw error;
    }
    // Each rung keeps the frozen parts and the zones of its own plan, and a swap would bring those to the first.
    const [difference] = targetOf ? zoneDifferences(targetOf(first), targetOf(plan)) : [];
    if (difference) return `Its rungs differ in ${difference}.`;
  }
  return undefined;
}

/**
 * The proposal that runs a ladder between two ends.
 *
 * @param advice - For the error if a chain has constraints or an acceptance rule of its own: where those belong.
 */
export function temperedProposal(
  where: string,
  { proposal, constraints, energy, farShare, farEnergy, swapEnergy = energy, shapeFor }: Ends,
  { rungs, swapEvery, burnIn }: LadderOptions,
  advice: string,
): Proposal<Partition> {
  if (rungs !== undefined) checkInteger(where, 'rungs', rungs, 2);
  if (swapEvery !== undefined) checkInteger(where, 'swapEvery', swapEvery, 1);
  if (burnIn !== undefined) checkInteger(where, 'burnIn', burnIn, 0);
  const rung = readOptions(where, {
    initial: null as never,
    proposal,
    constraints,
    steps: 0,
    onInvalid: 'stay',
  });

  const accepts = new Map<number, Accept<Partition> | undefined>();
  const acceptAt = (place: number): Accept<Partition> | undefined => {
    const terms = [[1 - place * (1 - farShare), energy] as const, [place, farEnergy] as const].flatMap(
      ([weight, score]) => (score && weight > 0 ? [[weight, score] as const] : []),
    );
    return terms.length > 0 ? metropolis(weightedSum(terms)) : undefined;
  };
  const chainAt = (place: number, initial: Partition): ChainSettings<Partition> => {
    if (accepts.size > MOST_PLACES) accepts.clear();
    return { ...rung, initial, accept: remembered(accepts, place, acceptAt) };
  };
  const slopeOf = (plan: Partition): number =>
    (farEnergy ? scoreOf(where, farEnergy, plan) : 0) -
    (swapEnergy ? (1 - farShare) * scoreOf(where, swapEnergy, plan) : 0);

  const moverFrom = (start: Partition, chainBurnIn: number): Climber => {
    const { firstRungs, gap, mostRungs } = shapeFor(start.k);
    const count = rungs ?? firstRungs;
    const places = Array.from({ length: count }, (_, each) => Math.min(each / (count - 1), each * gap));
    const ladder = ladderOf(start) ?? freshLadder(places, Array(count).fill(start), 0);
    const path = { chainAt, slopeOf, mostRungs, rungs, burnIn: burnIn ?? chainBurnIn };
    return new Climber({ ...path, swapEvery: swapEvery ?? STEPS_PER_PART * start.k }, ladder);
  };
  const tempered: Proposal<Partition> = (state, rng, report) => {
    const climber = moverFrom(state, 0);
    climber.step(rng, report);
    return climber.state;
  };
  return Object.assign(
    withShortcuts<Partition, Proposal<Partition>>(tempered, { moverFrom, whole: { advice, burnIn } }),
    {
      checkStart(start: Partition) {
        planOf(where, start);
        const ladder = ladderOf(start);
        checkStart(rung, ladder?.plans[0] ?? start);
        const misfit = ladder && findMisfit(rung, start, ladder, rungs);
        if (!misfit) return;
        throw new InputError(
          `${where}: the start carries the ladder of another chain. ${misfit} To start from the plan alone, ` +
            'pass partition.carrying(undefined).',
        );
      },
    },
  );
}

/**
 * Runs a reversible proposal on a ladder of targets, each easier than the last, and lets neighbours swap their plans. That
 * frees a chain that is stuck. The chain is the first rung, whose distribution is the proposal's times `exp(-energy)`.
 * At a place t from 0 to 1, the energy is `(1 - t + t × farShare) × energy + t × farEnergy`.
 *
 * The rungs are fitted during the burn-in and then stay, so the chain is exact after it. A step costs one of the proposal
 * for each rung. States carry their {@link Ladder}, and the statistics count swaps and round trips.
 * {@link temperedRecom} chooses all of this from the rules.
 */
export function parallelTempering(
  proposal: Proposal<Partition> | ModuleExport,
  options: TemperingOptions,
): Proposal<Partition> {
  const where = 'parallelTempering';
  const inner = functionOrStandIn(where, 'proposal', proposal);
  checkOptions(where, options, ['energy', 'farShare', 'farEnergy', 'constraints', ...LADDER_OPTIONS]);
  if (inner === proposal && inner.reversible !== true) {
    throw new InputError(
      `${where}: the proposal must be reversible, and is not marked so. Use exactRecom, reversibleRecom or ` +
        'boundaryFlip, or set reversible: true on a proposal of your own that is in detailed balance.',
    );
  }
  const { farShare = 0, constraints: given = [] } = options;
  if (!(typeof farShare === 'number' && farShare >= 0 && farShare < 1))
    throw badArgument(where, 'farShare', 'a number from 0 to below 1', farShare);
  const [energy, farEnergy] = (['energy', 'farEnergy'] as const).map((name) =>
    options[name] === undefined ? undefined : functionOrStandIn<Score<Partition>>(where, name, options[name]),
  );
  if (!energy && !farEnergy)
    throw new InputError(`${where}: all rungs would be alike. Give energy, farEnergy or both.`);
  if (!Array.isArray(given)) throw badArgument(where, 'constraints', 'an array of functions', given);
  const constraints = given.map((each, place) =>
    functionOrStandIn<Constraint<Partition>>(where, `constraints[${place}]`, each),
  );
  const ends = { proposal: inner, constraints, energy, farShare, farEnergy, shapeFor: () => ANY_SHAPE };
  const tempered = withRecipe(
    temperedProposal(where, ends, options, `Give ${where} the energy and the constraints.`),
    where,
    [inner, { ...options, energy, farEnergy, ...(options.constraints && { constraints }) }],
  );
  const rules = rulesOfProposal(inner);
  if (!rules) return tempered;
  return withRules(tempered, { ...rules, constraints: [...rules.constraints, ...constraints] }, (start) =>
    withConstraints(
      (inner as RuledProposal).target(start),
      constraints,
      energy && { accept: describeSetting(metropolis(energy)) },
    ),
  );
}
