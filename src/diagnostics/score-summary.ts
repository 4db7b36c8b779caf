/** Summaries and ranks straight from records, so that their weights cannot be forgotten. */
import type { EnsembleRecord } from '../ensemble/types.js';
import { chainDraws } from './chain-draws.js';
import { meanError } from './draws.js';
import { LEAST_RECORDS } from './judge-score.js';
import { runDraws } from './run-draws.js';
import { badNumber, isUsable } from './series.js';
import { type Rank, rankOf, summarize, type Summary } from './summary.js';
import { compareScores, isConstant, mergeTies } from './ties.js';
import { readWeightedSeries } from './weighted-series.js';

/** What {@link summarizeScore} and {@link rankScore} add to their figures. */
export interface Precision {
  /**
   * The {@link monteCarloError} of the mean, or of the percentile. It is null where the records cannot show it: with
   * one weighted run, a chain of under 12 records, or no variation.
   */
  standardError: number | null;
  /** How many records were left out because their score is `NaN`, infinite or null. */
  missing: number;
}

const typed = (series: number[][]): Float64Array[] => series.map((values) => new Float64Array(values));

/**
 * The error of the mean of some chains or weighted runs, or null if they cannot show it. Chains of unequal length count
 * as far as the shortest goes, as in the verdict, and need `leastRecords` each.
 */
export function errorOfMean(
  series: Float64Array[],
  weights: Float64Array[] | undefined,
  leastRecords: number,
): number | null {
  const length = series.reduce((least, chain) => Math.min(least, chain.length), Infinity);
  if (weights ? series.length < 2 : length < leastRecords) return null;
  const draws = weights
    ? runDraws(series, weights)
    : chainDraws(series.map((chain) => chain.subarray(0, length)));
  return isConstant(draws.values) ? null : meanError(draws);
}

const errorOfLists = (values: number[][], weights: number[][] | undefined): number | null =>
  errorOfMean(mergeTies(typed(values)), weights && typed(weights), LEAST_RECORDS);

/**
 * What {@link summarize} gives for one score of an ensemble's records, by their weights if they have any, with the
 * error of the mean.
 *
 * @param name - A score, or a path into one such as `'vote.seats'`.
 */
export function summarizeScore(records: Iterable<EnsembleRecord<object>>, name: string): Summary & Precision {
  const { values, weights, missing } = readWeightedSeries('summarizeScore', records, name);
  const summary = summarize(values.flat(), { weights: weights?.flat() });
  return { ...summary, standardError: errorOfLists(values, weights), missing };
}

/**
 * Where one plan's score, `value`, stands among an ensemble's records, by their weights if they have any: what
 * {@link rankOf} gives, with the error of the percentile.
 *
 * @param name - A score, or a path into one such as `'vote.seats'`.
 */
export function rankScore(
  records: Iterable<EnsembleRecord<object>>,
  name: string,
  value: number,
): Rank & Precision {
  const where = 'rankScore';
  if (!isUsable(value)) throw badNumber(where, 'value', value);
  const { values, weights, missing } = readWeightedSeries(where, records, name);
  const rank = rankOf(values.flat(), value, { weights: weights?.flat() });
  // The percentile is the mean of 100 for a lower score, 50 for a tie and 0 for a higher one.
  const points = values.map((chain) => chain.map((other) => 50 - 50 * compareScores(other, value)));
  return { ...rank, standardError: errorOfLists(points, weights), missing };
}
