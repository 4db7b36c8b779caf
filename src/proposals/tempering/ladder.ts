import type { Partition } from '../../partition/partition.js';

/** What each state of a tempered chain carries. Rung 0 is the chain itself. */
export interface Ladder {
  /** Tells a ladder from other data. */
  readonly kind: 'ladder';
  /** How far each rung is along the way from the target, at 0, to the far end, at 1. */
  readonly places: readonly number[];
  /** The state of each rung. */
  readonly plans: readonly Partition[];
  /** For each of those: 1 if it is on its way from the first rung to the last, -1 on its way back, and else 0. */
  readonly headings: readonly number[];
  /** How often each rung has offered a swap to the next, since the places were last fitted. */
  readonly offers: readonly number[];
  /** The chances that those offers would be refused, added up. */
  readonly refusals: readonly number[];
  /** The steps that the first rung has taken. */
  readonly step: number;
}

/** Round trips are most frequent, for the work, when half of the swaps are refused (Syed and others, 2022). */
const REFUSED = 0.5;
/** With fewer offers the chances of refusal are mostly noise. */
const FEWEST_OFFERS = 4;

export function ladderOf({ carried }: Partition): Ladder | undefined {
  return (carried as Ladder | undefined)?.kind === 'ladder' ? (carried as Ladder) : undefined;
}

/** A ladder whose rungs have not swapped yet. */
export function freshLadder(places: readonly number[], plans: readonly Partition[], step: number): Ladder {
  const zeros = places.slice(1).map(() => 0);
  return { kind: 'ladder', places, plans, headings: [1, ...zeros], offers: zeros, refusals: zeros, step };
}

/** The steps of a burn-in after which the ladder is fitted. The last quarter is left for the rungs to settle. */
export function fitsAt(step: number, burnIn: number): boolean {
  return step < burnIn && [1, 2, 4, 6].some((eighths) => step === Math.floor((eighths * burnIn) / 8));
}

/**
 * A ladder whose neighbours should refuse swaps equally often. The chances of refusal, added up from the first rung,
 * measure the way, and the new rungs divide it evenly. Each starts from the plan of the nearest old one.
 *
 * @param mostRungs - If the way needs more, the ladder stops short of the far end.
 * @param rungs - Left out, they are as many as the way needs.
 */
export function fitLadder(ladder: Ladder, mostRungs: number, rungs?: number): Ladder {
  const { places, plans, offers, refusals, step } = ladder;
  if (offers.length === 0 || offers.some((count) => count < FEWEST_OFFERS)) return ladder;
  const way = [0];
  // A small floor keeps the way rising where no swap is ever refused.
  offers.forEach((count, rung) => way.push(way[rung] + Math.max(refusals[rung] / count, 1e-3)));
  const last = places.length - 1;
  // Beyond the last rung, the way is taken to go on as it ends.
  const slope = (way[last] - way[last - 1]) / (places[last] - places[last - 1]);
  const whole = way[last] + slope * (1 - places[last]);
  const needed = Math.max(2, 1 + Math.round(whole / REFUSED));
  const count = rungs ?? Math.min(needed, mostRungs);
  const length = rungs === undefined && needed > count ? REFUSED * (count - 1) : whole;
  const fitted = Array.from({ length: count }, (_, rung) => {
    if (rung === count - 1 && length === whole) return 1;
    const aim = (length * rung) / (count - 1);
    let below = 0;
    while (below < last - 1 && way[below + 1] < aim) below++;
    const share = (aim - way[below]) / (way[below + 1] - way[below]);
    return places[below] + share * (places[below + 1] - places[below]);
  });
  const nearest = (place: number): Partition =>
    plans[
      places.reduce(
        (best, other, rung) => (Math.abs(other - place) < Math.abs(places[best] - place) ? rung : best),
        0,
      )
    ];
  return freshLadder(fitted, fitted.map(nearest), step);
}
