/** Draws from Markov chains, which are compared by their halves. */
import { log } from '../linalg/portable-math.js';
import { laggedProducts } from './autocorrelation.js';
import { concatenate, type Design, type Draws, rankingOf } from './draws.js';
import { moments } from './series.js';

/** Chains that mix well need few lags. The cost grows with the logarithm of their number, so a second try takes far more. */
const FIRST_LAGS = 128;
const MORE_LAGS = 64;

/** The halves, their means, the mean of their variances (W), and the estimate of the whole variance (var⁺). */
function compareHalves(
  values: Float64Array,
  length: number,
): { halves: Float64Array[]; means: number[]; within: number; pooled: number } {
  const halves = Array.from({ length: values.length / length }, (_, half) =>
    values.subarray(half * length, (half + 1) * length),
  );
  const each = halves.map(moments);
  const within = moments(Float64Array.from(each, ({ variance }) => variance)).mean;
  const means = each.map(({ mean }) => mean);
  return {
    halves,
    means,
    within,
    pooled: within * (1 - 1 / length) + moments(new Float64Array(means)).variance,
  };
}

/** Geyer's initial monotone sequence, ended as in R's posterior. */
function autocorrelationTime(values: Float64Array, length: number): number {
  const { halves, means, within, pooled } = compareHalves(values, length);
  let products = laggedProducts(halves, means, FIRST_LAGS);
  const productAt = (lag: number): number => {
    if (lag >= products.length) products = laggedProducts(halves, means, MORE_LAGS * products.length);
    return products[lag];
  };
  const correlation = (lag: number): number =>
    lag ? 1 - (within - productAt(lag) / values.length) / pooled : 1;
  const pair = (lag: number): number => correlation(lag) + correlation(lag + 1);
  // The last lags rest on few products. Halves with no others have to use them.
  const short = length < 6;
  let time = -1;
  let lag = 0;
  for (let least = Infinity; lag < length - (short ? 1 : 5) && pair(lag) > 0; lag += 2) {
    least = Math.min(least, pair(lag));
    time += 2 * least;
  }
  if (!short && (pair(lag) >= 0 || correlation(lag) > 0)) time += correlation(lag);
  // Alternating values can bring the estimate to 0 or below.
  return Math.max(time, Math.LN10 / log(values.length));
}

/** Joins two ascending lists. */
function merge(many: Float64Array, few: Float64Array): Float64Array {
  if (few.length === 0) return many;
  const all = new Float64Array(many.length + few.length);
  for (let at = 0, one = 0, other = 0; at < all.length; at++)
    all[at] =
      other === few.length || (one < many.length && many[one] <= few[other]) ? many[one++] : few[other++];
  return all;
}

/** For chains of one length, of at least 4. The halves of an odd one leave out its middle value. */
export function chainDraws(chains: Float64Array[]): Draws {
  const length = chains[0].length >> 1;
  const design: Design = {
    varianceRatio(values) {
      const { within, pooled } = compareHalves(values, length);
      return pooled / within;
    },
    effectiveSize: (values) => values.length / autocorrelationTime(values, length),
  };
  const values = concatenate(chains.flatMap((chain) => [chain.subarray(0, length), chain.subarray(-length)]));
  const middles = Float64Array.from(chains[0].length % 2 ? chains : [], (chain) => chain[length]);
  const sorted = merge(rankingOf(values).sorted, middles.sort());
  const last = sorted.length - 1;
  return {
    design,
    values,
    ...moments(sorted),
    median: (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2,
    valueAt: (p) => sorted[Math.floor(1 + last * p) - 1],
    valuesAround: (low, high) => [
      sorted[Math.max(0, Math.floor(low * sorted.length) - 1)],
      sorted[Math.ceil(high * sorted.length) - 1],
    ],
  };
}
