/** Weighted draws from independent runs. Those of one run may share ancestors, and have no order. */
import { concatenate, type Design, type Draws } from './draws.js';
import { effectiveRuns, runError, type RunError } from './run-error.js';
import { effectiveCount, quantileOf, sortValues, sumOf } from './weights.js';

/** The variance is divided by the total weight, so that those within and between runs add up. */
function plainMoments(
  values: Float64Array,
  weights: Float64Array,
): { total: number; mean: number; variance: number } {
  const total = sumOf(weights);
  const mean =
    values[0] + values.reduce((sum, value, at) => sum + weights[at] * (value - values[0]), 0) / total;
  const squares = values.reduce((sum, value, at) => sum + weights[at] * (value - mean) * (value - mean), 0);
  return { total, mean, variance: squares / total };
}

/** Leaves out draws of weight 0, and runs with no others. Two runs must remain for the design to compare. */
export function runDraws(
  runs: Float64Array[],
  runWeights: Float64Array[],
): Draws & { runs: number; effectiveRuns: number } {
  const given = concatenate(runWeights);
  const values = concatenate(runs).filter((_, draw) => given[draw] > 0);
  const lengths = runWeights.map((run) => run.filter((weight) => weight > 0).length).filter(Boolean);
  const sum = sumOf(given);
  const weights = given.filter((weight) => weight > 0).map((weight) => (weight / sum) * values.length);
  const sorted = sortValues(values, weights);
  const kishSize = effectiveCount(sorted);

  function eachRun(series: Float64Array): ReturnType<typeof plainMoments>[] {
    let end = 0;
    return lengths.map((length) => {
      end += length;
      return plainMoments(series.subarray(end - length, end), weights.subarray(end - length, end));
    });
  }

  /** The variance of all draws, that within runs, and the error of the mean as the runs' scatter shows it. */
  function compareRuns(series: Float64Array): { variance: number; within: number; ofMean: RunError } {
    const { total, variance } = plainMoments(series, weights);
    const each = eachRun(series);
    const within = each.reduce((sum, run) => sum + (run.total / total) * run.variance, 0);
    return { variance, within, ofMean: runError(each) };
  }
  const design: Design = {
    weights,
    varianceRatio(series) {
      const { within, ofMean } = compareRuns(series);
      return 1 + (lengths.length * ofMean.variance) / within;
    },
    // Runs may agree exactly by luck, so the weights' own effective size is a cap.
    effectiveSize(series) {
      const { variance, ofMean } = compareRuns(series);
      return ofMean.variance > 0 ? Math.min(kishSize, variance / (ofMean.error * ofMean.error)) : kishSize;
    },
  };

  const valueAt = (p: number): number => quantileOf(sorted, p);
  const { mean, variance } = plainMoments(values, weights);
  return {
    design,
    values,
    mean,
    variance,
    median: valueAt(0.5),
    valueAt,
    valuesAround: (low, high) => [low, high].map(valueAt),
    runs: lengths.length,
    effectiveRuns: effectiveRuns(eachRun(values)),
  };
}
