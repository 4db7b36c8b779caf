/** The errors of weighted runs, against published quantiles and against a known truth. */
import { createRng } from 'spectral-recom';
import {
  judgeEnsemble,
  monteCarloError,
  quantile,
  rankScore,
  summarizeScore,
} from 'spectral-recom/diagnostics';
import { expect, test } from 'vitest';
import { range, sum } from '../support/graphs.js';

/**
 * Runs of standard normal ancestors, each copied, and weighted towards the normal distribution of mean 0.5.
 * The weights' own effective size is then `copies` times too hopeful.
 */
function makeRuns(rng, totals, { ancestors = 20, copies = 2 } = {}) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - rng.float())) * Math.cos(2 * Math.PI * rng.float());
  return totals.flatMap((total, chain) => {
    const values = range(ancestors).flatMap(() => Array(copies).fill(normal()));
    const scale = total / sum(values.map((x) => Math.exp(x / 2)));
    return values.map((x, step) => ({ chain, step, scores: { x }, weight: scale * Math.exp(x / 2) }));
  });
}
const equal = (runs) => Array(runs).fill(1);

// The 95.45% column of table G.2 in the Guide to the Expression of Uncertainty in Measurement.
test.each([
  [1, 13.97],
  [2, 4.53],
  [3, 3.31],
  [4, 2.87],
  [7, 2.43],
  [10, 2.28],
  [25, 2.11],
  [100, 2.025],
])("with %d degrees of freedom, two errors are Student's %d standard errors", (freedom, published) => {
  const runs = range(freedom + 1).map((mean) => Array(9).fill(mean));
  const weights = runs.map(() => equal(9));
  // The whole numbers below R have the sample variance R (R + 1) / 12.
  expect((2 * monteCarloError(runs, { weights })) / Math.sqrt((freedom + 2) / 12)).toBeCloseTo(published, 2);
});

test('a run with nearly all the weight leaves an error as large as its gap to the others', () => {
  const error = monteCarloError([[0], [1], [3]], { weights: [[1], [1e-20], [1e-20]] });
  expect(error).toBeCloseTo((13.968 / 2) * 2 * Math.sqrt(2 / 3), 3);
});

test.each([[equal(2)], [equal(4)], [[6, 2, 1, 1]]])(
  'with runs that weigh %j, the truth lies within two errors about 95 times in 100',
  (totals) => {
    const rng = createRng(1);
    const trials = range(300).map(() => {
      const records = makeRuns(rng, totals);
      const [summary, rank] = [summarizeScore(records, 'x'), rankScore(records, 'x', 0.5)];
      return [(summary.mean - 0.5) / summary.standardError, (rank.percentile - 50) / rank.standardError];
    });
    for (const figure of [0, 1]) {
      const misses = trials.map((trial) => Math.abs(trial[figure]));
      expect(misses.filter((miss) => miss <= 2).length / 300).toBeGreaterThan(0.92);
      // Errors that are merely huge would pass that.
      expect(quantile(misses, 0.95)).toBeGreaterThan(0.4);
    }
  },
);

test('four runs that are worth a third of what is asked seldom pass by luck', () => {
  const rng = createRng(2);
  // 80 ancestors are worth about 62 draws, and the weights claim over 300. On a score of two values, all checks are one.
  const passes = range(200).filter(() => {
    const records = makeRuns(rng, equal(4), { copies: 5 });
    for (const { scores } of records) scores.x = Number(scores.x > 0.5);
    return judgeEnsemble(records, { effectiveSize: 200, rHat: 2 }).usable;
  });
  // By the χ² distribution 5% pass, and without the widening 18% would.
  expect(passes.length / 200).toBeLessThan(0.1);
});

test.each([
  [equal(2), /only 2 runs/],
  [equal(3), /only 3 runs/],
  [[50, 50, 1, 1, 1], /5 runs are so unequal that they count as 2/],
  [equal(4), /is usable/],
])('runs that weigh %j and agree exactly are judged: %s', (totals, reason) => {
  const run = makeRuns(createRng(3), [1], { ancestors: 500, copies: 1 });
  const records = totals.flatMap((total, chain) =>
    run.map((record) => ({ ...record, chain, weight: total * record.weight })),
  );
  const { usable, summary } = judgeEnsemble(records);
  expect([usable, summary]).toEqual([totals.length === 4, expect.stringMatching(reason)]);
});
