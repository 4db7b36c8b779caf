/** Long runs of the chains that seldom move, against exact distributions. */
import {
  atMost,
  boundaryFlip,
  cutEdgeCount,
  Partition,
  reversibleRecom,
  treeRecom,
  withinPopulation,
} from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { dataText, testWithData } from '../support/data.js';
import {
  balancedPlans,
  mappingOf,
  planKey,
  planVisits,
  totalVariation,
  treeWeight,
  visits,
} from '../support/enumeration.js';
import { countCut, irregularGraph } from '../support/graphs.js';
import { realGraph } from '../support/maps.js';

const graph = irregularGraph();
const EPSILON = 0.25;
const cutOf = (parts) => countCut(graph, (node) => mappingOf(parts)[node]);
const allPlans = balancedPlans(graph, 3, EPSILON).sort((one, other) => cutOf(one) - cutOf(other));
const initial = Partition.from(graph, mappingOf(allPlans[0]), { population: 'pop' });
const MOST_CUT = 7;

/** The distance of a chain from the exact distribution, plan by plan. */
function distance(options, plans = allPlans, weightOf = (parts) => treeWeight(graph, parts)) {
  const seen = planVisits({ initial, seed: 1, ...options });
  return totalVariation(seen, new Map(plans.map((parts) => [planKey(parts), weightOf(parts)])));
}

function distanceOnGrid(proposal, steps) {
  const rows = dataText('grid-5x5-exact.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const start = Partition.from(realGraph('grid-5x5.json'), 'assignment', { population: 'TOTPOP' });
  const seen = visits({ initial: start, proposal, steps, seed: 1 }, cutEdgeCount);
  return totalVariation(seen, new Map(rows.map((row) => [row[0], row[3]])));
}

describe.each([
  ['published', 2_500_000],
  ['metropolis', 1_000_000],
])('the %s rule', (acceptance, steps) => {
  const proposal = reversibleRecom({ epsilon: EPSILON, maxBalanceEdges: 4, acceptance });

  test('gives the spanning-tree distribution on an irregular graph, plan by plan', () => {
    expect(allPlans.length).toBeGreaterThan(15);
    expect(distance({ proposal, steps })).toBeLessThan(0.015);
  });

  test('gives its restriction under a further constraint', () => {
    const plans = allPlans.filter((parts) => cutOf(parts) <= MOST_CUT);
    expect(plans.length).toBeGreaterThan(3);
    expect(plans.length).toBeLessThan(allPlans.length);
    expect(distance({ proposal, steps, constraints: [atMost(cutEdgeCount, MOST_CUT)] }, plans)).toBeLessThan(
      0.015,
    );
  });

  testWithData('gives the exact distribution of cut edges on the 5×5 grid', () => {
    expect(
      distanceOnGrid(reversibleRecom({ epsilon: 0, maxBalanceEdges: 1, acceptance }), steps),
    ).toBeLessThan(0.01);
  });
});

test('treeRecom fails the same test on the irregular graph', () => {
  expect(
    distance({ proposal: treeRecom({ epsilon: EPSILON, tree: 'uniform' }), steps: 50_000 }),
  ).toBeGreaterThan(0.05);
});

testWithData('treeRecom fails the same test on the grid', () => {
  expect(distanceOnGrid(treeRecom({ epsilon: 0, tree: 'uniform' }), 50_000)).toBeGreaterThan(0.01);
});

test('boundaryFlip is uniform on the plans that meet the constraints', () => {
  const options = { proposal: boundaryFlip(), constraints: [withinPopulation(0.5)], steps: 600_000 };
  expect(distance(options, balancedPlans(graph, 3, 0.5), () => 1)).toBeLessThan(0.035);
});
