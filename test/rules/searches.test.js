import * as lib from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { readState, testWithData } from '../support/data.js';
import { range, sum } from '../support/graphs.js';
import {
  brokenRules,
  HARD_RULES,
  majorities,
  peopleIn,
  planBy,
  ruleMap,
  sixths,
} from '../support/rule-map.js';
import { enumerateTarget, largerMap } from '../support/targets.js';

const { atLeast, bindScore, compactPartition, ConstraintError, randomPartition, repairPartition } = lib;
const graph = ruleMap();
const population = 'pop';

const MAKERS = {
  randomPartition: (k, options) => randomPartition(graph, k, options),
  compactPartition: (k, options) => compactPartition(graph, k, { effort: 0.05, ...options }),
  sampleSequential: (k, options) => {
    const { plans, weights } = lib.sampleSequential(graph, k, { count: 30, ...options });
    return plans[weights.indexOf(Math.max(...weights))];
  },
};

describe.each(Object.entries(MAKERS))('%s', (name, make) => {
  test.each(Object.entries(HARD_RULES))('meets %s', (_, rules) => {
    const initial = rules.frozen && sixths(graph);
    const plan = make(6, { ...rules, population, initial });
    expect(plan.labels).toEqual(initial?.labels ?? range(6));
    expect(brokenRules(plan, rules, initial)).toEqual([]);
  });

  test('takes seats as an array, an object or a Map', () => {
    const forms = [
      [1, 3, 2],
      { 2: 2, 0: 1, 1: 3 },
      new Map([2, 1, 0].map((label) => [label, [1, 3, 2][label]])),
    ];
    const rules = { bounds: [110, 130], within: 'side' };
    const [first, ...others] = forms.map((seats) => make(3, { ...rules, population, seats }));
    expect(range(3).map((label) => first.seatsOf(label))).toEqual([1, 3, 2]);
    expect(brokenRules(first, rules)).toEqual([]);
    for (const other of others) expect(other.toJSON()).toEqual(first.toJSON());
    expect(() => make(3, { ...rules, seats: { 0: 1, 1: 1, 3: 1 } })).toThrow(
      /lacks the parts 2, and names "3"/,
    );
    expect(() => make(3, { ...rules, seats: [1, 2] })).toThrow(/seats has 2 numbers, but k is 3/);
  });

  test('gives each region as many parts as initial does, and otherwise as its people suit', () => {
    const rules = { bounds: [60, 250], within: 'side', population };
    const inWest = (plan) =>
      new Set(range(8).flatMap((y) => range(3).map((x) => plan.partOf(9 * y + x)))).size;
    const initial = planBy(graph, ({ x, y }) => (x < 3 ? y >> 1 : 4 + (y >> 2)));
    expect(inWest(make(6, { ...rules, initial }))).toBe(4);
    expect(inWest(make(6, rules))).toBe(2);
  });

  test('refuses an initial that does not fit', () => {
    const options = { epsilon: 0.1, initial: sixths(graph) };
    expect(() => make(5, options)).toThrow(/k is 5, but initial has 6 parts/);
    expect(() => make(6, { ...options, seats: Array(6).fill(1) })).toThrow(/seats come from initial/);
    expect(() => make(6, { ...options, initial: {} })).toThrow(lib.InputError);
  });

  test('names the rule and the region that no plan can meet', () => {
    const failing = (k, options) => () => make(k, { population, ...options });
    const split = failing(4, { epsilon: 0.05, within: 'side' });
    expect(split).toThrow(/region "west" of within: "side" has population 240, enough for 1.333 seats/);
    expect(split).toThrow(ConstraintError);
    expect(failing(6, { bounds: [121, Infinity] })).toThrow(
      /720.* cannot make 6 parts of 121 .*Widen bounds/,
    );
    const initial = planBy(graph, ({ x }) => (x === 1 ? 'wall' : x % 3), { seats: [1, 1, 1, 0.375] });
    expect(failing(4, { epsilon: 0.1, initial, frozen: ['wall'] })).toThrow(
      /area around node "0" that frozen leaves free has population 79.*freeze other parts/,
    );
  });

  test('names a constraint that it cannot meet', () => {
    const small = { population, epsilon: 0.2, constraints: [() => true, atLeast(majorities, 3)] };
    const run = () => (name === 'sampleSequential' ? make(2, small) : make(1, small));
    expect(run).toThrow(/breaks atLeast\(districtsAbove.*, 3\)/);
    expect(run).toThrow(ConstraintError);
  });

  test('leans towards a low energy and towards whole regions', () => {
    const total = (score, options) =>
      sum(range(3).map((seed) => score(make(6, { population, epsilon: 0.2, seed, ...options }))));
    const shares = bindScore(lib.groupShares, 'group', 'pop');
    const misses = lib.hinge(shares, { above: 0.4 });
    expect(total(misses, { energy: lib.weightedSum([[100, misses]]) })).toBeLessThan(total(misses));
    const rows = bindScore(lib.regionPieces, 'y');
    expect(total(rows, { regionWeight: { y: 30 } })).toBeLessThan(total(rows));
  });
});

test('randomPartition hands over its nearest plan when a constraint cannot be met', () => {
  const constraints = [atLeast(majorities, 3)];
  let failure;
  try {
    randomPartition(graph, 2, {
      population,
      epsilon: 0.2,
      constraints,
      initial: planBy(graph, ({ y }) => y >> 2),
      frozen: [0],
    });
  } catch (error) {
    failure = error;
  }
  expect(failure).toBeInstanceOf(lib.UnmetRulesError);
  expect(majorities(failure.best)).toBe(1);
});

describe('repairPartition', () => {
  const moves = { 29: 'b', 20: 'b', 11: 'b', 2: 'b', 41: 'c', 50: 'c', 59: 'c', 68: 'c', 0: 'e' };
  const enacted = sixths(graph);
  const broken = lib.Partition.from(graph, (node) => moves[node] ?? enacted.partOf(node), { population });

  test.each(Object.entries(HARD_RULES))('meets %s', (_, rules) => {
    const given = rules.frozen ? { ...rules, frozen: ['f'] } : rules;
    expect(brokenRules(broken, given, broken)).not.toEqual([]);
    const plan = repairPartition(broken, { ...given, effort: 0.02 });
    expect(plan.labels).toEqual(broken.labels);
    expect(brokenRules(plan, given, broken)).toEqual([]);
    expect(repairPartition(plan, given)).toBe(plan);
  });

  test('leaves each label with its people when a constraint moves many', () => {
    const rules = {
      epsilon: 0.15,
      within: 'side',
      constraints: [atLeast(bindScore(lib.districtsAbove, 'group', 'pop', 0.1), 6)],
    };
    const plan = repairPartition(enacted, { ...rules, effort: 0.05 });
    expect(brokenRules(plan, rules)).toEqual([]);
    const kept = (label, former) =>
      peopleIn(
        graph,
        plan.nodesOf(label).filter((node) => enacted.partOf(node) === former),
      );
    const total = sum(plan.labels.map((label) => kept(label, label)));
    // Were the labels dealt at random in each region, about 240 people would keep theirs.
    expect(total).toBeGreaterThan(280);
  });

  test('names the region that no plan can meet', () => {
    const rows = planBy(graph, ({ y }) => y >> 1);
    expect(() => repairPartition(rows, { epsilon: 0.05, within: 'side' })).toThrow(/region "west" of within/);
  });
});

describe.each([
  ['lopsided bounds', { bounds: [8, 15] }],
  ['a floor alone', { bounds: [7, Infinity] }],
  ['a cap alone', { bounds: [0, 11] }],
  ['within', { epsilon: 0.7, within: 'half' }],
  ['frozen', { bounds: [9, 14], fixed: ['6', '9'] }],
  ['frozen and keepWhole', { bounds: [9, 14], fixed: ['6', '9'], keepWhole: 'county' }],
  ['a constraint', { epsilon: 0.15, constraints: [(plan) => plan.partOf(4) !== plan.partOf(0)] }],
])('on a small map under %s', (_, { fixed, ...given }) => {
  const small = largerMap();
  const rules = { ...given, ...(fixed && { frozen: [2] }) };
  const labelOf = (node) => (fixed ? (fixed.includes(node) ? 2 : node % 2) : node % 3);
  const initial = lib.Partition.from(small, labelOf, { population });
  const plans = () =>
    enumerateTarget(small, { ...given, fixed, seats: [1, 1, 1] })
      .map(({ plan }) => plan)
      .filter((plan) => given.constraints?.[0](plan) ?? true);
  const orders = ['012', '102', ...(fixed ? [] : ['021', '120', '201', '210'])];
  const movedIn = (plan, order) =>
    peopleIn(
      small,
      small.filterNodes((node) => +order[plan.partOf(node)] !== initial.partOf(node)),
    );

  test('compactPartition finds the shortest cut, and repairPartition the fewest people to move', () => {
    const all = plans();
    const options = { ...rules, population, effort: 0.3, ...(fixed && { initial, moveCost: 0 }) };
    expect(compactPartition(small, 3, options).cutEdgeCount).toBe(
      Math.min(...all.map((plan) => plan.cutEdgeCount)),
    );
    expect(movedIn(repairPartition(initial, { ...rules, effort: 0.02 }), '012')).toBe(
      Math.min(...all.flatMap((plan) => orders.map((order) => movedIn(plan, order)))),
    );
  });
});

testWithData('randomPartition gives Georgia four majority-Black districts of 14', () => {
  const georgia = readState('georgia');
  const constraints = [atLeast(bindScore(lib.districtsAbove, 'BLACK_VAP', 'TOTAL_VAP', 0.5), 4)];
  const plan = randomPartition(georgia, 14, { population: 'TOTAL_POP', epsilon: 0.005, constraints });
  const adults = (label, name) => peopleIn(georgia, plan.nodesOf(label), name);
  const held = plan.labels.filter((label) => 2 * adults(label, 'BLACK_VAP') > adults(label, 'TOTAL_VAP'));
  expect(held.length).toBeGreaterThanOrEqual(4);
  expect(brokenRules(plan, { epsilon: 0.005 }, plan, 'TOTAL_POP')).toEqual([]);
});

test('a start or a repair refuses a constraint that gives no verdict, as a chain does', () => {
  for (const constraint of [majorities, async () => false]) {
    const rules = { epsilon: 0.15, constraints: [constraint] };
    expect(() => randomPartition(graph, 6, rules)).toThrow(/must be true or false/);
    expect(() => repairPartition(sixths(graph), rules)).toThrow(/must be true or false/);
  }
});

test('a repair keeps what the search of all plans found, if recombination then misses the constraints', () => {
  const columns = lib.Partition.from(lib.gridGraph(6, 5), (_, { x }) => x);
  const holdsLastRow = (plan) => range(6).every((x) => plan.partOf(24 + x) === 5);
  const options = { bounds: [1, 30], constraints: [holdsLastRow], effort: 0.001 };
  expect(holdsLastRow(repairPartition(columns, options))).toBe(true);
});
