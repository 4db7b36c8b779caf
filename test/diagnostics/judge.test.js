import { expect, test } from 'vitest';
import { InputError } from 'spectral-recom';
import {
  bulkEffectiveSize,
  judgeEnsemble,
  monteCarloError,
  scoreSeries,
  splitRHat,
  tailEffectiveSize,
} from 'spectral-recom/diagnostics';
import { range } from '../support/graphs.js';
import { autoregressive } from '../support/series.js';

/** Records at every tenth step, whose scores are made from an AR(1) series. */
const ensemble = ({ chains = 4, length = 500, coefficient = 0, scores = (x) => ({ x }) } = {}) =>
  range(chains).flatMap((chain) =>
    autoregressive(length, coefficient, chain).map((x, at) => ({
      chain,
      step: 10 * (at + 1),
      scores: scores(x, chain, at),
    })),
  );

/** Standard normal draws, weighted towards the mean `tilt`. Like copies of one ancestor, `copies` draws are equal. */
const weighted = ({ runs = 8, tilt = () => 0.5, copies = 1 } = {}) =>
  range(runs).flatMap((chain) => {
    const draws = autoregressive(400 / copies, 0, chain);
    const values = range(400).map((at) => draws[at % draws.length]);
    const total = values.reduce((sum, x) => sum + Math.exp(tilt(chain) * x), 0);
    return values.map((x) => ({ chain, step: 0, scores: { x }, weight: Math.exp(tilt(chain) * x) / total }));
  });

test('well-mixed chains are usable, with the figures of the single diagnostics', () => {
  const records = ensemble();
  const series = scoreSeries(records, 'x');
  expect(judgeEnsemble(records.values())).toEqual({
    usable: true,
    summary: expect.stringMatching(/^The ensemble is usable/),
    moreSteps: 0,
    scores: {
      x: {
        usable: true,
        reason: expect.stringMatching(/halves agree/),
        rHat: splitRHat(series),
        bulkEffectiveSize: bulkEffectiveSize(series),
        tailEffectiveSize: tailEffectiveSize(series),
        mean: expect.closeTo(0, 1),
        standardError: monteCarloError(series),
        moreSteps: 0,
        missing: 0,
      },
    },
  });
  expect(judgeEnsemble(records, { effectiveSize: 5000 }).usable).toBe(false);
});

test('the steps asked for are near those that theory needs', () => {
  // 19 records are worth one draw, so 400 draws take 1,900 records of each chain, or 14,000 more steps.
  const { usable, moreSteps, summary } = judgeEnsemble(ensemble({ coefficient: 0.9 }), { rHat: 1.2 });
  expect(usable).toBe(false);
  expect(moreSteps).toBeGreaterThan(10_000);
  expect(moreSteps).toBeLessThan(30_000);
  expect(summary).toMatch(/not usable, because of "x".*needs about \d\d,000 more steps/);
});

test('the bound on R-hat decides', () => {
  const records = ensemble({ scores: (x, chain) => ({ x: x + chain / 4 }) });
  expect(judgeEnsemble(records, { effectiveSize: 10 }).summary).toMatch(/not usable.*disagree/);
  expect(judgeEnsemble(records, { effectiveSize: 10, rHat: 1.2 }).usable).toBe(true);
});

test('fields and arrays are judged, and values by label in sorted order', () => {
  // Odd chains swap the labels, which changes no plan.
  const sides = (x, chain) => (chain % 2 ? { west: x, east: x + 9 } : { west: x + 9, east: x });
  const scores = (x, chain) => ({
    vote: { seats: x, shares: sides(x, chain) },
    years: { 2016: x, 2018: x, 2020: -x },
    sides: sides(x, chain),
    list: [x],
    name: 'a',
  });
  const records = ensemble({ scores }).map((record) => ({ ...record, assignment: ['west', 'east'] }));
  const verdict = judgeEnsemble(records);
  expect(Object.keys(verdict.scores)).toEqual([
    ...['vote.seats', 'years.2016', 'years.2018', 'years.2020', 'list.0'],
    ...['vote.shares#1', 'vote.shares#2', 'sides#1', 'sides#2'],
  ]);
  expect(verdict.usable).toBe(true);
  expect(verdict.scores['sides#1']).toEqual(verdict.scores['vote.seats']);
  expect(verdict.scores['sides#2'].mean).toBeCloseTo(verdict.scores['vote.seats'].mean + 9, 10);
  expect(judgeEnsemble(records, { scores: ['sides.west'] }).usable).toBe(false);
  const chosen = judgeEnsemble(records, { scores: ['sides', 'vote.shares#2'] });
  expect(Object.keys(chosen.scores)).toEqual(['sides#1', 'sides#2', 'vote.shares#2']);
});

test('one stuck place among the sorted shares fails the ensemble', () => {
  const records = ensemble({ scores: (x, chain) => ({ x, 'shares G': { a: x, b: 20 + chain + x } }) });
  expect(judgeEnsemble(records).summary).toMatch(/not usable, because of "shares G#2"\./);
});

test('a curve, and keys that change, are named and not judged', () => {
  const curve = Object.fromEntries(range(101).map((percent) => [percent / 100, 1]));
  const scores = (x, chain) => ({ x, curve, split: chain ? { '001': 2 } : { '001': 2, '003': 2 } });
  const verdict = judgeEnsemble(ensemble({ scores }));
  expect(Object.keys(verdict.scores)).toEqual(['x']);
  expect(verdict.summary).toMatch(/is usable.*not judged.*"curve", "split"/);
});

test('the verdict does not depend on how the chains interleave', () => {
  const records = ensemble({ length: 1201, coefficient: 0.5 });
  const mixed = records.toSorted((one, other) => one.step - other.step || other.chain - one.chain);
  expect(judgeEnsemble(mixed)).toEqual(judgeEnsemble(records));
});

test('scoreSeries follows paths, and a key with a dot comes first', () => {
  const records = [{ chain: 0, step: 1, scores: { a: { b: 1, c: [2], 'd.e': 3 }, 'a.b': 4 } }];
  expect(['a.b', 'a.c.0', 'a.d.e'].map((name) => scoreSeries(records, name)[0][0])).toEqual([4, 2, 3]);
  expect(() => scoreSeries(records, 'a.f')).toThrow(/no score is named "a.f".*"a.c"/);
});

test.each([
  ['constant', () => 3, /stays at 3/],
  ['constant but for rounding', (chain) => (chain ? 0.3 : 0.1 + 0.2), /stays at 0.3,/],
  ['nearly constant', (chain, at) => Number(at === 7), /only 4 records/],
])('a score that is %s passes only beside one that varies', (_, still, reason) => {
  const records = ensemble({ scores: (x, chain, at) => ({ x, still: still(chain, at) }) });
  const verdict = judgeEnsemble(records);
  expect(verdict.summary).toMatch(/is usable.*no evidence either way: "still"/);
  expect(verdict.scores.still.reason).toMatch(reason);
  expect(judgeEnsemble(records, { scores: ['still'] })).toMatchObject({ usable: false, moreSteps: null });
});

test('records without a number are counted', () => {
  const verdict = judgeEnsemble(
    ensemble({ scores: (x, chain, at) => ({ x: at < 2 ? [NaN, null][at] : x, none: NaN }) }),
  );
  expect(verdict.scores.x).toMatchObject({
    usable: true,
    missing: 8,
    reason: expect.stringMatching(/8 records/),
  });
  expect(verdict.scores.none).toMatchObject({ usable: false, missing: 2000, mean: null });
  expect(verdict.summary).toMatch(/left out of "x", "none"/);
});

test.each([
  [/one chain/, ensemble({ chains: 1, length: 1000 }), true, 0],
  [/differ in length/, ensemble().slice(0, -100), true, 0],
  [/too few records/, ensemble({ length: 5 }), false, 950],
  [/"every"/, ensemble({ length: 1 }), false, null],
  [/no records/, [], false, null],
  [/no numeric score/, ensemble({ scores: () => ({}) }), false, null],
  [/infinite.*stuck/, ensemble({ scores: (x, chain) => ({ x: chain }) }), false, null],
  [/stuck/, ensemble({ scores: (x, chain) => ({ x: x + 20 * chain }) }), false, null],
  [/One run alone/, weighted({ runs: 1 }), false, null],
  [/by luck/, weighted({ runs: 2, copies: 40 }), false, null],
  [/runs disagree.*times as many plans/, weighted({ tilt: (run) => (run % 2) - 0.5 }), false, null],
  [/worth only/, weighted({ copies: 40 }), false, null],
  [/worth only/, weighted({ tilt: () => 3 }), false, null],
])('the summary says %s', (words, records, usable, moreSteps) => {
  expect(judgeEnsemble(records)).toMatchObject({ usable, moreSteps, summary: expect.stringMatching(words) });
});

test('weighted runs that agree are usable, and estimate the weighted mean', () => {
  const { usable, mean, standardError } = judgeEnsemble(weighted()).scores.x;
  expect(usable).toBe(true);
  // Importance sampling with the tilt t has the variance (1 + t²) exp(t²) / n.
  expect(standardError / Math.sqrt((1.25 * Math.exp(0.25)) / 3200)).toBeCloseTo(1, 0);
  expect(Math.abs(mean - 0.5)).toBeLessThan(3 * standardError);
});

test.each(
  [
    [{ rHat: 1 }, /above 1/],
    [{ effectiveSize: 0 }, /effectiveSize/],
    [{ scores: 'x' }, /a list/],
    [{ scores: ['y'] }, /no score is named "y"/],
    [
      {},
      /weight at step 10 of chain 0/,
      [...ensemble({ length: 1 }), { chain: 9, step: 0, scores: {}, weight: 1 }],
    ],
  ].map(([options, message, records = ensemble({ length: 1 })]) => [options, message, records]),
)('refuses %j: %s', (options, message, records) => {
  expect(() => judgeEnsemble(records, options)).toThrow(InputError);
  expect(() => judgeEnsemble(records, options)).toThrow(message);
});
