import { acceptsRise } from '../chain/metropolis.js';
import { badArgument, checkInteger, checkPositive } from '../checks.js';
import { exp, log } from '../linalg/portable-math.js';
import { Partition } from '../partition/partition.js';
import type { ByRules } from '../proposals/choose.js';
import { optimize, type OptimizeOptions, type OptimizeResult, readOptimizeOptions } from './optimizer.js';

/** Options of {@link shortBursts}. */
export interface BurstOptions<S> extends OptimizeOptions<S> {
  /** The steps in one burst. Default 10. */
  burstLength?: number;
}

/**
 * Short bursts (Cannon, Goldbloom-Helzner, Gupta, Matthews and Suwal): runs the chain freely for a few steps,
 * goes back to the best state so far, and repeats. It needs no scale for the score, so try it first.
 */
export function shortBursts<S>(options: BurstOptions<S>): OptimizeResult<S>;
/** The same on a chain that is given by its rules. */
export function shortBursts(options: ByRules<BurstOptions<Partition>>): OptimizeResult<Partition>;
export function shortBursts<S>(given: object): OptimizeResult<S> {
  const where = 'shortBursts';
  const options = readOptimizeOptions<BurstOptions<S>>(where, given, 'burstLength');
  const restartEvery = checkInteger(where, 'burstLength', options.burstLength ?? 10, 1);
  return optimize(where, options, { acceptsWorse: () => true, restartEvery });
}

/** Options of {@link simulatedAnnealing}. */
export interface AnnealingOptions<S> extends OptimizeOptions<S> {
  /**
   * In units of the score: `[first, last]` cools geometrically over the run, and a function gives the
   * temperature of each step, counted from 1. Start near the usual size of a change in the score.
   */
  temperature: readonly [number, number] | ((step: number) => number);
}

/** Simulated annealing: takes a move that worsens the score by d with probability `exp(-d / temperature)`. */
export function simulatedAnnealing<S>(options: AnnealingOptions<S>): OptimizeResult<S>;
/** The same on a chain that is given by its rules. */
export function simulatedAnnealing(options: ByRules<AnnealingOptions<Partition>>): OptimizeResult<Partition>;
export function simulatedAnnealing<S>(given: object): OptimizeResult<S> {
  const where = 'simulatedAnnealing';
  const options = readOptimizeOptions<AnnealingOptions<S>>(where, given, 'temperature');
  let { temperature } = options;
  if (typeof temperature !== 'function') {
    if (!Array.isArray(temperature) || temperature.length !== 2) {
      throw badArgument(where, 'temperature', '[first, last] or a function of the step', temperature);
    }
    const [first, last] = temperature.map((each) => checkPositive(where, 'each temperature', each));
    const rate = (log(last) - log(first)) / Math.max(1, options.steps - 1);
    temperature = (step) => first * exp(rate * (step - 1));
  }
  const schedule = temperature;
  return optimize(where, options, {
    acceptsWorse(loss, step, rng) {
      const now = schedule(step);
      return (
        now !== 0 && acceptsRise(0, loss, checkPositive(where, `the temperature of step ${step}`, now), rng)
      );
    },
  });
}

/** Options of {@link tiltedRun}. */
export interface TiltedOptions<S> extends OptimizeOptions<S> {
  /** The probability of taking a move that worsens the score. Default 0.1. */
  acceptWorse?: number;
}

/** A tilted run: takes a move that worsens the score with a fixed probability, however much worse it is. */
export function tiltedRun<S>(options: TiltedOptions<S>): OptimizeResult<S>;
/** The same on a chain that is given by its rules. */
export function tiltedRun(options: ByRules<TiltedOptions<Partition>>): OptimizeResult<Partition>;
export function tiltedRun<S>(given: object): OptimizeResult<S> {
  const where = 'tiltedRun';
  const options = readOptimizeOptions<TiltedOptions<S>>(where, given, 'acceptWorse');
  const { acceptWorse = 0.1 } = options;
  if (!(typeof acceptWorse === 'number' && acceptWorse >= 0 && acceptWorse <= 1)) {
    throw badArgument(where, 'acceptWorse', 'a probability from 0 to 1', acceptWorse);
  }
  return optimize(where, options, { acceptsWorse: (_loss, _step, rng) => rng.float() < acceptWorse });
}
