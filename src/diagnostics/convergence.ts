import { chainDraws } from './chain-draws.js';
import { bulkSize, type Draws, rankRHat, tailSize } from './draws.js';
import { checkVaries, moments, readChains, type Series } from './series.js';
import { mergeTies } from './ties.js';

export function readDraws(where: string, values: Series): Draws {
  const draws = chainDraws(mergeTies(readChains(where, values)));
  checkVaries(where, moments(draws.values).variance);
  return draws;
}

/**
 * The larger of the rank-normalised and the folded R-hat on the halves of one or more chains: near 1 if they
 * agree in place and in spread, and larger if not. Chains need one length, of at least 4.
 * Constant halves give `Infinity` if they differ, and else an error.
 */
export function splitRHat(values: Series): number {
  return rankRHat(readDraws('splitRHat', values));
}

/**
 * How many independent draws would estimate the mean as well as one or more chains do, by Geyer's initial
 * monotone sequence on their halves. Chains need one length, of at least 4. Constant values are an error.
 */
export function effectiveSampleSize(values: Series): number {
  const draws = readDraws('effectiveSampleSize', values);
  return draws.design.effectiveSize(draws.values);
}

/** The {@link effectiveSampleSize} of the values' normalised ranks: how well the middle of the distribution is known. */
export function bulkEffectiveSize(values: Series): number {
  return bulkSize(readDraws('bulkEffectiveSize', values));
}

/**
 * The smaller {@link effectiveSampleSize} of the shares up to the 5% and the 95% quantile: how well the extremes
 * are known. If a quantile is the largest value, the share below it is taken.
 */
export function tailEffectiveSize(values: Series): number {
  return tailSize(readDraws('tailEffectiveSize', values));
}
