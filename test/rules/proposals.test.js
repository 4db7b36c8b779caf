import * as lib from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { chainAgainst, RULE_CASES, sampleAgainst, targetFor } from '../support/rule-cases.js';
import { brokenRules, HARD_RULES, majorities, planBy, ruleMap, sixths } from '../support/rule-map.js';

const { atLeast, atMost, bindScore, boundaryFlip, ConstraintError, exactRecom, runChain } = lib;
const graph = ruleMap();
const enacted = sixths(graph);
const flipOne = ({ sides, size }, rng) => {
  const node = rng.int(size);
  return Array.from(sides, (side, place) => (place === node ? 1 - side : side));
};

/** Each proposal, and the steps in which it moves some dozens of times. */
const PROPOSALS = [
  ['exactRecom', exactRecom, 80],
  ['reversibleRecom', (rules) => lib.reversibleRecom({ ...rules, acceptance: 'metropolis' }), 2500],
  ['treeRecom', lib.treeRecom, 40],
  ['treeRecom with uniform trees', (rules) => lib.treeRecom({ ...rules, tree: 'uniform' }), 40],
  ['spectralRecom', (rules) => lib.spectralRecom({ ...rules, weightRange: [0.01, 1] }), 60],
  ['balancedSpectralRecom', (rules) => lib.balancedSpectralRecom({ ...rules, choice: 'random' }), 60],
  ['boundaryFlip', boundaryFlip, 150],
  ['recombination', (rules) => lib.recombination(flipOne, rules), 200],
];

const statesOf = (options) => [...new Set(Array.from(lib.markovChain(options), ({ state }) => state))];

describe.each(PROPOSALS)('%s', (name, make, steps) => {
  const cases = Object.entries(HARD_RULES).filter(
    ([, { keepWhole }]) => !keepWhole || !/reversible|spectral/i.test(name),
  );

  test.each(cases)('keeps to %s', (_, rules) => {
    const initial = rules.keepWhole ? lib.randomPartition(graph, 6, { initial: enacted, ...rules }) : enacted;
    const states = statesOf({ initial, proposal: make(rules), steps });
    expect(states.length).toBeGreaterThan(1);
    expect(states.slice(-12).flatMap((plan) => brokenRules(plan, rules, initial))).toEqual([]);
  });

  test('never goes where the energy is infinite', () => {
    const energy = (plan) => (String(plan.nodesOf('e')) === String(enacted.nodesOf('e')) ? 0 : Infinity);
    const visited = (rules) => statesOf({ initial: enacted, proposal: make(rules), steps: 3 * steps });
    expect(visited({ epsilon: 0.15 }).map(energy)).toContain(Infinity);
    expect(visited({ epsilon: 0.15, energy }).map(energy)).not.toContain(Infinity);
  });

  test('moves as often beside frozen parts, or regions of one part, as on a map without them', () => {
    const free = enacted.graph.copy();
    for (const label of 'bcef') for (const node of enacted.nodesOf(label)) free.dropNode(node);
    const zoned = graph.copy();
    zoned.forEachNode((node, { x }) =>
      zoned.setNodeAttribute(node, 'zone', x < 3 ? 'w' : enacted.partOf(node)),
    );
    const movesOf = (initial, rules) =>
      runChain({ initial, proposal: make({ epsilon: 0.2, ...rules }), steps: 4 * steps }).stats.moves;
    const alone = movesOf(planBy(free, ({ y }) => y >> 2));
    expect(alone).toBeGreaterThan(20);
    // Were pairs drawn from the whole plan, six steps in seven would be lost.
    expect(movesOf(enacted, { frozen: [...'bcef'] })).toBeGreaterThan(0.45 * alone);
    expect(movesOf(sixths(zoned), { within: 'zone' })).toBeGreaterThan(0.45 * alone);
  });

  test('refuses a start that breaks a rule, and names the rule', () => {
    const start = (initial, rules) => () => runChain({ initial, proposal: make(rules), steps: 1 });
    const rows = planBy(graph, ({ y }) => y >> 1);
    expect(start(rows, { epsilon: 0.1, within: 'side' })).toThrow(
      /crosses the regions "west", "east" of within/,
    );
    const many = { epsilon: 0.1, constraints: [atLeast(majorities, 4)] };
    expect(start(enacted, many)).toThrow(/breaks atLeast\(districtsAbove.*, 4\)/);
    expect(start(enacted, many)).toThrow(ConstraintError);
    if (name !== 'balancedSpectralRecom')
      expect(start(enacted, { bounds: [121, 200] })).toThrow(/bounds allows 121 to 200/);
  });
});

test('no rule on each part binds a frozen one, and the ideal is still that of the whole map', () => {
  // The frozen part is two opposite corners. The others have 233 people on average, and the ideal is 180.
  const labelOf = ({ x, y }) => (x + y === 0 || x + y === 15 ? 'corners' : 'abc'[Math.floor(x / 3)]);
  const initial = planBy(graph, labelOf);
  const each = [lib.contiguous(), lib.withinPopulation(0.35), atLeast(bindScore(lib.tally, 'pop'), 100)];
  const run = (rules) => runChain({ initial, proposal: exactRecom(rules), steps: 100 });
  const rules = { epsilon: 0.35, frozen: ['corners'] };
  const { state, stats } = run({ ...rules, constraints: each });
  expect(stats.moves).toBeGreaterThan(0);
  expect(brokenRules(state, rules, initial)).toEqual([]);
  expect(() => run({ ...rules, epsilon: 0.2 })).toThrow(/ideal of 180/);
});

test('a frozen part counts towards a bound on the whole plan', () => {
  const run = (constraint) =>
    runChain({
      initial: enacted,
      proposal: exactRecom({ epsilon: 0.1, frozen: [...'abc'], constraints: [constraint] }),
      steps: 1,
    });
  expect(() => run(atLeast(majorities, 3))).not.toThrow();
  expect(() => run(atMost(majorities, 2))).toThrow(ConstraintError);
});

test('bounds include their ends', () => {
  const { state, stats } = runChain({
    initial: enacted,
    proposal: lib.treeRecom({ bounds: [120, 120] }),
    steps: 10,
  });
  expect(stats.moves).toBeGreaterThan(0);
  expect(brokenRules(state, { bounds: [120, 120] })).toEqual([]);
});

test('boundaryFlip leaves a tolerance unless it is given one', () => {
  const worst = (options) =>
    Math.max(
      ...statesOf({ initial: enacted, proposal: boundaryFlip(options), steps: 2000 }).map(
        (plan) => plan.populationDeviation,
      ),
    );
  expect(worst()).toBeGreaterThan(0.2);
  expect(worst({ epsilon: 0.1 })).toBeLessThanOrEqual(0.1 + 1e-9);
});

test.each([
  ['frozen', 'county'],
  ['all together', undefined],
])('both exact samplers match enumeration in the case "%s", with keepWhole %s', (name, keepWhole) => {
  const target = targetFor({ ...RULE_CASES[name], keepWhole });
  const sampled = sampleAgainst(target, { count: 2000, stepsPerStage: 0 });
  for (const { strays, distance, fromLoose } of [chainAgainst(target, exactRecom, 8000), sampled]) {
    expect(strays).toEqual([]);
    expect(distance).toBeLessThan(Math.min(0.12, fromLoose));
  }
});
