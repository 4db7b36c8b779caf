/** The error of a weighted mean, from the scatter of the independent runs behind it. */
import { studentFactor } from './student.js';

/** One run's total weight, which is above 0, and its weighted mean. */
export interface RunMean {
  readonly total: number;
  readonly mean: number;
}

/** What two or more runs show of the error in the weighted mean of them all. */
export interface RunError {
  /** The jackknife's estimate of that mean's variance, from leaving out each run in turn. */
  readonly variance: number;
  /** Its root, widened for how few the runs are, so that the truth lies within two errors 95% of the time. */
  readonly error: number;
}

function pool(runs: readonly RunMean[]): RunMean {
  const origin = runs[0].mean;
  const total = runs.reduce((sum, run) => sum + run.total, 0);
  return {
    total,
    mean: origin + runs.reduce((sum, run) => sum + (run.total / total) * (run.mean - origin), 0),
  };
}

/** How many equally heavy runs some runs are worth, rounded. */
export function effectiveRuns(runs: readonly RunMean[]): number {
  const all = runs.reduce((sum, { total }) => sum + total, 0);
  return Math.round(1 / runs.reduce((sum, { total }) => sum + (total / all) * (total / all), 0));
}

export function runError(runs: readonly RunMean[]): RunError {
  const all = pool(runs);
  const scatter = runs.reduce((sum, { total, mean }, place) => {
    const share = total / all.total;
    // Both give the gap to the mean of the other runs. The second would lose its digits for a run with nearly all weight.
    const gap =
      share > 0.75
        ? mean - pool(runs.filter((_, other) => other !== place)).mean
        : (mean - all.mean) / (1 - share);
    return sum + share * gap * (share * gap);
  }, 0);
  const variance = (scatter * (runs.length - 1)) / runs.length;
  const freedom = Math.max(1, effectiveRuns(runs) - 1);
  return { variance, error: studentFactor(freedom) * Math.sqrt(variance) };
}
