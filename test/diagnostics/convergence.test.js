import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from 'spectral-recom';
import {
  autocorrelation,
  bulkEffectiveSize,
  effectiveSampleSize,
  monteCarloError,
  splitRHat,
  tailEffectiveSize,
} from 'spectral-recom/diagnostics';
import { range, sum } from '../support/graphs.js';
import { expectAsPosterior, seededChains } from '../support/posterior.js';
import { autoregressive } from '../support/series.js';

const fourChains = (length, coefficient) => range(4).map((seed) => autoregressive(length, coefficient, seed));
const meanOf = (values) => sum(values) / values.length;
function covariance(values, lag) {
  const mean = meanOf(values);
  return (
    sum(values.slice(lag).map((value, at) => (value - mean) * (values[at] - mean))) / (values.length - 1)
  );
}

test('autocorrelation equals the direct sums at every length', () => {
  for (const length of [...range(33).slice(2), 257]) {
    const values = autoregressive(length, 0.5, length).map((value) => value + 1000);
    const found = autocorrelation(values);
    expect(found).toHaveLength(length);
    found.forEach((value, lag) =>
      expect(value).toBeCloseTo(covariance(values, lag) / covariance(values, 0), 9),
    );
  }
});

test('autocorrelation of AR(1) falls geometrically, up to maxLag', () => {
  const found = autocorrelation(autoregressive(50_000, -0.7, 1), { maxLag: 3 });
  expect(found).toEqual([1, -0.7, 0.49, -0.343].map((value) => expect.closeTo(value, 1.5)));
});

test('a case worked by hand', () => {
  // The halves have the means 2.5 and 6.5, so W = 5/3 and var⁺ = 5/4 + 8. The sums of lagged products in each
  // are 5, 1.25, -1.5 and -2.25, so the correlations are 1, 379/444, 346/444 and 337/444, and the time is 2568/444.
  expect(effectiveSampleSize([1, 2, 3, 4, 5, 6, 7, 8])).toBeCloseTo((8 * 444) / 2568, 12);
});

test.each([0, 0.5, 0.9, -0.5])(
  'AR(1) with the coefficient %d has its known effective size',
  (coefficient) => {
    const chains = fourChains(25_000, coefficient);
    const share = (1 - coefficient) / (1 + coefficient);
    expect(effectiveSampleSize(chains) / 100_000 / share).toBeCloseTo(1, 0.7);
    expect(effectiveSampleSize(chains[0]) / 25_000 / share).toBeCloseTo(1, 0.5);
    expect(splitRHat(chains)).toBeCloseTo(1, 2);
  },
);

test('a million strongly correlated values', () => {
  expect(effectiveSampleSize(autoregressive(1e6, 0.999, 1)) / 500).toBeCloseTo(1, 0.3);
});

test('shifted chains are found out', () => {
  // Eight halves with the means ±1/2 have a sample variance of 2/7. Their mixture is nearly normal.
  const chains = fourChains(5000, 0).map((chain, index) =>
    chain.map((value) => value + (index < 2 ? 0.5 : -0.5)),
  );
  expect(splitRHat(chains)).toBeCloseTo(Math.sqrt(1 + 2 / 7), 1.5);
  expect(effectiveSampleSize(chains)).toBeLessThan(25);
});

test('opposite trends with one mean are found out', () => {
  // The halves of a normal distribution have the means ±√(2/π) and the variance 1 - 2/π.
  const trend = range(10_000);
  expect(splitRHat([trend, trend.toReversed()])).toBeCloseTo(Math.sqrt(1 + 8 / 3 / (Math.PI - 2)), 2);
  expect(effectiveSampleSize(trend)).toBeLessThan(3);
});

test('stuck and alternating chains get their documented results', () => {
  const stuck = [0.1, 0.3].map((value) => Array(100).fill(value));
  expect(splitRHat(stuck)).toBe(Infinity);
  expect(effectiveSampleSize(stuck)).toBeCloseTo(200 / 92, 9);
  expect(effectiveSampleSize(range(1000).map((step) => step % 2))).toBeCloseTo(3000, 9);
});

test.each([
  autocorrelation,
  bulkEffectiveSize,
  effectiveSampleSize,
  monteCarloError,
  splitRHat,
  tailEffectiveSize,
])('%o refuses unusable series', (diagnostic) => {
  for (const [values, message] of [
    [Array(30).fill(0.1), /constant/],
    [[], /length 0/],
    [[1], /length 1.*every/],
    [[1, 2, NaN, 4], /values\[2\].*NaN/],
    [[1, 2, 3, Infinity], /Infinity/],
    [undefined, /iterable/],
  ]) {
    expect(() => diagnostic(values)).toThrow(InputError);
    expect(() => diagnostic(values)).toThrow(message);
  }
});

test('refuses ragged chains and bad options', () => {
  expect(() => splitRHat([range(4), range(5)])).toThrow(/values\[1\] must be 4/);
  expect(() => splitRHat([range(3), range(3)])).toThrow(/at least 4/);
  expect(() => autocorrelation(range(4), { maxLag: 4 })).toThrow(/below 4/);
  expect(() => autocorrelation(range(4), { lag: 1 })).toThrow(/unknown option/);
});

const reference = JSON.parse(readFileSync(new URL('../fixtures/posterior.json', import.meta.url), 'utf8'));

test.each(Object.entries(seededChains(1)))(
  '%s chains have the figures of posterior 1.4.0',
  (name, chains) => {
    expectAsPosterior(chains, reference[name]);
  },
);

test('chains with one mean and different spreads are found out', () => {
  const chains = fourChains(1000, 0);
  expect(
    splitRHat(
      chains.with(
        3,
        chains[3].map((value) => 10 * value),
      ),
    ),
  ).toBeGreaterThan(1.1);
});

test('ties that leave posterior without an answer get one', () => {
  const twoValues = fourChains(500, 0.8).map((chain) => chain.map((value) => Number(value > -0.5)));
  expect(tailEffectiveSize(twoValues)).toBeCloseTo(effectiveSampleSize(twoValues), 6);
  // Equal halves leave var⁺ / W at (N - 1) / N.
  expect(splitRHat(range(100).map((step) => step % 2))).toBeCloseTo(Math.sqrt(49 / 50), 12);
});

test('no short series of few values gives NaN', () => {
  for (let code = 0; code < 3 ** 5; code++) {
    const values = [...code.toString(3).padStart(5, '0')].map(Number);
    if (new Set(values.toSpliced(2, 1)).size === 1) continue;
    for (const size of [bulkEffectiveSize, tailEffectiveSize, splitRHat, monteCarloError])
      expect(size(values)).toBeGreaterThan(0);
  }
});

test('the error of weighted runs is that of their means, and at least that of their weights', () => {
  const weights = [
    [0.75, 0.25],
    [0.25, 0.25, 0.5, 0],
  ];
  // The runs' means are 1 and 11, and Student's t with one degree of freedom is Cauchy's distribution.
  expect(
    monteCarloError(
      [
        [0, 4],
        [10, 10, 12, 99],
      ],
      { weights },
    ),
  ).toBeCloseTo((5 * Math.tan((0.9544997361036416 * Math.PI) / 2)) / 2, 10);
  // Both are 1 here. The variances are 3 and 1, and the weights are worth 4 draws.
  expect(
    monteCarloError(
      [
        [0, 4],
        [0, 0, 2, 99],
      ],
      { weights },
    ),
  ).toBeCloseTo(Math.sqrt(2 / 4), 12);
});

test('the error of a weighted quantile has its closed form', () => {
  // Weights of 2x on even steps give the density 2x, with the median √½, and are worth 3/4 of their number.
  const run = range(3000).map((step) => (step + 0.5) / 3000);
  const error = monteCarloError([run, run], { weights: [run, run], quantile: 0.5 });
  expect(error / (0.5 / Math.sqrt(4500) / Math.SQRT2)).toBeCloseTo(1, 1.5);
});

test.each([
  [{ quantile: 1 }, /below 1/],
  [{ weights: [range(4)] }, /shape/],
  [{ weights: [range(4), [1, 1, 1, -1]] }, /at least 0/],
  [{ weights: [range(4), [0, 0, 0, 0]] }, /independent runs/],
])('monteCarloError refuses %j', (options, message) => {
  expect(() => monteCarloError([range(4), range(4)], options)).toThrow(message);
});
