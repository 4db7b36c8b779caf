import * as lib from 'spectral-recom';
import { multiTrajectoryTest, outlierTest } from 'spectral-recom/diagnostics';
import { describe, expect, test } from 'vitest';
import { brokenRules, HARD_RULES, planBy, ruleMap, sixths } from '../support/rule-map.js';

const { ConstraintError, cutEdgeCount, exactRecom, InputError, runChain, sampleEnsemble } = lib;
const graph = ruleMap();
const initial = sixths(graph);
const epsilon = 0.15;
const chainOf = (make) => (rules) => runChain({ initial, proposal: make(rules), steps: 1 });
const judged = { initial, steps: 1, score: cutEdgeCount };

const TAKERS = {
  exactRecom: chainOf(exactRecom),
  reversibleRecom: chainOf(lib.reversibleRecom),
  treeRecom: chainOf(lib.treeRecom),
  boundaryFlip: chainOf(lib.boundaryFlip),
  spectralRecom: chainOf(lib.spectralRecom),
  balancedSpectralRecom: chainOf(lib.balancedSpectralRecom),
  recombination: chainOf((rules) => lib.recombination(() => null, rules)),
  randomPartition: (rules) => lib.randomPartition(graph, 6, { initial, ...rules }),
  compactPartition: (rules) => lib.compactPartition(graph, 6, { initial, effort: 0.001, ...rules }),
  repairPartition: (rules) => lib.repairPartition(initial, rules),
  sampleSequential: (rules) => lib.sampleSequential(graph, 6, { initial, count: 2, ...rules }),
  sampleEnsemble: (rules) => sampleEnsemble({ initial, steps: 1, rules }),
  shortBursts: (rules) => lib.shortBursts({ ...judged, rules }),
  outlierTest: (rules) => outlierTest({ ...judged, tail: 'low', rules }),
};

describe.each(Object.entries(TAKERS))('%s', (_, take) => {
  test('refuses a malformed rule, and names it', () => {
    const faults = [
      [{ epsilon, bounds: [1, 200] }, /either epsilon or bounds/],
      ...[[200, 100], [-1, 200], [0, 0], [100], [Infinity, Infinity], [1, NaN], ['1', '200'], 5, null].map(
        (bounds) => [{ bounds }, /bounds must be \[least, most\]/],
      ),
      [{ epsilon: -1 }, /epsilon/],
      [{ epsilon, within: ['side'] }, /within must be the name of one node attribute/],
      [{ epsilon, within: 'sid' }, /"sid"/],
      [{ epsilon, keepWhole: '' }, /keepWhole must be the name/],
      [{ epsilon, frozen: 'a' }, /frozen must be an array/],
      [{ epsilon, frozen: ['a', 'z'] }, /frozen names "z", but the plan's labels are "a", /],
      [{ epsilon, constraints: () => true }, /constraints must be an array/],
      [{ epsilon, constraints: [() => true, 3] }, /constraints\[1\] must be a function/],
      [{ epsilon, energy: 3 }, /energy must be a function/],
      [{ epsilon, regionWeight: { county: -1 } }, /regionWeight/],
      [{ epsilon, whithin: 'side' }, /whithin/],
    ];
    for (const [rules, message] of faults) {
      expect(() => take(rules)).toThrow(message);
      expect(() => take(rules)).toThrow(InputError);
    }
  });

  test('takes rules that are empty or undefined, and preferences', () => {
    const none = { bounds: undefined, within: undefined, frozen: [], constraints: [], energy: undefined };
    expect(() => take({ epsilon, ...none })).not.toThrow();
    expect(() => take({ epsilon, regionWeight: { county: 1 }, energy: cutEdgeCount })).not.toThrow();
  });

  test('takes a plan whose parts are all frozen, or all but one', () => {
    for (const frozen of [initial.labels, initial.labels.slice(1)])
      expect(() => take({ epsilon, frozen, energy: cutEdgeCount, constraints: [() => true] })).not.toThrow();
  });
});

test('a function that cannot meet a hard rule refuses it by name', () => {
  const hard = { epsilon, bounds: [1, 200], keepWhole: 'county', within: 'side', frozen: [0] };
  for (const [name, value] of Object.entries({ ...hard, constraints: [() => true] }))
    for (const make of [lib.stripes, lib.spectralKMeans])
      expect(() => make(graph, 3, { [name]: value })).toThrow(`cannot meet the rule ${name}`);
  for (const make of [lib.reversibleRecom, lib.spectralRecom, lib.balancedSpectralRecom])
    expect(() => make({ epsilon, keepWhole: 'county' })).toThrow(/the rule keepWhole.*exactRecom/);
});

test('a function that has no workers says how to give it a function that is named by module', () => {
  const energy = { module: './mine.js' };
  for (const take of Object.values(TAKERS))
    expect(() => take({ epsilon, constraints: [energy] })).toThrow(/Import the function, and pass it/);
  expect(() => TAKERS.randomPartition({ energy })).toThrow(/energy is named by module and export/);
});

test('a sampler with neither epsilon nor bounds asks for one', () => {
  for (const name of ['exactRecom', 'treeRecom', 'repairPartition', 'sampleSequential', 'sampleEnsemble'])
    expect(() => TAKERS[name]({ within: 'side' })).toThrow(/epsilon must be .* unless bounds is given/);
});

test('within refuses a node with no region, and names it', () => {
  const holed = ruleMap();
  holed.setNodeAttribute(7, 'side', '');
  expect(() => lib.randomPartition(holed, 6, { within: 'side' })).toThrow(/"side" is blank at "7"/);
});

test('frozen asks for the plan that holds its parts, and matches labels as text', () => {
  expect(() => lib.randomPartition(graph, 6, { frozen: [0] })).toThrow(/Give that plan as initial/);
  const thirds = planBy(graph, ({ x }) => Math.floor(x / 3));
  const plan = lib.randomPartition(graph, 3, { initial: thirds, frozen: ['1'] });
  expect(plan.nodesOf(1)).toEqual(thirds.nodesOf(1));
});

describe('a function that runs chains', () => {
  const rules = HARD_RULES['all together'];
  const start = lib.randomPartition(graph, 6, { initial, ...rules });
  const run = { initial: start, steps: 40, every: 4, plans: true };

  test('takes the rules as one value, spread, or in a proposal', () => {
    const { records } = sampleEnsemble({ ...run, rules });
    expect(new Set(records.map(({ assignment }) => String(assignment))).size).toBeGreaterThan(1);
    expect(sampleEnsemble({ ...run, ...rules }).records).toEqual(records);
    const proposal = exactRecom(rules);
    const alone = sampleEnsemble({ ...run, proposal });
    expect(sampleEnsemble({ ...run, ...rules, proposal })).toEqual(alone);
    expect(sampleEnsemble({ ...run, rules, proposal })).toEqual(alone);
  });

  test('refuses a rule that is given twice, or that its proposal lacks', () => {
    expect(() => sampleEnsemble({ ...run, rules, within: 'side' })).toThrow(/within is given both/);
    for (const name of ['within', 'frozen', 'keepWhole', 'constraints']) {
      const proposal = exactRecom({ ...rules, [name]: undefined });
      expect(() => sampleEnsemble({ ...run, rules, proposal })).toThrow(`not made with the rule ${name}`);
    }
    expect(() => sampleEnsemble({ ...run, rules, proposal: (plan) => plan })).toThrow(InputError);
  });

  test('refuses a proposal that was made with another function of the same text', () => {
    const atMost = (bound) => (plan) => plan.cutEdgeCount <= bound;
    const proposal = exactRecom({ epsilon, constraints: [atMost(99)] });
    const strict = { epsilon, constraints: [atMost(initial.cutEdgeCount)] };
    const job = { initial, proposal, steps: 100, every: 1, scores: { cutEdgeCount } };
    expect(() => sampleEnsemble({ ...job, rules: strict })).toThrow(/not made with the rule constraints/);
    const cuts = sampleEnsemble({ ...job, ...strict }).records.map(({ scores }) => scores.cutEdgeCount);
    expect(Math.max(...cuts)).toBeLessThanOrEqual(initial.cutEdgeCount);
  });

  test('takes a proposal whose frozen parts are listed in another order', () => {
    const proposal = exactRecom({ epsilon, frozen: ['a', 'b'] });
    const given = { initial, proposal, steps: 1, rules: { epsilon, frozen: ['b', 'a'] } };
    expect(sampleEnsemble(given).target.frozen).toEqual(['a', 'b']);
  });

  test.each([
    ['shortBursts', lib.shortBursts, {}],
    ['tiltedRun', lib.tiltedRun, {}],
    ['simulatedAnnealing', lib.simulatedAnnealing, { temperature: [1, 0.1] }],
    ['outlierTest', outlierTest, { tail: 'low' }],
    [
      'multiTrajectoryTest',
      multiTrajectoryTest,
      { tail: 'low', trajectories: 2, maxFraction: 0.02, alpha: 0.1 },
    ],
  ])('%s scores only plans that meet the rules', (_, judge, options) => {
    const seen = new Set();
    const score = (plan) => seen.add(plan) && plan.cutEdgeCount;
    judge({ initial: start, rules, steps: 60, score, ...options });
    expect(seen.size).toBeGreaterThan(2);
    expect([...seen].flatMap((plan) => brokenRules(plan, rules, start))).toEqual([]);
    const crossing = planBy(graph, ({ x, y }) => 'abcdef'[Math.floor((9 * y + x) / 12)]);
    expect(() => judge({ initial: crossing, rules, steps: 60, score, ...options })).toThrow(ConstraintError);
  });
});
