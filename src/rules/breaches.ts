/** The one list of the ways in which a plan breaks the hard rules. None of them binds a frozen part. */
import { firstBroken } from '../chain/settings.js';
import type { Constraint } from '../chain/types.js';
import { show, showList } from '../checks.js';
import { describeDisconnection, disconnectedParts } from '../partition/contiguity.js';
import { describeParts } from '../partition/faults.js';
import { Partition } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import { describeImbalance, unbalancedParts } from './population.js';
import type { RuledMap } from './ruled-map.js';

/** A hard rule that a plan breaks. */
export interface Breach {
  readonly rule: 'contiguity' | 'epsilon' | 'bounds' | 'within' | 'keepWhole' | 'constraints';
  /** The parts that break it, if it is a rule on each part. */
  readonly parts?: readonly number[];
  /** The attributes of `keepWhole` at which it is broken. */
  readonly levels?: readonly string[];
  readonly constraint?: Constraint<Partition>;
  /** Says where, in whole sentences. */
  describe(): string;
}

export function populationBreach({ rules, freeParts }: RuledMap, plan: Plan): Breach | undefined {
  const parts = unbalancedParts(rules, plan, freeParts);
  if (parts.length === 0) return undefined;
  return {
    rule: rules.bounds ? 'bounds' : 'epsilon',
    parts,
    describe: () => describeImbalance(rules, plan, parts),
  };
}

export function countyBreach({ rules, countyRules }: RuledMap, plan: Plan): Breach | undefined {
  const broken = countyRules
    .map((countyRule) => ({ countyRule, faults: countyRule.findFaults(plan) }))
    .filter(({ faults }) => faults.scattered.length + faults.rings.length > 0);
  if (broken.length === 0) return undefined;
  return {
    rule: 'keepWhole',
    levels: broken.map(({ countyRule }) => countyRule.attribute),
    describe: () =>
      broken.map(({ countyRule, faults }) => countyRule.describe(rules.where, faults)).join(' '),
  };
}

function contiguityBreach({ freeParts }: RuledMap, plan: Plan): Breach | undefined {
  const parts = disconnectedParts(plan, freeParts);
  return parts.length > 0
    ? { rule: 'contiguity', parts, describe: () => describeDisconnection(plan, parts) }
    : undefined;
}

function withinBreach(
  { rules: { where, within }, base, freeParts, zoning }: RuledMap,
  plan: Plan,
): Breach | undefined {
  if (within === undefined) return undefined;
  const parts = freeParts.filter((part) => {
    const { members } = plan.parts[part];
    return members.some((node) => !zoning.isOpen(members[0], node));
  });
  const describe = (): string => {
    const values = base.column(where, within);
    const regionsIn = (part: number): unknown[] => [
      ...new Set(Array.from(plan.parts[part].members, (node) => values[node])),
    ];
    return describeParts(
      plan,
      parts,
      'across regions',
      (part) => `crosses the regions ${showList(regionsIn(part))} of within: ${show(within)}`,
    );
  };
  return parts.length > 0 ? { rule: 'within', parts, describe } : undefined;
}

/** The breaches of the rules that are not constraints. */
export function builtInBreaches(map: RuledMap, plan: Plan): Breach[] {
  return [contiguityBreach, populationBreach, withinBreach, countyBreach].flatMap(
    (find) => find(map, plan) ?? [],
  );
}

export function constraintBreaches({ constraints, constraintNames }: RuledMap, plan: Plan): Breach[] {
  const partition = Partition.wrap(plan);
  return constraints.flatMap((constraint, place): Breach[] => {
    const describe = (): string =>
      `It breaks ${constraintNames[place]}. ${constraint.explain?.(partition) ?? ''}`.trim();
    return constraint(partition) ? [] : [{ rule: 'constraints', constraint, describe }];
  });
}

/** Throws, as a chain does, if a constraint gives a plan anything but true or false. A score or a promise would always pass. */
export function checkVerdicts(
  { rules: { where }, constraints, constraintNames }: RuledMap,
  plan: Plan,
): Plan {
  const partition = Partition.wrap(plan);
  constraints.forEach((constraint, place) =>
    firstBroken({ where, constraints: [constraint], constraintNames: [constraintNames[place]] }, partition),
  );
  return plan;
}

export function findBreaches(map: RuledMap, plan: Plan): Breach[] {
  return [...builtInBreaches(map, plan), ...constraintBreaches(map, plan)];
}
