/** Long runs of exact ReCom: against enumeration on a map of four parts, and against reference means. */
import {
  election,
  exactRecom,
  markovChain,
  Partition,
  randomPartition,
  runChain,
  sampleEnsemble,
} from 'spectral-recom';
import { judgeEnsemble } from 'spectral-recom/diagnostics';
import { expect, test } from 'vitest';
import { readState, testWithData } from '../support/data.js';
import { chainDistances, rulesFor } from '../support/exact-rules.js';
import { realGraph, texas } from '../support/maps.js';
import { largerMap } from '../support/targets.js';

test.each(rulesFor([1, 1, 1, 1], [2, 1, 1, 1.5], 14))(
  '%s, and not without the acceptance step',
  (_, rule) => {
    // Unequal seats multiply the plans, and without its acceptance step the chain under keepWhole is far off.
    const epsilon = rule.seats[0] > 1 ? 0.17 : 0.3;
    const [steps, bound] = rule.keepWhole ? [30_000, 0.1] : [200_000, 0.05];
    const { plans, exact, unchecked } = chainDistances(largerMap(), { epsilon, ...rule }, steps);
    expect(plans).toBeGreaterThan(80);
    expect(exact).toBeLessThan(bound);
    expect(unchecked).toBeGreaterThan(bound);
  },
);

function meanCutEdges(initial, options, steps) {
  let total = 0;
  for (const { step, state } of markovChain({ initial, proposal: exactRecom(options), steps: steps + 1000 }))
    if (step > 1000) total += state.cutEdgeCount;
  return total / steps;
}

testWithData("Colorado's means are those of a separate implementation", () => {
  const graph = realGraph('colorado-2018.json');
  const [population, epsilon, keepWhole] = ['TOTPOP', 0.01, 'COUNTYFP'];
  const plain = meanCutEdges(Partition.from(graph, 'CD116FP', { population }), { epsilon }, 100_000);
  expect(Math.abs(plain / 679 - 1)).toBeLessThan(0.01);
  const whole = meanCutEdges(
    randomPartition(graph, 7, { population, epsilon, keepWhole }),
    { epsilon, keepWhole },
    25_000,
  );
  expect(Math.abs(whole / 505 - 1)).toBeLessThan(0.03);
});

testWithData('Texas in 150 parts accepts most steps', () => {
  const initial = randomPartition(texas(), 150, { population: 'TOTAL_POP', epsilon: 0.05 });
  const { stats } = runChain({ initial, proposal: exactRecom({ epsilon: 0.05 }), steps: 5000 });
  expect(stats.moves).toBeGreaterThan(2500);
});

// The published means are those of rdatools/rdametrics, analysis/mean_D_seats.csv, for the spanning-tree distribution.
testWithData("North Carolina's seats are the published ones", () => {
  const graph = readState('north-carolina');
  for (const [k, epsilon, published, steps] of [
    [120, 0.05, 52.54, 400_000],
    [14, 0.01, 6.18, 25_000],
  ]) {
    const starts = [1, 2].map((seed) =>
      randomPartition(graph, k, { population: 'TOTAL_POP', epsilon, seed }),
    );
    const scores = { seats: (plan) => election(plan, ['DEM_VOTES', 'REP_VOTES']).seats };
    const { records } = sampleEnsemble({
      starts,
      rules: { epsilon },
      scores,
      steps,
      burnIn: steps / 10,
      every: steps / 1000,
    });
    const { mean, standardError } = judgeEnsemble(records).scores.seats;
    expect(standardError).toBeLessThan(0.1);
    expect(Math.abs(mean - published)).toBeLessThan(4 * standardError);
  }
});
