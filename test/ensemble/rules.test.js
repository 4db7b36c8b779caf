import * as lib from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { range } from '../support/graphs.js';
import { brokenRules, planBy, ruleMap, sixths } from '../support/rule-map.js';

const { bindScore, ConstraintError, cutEdgeCount, InputError, sampleEnsemble, sampleSequential } = lib;
const graph = ruleMap();
const enacted = sixths(graph);
const moved = (node, label) =>
  planBy(graph, ({ x, y }) => (9 * y + x === node ? label : enacted.partOf(9 * y + x)));

describe('starts', () => {
  const starts = [enacted, moved(3, 'a')];

  test.each([JSON.stringify, String])(
    'may be a list in initial if a proposal calls %o on its state',
    (write) => {
      const step = lib.boundaryFlip();
      const proposal = (plan, rng) => write(plan) && step(plan, rng);
      const job = { proposal, steps: 5, plans: true };
      expect(sampleEnsemble({ ...job, initial: starts })).toEqual(sampleEnsemble({ ...job, starts }));
    },
  );

  test('are taken in turn, one chain each by default, like a list in initial', () => {
    const job = { epsilon: 0.2, steps: 0, scores: { third: (plan) => plan.partOf(3) } };
    const thirds = (options) =>
      sampleEnsemble({ ...job, ...options }).records.map(({ scores }) => scores.third);
    expect(thirds({ starts })).toEqual(['b', 'a']);
    expect(thirds({ starts, chains: 3 })).toEqual(['b', 'a', 'b']);
    const longer = { ...job, steps: 20, plans: true };
    expect(sampleEnsemble({ ...longer, starts })).toEqual(sampleEnsemble({ ...longer, initial: starts }));
  });

  test('may be states of any kind, arrays among them', () => {
    const proposal = (state) => [...state, 0];
    const { records, target } = sampleEnsemble({
      starts: [[], [1]],
      proposal,
      steps: 2,
      scores: { size: (state) => state.length },
    });
    expect([records.map(({ scores }) => scores.size), target]).toEqual([[2, 3], undefined]);
  });

  test('are refused by place if they are unfit or have other targets', () => {
    const run = (options) => () => sampleEnsemble({ epsilon: 0.2, steps: 1, ...options });
    expect(run({ starts, initial: enacted })).toThrow(/either initial or starts/);
    for (const bad of [[], enacted, [enacted, {}]]) expect(run({ starts: bad })).toThrow(InputError);
    expect(run({ starts, within: 'side' })).toThrow(/starts\[1\].*crosses the regions/);
    expect(run({ starts, within: 'side' })).toThrow(ConstraintError);
    expect(run({ starts, frozen: ['a'] })).toThrow(
      /starts\[1\] and starts\[0\] differ in the nodes of the frozen/,
    );
    const fourInWest = planBy(graph, ({ x, y }) => (x < 3 ? y >> 1 : 4 + (y >> 2)));
    expect(
      run({ starts: [enacted, fourInWest], within: 'side', epsilon: undefined, bounds: [50, 300] }),
    ).toThrow(/the number of parts in region "west" \(4 against 2\)/);
  });

  test('may give their frozen part another place among the labels', () => {
    const renamed = planBy(graph, ({ x, y }) => enacted.partOf(9 * y + x).replace('a', 'z'));
    const { target } = sampleEnsemble({ starts: [enacted, renamed], epsilon: 0.2, frozen: ['b'], steps: 1 });
    expect(target.frozen).toEqual(['b']);
  });
});

test('a target is plain data, and says when the chain has left the distribution of its proposal', () => {
  const job = { initial: enacted, steps: 1, proposal: lib.exactRecom({ bounds: [90, Infinity] }) };
  const targetOf = (options) => sampleEnsemble({ ...job, ...options }).target;
  expect(JSON.parse(JSON.stringify(targetOf()))).toEqual(job.proposal.target(enacted));
  const distributions = [
    [{ accept: lib.metropolis(cutEdgeCount) }, 'spanning-tree'],
    [{ proposal: lib.boundaryFlip() }, 'uniform'],
    [{ accept: () => true }, 'unknown'],
    [{ onInvalid: 'retry' }, 'unknown'],
    [{ proposal: lib.treeRecom({ epsilon: 0.1 }) }, 'unknown'],
    [{ proposal: (plan) => plan }, 'unknown'],
  ];
  for (const [options, distribution] of distributions)
    expect(targetOf(options).distribution).toBe(distribution);
});

describe('sampleSequential', () => {
  test('takes a map whose regions are apart', () => {
    const apart = ruleMap();
    for (const y of range(8)) apart.dropEdge(9 * y + 2, 9 * y + 3);
    const { plans } = sampleSequential(apart, 6, { population: 'pop', epsilon: 0.1, count: 10 });
    expect(plans.flatMap((plan) => brokenRules(plan, { epsilon: 0.1, within: 'side' }))).toEqual([]);
  });

  test('holds each part to a bound as it is cut off, so that it needs no steps to keep every plan', () => {
    const constraints = [lib.atLeast(bindScore(lib.groupShares, 'group', 'pop'), 0.1)];
    const options = { population: 'pop', epsilon: 0.2, count: 50, stepsPerStage: 0, constraints };
    const { plans, weights } = sampleSequential(graph, 3, options);
    expect(weights).not.toContain(0);
    expect(plans.flatMap((plan) => brokenRules(plan, options))).toEqual([]);
  });

  test('weighs the first part by an energy that adds up over parts, and only finished plans by any other', () => {
    const shareOf = (energy) =>
      sampleSequential(graph, 4, { epsilon: 0.2, count: 20, energy }).stages[0].energyShare;
    expect(shareOf(cutEdgeCount)).toBeGreaterThan(0);
    expect(shareOf((plan) => plan.cutEdgeCount)).toBe(0);
  });

  test('starts afresh if no plan comes to meet the constraints, and gives up in the end', () => {
    const options = { epsilon: 0.2, count: 2 };
    let calls = 0;
    const never = () => ++calls < 0;
    expect(() => sampleSequential(graph, 2, { ...options, constraints: [never] })).toThrow(
      /none of the 2 plans/,
    );
    let left = 0.6 * calls;
    const { stages } = sampleSequential(graph, 2, { ...options, constraints: [() => --left < 0] });
    expect(stages.filter(({ steps }) => steps === 0)).toHaveLength(1);
  });

  test('holds a map with nothing to cut to its constraints', () => {
    const options = { initial: enacted, frozen: [...'abcde'], epsilon: 0.1, count: 3 };
    expect(sampleSequential(graph, 6, options).plans[2].toJSON()).toEqual(enacted.toJSON());
    for (const constraint of [
      () => false,
      lib.atMost(cutEdgeCount, 1),
      lib.atMost(bindScore(lib.tally, 'pop'), 1),
    ])
      expect(() => sampleSequential(graph, 6, { ...options, constraints: [constraint] })).toThrow(
        ConstraintError,
      );
  });
});

test('Partition.from takes seats as an array, an object or a Map', () => {
  const forms = [[3, 1, 2], { c: 2, a: 3, b: 1 }, new Map(Object.entries({ b: 1, c: 2, a: 3 }))];
  for (const seats of forms) {
    const plan = planBy(graph, ({ x }) => 'cba'[x % 3], { seats });
    expect([...'abc'].map((label) => plan.seatsOf(label))).toEqual([3, 1, 2]);
  }
});
