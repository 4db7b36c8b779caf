/** One score of an ensemble's records, with the weights that belong to it. */
import { badArgument, show } from '../checks.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import { noSuchScore, scoreAt } from './score-paths.js';
import { recordsByChain } from './score-series.js';
import { badNumber, isUsable } from './series.js';
import { isWeight, WEIGHT } from './weights.js';

/** The result of {@link weightedSeries}. */
export interface WeightedSeries {
  /** A series for each chain or run that has a value, in order of chain and step. */
  values: number[][];
  /** The weight of each value, in the same shape. It is undefined if the records have no weights. */
  weights: number[][] | undefined;
  /** How many records were left out because their score is `NaN`, infinite or null. */
  missing: number;
}

/** JSON writes NaN and the infinities as null. */
const isMissing = (value: unknown): boolean =>
  value === null || (typeof value === 'number' && !Number.isFinite(value));

export function readWeightedSeries(
  where: string,
  records: Iterable<EnsembleRecord<object>>,
  name: string,
): WeightedSeries {
  if (typeof name !== 'string')
    throw badArgument(where, 'name', "a score's name, such as 'vote.seats'", name);
  const chains = recordsByChain(where, records);
  if (!chains.length)
    throw new InputError(
      `${where}: there are no records. If they come from an iterator, it can be read only once.`,
    );
  const isWeighted = chains.some((chain) => chain.some(({ weight }) => weight !== undefined));
  const [values, weights]: number[][][] = [[], []];
  let missing = 0;
  for (const series of chains) {
    const [ownValues, ownWeights]: number[][] = [[], []];
    for (const { chain, step, scores, weight } of series) {
      const value = scoreAt(scores, name);
      if (value === undefined) throw noSuchScore(where, name, scores);
      if (isWeighted && !isWeight(weight))
        throw badArgument(where, `the weight at step ${step} of chain ${chain}`, WEIGHT, weight);
      if (weight === 0) continue;
      if (isUsable(value)) {
        ownValues.push(value);
        if (weight !== undefined) ownWeights.push(weight);
      } else if (isMissing(value)) missing++;
      else throw badNumber(where, `${show(name)} at step ${step} of chain ${chain}`, value);
    }
    if (!ownValues.length) continue;
    values.push(ownValues);
    weights.push(ownWeights);
  }
  if (values.length) return { values, weights: isWeighted ? weights : undefined, missing };
  throw new InputError(
    `${where}: ${show(name)} is a finite number in no record${isWeighted ? ' of a weight above 0' : ''}. Use another score.`,
  );
}

/**
 * One numeric score of an ensemble's records, with their weights if they have any, for charts, {@link quantile} and
 * {@link monteCarloError}. Records of weight 0, and those in which the score is not finite, are left out.
 *
 * @param name - A score, or a path into one such as `'vote.seats'`.
 */
export function weightedSeries(records: Iterable<EnsembleRecord<object>>, name: string): WeightedSeries {
  return readWeightedSeries('weightedSeries', records, name);
}
