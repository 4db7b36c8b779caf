/** The one rule for when two scores are the same. Ranks, outlier tests and the checks of mixing all follow it. */
import { ascendingOrder } from './ascending-order.js';

/**
 * Rounding leaves an error of about 1e-16 √n in a sum over n nodes, which is 1e-13 for a million. One vote in a
 * hundred million moves a share by 1e-8.
 */
const ROUNDING = 1e-12;

/**
 * Shares that cancel leave either 0 or at least about 1e-20. Numbers far below that are no such remainder, but a
 * score in very small units.
 */
const SMALL_UNITS = 1e-24;

/**
 * Whether two scores differ only by rounding. The tolerance does not shrink below 1, since a score near 0 is
 * mostly a difference of shares, and keeps their error. Whole numbers are exact, and an infinity ties only with itself.
 */
export function areTied(one: number, other: number): boolean {
  if (one === other) return true;
  const size = Math.max(Math.abs(one), Math.abs(other));
  const scale = size < SMALL_UNITS ? size : Math.max(1, size);
  if (!(Math.abs(one - other) <= ROUNDING * scale) || size === Infinity) return false;
  return !(Number.isSafeInteger(one) && Number.isSafeInteger(other));
}

/** -1 if the first score is below the second, 1 if it is above, and 0 if they tie. Neither may be NaN. */
export function compareScores(one: number, other: number): -1 | 0 | 1 {
  return areTied(one, other) ? 0 : one < other ? -1 : 1;
}

/** Whether the least and the greatest of one or more scores tie. */
export function isConstant(values: Iterable<number>): boolean {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return areTied(least, most);
}

/**
 * The series with each group of tied scores made exactly equal, for code that sorts or ranks them. A group is the
 * scores that tie with its least, so it cannot grow by small steps. NaN stays. Without such groups nothing is copied.
 */
export function mergeTies(series: Float64Array[]): Float64Array[] {
  const finite = new Float64Array(series.reduce((count, { length }) => count + length, 0));
  let count = 0;
  for (const values of series) {
    for (let at = 0; at < values.length; at++) if (Number.isFinite(values[at])) finite[count++] = values[at];
  }
  const { sorted } = ascendingOrder(finite.subarray(0, count));
  const merged = new Map<number, number>();
  for (let at = 0, least = sorted[0]; at < count; at++) {
    const value = sorted[at];
    if (!areTied(least, value)) least = value;
    else if (value !== least) merged.set(value, least);
  }
  return merged.size ? series.map((values) => values.map((value) => merged.get(value) ?? value)) : series;
}
