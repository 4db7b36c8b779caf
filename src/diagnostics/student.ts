/** Student's t distribution, for errors that were estimated from few runs. */
import { arctangent } from '../linalg/arctangent.js';
import { remembered } from '../remembered.js';

/** The normal distribution's share within two standard deviations of its mean. */
const WITHIN_TWO = 0.9544997361036416;

/** The chance that |T| is at most `t`, by the finite series of Abramowitz and Stegun's 26.7.3 and 26.7.4. */
function shareWithin(t: number, freedom: number): number {
  const cosineSquared = freedom / (freedom + t * t);
  const sine = t / Math.sqrt(freedom + t * t);
  const isOdd = freedom % 2 === 1;
  let series = 0;
  let term = isOdd ? Math.sqrt(cosineSquared) : 1;
  for (let power = freedom % 2; power <= freedom - 2; power += 2) {
    series += term;
    term *= (cosineSquared * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (arctangent(t / Math.sqrt(freedom)) + sine * series) : sine * series;
}

const factors = /* @__PURE__ */ new Map<number, number>();

/**
 * By how much to widen a standard error with a whole number of degrees of freedom, so that two such errors cover the
 * truth as often as two exactly known ones do: 6.98 for one degree, 1.65 for three, and 1 in the limit.
 */
export function studentFactor(freedom: number): number {
  return remembered(factors, freedom, () => {
    let [low, high] = [1, 7];
    for (let halving = 0; halving < 50; halving++) {
      const middle = (low + high) / 2;
      if (shareWithin(2 * middle, freedom) < WITHIN_TWO) low = middle;
      else high = middle;
    }
    return high;
  });
}
