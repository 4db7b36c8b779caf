import * as lib from 'spectral-recom';
import { ensembleReport } from 'spectral-recom/report';
import { describe, expect, test } from 'vitest';
import { countCut, sum } from '../support/graphs.js';
import { majorities, planBy, ruleMap, sixths } from '../support/rule-map.js';

const { atLeast, cutEdgeCount, InputError, sampleEnsemble } = lib;
const graph = ruleMap();
const enacted = sixths(graph);
const labelOf = ({ x, y }) => enacted.partOf(9 * y + x);
const rules = { epsilon: 0.15, within: 'side', frozen: ['f'], constraints: [atLeast(majorities, 3)] };
const settings = { initial: enacted, rules, steps: 200, every: 4, scores: { cutEdgeCount }, plans: true };
const ensemble = sampleEnsemble(settings);
const bare = JSON.parse(JSON.stringify(ensemble.records));

const textOf = (options) =>
  ensembleReport({ plans: enacted, ensemble, samples: [], ...options }).html.replace(
    /<style>.*?<\/style>|<svg.*?<\/svg>|<[^>]*>/gs,
    '',
  );

test('under within and frozen, ranks are those of whole plans, and the page states the rules', () => {
  const cuts = bare.map(({ assignment }) => countCut(graph, (node) => assignment[node]));
  const own = countCut(graph, (node) => enacted.partOf(node));
  const [row] = ensembleReport({ plans: enacted, ensemble, samples: [] }).tables.ranks.rows;
  expect(row.value).toBe(own);
  expect(row.percentile).toBeCloseTo(
    sum(cuts.map((cut) => (cut < own ? 100 : 50 * (cut === own)))) / cuts.length,
  );
  const text = textOf({});
  for (const phrase of [
    'Of its 6 districts, 5 are drawn anew',
    '15% of the ideal, which is that of the whole map',
    'crosses the regions by side',
    '(east: 3; west: 2)',
    'atLeast(',
    'spanning-tree distribution',
  ])
    expect(text).toContain(phrase);
  expect(text).not.toMatch(/on trust|It lacks|these do|does not meet|not held against/);
});

describe('a plan under review', () => {
  const changed = (changes) => planBy(graph, (at) => changes[9 * at.y + at.x] ?? labelOf(at));

  test('is told each rule that it breaks', () => {
    expect(textOf({ plans: changed({ 42: 'c' }) })).toContain(
      'It lacks these districts, which every sampled plan has: f',
    );
    expect(textOf({ plans: changed({ 3: 'a' }) })).toContain('crosses the regions by side, and these do: a');
    const shifted = planBy(graph, (at) =>
      at.x < 3 ? 'ade'[Math.floor(at.y / 3)] : labelOf(at).replace('e', 'b'),
    );
    const text = textOf({ plans: shifted });
    expect(text).toContain('the number of parts in region');
    expect(text).toContain('largest population deviation outside the fixed districts is 100%');
    expect(text).toContain('It does not meet the constraint atLeast');
  });

  test('may give a frozen part another label', () => {
    const renamed = planBy(graph, (at) => 'fedcba'.indexOf(labelOf(at)));
    for (const claim of [{}, rules, { settings, ...rules }, { settings: { rules } }])
      expect(textOf({ plans: renamed, ...claim })).not.toMatch(/It lacks|differs from every/);
    const stripes = planBy(graph, ({ x }) => x % 6);
    expect(textOf({ plans: stripes, ...rules })).toContain('It lacks these districts');
  });

  test('is refused if its map or its parts are not those of the ensemble', () => {
    const edited = (edit) => {
      const copy = graph.copy();
      edit(copy);
      return planBy(copy, labelOf);
    };
    const misfits = [
      [edited((copy) => copy.dropEdge(0, 1)), /the edges of their graphs/],
      [edited((copy) => copy.setNodeAttribute(0, 'pop', 1)), /the populations/],
      [edited((copy) => copy.setNodeAttribute(3, 'side', 'west')), /the regions that "side" names/],
      [planBy(graph, labelOf, { seats: [2, 1, 1, 1, 1, 1] }), /their seats/],
      [planBy(graph, ({ x }) => x % 3), /parts/],
    ];
    for (const [plans, message] of misfits) {
      for (const given of [ensemble, ensemble.records.slice(5)]) {
        expect(() => textOf({ plans, ensemble: given })).toThrow(message);
        expect(() => textOf({ plans, ensemble: given })).toThrow(InputError);
      }
    }
  });
});

test('settings or rules that contradict the target are refused', () => {
  expect(() => textOf({ settings: { ...settings, rules: { ...rules, epsilon: 0.2 } } })).toThrow(
    /settings and the ensemble differ in epsilon \(0.2 against 0.15\)/,
  );
  expect(() => textOf({ keepWhole: 'county' })).toThrow(/rules and the ensemble differ in keepWhole/);
  expect(() => textOf({ frozen: ['a'] })).toThrow(/differ in frozen/);
  expect(() => textOf({ settings, ...rules })).not.toThrow();
});

test('settings whose start froze other nodes are refused', () => {
  const initial = planBy(graph, (at) => (at.x === 6 && at.y === 4 ? 'c' : labelOf(at)));
  expect(() => textOf({ settings: { ...settings, initial } })).toThrow(/the nodes of the frozen parts "f"/);
});

test('records of runs with different targets are refused', () => {
  const other = sampleEnsemble({ ...settings, rules: { ...rules, frozen: [] } }).records;
  for (const record of other) record.chain = 1;
  expect(() => textOf({ ensemble: [...ensemble.records, ...other] })).toThrow(/different targets.*frozen/);
});

test('for records with no target, the page says what it took on trust', () => {
  const alone = textOf({ ensemble: bare });
  expect(alone).toMatch(/takes it on trust that they were sampled on this map/);
  expect(alone).toContain('The distribution is not known');
  for (const claim of [{ settings }, rules]) {
    const text = textOf({ ensemble: bare, ...claim });
    expect(text).toMatch(/on trust .* under the rules and the distribution given under Method/);
    expect(text).toContain('5 are drawn anew');
  }
});

test('a sequential sample carries its target into its records', () => {
  const options = { ...rules, initial: enacted, count: 30 };
  const records = lib.scoreSample(lib.sampleSequential(graph, 6, options), { scores: { cutEdgeCount } });
  for (const more of [{}, { settings: options }]) {
    const text = textOf({ ensemble: records, ...more });
    expect(text).toContain('(east: 3; west: 2)');
    expect(text).not.toContain('on trust');
  }
});

test('the page says so if the records of a sequential sample have lost their weights', () => {
  const sample = lib.sampleSequential(graph, 6, { ...rules, initial: enacted, count: 30 });
  const records = lib.scoreSample(sample, { scores: { cutEdgeCount } });
  for (const record of records) delete record.weight;
  expect(textOf({ ensemble: records })).toContain('these records have none');
});

test('a tolerance that is only an aim for some start is no rule, and no contradiction', () => {
  const lopsided = planBy(graph, ({ x }) => Math.min(x, 5));
  const job = {
    proposal: lib.balancedSpectralRecom({ epsilon: 0.15 }),
    steps: 8,
    every: 1,
    scores: { cutEdgeCount },
  };
  const starts = [enacted, lopsided];
  const mixed = sampleEnsemble({ ...job, starts });
  for (const given of [mixed, structuredClone(mixed.records)]) {
    for (const claim of [job, { ...job, starts }])
      expect(textOf({ ensemble: given, settings: claim })).not.toContain('15% of the ideal');
  }
  const first = { ...job, starts, chains: 1 };
  const records = structuredClone(sampleEnsemble(first).records);
  expect(textOf({ ensemble: records, settings: first })).toContain('15% of the ideal');
});

test('a function of the author’s own is not taken for another', () => {
  const isShort = (plan) => plan.cutEdgeCount < 99;
  const isLong = (plan) => plan.cutEdgeCount > 99;
  expect(() => textOf({ constraints: [isLong] })).toThrow(/differ in constraints/);
  const own = sampleEnsemble({ ...settings, rules: { ...rules, constraints: [isShort] } });
  expect(() => textOf({ ensemble: own, constraints: [isLong] })).toThrow(/differ in constraints/);
  expect(() => textOf({ ensemble: own, constraints: [isShort] })).not.toThrow();
});

test('a target that lacks its fields is refused', () => {
  expect(() => textOf({ ensemble: { records: bare, target: { hashes: {} } } })).toThrow(InputError);
});
