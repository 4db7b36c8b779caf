/** The sequential sampler against enumeration on a map of four parts, and against exact ReCom on Colorado. */
import {
  bindScore,
  cutEdgeCount,
  exactRecom,
  regionsSplit,
  sampleEnsemble,
  sampleSequential,
} from 'spectral-recom';
import { effectiveSampleSize, scoreSeries, summarize } from 'spectral-recom/diagnostics';
import { expect, test } from 'vitest';
import { testWithData } from '../support/data.js';
import { rulesFor } from '../support/exact-rules.js';
import { range, sum } from '../support/graphs.js';
import { realGraph } from '../support/maps.js';
import { sampleDistances } from '../support/sequential-rules.js';
import { largerMap } from '../support/targets.js';

test.each(rulesFor([1, 1, 1, 1], [2, 1, 1, 1.5]))('%s, and not without the weights', (_, rule) => {
  const epsilon = rule.seats[0] > 1 ? 0.17 : 0.2;
  const { weighted, unweighted, fromPlain } = sampleDistances(largerMap(), {
    epsilon,
    count: 30_000,
    ...rule,
  });
  expect(weighted).toBeLessThan(0.055);
  // A penalty ends in a stage of steps, which leaves the weights alike.
  expect(rule.energy ? fromPlain : unweighted).toBeGreaterThan(0.055);
});

const RUNS = 10;
const scores = { cutEdgeCount, splits: bindScore(regionsSplit, 'COUNTYFP') };

for (const [k, rules, count, steps] of [
  [7, { epsilon: 0.01 }, 200, 20_000],
  [7, { epsilon: 0.01, keepWhole: 'COUNTYFP' }, 400, 20_000],
  [65, { epsilon: 0.05 }, 30, 150_000],
]) {
  testWithData(`it agrees with exactRecom on Colorado in ${k} parts, ${JSON.stringify(rules)}`, () => {
    const graph = realGraph('colorado-2018.json');
    const samples = range(RUNS).map((run) =>
      sampleSequential(graph, k, { ...rules, population: 'TOTPOP', count, run }),
    );
    const chain = {
      initial: samples[0].plans[0],
      proposal: exactRecom(rules),
      steps,
      every: 10,
      burnIn: 1000,
    };
    const { records } = sampleEnsemble({ ...chain, scores });
    for (const [name, score] of Object.entries(scores)) {
      const runs = summarize(
        samples.map(({ plans, weights }) => sum(plans.map((plan, place) => weights[place] * score(plan)))),
      );
      const [series] = scoreSeries(records, name);
      const { mean, standardDeviation } = summarize(series);
      const error = Math.hypot(
        runs.standardDeviation / Math.sqrt(RUNS),
        standardDeviation / Math.sqrt(effectiveSampleSize(series)),
      );
      console.log(
        `${name}: ${runs.mean.toFixed(2)} against ${mean.toFixed(2)}, standard error ${error.toFixed(2)}`,
      );
      expect(Math.abs(runs.mean - mean)).toBeLessThan(3 * error);
      expect(error).toBeLessThan(0.02 * mean);
    }
  });
}
