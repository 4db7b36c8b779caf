/** Makes a proposal of a step on plans, and holds it to the rules. */
import { acceptsRise } from '../chain/metropolis.js';
import { firstBroken } from '../chain/settings.js';
import type { Proposal, Reporter } from '../chain/types.js';
import { Partition, planOf } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import type { Rng } from '../random/rng.js';
import { withRecipe } from '../recipe.js';
import { countyBreach, populationBreach } from '../rules/breaches.js';
import { type CheckedRules, limitsPopulation } from '../rules/read.js';
import { RegionAmounts } from '../rules/region-amounts.js';
import { RuledMap } from '../rules/ruled-map.js';
import { type Target, targetOf } from '../rules/target.js';
import { type StartTraits, type Visit, Visits } from './visits.js';

/** A built-in proposal, which knows its rules. */
export interface RuledProposal extends Proposal<Partition> {
  /** The target of a chain of this proposal from a start, with no `constraints` or `accept` of the chain's own. */
  target(start: Partition): Target;
}

/** What a proposal asks of the plans that it is given, and what it promises. */
export interface Traits extends StartTraits {
  /** The export that made the proposal, and its arguments. */
  readonly name: string;
  readonly args: readonly unknown[];
  /** That for which the step is reversible, if it is. */
  readonly distribution?: Exclude<Target['distribution'], 'unknown'>;
  /** Whether the step keeps the populations and the county rule by itself. Otherwise each result is checked. */
  readonly keepsRules?: boolean;
  readonly usesRegionWeight?: boolean;
  /** Whether the step gives the energy its due. Otherwise that is a Metropolis rule. */
  readonly weighsEnergy?: boolean;
  /** Those of another proposal with the same rules, to share. */
  readonly visits?: Visits;
}

/**
 * Gives the next plan or the reason for a self-loop. It sees only plans that meet the rules and have an open cut edge.
 * It must keep parts connected, and move nodes only across open edges.
 */
export type PlanStep = (map: RuledMap, plan: Plan, rng: Rng, report?: Reporter) => Plan | string;

const RULES = Symbol.for('spectral-recom.rules');

/** The rules that a built-in proposal was given. */
export function rulesOfProposal(proposal: unknown): CheckedRules | undefined {
  return Object(proposal)[RULES];
}

/** Says which rules a proposal holds its plans to, and what its target is. */
export function withRules<P extends Proposal<Partition>>(
  proposal: P,
  rules: CheckedRules,
  target: RuledProposal['target'],
): P & RuledProposal {
  return Object.assign(Object.defineProperty(proposal, RULES, { value: rules }), { target });
}

/** A proposal from a step on plans. A result that breaks a hard rule is a self-loop, and the energy is a Metropolis rule. */
export function planProposal(given: CheckedRules, step: PlanStep, traits: Traits): RuledProposal {
  const { name, args, distribution, keepsRules, takesImbalance, usesRegionWeight, weighsEnergy } = traits;
  const { where } = given;
  const rules = usesRegionWeight
    ? given
    : { ...given, regionWeight: new RegionAmounts(where, 'regionWeight') };
  const isChecked = !keepsRules && (limitsPopulation(rules) || rules.keepWhole.length > 0);
  const { visits = new Visits(rules, traits) } = traits;
  const visit = (partition: Partition): Visit => visits.of(planOf(where, partition));

  const advance = (current: Visit, rng: Rng, report?: Reporter): Partition | string => {
    const { map } = current;
    if (map.zoning.opened(current.plan).cutEdgeCount === 0) return 'no adjacent parts';
    const plan = step(map, current.plan, rng, report);
    if (typeof plan === 'string') return plan;
    const breach = isChecked && (populationBreach(map, plan) ?? countyBreach(map, plan));
    if (breach) return `refused by ${breach.rule}`;
    const partition = Partition.wrap(plan);
    const { constraints, constraintNames } = map;
    const broken = firstBroken({ where, constraints, constraintNames }, partition);
    if (broken >= 0) return `refused by ${constraintNames[broken]}`;
    const energy = weighsEnergy ? undefined : map.energyOf(plan);
    if (energy !== undefined && !acceptsRise((current.energy ??= map.energyOf(current.plan)), energy, 1, rng))
      return 'not accepted';
    visits.follow(current, { map, plan, energy });
    return partition;
  };

  const proposal: Proposal<Partition> = (partition, rng, report) => {
    const next = advance(visit(partition), rng, report);
    if (typeof next !== 'string') return next;
    report?.selfLoop(next);
    return partition;
  };

  const target = (start: Partition): Target => {
    const plan = planOf(where, start);
    let map = RuledMap.from(rules, plan);
    if (takesImbalance && populationBreach(map, plan))
      map = RuledMap.from({ ...rules, epsilon: undefined, bounds: undefined }, plan);
    return targetOf(map, { distribution: distribution ?? 'unknown', sampler: name });
  };

  return Object.assign(withRules(withRecipe(proposal, name, args), given, target), {
    reversible: distribution !== undefined,
    checkStart: (partition: Partition) => void visit(partition),
  });
}
