import type { Frame, Plan } from './plan.js';

/** The populations that a part may have, ends included. */
export interface Bounds {
  readonly low: number;
  readonly high: number;
}

/** The share by which every range of populations is widened, so that rounding never excludes an end. */
export const HAIR = 1e-12;

/** The range `(1 ± epsilon) × total × seats / allSeats`. */
export function populationBounds(
  total: number,
  allSeats: number,
  epsilon: number,
  seats: number = 1,
): Bounds {
  const ideal = (total * seats) / allSeats;
  const reach = ideal * (epsilon + HAIR);
  return { low: ideal - reach, high: ideal + reach };
}

/** The populations of one side for which both sides of `population` are within their bounds. */
export function sideRange(population: number, side: Bounds, other: Bounds): Bounds {
  return {
    low: Math.max(side.low, population - other.high),
    high: Math.min(side.high, population - other.low),
  };
}

export function idealPopulation({ base, seats, allSeats }: Frame, part: number): number {
  return (base.totalPopulation * seats[part]) / allSeats;
}

/** How far a part is from its ideal, as a fraction of that. Whole populations and seats are rounded only once. */
export function deviationOf({ base, parts, seats, allSeats }: Plan, part: number): number {
  const share = base.totalPopulation * seats[part];
  return Math.abs(allSeats * parts[part].population - share) / share;
}

export function planDeviation(plan: Plan): number {
  return plan.parts.reduce((most, _, part) => Math.max(most, deviationOf(plan, part)), 0);
}
