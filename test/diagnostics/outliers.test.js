import {
  atMost,
  boundaryFlip,
  createRng,
  cutEdgeCount,
  exactRecom,
  gridGraph,
  InputError,
  markovChain,
  metropolis,
  Partition,
  reversibleRecom,
  stripes,
  treeRecom,
  withinPopulation,
} from 'spectral-recom';
import { multiTrajectoryTest, outlierTest } from 'spectral-recom/diagnostics';
import { describe, expect, test } from 'vitest';
import { balancedPlans, mappingOf, treeWeight } from '../support/enumeration.js';
import { irregularGraph, range, sum } from '../support/graphs.js';

const marked = (proposal) => Object.assign(proposal, { reversible: true });
const identity = (state) => state;

/** A chain that visits the given numbers in order, whatever the generator says. */
function scripted(initial, ...rest) {
  const steps = rest.length;
  return { initial, proposal: marked(() => rest.shift()), steps, score: identity, tail: 'high' };
}

/** The simple walk on a cycle, which is reversible for the uniform distribution. */
const cycleWalk = (size) => marked((state, rng) => (state + (rng.int(2) ? 1 : size - 1)) % size);

function binomialTail(trials, chance, least) {
  let chances = [1];
  for (let trial = 0; trial < trials; trial++) {
    chances = [...chances, 0].map((same, count) => same * (1 - chance) + (chances[count - 1] ?? 0) * chance);
  }
  return sum(chances.slice(least));
}

/** The wrong rule: only the start and strictly higher scores count. */
function fractionWithoutTies({ score, initial, proposal, constraints, accept, steps }, rng) {
  const chain = [...markovChain({ initial, proposal, constraints, accept, steps, rng })];
  return (1 + chain.filter(({ state }) => score(state) > score(initial)).length) / (steps + 1);
}

describe('the rank of the start', () => {
  test('counts the start, ties and self-loops', () => {
    const values = [5, 5, 1, 1, 1, 5, 7, 7, 2, 3];
    expect(outlierTest(scripted(...values))).toMatchObject({ fraction: 0.5, stats: { steps: 9, moves: 5 } });
    expect(outlierTest({ ...scripted(...values), tail: 'low' })).toMatchObject({ fraction: 0.8, pValue: 1 });
  });

  test('gives the p-value √(2 fraction)', () => {
    expect(outlierTest(scripted(50, ...range(49))).pValue).toBeCloseTo(0.2, 15);
    expect(outlierTest(scripted(50)).pValue).toBe(1);
  });

  test('counts refused steps, so a chain that is stuck shows nothing', () => {
    const options = { ...scripted(50, ...range(49)), constraints: [(state) => state === 50] };
    expect(outlierTest(options)).toMatchObject({ fraction: 1, pValue: 1 });
  });

  test.each([
    [10, 0],
    [10, 7],
    [10, 10],
    [2000, 900],
  ])('on %i trajectories with %i outlying gives a binomial tail', (trajectories, outlying) => {
    // Each trajectory has the fraction 1/20 exactly, or 1.
    const visited = range(trajectories * 19).map((step) => (step < outlying * 19 ? 0 : 2));
    const options = { ...scripted(1, ...visited), steps: 19, maxFraction: 0.05, alpha: 0.625 };
    const result = multiTrajectoryTest({ ...options, trajectories });
    expect(result.outlying).toBe(outlying);
    expect(result.pValue / binomialTail(trajectories, 0.4, outlying)).toBeCloseTo(1, 9);
    // The paper's Chernoff bound.
    const excess = Math.max(0, outlying - trajectories * 0.4);
    expect(result.pValue).toBeLessThanOrEqual(
      Math.exp(-Math.min(excess ** 2 / (3 * trajectories * 0.4), excess / 3)),
    );
  });
});

describe.each([
  ['reversibleRecom', reversibleRecom({ epsilon: 0.25, maxBalanceEdges: 4, acceptance: 'metropolis' })],
  ['boundaryFlip with metropolis', boundaryFlip(), metropolis(cutEdgeCount)],
])('on starts drawn from the exact distribution of %s', (_name, proposal, accept) => {
  const graph = irregularGraph();
  const urn = balancedPlans(graph, 3, 0.25).map((parts) => {
    const initial = Partition.from(graph, mappingOf(parts), { population: 'pop' });
    return { initial, weight: accept ? Math.exp(-initial.cutEdgeCount) : treeWeight(graph, parts) };
  });
  const chain = { proposal, accept, constraints: [withinPopulation(0.25)], steps: 199 };
  const score = (plan) => -plan.cutEdgeCount;

  /** The p-values of `count` independent draws. */
  function pValues(count, pValueOf) {
    const rng = createRng(1);
    const total = sum(urn.map(({ weight }) => weight));
    return range(count).map(() => {
      let rest = rng.float() * total;
      const { initial } = urn.find(({ weight }) => (rest -= weight) < 0);
      return pValueOf({ ...chain, initial, score, tail: 'high', rng });
    });
  }
  const rate = (values, level) => values.filter((value) => value <= level).length / values.length;

  test.each(['low', 'high'])('outlierTest keeps its level in the %s tail', (tail) => {
    const values = pValues(200, (options) => outlierTest({ ...options, tail }).pValue);
    for (const level of [0.1, 0.2, 0.4, 0.7]) expect(rate(values, level)).toBeLessThanOrEqual(level);
    expect(Math.min(...values)).toBeLessThan(0.7);
  });

  test('multiTrajectoryTest keeps its level', () => {
    const effect = { trajectories: 6, maxFraction: 0.01, alpha: 0.1 };
    const values = pValues(100, (options) => multiTrajectoryTest({ ...options, ...effect }).pValue);
    for (const level of [0.01, 0.05, 0.2]) expect(rate(values, level)).toBeLessThanOrEqual(level);
  });

  test('neither would with ties counted in favour', () => {
    const single = pValues(100, (options) => Math.sqrt(2 * fractionWithoutTies(options, options.rng)));
    expect(rate(single, 0.1)).toBeGreaterThan(2 * 0.1);
    const multiple = pValues(50, (options) => {
      const outlying = range(6).filter(() => fractionWithoutTies(options, options.rng) <= 0.01);
      return binomialTail(6, Math.sqrt(0.2), outlying.length);
    });
    expect(rate(multiple, 0.05)).toBeGreaterThan(2 * 0.05);
  });
});

describe('on a walk that is far from mixed', () => {
  const chain = { proposal: cycleWalk(2000), score: identity, tail: 'high', steps: 199 };

  test('outlierTest keeps its level, and would not without the square root', () => {
    const results = range(2000).map((initial) => outlierTest({ ...chain, initial, seed: initial }));
    const rate = (name, level) => results.filter((result) => result[name] <= level).length / 2000;
    expect(rate('pValue', 0.1)).toBeGreaterThan(0.01);
    for (const level of [0.1, 0.2, 0.5]) expect(rate('pValue', level)).toBeLessThanOrEqual(level);
    expect(rate('fraction', 0.005)).toBeGreaterThan(3 * 0.005);
  });

  test('multiTrajectoryTest keeps its level at one start that is no outlier', () => {
    // The starts from 199 to 1800 cannot reach the seam of the cycle, so all are as likely to stand out.
    const options = { ...chain, initial: 1000, trajectories: 20, maxFraction: 0.005, alpha: 0.8 };
    const values = range(300).map((seed) => multiTrajectoryTest({ ...options, seed }).pValue);
    expect(Math.min(...values)).toBeLessThan(0.5);
    for (const level of [0.05, 0.2, 0.5]) {
      expect(values.filter((value) => value <= level).length / 300).toBeLessThanOrEqual(level);
    }
  });
});

describe('a planted plan', () => {
  // Straight stripes are far more compact than most balanced, connected plans.
  const options = {
    initial: stripes(gridGraph(12, 12), 3),
    proposal: boundaryFlip(),
    constraints: [withinPopulation(0.1)],
    score: cutEdgeCount,
    tail: 'low',
    steps: 10_000,
  };
  const effect = { trajectories: 8, maxFraction: 0.002, alpha: 0.05 };

  test('is flagged by both tests, in its own tail only', () => {
    expect(outlierTest(options).pValue).toBeLessThan(0.05);
    expect(multiTrajectoryTest({ ...options, ...effect }).pValue).toBeLessThan(0.001);
    expect(outlierTest({ ...options, tail: 'high' }).pValue).toBe(1);
    expect(multiTrajectoryTest({ ...options, ...effect, tail: 'high', steps: 500 }).pValue).toBe(1);
  });

  test('is not flagged against a distribution that favours such plans', () => {
    const accept = metropolis(cutEdgeCount, { temperature: 0.2 });
    expect(outlierTest({ ...options, accept }).pValue).toBeGreaterThan(0.2);
    expect(outlierTest({ ...options, constraints: [atMost(cutEdgeCount, 24)] }).pValue).toBe(1);
  });
});

describe('options', () => {
  const single = { initial: 25, proposal: cycleWalk(50), score: identity, tail: 'low', steps: 200 };
  const multiple = { ...single, trajectories: 4, maxFraction: 0.01, alpha: 0.1 };

  test('a seed fixes the trajectories, which differ, and the first is that of outlierTest', () => {
    const { fractions, stats } = multiTrajectoryTest({ ...multiple, seed: 3 });
    expect(new Set(fractions).size).toBe(4);
    expect(stats.steps).toBe(800);
    expect(fractions[0]).toBe(outlierTest({ ...single, seed: 3 }).fraction);
    expect(multiTrajectoryTest(multiple).fractions).not.toEqual(fractions);
    const drawn = multiTrajectoryTest({ ...multiple, rng: createRng(3) }).fractions;
    expect(drawn[0]).toBe(fractions[0]);
    expect(new Set(drawn).size).toBe(4);
  });

  describe.each([
    ['outlierTest', outlierTest, single, 200],
    ['multiTrajectoryTest', multiTrajectoryTest, multiple, 800],
  ])('of %s', (_name, run, options, steps) => {
    test('progress covers all steps', () => {
      const reports = [];
      run({ ...options, onProgress: (progress) => reports.push(progress) });
      expect(reports.length).toBeGreaterThanOrEqual(100);
      expect(reports.at(-1)).toMatchObject({ step: steps, steps });
    });

    test.each([
      [{ proposal: (state) => state }, /not marked/],
      [{ initial: stripes(gridGraph(4, 4), 2), proposal: treeRecom({ epsilon: 0 }) }, /not marked/],
      [{ onInvalid: 'retry' }, /'retry' can break/],
      [{ accept: function metropolis() {} }, /accept of your own/],
      [{ tail: undefined }, /tail must be/],
      [{ score: undefined }, /score must be/],
      [{ score: (state) => (state === 25 ? 0 : NaN) }, /must be a number/],
      [{ epsilon: 0.01 }, /proposal was not made with the rule epsilon/],
      [{ tolerance: 0.01 }, /unknown option "tolerance"/],
    ])('refusal %#: %o', (change, message) => {
      expect(() => run({ ...options, ...change })).toThrow(InputError);
      expect(() => run({ ...options, ...change })).toThrow(message);
    });
  });

  test.each([
    { trajectories: 0 },
    { alpha: undefined },
    { alpha: 1 },
    { maxFraction: NaN },
    { maxFraction: 0.05 },
    { maxFraction: 0.004 },
  ])('multiTrajectoryTest refuses %o', (change) => {
    expect(() => multiTrajectoryTest({ ...multiple, ...change })).toThrow(`${Object.keys(change)} must be`);
  });
});

describe('warnings', () => {
  const [fewMoves, fewScores, near] = [/moved fewer/, /different values/, /near its start/].map((text) =>
    expect.stringMatching(text),
  );
  const plans = { score: cutEdgeCount, tail: 'low', steps: 1000 };
  const healthy = {
    ...plans,
    initial: stripes(gridGraph(12, 12), 3),
    proposal: exactRecom({ epsilon: 0.1 }),
  };

  describe.each([
    ['outlierTest', outlierTest],
    [
      'multiTrajectoryTest',
      (options) => multiTrajectoryTest({ ...options, trajectories: 2, maxFraction: 0.02, alpha: 0.1 }),
    ],
  ])('of %s', (_name, run) => {
    test.each([
      ['a healthy chain', healthy, []],
      [
        'a stuck chain',
        {
          ...plans,
          initial: stripes(gridGraph(40, 40), 40),
          proposal: reversibleRecom({ epsilon: 0 }),
          steps: 50,
        },
        [fewMoves, fewScores, near],
      ],
      [
        'a short walk',
        { ...plans, initial: 0, proposal: cycleWalk(50), score: identity, steps: 99 },
        [fewMoves],
      ],
      ['a coarse score', { ...healthy, score: (plan) => plan.cutEdgeCount % 4 }, [fewScores]],
      [
        'flips on a large map',
        { ...plans, initial: stripes(gridGraph(60, 60), 2), proposal: boundaryFlip() },
        [near],
      ],
    ])('on %s', (_case, options, warnings) => {
      expect(run(options).warnings).toEqual(warnings);
    });
  });

  test('a change of labels is no distance', () => {
    const graph = gridGraph(4, 4);
    const [initial, swapped] = [0, 1].map((side) =>
      Partition.from(graph, Object.fromEntries(graph.mapNodes((node, { x }) => [node, (x >> 1) ^ side]))),
    );
    expect(
      outlierTest({ ...plans, initial, proposal: marked((plan) => (plan === initial ? swapped : initial)) })
        .warnings,
    ).toEqual([fewScores, near]);
  });

  test('one stuck trajectory of two is told, but not one of three', () => {
    const run = (trajectories) =>
      multiTrajectoryTest({
        ...scripted(0, ...Array(200).fill(0), ...range(400)),
        steps: 200,
        trajectories,
        maxFraction: 0.01,
        alpha: 0.1,
      }).warnings;
    expect(run(2)[0]).toMatch(/^On 1 of 2 trajectories/);
    expect(run(3)).toEqual([]);
  });
});
