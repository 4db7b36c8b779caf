/** How long the chains run, and when they are recorded. */
import type { Partition } from 'spectral-recom';
import { UsageError } from '../errors.js';
import type { Study } from '../study/schema.js';

/** The sampling of a study, with nothing left open. */
export type Schedule = Required<NonNullable<Study['sampling']>>;

/** R-hat needs about as much of each chain however many there are, so more chains take longer in all. */
const CHAINS = 4;
/** For each part. The starts come from sequential runs and are near the distribution, so this is mostly for the ladder. */
const BURN_IN = 200;
/** For each part. Scores cost more than steps, and plans that are fewer steps apart are much alike. */
const EVERY = 5;
/** A cap that leaves each chain fewer records is taken for a trial, and gets a schedule that fits it. */
const FEWEST_RECORDS = 10;

/** A step costs in proportion to the nodes of a part, so large parts get fewer. Many parts need more. */
function usualCap({ graph, k }: Partition): number {
  return 1000 * Math.ceil(k / 10) * Math.min(100, Math.max(2, Math.floor((50_000 * k) / graph.order)));
}

/** Fills in the defaults. Except in a trial they do not depend on the cap, so that a higher cap goes on with the same run. */
export function scheduleFor(plan: Partition, given: Study['sampling'] = {}): Schedule {
  const { chains = CHAINS } = given;
  let { burnIn = BURN_IN * plan.k, every = EVERY * plan.k } = given;
  const { maxSteps = Math.max(usualCap(plan), burnIn + FEWEST_RECORDS * every) } = given;
  if (maxSteps < burnIn + FEWEST_RECORDS * every) {
    burnIn = given.burnIn ?? Math.floor(maxSteps / 5);
    every = given.every ?? Math.max(1, Math.ceil((maxSteps - burnIn) / 100));
  }
  if (maxSteps >= burnIn + every) return { chains, maxSteps, burnIn, every };
  throw new UsageError(
    `The first record would come after ${burnIn + every} steps, but the cap is ${maxSteps}. Raise --max-steps, or lower --burn-in or --every.`,
  );
}
