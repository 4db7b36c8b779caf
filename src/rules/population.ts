/** The rule on populations, as `epsilon` or as `bounds`. */
import { type Bounds, deviationOf, HAIR, idealPopulation, populationBounds } from '../partition/balance.js';
import { describeParts } from '../partition/faults.js';
import type { Frame, Plan } from '../partition/plan.js';

export interface PopulationRule {
  readonly epsilon?: number;
  readonly bounds?: readonly [number, number];
}

export const rounded = (value: number): number => +value.toPrecision(10);

/** The populations that suit so many seats. The top is finite, since no part holds more than the whole map. */
export function boundsFor(
  { epsilon, bounds = [0, Infinity] }: PopulationRule,
  { base, allSeats }: Frame,
  seats: number,
): Bounds {
  if (epsilon !== undefined) return populationBounds(base.totalPopulation, allSeats, epsilon, seats);
  return {
    low: bounds[0] * seats * (1 - HAIR),
    high: Math.min(bounds[1] * seats, base.totalPopulation) * (1 + HAIR),
  };
}

/** The rule as a message gives it, after "within". */
export function describePopulationRule({ epsilon, bounds }: PopulationRule): string {
  return bounds ? `bounds [${bounds.join(', ')}]` : `epsilon ${epsilon}`;
}

/** What makes the rule easier to meet, as the start of a sentence. */
export const loosening = ({ bounds }: PopulationRule): string => (bounds ? 'Widen bounds' : 'Raise epsilon');

/** Those of some parts that break the rule. */
export function unbalancedParts(rule: PopulationRule, plan: Plan, parts: readonly number[]): number[] {
  return parts.filter((part) => {
    const { low, high } = boundsFor(rule, plan, plan.seats[part]);
    return plan.parts[part].population < low || plan.parts[part].population > high;
  });
}

/** Names the parts that break the rule, the furthest from its ideal first. */
export function describeImbalance(rule: PopulationRule, plan: Plan, unbalanced: readonly number[]): string {
  const { epsilon, bounds } = rule;
  const against = (part: number): string =>
    bounds
      ? `, where bounds allows ${bounds.map((end) => rounded(end * plan.seats[part])).join(' to ')}`
      : ` against an ideal of ${rounded(idealPopulation(plan, part))}: a deviation of ` +
        `${+deviationOf(plan, part).toPrecision(4)}, above epsilon ${epsilon}`;
  const faults = describeParts(
    plan,
    [...unbalanced].sort((one, other) => deviationOf(plan, other) - deviationOf(plan, one)),
    'outside the tolerance',
    (part) => `has population ${plan.parts[part].population}${against(part)}`,
  );
  return `${faults} ${loosening(rule)}, or balance the plan with repairPartition.`;
}
