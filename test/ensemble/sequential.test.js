import {
  bindScore,
  ConstraintError,
  cutEdgeCount,
  exactRecom,
  gridGraph,
  InputError,
  regionsSplit,
  runChain,
  sampleSequential,
  scoreSample,
  weightedSum,
} from 'spectral-recom';
import { sampleSequentialParallel } from 'spectral-recom/node';
import { describe, expect, test } from 'vitest';
import { rulesFor } from '../support/exact-rules.js';
import { countCut, graphOf, partsConnected, star, sum } from '../support/graphs.js';
import { sampleDistances } from '../support/sequential-rules.js';
import { smallMap } from '../support/targets.js';

const graph = gridGraph(12, 12);
graph.updateEachNodeAttributes((node, { x, y }) => ({
  county: `${x >> 2} ${y >> 2}`,
  people: 5 + (node % 7),
}));
const options = { population: 'people', epsilon: 0.1, count: 20, seed: 1 };
const plain = (sample) => JSON.stringify(sample);

test('an energy that runs a chain on the same map does not disturb the sample', () => {
  const proposal = exactRecom({ epsilon: options.epsilon });
  const busy = (initial) => (runChain({ initial, proposal, steps: 3 }), 0);
  const [one, other] = [busy, () => 0].map((energy) => sampleSequential(graph, 3, { ...options, energy }));
  expect(plain(one.plans)).toBe(plain(other.plans));
});

describe('over whole plans, against enumeration', () => {
  const distances = (rule) =>
    sampleDistances(smallMap(), { epsilon: 0.3, count: rule.keepWhole ? 14_000 : 8000, ...rule });
  const rules = rulesFor([1, 1, 1], [2, 1, 1]);

  test.each(rules)('%s, and not without the weights', (_, rule) => {
    const { weighted, unweighted, fromPlain } = distances(rule);
    expect(weighted).toBeLessThan(0.048);
    // A penalty ends in a stage of steps, which leaves the weights alike.
    expect(rule.energy ? fromPlain : unweighted).toBeGreaterThan(0.048);
  });

  test('steps between stages keep the distribution', () => {
    const { weighted, stages } = distances({ seats: [2, 1, 1], stepsPerStage: 2 });
    expect(weighted).toBeLessThan(0.048);
    expect(stages.map(({ steps, stepAcceptance }) => [steps, stepAcceptance > 0.2])).toEqual([
      [2, true],
      [2, true],
    ]);
  });

  test('a strong energy is added in shares, and an infinite one rules plans out', () => {
    const energy = (plan) => (plan.partOf(0) === plan.partOf(4) ? Infinity : -1.2 * plan.cutEdgeCount);
    const { weighted, stages } = distances({ seats: [1, 1, 1], energy, count: 6000 });
    expect(weighted).toBeLessThan(0.06);
    expect(stages.length).toBeGreaterThan(2);
    expect(stages.at(-1).energyShare).toBe(1);
    expect(distances({ seats: [1, 1, 1], energy, count: 200, stepsPerStage: 0 }).stages).toHaveLength(2);
  });
});

test('the plans are valid partitions with their seats, and chains start from them', () => {
  const seats = [1, 2, 1, 1.5];
  const rules = { epsilon: 0.1, keepWhole: 'county' };
  const { plans, weights, effectiveSize, stages } = sampleSequential(graph, 4, {
    ...options,
    ...rules,
    seats,
  });
  expect(sum(weights)).toBeCloseTo(1, 12);
  expect(effectiveSize).toBeCloseTo(1 / sum(weights.map((weight) => weight * weight)), 9);
  expect(stages.map(({ parts }) => parts)).toEqual([1, 2, 4]);
  expect(stages[0].ancestors).toBe(20);
  expect(stages[2].ancestors).toBeLessThan(20);
  expect(plans).toHaveLength(20);
  for (const plan of [...plans, plans[0]]) {
    expect(plan.labels.map((label) => plan.seatsOf(label))).toEqual(seats);
    expect([partsConnected(plan), plan.cutEdgeCount]).toEqual([
      true,
      countCut(graph, (node) => plan.partOf(node)),
    ]);
    expect(plan.populationDeviation).toBeLessThanOrEqual(0.1);
    expect(runChain({ initial: plan, proposal: exactRecom(rules), steps: 2 }).stats.steps).toBe(2);
  }
});

test('one part is the whole graph, and many parts take steps by default', () => {
  expect(sampleSequential(graph, 1, options).plans.map((plan) => plan.k)).toEqual(new Array(20).fill(1));
  const steps = sampleSequential(graph, 10, { ...options, count: 3 }).stages.map((stage) => stage.steps);
  expect(steps).toEqual([0, 0, 0, 0, 0, 0, 0, 1, 48]);
});

test('the seed and the run decide the sample, and the number of workers does not', async () => {
  const energy = weightedSum([[3, bindScore(regionsSplit, 'county')]]);
  const settings = {
    ...options,
    energy,
    regionWeight: { county: 2 },
    seats: [1, 2, 1],
    population: (node) => 1 + (node % 3),
  };
  const expected = plain(sampleSequential(graph, 3, settings));
  for (const other of [{ seed: 2 }, { run: 1 }])
    expect(sampleSequential(graph, 3, { ...settings, ...other }).weights).not.toEqual(
      JSON.parse(expected).weights,
    );
  for (const workers of [1, 2])
    expect(plain(await sampleSequentialParallel(graph, 3, { ...settings, workers }))).toBe(expected);
});

test.each([sampleSequential, sampleSequentialParallel])(
  '%o shows progress and can be aborted',
  async (sample) => {
    const [steps, controller] = [[], new AbortController()];
    await sample(graph, 3, { ...options, onProgress: ({ step, steps: all }) => steps.push(step / all) });
    expect(steps).toEqual(steps.toSorted((one, other) => one - other));
    expect([steps.length > 3, steps.at(-1)]).toEqual([true, 1]);
    const onProgress = () => controller.abort(new Error('enough'));
    await expect(async () =>
      sample(graph, 3, { ...options, onProgress, signal: controller.signal }),
    ).rejects.toThrow('enough');
  },
);

test('scoreSample gives weighted records', () => {
  const sample = sampleSequential(graph, 3, { ...options, run: 4 });
  const records = scoreSample(sample, { scores: { cutEdgeCount }, plans: true });
  expect(records[7]).toEqual({
    chain: 4,
    step: 8,
    weight: sample.weights[7],
    scores: { cutEdgeCount: sample.plans[7].cutEdgeCount },
    assignment: graph.mapNodes((node) => sample.plans[7].partOf(node)),
  });
});

test.each([
  [
    'a star',
    star(900),
    2,
    { epsilon: 0.1, count: 2 },
    ConstraintError,
    /stage 1 of 1 could not cut.*Raise epsilon/,
  ],
  [
    'islands that cannot hold whole parts',
    graphOf(6, [
      [0, 1],
      [1, 2],
      [2, 3],
      [4, 5],
    ]),
    2,
    { epsilon: 0, count: 2 },
    ConstraintError,
    /"4", "5".*connectIslands/,
  ],
  [
    'an energy that rules out all',
    graph,
    2,
    { ...options, energy: () => Infinity },
    ConstraintError,
    /infinite energy/,
  ],
  ['an energy of NaN', graph, 2, { ...options, energy: () => NaN }, InputError, /must be a number/],
  ['no count', graph, 2, { epsilon: 0.1 }, InputError, /count/],
  ['too many plans', graph, 2, { ...options, count: 1e9 }, InputError, /at most.*option run/],
])('%s is refused', (_, map, k, settings, type, message) => {
  let error;
  try {
    sampleSequential(map, k, settings);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(type);
  expect(error.message).toMatch(message);
});
