import type { Bounds } from '../partition/balance.js';
import type { PairGraph } from '../partition/merged-pair.js';
import { RuledMap } from '../rules/ruled-map.js';

/** Ranks the splits of one merged pair by the population of side 0. */
export interface BalanceGoal {
  /** Whether side 0 has more people to a seat than side 1. */
  isHeavy(population: number): boolean;
  /** Lower is better, and 0 is as good as can be. */
  penalty(population: number): number;
  /** Why a step may not end with this split, or null if it may. */
  refusal(population: number): string | null;
  /** Whether this split of a merged pair that is outside its tolerance still leaves it outside. */
  needsRepair(population: number): boolean;
  /** The goal to keep while shortening this split. */
  forRefining(population: number): BalanceGoal;
  /** Penalties this close are equal: fractional populations can miss an exact tie by rounding. */
  readonly slack: number;
}

const SLACK = 1e-13;

/** Twice what side 0 has above its seats' share of the pair. With equal seats, its lead over side 1. */
function surplusIn({ population: total, seats }: PairGraph): (population: number) => number {
  const twiceShare = total * ((2 * seats[0]) / (seats[0] + seats[1]));
  return (population) => 2 * population - twiceShare;
}

/** The paper's goal: the sides as equal, seat for seat, as can be. A surplus up to `enough` counts as none. */
export function equalSides(pair: PairGraph, enough: number = 0): BalanceGoal {
  const surplus = surplusIn(pair);
  return {
    isHeavy: (population) => surplus(population) > 0,
    penalty: (population) => Math.max(0, Math.abs(surplus(population)) - enough),
    refusal: () => null,
    needsRepair: () => false,
    forRefining: (population) => equalSides(pair, Math.abs(surplus(population))),
    slack: SLACK * pair.population,
  };
}

/** The population of side 0. */
export function sidePopulation(populations: Float64Array, sides: Uint8Array): number {
  let population = 0;
  for (let node = 0; node < sides.length; node++) population += (1 - sides[node]) * populations[node];
  return population;
}

/** Gives each node the other side, in place. */
export function swapSides(sides: Uint8Array): void {
  for (let node = 0; node < sides.length; node++) sides[node] ^= 1;
}

/** The kinds of split, best first. Within a kind other than the first, a narrower gap is better. */
const INSIDE = 0;
const CLOSER = 1;
const CLOSER_AT_A_LOSS = 2;
const NO_CLOSER = 3;
const FURTHER = 4;

/**
 * Both sides within the tolerance, or else nearer to it than now. The larger deviation of the two sides grows
 * with the gap, so a step that does not widen the gap cannot raise the plan's deviation.
 * A part inside the tolerance is given up only where nothing else brings its partner closer, which is how
 * a surplus crosses parts that are full.
 */
export class Tolerance implements BalanceGoal {
  readonly slack: number;
  private readonly total: number;
  private readonly bounds: readonly Bounds[];
  private readonly surplus: (population: number) => number;
  /** How far a surplus moves each side's deviation, against that of the side with fewer seats. */
  private readonly leverage: readonly number[];
  /** By how much, in the gap's measure, the heavy side leads the light one in deviation from the outset. */
  private readonly lead: number;
  private readonly presentGap: number;
  private readonly presentInside: number;

  constructor(pair: PairGraph, map: RuledMap) {
    const { population, populations, sides, seats, idealPopulation } = pair;
    const fewer = Math.min(...seats);
    this.total = population;
    this.slack = SLACK * population;
    this.bounds = seats.map((count) => map.boundsOf(count));
    this.surplus = surplusIn(pair);
    this.leverage = seats.map((count) => fewer / count);
    this.lead = 4 * fewer * (population / (seats[0] + seats[1]) - idealPopulation);
    const present = sidePopulation(populations, sides);
    this.presentGap = this.#gap(present);
    this.presentInside = this.#countInside(present);
  }

  /** Whether both parts are within the tolerance now. */
  private get isMet(): boolean {
    return this.presentInside === 2;
  }

  isHeavy(population: number): boolean {
    return this.surplus(population) > 0;
  }

  penalty(population: number): number {
    const kind = this.#kind(population);
    return kind === INSIDE ? 0 : 2 * kind * this.total + this.#gap(population);
  }

  refusal(population: number): string | null {
    if (this.#kind(population) !== FURTHER) return null;
    return this.isMet ? 'no split within tolerance' : 'no split nearer to tolerance';
  }

  needsRepair(population: number): boolean {
    return !this.isMet && this.#kind(population) !== INSIDE;
  }

  forRefining(): BalanceGoal {
    return this;
  }

  #kind(population: number): number {
    const inside = this.#countInside(population);
    if (inside === 2) return INSIDE;
    const gain = this.presentGap - this.#gap(population);
    if (this.isMet || gain < -this.slack) return FURTHER;
    if (gain <= this.slack) return NO_CLOSER;
    return inside < this.presentInside ? CLOSER_AT_A_LOSS : CLOSER;
  }

  /**
   * How far the larger deviation of the two sides exceeds that of a split in exact proportion to the seats.
   * It is scaled so that with equal seats it is the difference between the sides.
   */
  #gap(population: number): number {
    const { leverage, lead } = this;
    const surplus = this.surplus(population);
    const heavy = surplus > 0 ? 0 : 1;
    return Math.max(
      Math.abs(surplus) * leverage[heavy] + Math.min(0, lead),
      Math.abs(surplus) * leverage[1 - heavy] - Math.max(0, lead),
    );
  }

  #countInside(population: number): number {
    const { bounds, total } = this;
    return +isWithin(population, bounds[0]) + +isWithin(total - population, bounds[1]);
  }
}

function isWithin(population: number, { low, high }: Bounds): boolean {
  return population >= low && population <= high;
}
