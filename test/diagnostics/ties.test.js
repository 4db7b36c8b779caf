import { createRng, election, exactRecom, gridGraph, randomPartition } from 'spectral-recom';
import {
  bulkEffectiveSize,
  effectiveSampleSize,
  judgeEnsemble,
  monteCarloError,
  multiTrajectoryTest,
  outlierTest,
  rankOf,
  splitRHat,
  tailEffectiveSize,
} from 'spectral-recom/diagnostics';
import { describe, expect, test } from 'vitest';
import { range } from '../support/graphs.js';
import { autoregressive } from '../support/series.js';

const recordsOf = (chains) =>
  chains.flatMap((values, chain) => values.map((x, step) => ({ chain, step, scores: { x } })));

/** Independent uniform states, from the lowest of all. */
const walk = {
  initial: 0,
  proposal: Object.assign((_, rng) => rng.float(), { reversible: true }),
  steps: 500,
  tail: 'low',
};

describe.each([
  [0, 2e-17],
  [0.3, 3e-16],
  [-2e-4, 2e-16],
  [5e9, 1e-5],
])('a score that is %d, with noise of %d,', (level, noise) => {
  const noisy = (uniform) => level + noise * (2 * uniform - 1);
  const rng = createRng(1);
  // Each chain has its own rounding, so exact comparisons would find them far apart.
  const chains = range(4).map((chain) => range(50).map(() => noisy((chain + rng.float()) / 4)));

  test('ties with itself in a rank', () => {
    expect(new Set(chains.flat()).size).toBeGreaterThan(5);
    for (const value of [level, noisy(0), noisy(1)])
      expect(rankOf(chains.flat(), value)).toEqual({ below: 0, tied: 200, above: 0, percentile: 50 });
  });

  test('makes no outlier', () => {
    const { pValue, warnings } = outlierTest({ ...walk, score: noisy });
    expect([pValue, warnings]).toEqual([1, [expect.stringMatching(/fewer than 5 different/)]]);
    const several = { trajectories: 3, maxFraction: 0.2, alpha: 0.5 };
    expect(multiTrajectoryTest({ ...walk, ...several, score: noisy }).fractions).toEqual([1, 1, 1]);
  });

  test('is constant to the checks of mixing', () => {
    for (const check of [
      splitRHat,
      effectiveSampleSize,
      bulkEffectiveSize,
      tailEffectiveSize,
      monteCarloError,
    ])
      expect(() => check(chains)).toThrow(/constant/);
    const weights = chains.map((chain) => chain.map((_, at) => 1 + at));
    expect(() => monteCarloError(chains, { weights })).toThrow(/constant/);
    expect(judgeEnsemble(recordsOf(chains)).scores.x.reason).toContain(`It stays at ${level},`);
  });
});

test('noise on a score of few values does not change the checks of mixing', () => {
  const clean = range(4).map((chain) => autoregressive(300, 0.3, chain).map((x) => Math.round(x) / 8));
  const noisy = clean.map((values, chain) => values.map((x) => x + chain * 2e-16));
  for (const check of [splitRHat, bulkEffectiveSize, tailEffectiveSize])
    expect(check(noisy) / check(clean)).toBeCloseTo(1, 2);
  expect(judgeEnsemble(recordsOf(noisy)).usable).toBe(true);
});

test.each([
  ['shares a billionth apart', 0.5, 1e-9],
  ['small differences from 0', 0, 1e-10],
  ['large whole numbers', 1e15, 1],
  ['very small units', 0, 1e-40],
])('%s do not tie', (_, level, gap) => {
  const values = range(5).map((place) => level + place * gap);
  expect(rankOf(values, values[1])).toMatchObject({ below: 1, tied: 1, above: 3 });
  const score = (state) => level + Math.ceil(1000 * state) * gap;
  expect(outlierTest({ ...walk, score }).fraction).toBe(1 / 501);
  expect(splitRHat([values, values.map((value) => value + 9 * gap)])).toBeGreaterThan(1.5);
});

test('an infinite score ties only with itself', () => {
  expect(outlierTest({ ...walk, score: (state) => state || -Infinity }).fraction).toBe(1 / 501);
  expect(outlierTest({ ...walk, score: () => -Infinity }).fraction).toBe(1);
});

test('an efficiency gap that a sweep fixes makes no outlier of any plan', () => {
  const graph = gridGraph(10, 10);
  graph.updateEachNodeAttributes((_, { x, y }) => {
    return { D: 300 + (((x * 37 + y * 91) % 53) * 10) / 7, R: 100 + (((x * 17 + y * 29) % 47) * 10) / 3 };
  });
  const score = (plan) => election(plan, ['D', 'R']).efficiencyGap;
  const plans = range(30).map((seed) => randomPartition(graph, 4, { epsilon: 0.1, seed }));
  const initial = plans.reduce((one, other) => (score(other) < score(one) ? other : one));
  expect(new Set(plans.map(score)).size).toBeGreaterThan(1);
  expect(rankOf(plans.map(score), score(initial)).percentile).toBe(50);
  const proposal = exactRecom({ epsilon: 0.1 });
  expect(outlierTest({ initial, proposal, steps: 200, score, tail: 'low' }).pValue).toBe(1);
});
