/** The one list of the ways in which a plan breaks the hard rules. */
import type { Constraint } from '../chain/types.js';
import { describeImbalance, isBalanced } from '../partition/balance.js';
import { describeDisconnection, isContiguous } from '../partition/contiguity.js';
import { Partition } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import type { RuledMap } from './ruled-map.js';

/** A hard rule that a plan breaks. */
export interface Breach {
  readonly rule: 'contiguity' | 'epsilon' | 'keepWhole' | 'constraints';
  /** The rule's name, or that of the constraint. */
  readonly name: string;
  readonly constraint?: Constraint<Partition>;
  /** Says where, in whole sentences. */
  describe(): string;
}

/** The breaches of the rules that are not constraints. They are found as they are asked for, the cheapest first. */
export function* builtInBreaches(map: RuledMap, plan: Plan): Generator<Breach, undefined> {
  const { rules, countyRule } = map;
  const { where, epsilon } = rules;
  const breach = (rule: Breach['rule'], describe: () => string): Breach => ({ rule, name: rule, describe });
  if (!isContiguous(plan)) yield breach('contiguity', () => describeDisconnection(plan));
  if (epsilon !== undefined && !isBalanced(plan, epsilon))
    yield breach('epsilon', () => describeImbalance(plan, epsilon));
  if (!countyRule) return;
  const faults = countyRule.findFaults(plan);
  if (faults.scattered.length + faults.rings.length > 0)
    yield breach('keepWhole', () => countyRule.describe(where, faults));
}

/** The constraints that a plan breaks, in their order. */
export function* constraintBreaches({ rules }: RuledMap, plan: Plan): Generator<Breach, undefined> {
  const partition = Partition.wrap(plan);
  for (const [place, constraint] of rules.constraints.entries()) {
    const name = constraint.name || `constraints[${place}]`;
    if (constraint(partition)) continue;
    const describe = (): string => `It breaks ${name}. ${constraint.explain?.(partition) ?? ''}`.trim();
    yield { rule: 'constraints', name, constraint, describe };
  }
}

export function findBreaches(map: RuledMap, plan: Plan): Breach[] {
  return [...builtInBreaches(map, plan), ...constraintBreaches(map, plan)];
}
