import type { Part } from '../../partition/part.js';
import { gaugeOf, type Limit } from '../../rules/gauge.js';
import { addsUp, type PartMeasure, partwiseOf } from '../../rules/partwise.js';
import type { RuledMap } from '../../rules/ruled-map.js';

/**
 * The energy that guides a particle, for each part's worth by which a sum lags behind its limit. The sample is exact
 * whatever this is. Too much of it spends the particles on good first parts whose plans cannot be finished.
 */
const PACE_COST = 0.5;

/** A constraint that can be followed part by part, and the place of its total. */
interface Followed extends Limit, PartMeasure {
  readonly place: number;
}

/**
 * Follows the energy and the constraints that add up over parts, as the parts of a particle are finished.
 * A particle's totals are its energy, and then one for each constraint: a sum of terms, or how many parts break it.
 */
export class PartTotals {
  private readonly energy: PartMeasure | undefined;
  private readonly limits: readonly Followed[];
  /** What the frozen parts put in. They count towards a limit on a sum, and are bound by no other rule. */
  readonly ofFrozen: Float64Array;

  constructor(
    private readonly map: RuledMap,
    frozen: readonly (readonly [part: Part, seats: number])[],
  ) {
    const { rules, constraints, frame } = map;
    const partwise = rules.energy && partwiseOf(rules.energy);
    this.energy = addsUp(partwise) ? partwise.on(frame) : undefined;
    this.limits = constraints.flatMap((constraint, place) => {
      const limit = gaugeOf(constraint)?.limit;
      return limit && Number.isFinite(limit.bound)
        ? { ...limit, ...limit.partwise.on(frame), place: place + 1 }
        : [];
    });
    this.ofFrozen = new Float64Array(1 + constraints.length);
    for (const { partwise, place, termOf } of this.limits)
      if (addsUp(partwise)) for (const [part, seats] of frozen) this.ofFrozen[place] += termOf(part, seats);
  }

  get followsEnergy(): boolean {
    return this.energy !== undefined;
  }

  get isEmpty(): boolean {
    return !this.energy && this.limits.length === 0;
  }

  /** Adds a finished free part to some totals, or with the sign -1 takes it out. */
  count(totals: Float64Array, part: Part, seats: number, sign: 1 | -1 = 1): void {
    if (this.energy) totals[0] += sign * this.energy.termOf(part, seats);
    for (const limit of this.limits) {
      const term = limit.termOf(part, seats);
      totals[limit.place] +=
        sign * (addsUp(limit.partwise) ? term : +(limit.sign * term > limit.sign * limit.bound));
    }
  }

  /** The name of a rule that no plan with these finished parts can meet, if there is one. */
  findBroken(totals: Float64Array): string | undefined {
    if (totals[0] === Infinity) return 'a finite energy';
    const broken = this.limits.find(({ partwise, place }) => !addsUp(partwise) && totals[place] > 0);
    return broken && this.map.constraintNames[broken.place - 1];
  }

  /**
   * An energy against sums that are behind their share of a limit when so many parts are finished. It is 0 for a
   * finished plan that meets the limits, so it changes how particles are spent and not what they estimate.
   */
  paceCost(totals: Float64Array, finished: number): number {
    const k = this.map.frame.labels.length;
    let behind = 0;
    for (const { partwise, place, bound, sign } of this.limits) {
      if (!addsUp(partwise)) continue;
      const unit = partwise.kind === 'count' ? 1 : Math.abs(bound) / k || 1;
      behind += Math.min(k, Math.max(0, (sign * (totals[place] - (bound * finished) / k)) / unit) || 0);
    }
    return PACE_COST * behind;
  }
}
