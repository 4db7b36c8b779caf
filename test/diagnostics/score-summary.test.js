import { InputError } from 'spectral-recom';
import {
  judgeEnsemble,
  monteCarloError,
  rankScore,
  scoreSeries,
  summarizeScore,
  weightedSeries,
} from 'spectral-recom/diagnostics';
import { expect, test, vi } from 'vitest';
import { range } from '../support/graphs.js';
import { autoregressive } from '../support/series.js';

const recordsOf = (chains, weights) =>
  chains.flatMap((values, chain) =>
    values.map((x, step) => ({ chain, step, scores: { vote: { x } }, weight: weights?.[chain][step] })),
  );
const weighted = recordsOf([[20, 24, 28, NaN, 99]], [[0.5, 0.25, 0.25, 1, 0]]);

test('summaries and ranks use the weights of records, which may come from an iterator', () => {
  const rest = { standardError: null, missing: 1 };
  expect(summarizeScore(weighted.values(), 'vote.x')).toMatchObject({ count: 3, mean: 23, max: 28, ...rest });
  const rank = { below: 1.5, tied: 0.75, above: 0.75, percentile: 62.5, ...rest };
  expect(rankScore(weighted.values(), 'vote.x', 24)).toEqual(rank);
});

test('weightedSeries keeps each weight with its value', () => {
  expect(weightedSeries(weighted, 'vote.x')).toEqual({
    values: [[20, 24, 28]],
    weights: [[0.5, 0.25, 0.25]],
    missing: 1,
  });
  const plain = recordsOf([[null], [1, Infinity, 2]]);
  expect(weightedSeries(plain, 'vote.x')).toEqual({ values: [[1, 2]], weights: undefined, missing: 2 });
});

test('the errors of chains allow for their autocorrelation', () => {
  const chains = range(4).map((chain) => autoregressive(2000, 0.6, chain));
  const records = recordsOf(chains);
  const { standardDeviation, standardError } = summarizeScore(records, 'vote.x');
  // The autocorrelation time is (1 + 0.6) / (1 - 0.6).
  expect(standardError / (standardDeviation * Math.sqrt(4 / 8000))).toBeCloseTo(1, 0.7);
  const points = chains.map((chain) => chain.map((x) => (x < 1 ? 100 : 0)));
  expect(rankScore(records, 'vote.x', 1).standardError).toBeCloseTo(monteCarloError(points), 12);
  const ragged = records.slice(0, -500);
  expect(summarizeScore(ragged, 'vote.x').standardError).toBe(
    judgeEnsemble(ragged).scores['vote.x'].standardError,
  );
});

test('no error is given where the records cannot show one', () => {
  expect(summarizeScore(recordsOf([range(11)]), 'vote.x').standardError).toBeNull();
  expect(summarizeScore(recordsOf([range(20).map((at) => at * 1e-18)]), 'vote.x').standardError).toBeNull();
  expect(rankScore(recordsOf([range(20)]), 'vote.x', 50)).toMatchObject({
    percentile: 100,
    standardError: null,
  });
});

test('scoreSeries still gives the values of weighted records, and warns once that it drops the weights', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  scoreSeries(recordsOf([[1, 2]]), 'vote.x');
  scoreSeries(recordsOf([[1, 2]], [[0.5, 0.5]]), 'vote.x');
  expect(warn).not.toHaveBeenCalled();
  for (let call = 0; call < 2; call++)
    expect(scoreSeries(recordsOf([[1, 2]], [[1, 3]]), 'vote.x')).toEqual([[1, 2]]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/have weights.*summarizeScore/)]]);
  warn.mockRestore();
});

test.each([
  [() => summarizeScore([], 'x'), /^summarizeScore: there are no records/],
  [() => summarizeScore(weighted), /name must be/],
  [() => summarizeScore(weighted, 'vote.y'), /no score is named "vote.y"/],
  [() => summarizeScore(weighted, 'vote'), /"vote" at step 0 of chain 0 must be/],
  [() => summarizeScore(recordsOf([[NaN]]), 'vote.x'), /finite number in no record/],
  [() => weightedSeries(recordsOf([[1]], [[0]]), 'vote.x'), /no record of a weight above 0/],
  [() => weightedSeries(recordsOf([[1, 2]], [[1]]), 'vote.x'), /weight at step 1 of chain 0/],
  [() => weightedSeries(recordsOf([[1]], [[-1]]), 'vote.x'), /at least 0/],
  [() => rankScore(weighted, 'vote.x', NaN), /^rankScore: value must/],
])('refuses %s', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
