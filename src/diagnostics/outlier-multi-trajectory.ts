import { ProgressMeter } from '../chain/progress.js';
import { addStats, emptyStats } from '../chain/stats.js';
import type { ChainStats } from '../chain/types.js';
import { Walker } from '../chain/walker.js';
import { badArgument, checkInteger, checkPositive } from '../checks.js';
import { exp, log } from '../linalg/portable-math.js';
import { Partition } from '../partition/partition.js';
import type { ByRules } from '../proposals/choose.js';
import { createRng } from '../random/rng.js';
import { movementWarnings } from './outlier-movement.js';
import {
  type OutlierOptions,
  readReversibleSettings,
  type Trajectory,
  walkTrajectory,
} from './outlier-trajectory.js';

/** Options of {@link multiTrajectoryTest}. */
export interface MultiTrajectoryOptions<S> extends OutlierOptions<S> {
  /** The number of independent trajectories from `initial`, each of `steps` steps. */
  trajectories: number;
  /**
   * The paper's ε: a state stands out on a trajectory if at most this share of it is at least as extreme.
   * From `1 / (steps + 1)` up to, but not including, `alpha / 2`.
   */
  maxFraction: number;
  /** The claim to show: at most this share of all states is as likely to stand out. It is not the test's level. */
  alpha: number;
}

/** The result of {@link multiTrajectoryTest}. */
export interface MultiTrajectoryResult {
  /** The chance of at least `outlying` successes in `trajectories` trials, each of chance √(2 × `maxFraction` / `alpha`). */
  pValue: number;
  /** The number of trajectories on which the start stood out. */
  outlying: number;
  /** For each trajectory, the share of it that is at least as extreme as the start. */
  fractions: number[];
  /** What happened on all trajectories together. */
  stats: ChainStats;
  /** Why the chain moved too little for the p-value to say much, each with a fix. Empty if nothing was noticed. */
  warnings: string[];
}

/** The chance of at least `least` successes. Terms are kept as logarithms, since the first may underflow. */
function binomialTail(trials: number, chance: number, least: number): number {
  if (least === 0) return 1;
  let logTerm = trials * log(chance);
  let total = 0;
  for (let successes = trials; successes >= least; successes--) {
    total += exp(logTerm);
    logTerm += log((successes * (1 - chance)) / ((trials - successes + 1) * chance));
  }
  return Math.min(1, total);
}

/**
 * Chikina, Frieze, Mattingly and Pegden's test of the hypothesis that `initial` is no (ε, α)-outlier.
 * `maxFraction` and `alpha` set the size of the effect, and more `trajectories` make it more significant.
 * Fix every option, the seed included, before looking.
 *
 * @typeParam S - The state.
 */
export function multiTrajectoryTest<S>(options: MultiTrajectoryOptions<S>): MultiTrajectoryResult;
/** The same on a chain that is given by its rules. */
export function multiTrajectoryTest(
  options: ByRules<MultiTrajectoryOptions<Partition>>,
): MultiTrajectoryResult;
export function multiTrajectoryTest<S>(given: object): MultiTrajectoryResult {
  const where = 'multiTrajectoryTest';
  const settings = readReversibleSettings<S>(where, given, ['trajectories', 'maxFraction', 'alpha']);
  const options = given as MultiTrajectoryOptions<S>;
  const trajectories = checkInteger(where, 'trajectories', options.trajectories, 1);
  const maxFraction = checkPositive(where, 'maxFraction', options.maxFraction);
  const alpha = checkPositive(where, 'alpha', options.alpha);
  if (alpha >= 1) throw badArgument(where, 'alpha', 'below 1 (0.01 means 1%)', alpha);
  if (maxFraction < 1 / (settings.steps + 1) || maxFraction >= alpha / 2) {
    const range = 'at least 1 / (steps + 1) and below alpha / 2 for any result to be significant';
    throw badArgument(where, 'maxFraction', range, maxFraction);
  }

  const meter = new ProgressMeter(where, options.onProgress, trajectories * settings.steps);
  const walked: Trajectory[] = [];
  let stats = emptyStats();
  for (let trajectory = 0; trajectory < trajectories; trajectory++) {
    const walker = new Walker(settings, settings.rng ?? createRng(settings.seed, trajectory));
    walked.push(walkTrajectory(walker, options, meter, stats.steps));
    stats = addStats(stats, walker.stats);
  }
  const fractions = walked.map(({ fraction }) => fraction);
  const outlying = fractions.filter((fraction) => fraction <= maxFraction).length;
  const pValue = binomialTail(trajectories, Math.sqrt((2 * maxFraction) / alpha), outlying);
  return { pValue, outlying, fractions, stats, warnings: movementWarnings(walked) };
}
