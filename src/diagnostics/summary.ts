import { badArgument, checkOptions } from '../checks.js';
import { badNumber, isUsable, readSeries } from './series.js';
import { compareScores } from './ties.js';
import {
  quantileOf,
  readWeights,
  type SortedValues,
  sortValues,
  weightedMoments,
  type WeightOptions,
} from './weights.js';

/** The result of {@link summarize}. Its quantiles are those of {@link quantile}. */
export interface Summary {
  /** The number of values, without those of weight 0. */
  count: number;
  /** The arithmetic mean. */
  mean: number;
  /** With the divisor `count - 1`, or Σw − Σw² / Σw for weights w. It is 0 for a single value. */
  standardDeviation: number;
  /** The smallest value. */
  min: number;
  /** The 5% quantile. */
  p5: number;
  /** The lower quartile. */
  p25: number;
  /** The 50% quantile. */
  median: number;
  /** The upper quartile. */
  p75: number;
  /** The 95% quantile. */
  p95: number;
  /** The largest value. */
  max: number;
}

/** The result of {@link rankOf}. With weights, each value counts as its weight over the mean of those above 0. */
export interface Rank {
  /** How many values are smaller. */
  below: number;
  /** How many are equal but for rounding: to 12 digits, or below 1 to 12 decimal places. */
  tied: number;
  /** How many are larger. */
  above: number;
  /** From 0 to 100: the percentage below, with each tie counting half. */
  percentile: number;
}

const SIDES = ['below', 'tied', 'above'] as const;

function readSorted(where: string, values: Iterable<number>, options: WeightOptions): SortedValues {
  // Released calls such as chains.map(summarize) pass an index here.
  if (typeof options !== 'number') checkOptions(where, options, ['weights']);
  const series = readSeries(where, values);
  const { weights } = options;
  return sortValues(series, weights === undefined ? undefined : readWeights(where, weights, series.length));
}

/**
 * The quantile for `p` from 0 to 1, interpolated linearly between the sorted values, as by NumPy's default.
 * With `weights` it is a quantile of the weighted distribution, smoothed over the weight of one effective value.
 */
export function quantile(values: Iterable<number>, p: number, options: WeightOptions = {}): number {
  if (isUsable(p) && p >= 0 && p <= 1) return quantileOf(readSorted('quantile', values, options), p);
  throw badArgument('quantile', 'p', 'a fraction from 0 to 1', p);
}

/** The count, mean, standard deviation, range and usual quantiles of one or more numbers, perhaps with `weights`. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- With one signature, chains.map(summarize) would not compile.
export function summarize(values: Iterable<number>, options?: WeightOptions): Summary;
/** As the callback of `map`, which passes an index. */
export function summarize(values: Iterable<number>): Summary;
export function summarize(values: Iterable<number>, options: WeightOptions = {}): Summary {
  const sorted = readSorted('summarize', values, options);
  const { mean, variance } = weightedMoments(sorted);
  const [min, p5, p25, median, p75, p95, max] = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1].map((p) =>
    quantileOf(sorted, p),
  );
  const standardDeviation = Math.sqrt(variance);
  return { count: sorted.values.length, mean, standardDeviation, min, p5, p25, median, p75, p95, max };
}

/** Where one plan's score, `value`, stands among the scores of an ensemble, perhaps with `weights`. */
export function rankOf(values: Iterable<number>, value: number, options: WeightOptions = {}): Rank {
  if (!isUsable(value)) throw badNumber('rankOf', 'value', value);
  const sorted = readSorted('rankOf', values, options);
  const rank = { below: 0, tied: 0, above: 0 };
  sorted.values.forEach((other, index) => {
    rank[SIDES[1 + compareScores(other, value)]] += sorted.weights?.[index] ?? 1;
  });
  const { below, tied, above } = rank;
  return { ...rank, percentile: Math.min(100, (100 * (below + tied / 2)) / (below + tied + above)) };
}
