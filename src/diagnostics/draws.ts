/** The measures of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), for any kind of sample. */
import { normalQuantile } from '../linalg/portable-math.js';
import { remembered } from '../remembered.js';
import { ascendingOrder, type Order } from './ascending-order.js';

/** How draws depend on each other. Each method takes a value for every draw, which must not all be equal. */
export interface Design {
  /** The weight of each draw, with a mean of 1. Left out, all count alike. */
  weights?: Float64Array;
  /** The estimate of the whole variance over the variance within chains: the square of a plain R-hat. */
  varianceRatio(values: Float64Array): number;
  /** How many independent draws would estimate the mean as well. */
  effectiveSize(values: Float64Array): number;
}

/** The values of one score, chain after chain. */
export interface Draws {
  design: Design;
  /** The values that the design compares. */
  values: Float64Array;
  /** Those of the whole sample, which may have a few more. */
  mean: number;
  variance: number;
  median: number;
  /** A value that divides the draws as a quantile does. */
  valueAt(p: number): number;
  /** Values that enclose two quantiles. */
  valuesAround(low: number, high: number): number[];
}

export function concatenate(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.reduce((count, { length }) => count + length, 0));
  let start = 0;
  for (const chain of chains) {
    all.set(chain, start);
    start += chain.length;
  }
  return all;
}

/** The first place in `sorted` that holds at least `value`, or else the last. */
export function placeOf(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

interface Ranking extends Order {
  /** The values' normal scores, once those were needed. */
  scores?: Float64Array;
}

const rankings = /* @__PURE__ */ new WeakMap<Float64Array, Ranking>();

/** Sorts the values of some draws, once for all the measures. */
export function rankingOf(values: Float64Array): Ranking {
  return remembered(rankings, values, ascendingOrder);
}

/** The ranking of the distances from the median. Those on each side are in order already, so the two are merged. */
function foldRanking({ sorted, places }: Ranking, median: number): Ranking {
  const { length } = sorted;
  const folded = { sorted: new Float64Array(length), places: new Uint32Array(length) };
  for (let at = 0, up = placeOf(sorted, median), down = up - 1; at < length; at++) {
    const goesUp = down < 0 || (up < length && sorted[up] - median < median - sorted[down]);
    const from = goesUp ? up++ : down--;
    folded.sorted[at] = Math.abs(sorted[from] - median);
    folded.places[at] = places[from];
  }
  return folded;
}

/** Scores of one length share their quantiles, which cost more than all else. Nothing holds on to them. */
let knownQuantiles: WeakRef<Float64Array> | undefined;

/** The normal quantile of a rank among `count`, with Blom's offset. Without weights, ranks are halves of whole numbers. */
function rankQuantiles(count: number, isWeighted: boolean): (rank: number) => number {
  const compute = (rank: number): number => normalQuantile((rank + 1 / 8) / (count + 1 / 4));
  if (isWeighted) return compute;
  const last = knownQuantiles?.deref();
  const known = last?.length === 2 * count ? last : new Float64Array(2 * count);
  if (known !== last) knownQuantiles = new WeakRef(known);
  return (rank) => (known[2 * rank] ||= compute(rank));
}

/** Replaces each value by the normal quantile of its rank. Ties share their mean rank. */
function normalScores(ranking: Ranking, weights: Float64Array | undefined): Float64Array {
  if (ranking.scores) return ranking.scores;
  const { sorted, places } = ranking;
  const quantileAt = rankQuantiles(sorted.length, weights !== undefined);
  const scores = new Float64Array(sorted.length);
  for (let start = 0, end = 0, below = 0; start < sorted.length;) {
    let tied = 0;
    do tied += weights ? weights[places[end]] : 1;
    while (++end < sorted.length && sorted[end] === sorted[start]);
    below += tied;
    const score = quantileAt(below - tied / 2);
    while (start < end) scores[places[start++]] = score;
  }
  return (ranking.scores = scores);
}

/** The effective size of the share of values up to the quantile `p`. */
export function quantileSize({ design, values, valueAt }: Draws, p: number): number {
  const { sorted } = rankingOf(values);
  // A cut with every value on one side measures nothing, so it moves to the nearest gap between values.
  const [cut, top] = [Math.max(valueAt(p), sorted[0]), sorted[sorted.length - 1]];
  const isBelow = new Float64Array(values.length);
  for (let draw = 0; draw < values.length; draw++)
    if (values[draw] <= cut && values[draw] < top) isBelow[draw] = 1;
  return design.effectiveSize(isBelow);
}

export const tailSize = (draws: Draws): number =>
  Math.min(quantileSize(draws, 0.05), quantileSize(draws, 0.95));

export const bulkSize = ({ design, values }: Draws): number =>
  design.effectiveSize(normalScores(rankingOf(values), design.weights));

export function rankRHat({ design, values, median }: Draws): number {
  // Two values that are equally common fold into one, which says nothing about the spread.
  const ranking = rankingOf(values);
  const series = [ranking, foldRanking(ranking, median)].filter(
    ({ sorted }) => sorted[0] < sorted[sorted.length - 1],
  );
  return Math.sqrt(
    Math.max(...series.map((each) => design.varianceRatio(normalScores(each, design.weights)))),
  );
}

export const meanError = ({ design, values, variance }: Draws): number =>
  Math.sqrt(variance / design.effectiveSize(values));
