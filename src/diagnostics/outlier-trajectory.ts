/** What the two outlier tests share: a chain that is known to be reversible, and the rank of its start. */
import type { ProgressMeter } from '../chain/progress.js';
import type { RunOptions } from '../chain/run.js';
import { scoreOf } from '../chain/score.js';
import { type ChainSettings, readSettings } from '../chain/settings.js';
import type { Score } from '../chain/types.js';
import type { Walker } from '../chain/walker.js';
import { checkChoice, checkFunction } from '../checks.js';
import { InputError } from '../errors.js';
import { readScoredChain } from '../proposals/choose.js';
import { recordedRecipe } from '../recipe.js';
import { FEWEST_SCORES, isNear, LOOKS, type Movement } from './outlier-movement.js';
import { areTied, compareScores } from './ties.js';

/**
 * Options of {@link outlierTest}. `initial` is the state under test. The proposal must be marked `reversible`,
 * `onInvalid` cannot be `'retry'`, and `accept`, if given, must come from `metropolis`.
 */
export interface OutlierOptions<S> extends RunOptions<S> {
  /** What the start may be extreme in. It must depend on the state alone. */
  score: Score<NoInfer<S>>;
  /** Whether low or high scores are the extreme ones. */
  tail: 'low' | 'high';
}

/** Checks the options of a test, which may also have those named in `more`. */
export function readReversibleSettings<S>(
  where: string,
  given: object,
  more: readonly string[] = [],
): ChainSettings<S> {
  const options = readScoredChain<OutlierOptions<S>>(where, given, ['tail', ...more]);
  checkFunction(where, 'score', options.score);
  checkChoice(where, 'tail', options.tail, ['low', 'high']);
  const settings = readSettings(where, options);
  const refusal = (cause: string): InputError =>
    new InputError(`${where}: the chain must be reversible, but ${cause}.`);
  if (settings.proposal.reversible !== true) {
    throw refusal(
      'the proposal is not marked so. Use exactRecom, reversibleRecom or boundaryFlip, ' +
        'or set reversible: true on a proposal of your own that is in detailed balance',
    );
  }
  if (settings.onInvalid === 'retry') throw refusal("onInvalid: 'retry' can break that. Leave it out");
  if (settings.accept && recordedRecipe(settings.accept)?.name !== 'metropolis') {
    throw refusal('an accept of your own can break that. Use metropolis(energy)');
  }
  return settings;
}

export interface Trajectory extends Movement {
  /** The share of the `steps + 1` states that are at least as extreme as the start. */
  fraction: number;
}

/** Walks to the end. */
export function walkTrajectory<S>(
  walker: Walker<S>,
  { score, tail }: OutlierOptions<S>,
  meter: ProgressMeter,
  stepsBefore: number = 0,
): Trajectory {
  const { where, steps, initial } = walker.settings;
  const sign = tail === 'high' ? 1 : -1;
  const start = sign * scoreOf(where, score, initial);
  const scores = [start];
  const stride = Math.ceil(steps / LOOKS);
  let near = isNear(where, initial, initial);
  let current = start;
  let count = 1;
  while (walker.step < steps) {
    if (walker.advance()) current = sign * scoreOf(where, score, walker.state);
    if (compareScores(current, start) >= 0) count++;
    if (scores.length < FEWEST_SCORES && !scores.some((seen) => areTied(seen, current))) scores.push(current);
    if (near && (steps - walker.step) % stride === 0) near = isNear(where, initial, walker.state);
    meter.update(stepsBefore + walker.step);
  }
  return { fraction: count / (steps + 1), moves: walker.stats.moves, scores: scores.length, near };
}
