/** Brings the energy and the constraints into the weights by degrees, each of which leaves half of the effective size. */
import { sumOf } from '../../diagnostics/weights.js';
import { exp } from '../../linalg/portable-math.js';
import type { Generation } from './generation.js';

/** How far a stage's distribution has come towards the target. */
export interface Temper {
  /** The share of the energy that it has, from 0 to 1. */
  readonly share: number;
  /** The cost of each unit of shortfall from the constraints. It ends as `Infinity`. */
  readonly firmness: number;
}

/** The most that one stage adds to the cost of a plan with the mean shortfall. More would freeze the steps. */
const MOST_COST = 10;

/** What multiplies a particle's probability in a stage, as an energy. */
export function stageEnergy(
  { guide, energy, shortfall }: Record<'guide' | 'energy' | 'shortfall', number>,
  { share, firmness }: Temper,
): number {
  return guide + (share > 0 ? share * energy : 0) + (shortfall > 0 ? firmness * shortfall : 0);
}

export function effectiveSizeOf(weights: Float64Array): number {
  let [sum, squares] = [0, 0];
  for (const weight of weights) [sum, squares] = [sum + weight, squares + weight * weight];
  return (sum * sum) / squares;
}

/** The weights times `exp(-share × energy)`, up to a factor. Some weighted energy must be finite. */
export function tilted(weights: Float64Array, energies: Float64Array, share: number): Float64Array {
  const least = energies.reduce(
    (one, other, particle) => (weights[particle] > 0 ? Math.min(one, other) : one),
    Infinity,
  );
  return weights.map((weight, particle) =>
    weight === 0 || energies[particle] === Infinity ? 0 : weight * exp(share * (least - energies[particle])),
  );
}

/** The next share, which is at most `left`. */
export function nextShare(weights: Float64Array, energies: Float64Array, left: number): number {
  const sizeAt = (share: number): number => effectiveSizeOf(tilted(weights, energies, share));
  const wanted = sizeAt(0) / 2;
  if (sizeAt(left) >= wanted) return left;
  let [low, high] = [0, left];
  for (let halving = 0; halving < 30; halving++) {
    const middle = (low + high) / 2;
    if (sizeAt(middle) >= wanted) low = middle;
    else high = middle;
  }
  return high;
}

/** Puts more of the energy into the weights, or all that is left, and returns the share that is then in them. */
export function addEnergy({ weights, energies }: Generation, share: number, byDegrees: boolean): number {
  const added = byDegrees ? nextShare(weights, energies, 1 - share) : 1 - share;
  weights.set(tilted(weights, energies, added));
  return added === 1 - share ? 1 : share + added;
}

/** The same for the constraints. It returns the firmness, which is `Infinity` once plans that break them weigh 0. */
export function addFirmness(
  { weights, shortfalls }: Generation,
  firmness: number,
  byDegrees: boolean,
): number {
  const kept = weights.map((weight, particle) => (shortfalls[particle] > 0 ? 0 : weight));
  if (!byDegrees || effectiveSizeOf(kept) >= effectiveSizeOf(weights) / 2) {
    weights.set(kept);
    return Infinity;
  }
  const missing = shortfalls.filter((shortfall) => shortfall > 0);
  const most = Math.min(1e300, (MOST_COST * missing.length) / sumOf(missing));
  const added = nextShare(weights, shortfalls, most);
  weights.set(tilted(weights, shortfalls, added));
  return firmness + added;
}

/** The mean energy of some weighted plans, and the square of its standard error. */
export interface EnergyLevel {
  readonly mean: number;
  readonly variance: number;
}

export function energyLevel({ weights, energies }: Generation): EnergyLevel {
  const total = sumOf(weights);
  const meanOf = (valueOf: (energy: number) => number): number =>
    weights.reduce(
      (sum, weight, particle) => (weight > 0 ? sum + weight * valueOf(energies[particle]) : sum),
      0,
    ) / total;
  const mean = meanOf((energy) => energy);
  return { mean, variance: meanOf((energy) => (energy - mean) * (energy - mean)) / effectiveSizeOf(weights) };
}

/** Whether the energy fell by more than two standard errors, and by enough to matter to a plan's weight. */
export function hasFallen(before: EnergyLevel, after: EnergyLevel): boolean {
  return before.mean - after.mean > Math.max(0.1, 2 * Math.sqrt(before.variance + after.variance));
}
