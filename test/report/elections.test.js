import { describe, expect, test } from 'vitest';
import { judgeEnsemble, wellMixed } from '../../src/diagnostics/index.js';
import * as lib from '../../src/index.js';
import { ensembleReport, reportScores } from '../../src/report/index.js';

const { bindScore, InputError, Partition, sampleEnsemble } = lib;

// Turnout is far higher in the east, and in the second election A has no candidate in the first row.
// There are no coordinates by the usual names, so that no time goes to maps.
const graph = lib.gridGraph(6, 6);
graph.updateEachNodeAttributes((_, { x, y }) => ({
  ...{ east: x, north: y, A: (10 + 7 * x + ((x * y) % 5)) * (1 + x), B: (31 + y) * (1 + x) },
  ...{ A2: y ? 20 + 5 * y + x : 0, B2: 33, G: 3 * x + y, VAP: 20 },
}));
const nodes = graph.mapNodes((_, attributes) => attributes);
const plan = Partition.from(graph, (_, { north }) => north);
const labels = nodes.map(({ north }) => north);
const elections = { 2016: ['A', 'B'], 2020: ['A2', 'B2'] };

function run(scores, options) {
  const settings = {
    initial: plan,
    rules: { epsilon: 0.2 },
    scores,
    chains: 2,
    steps: 60,
    every: 2,
    plans: true,
  };
  const ensemble = sampleEnsemble(settings);
  return { settings, ensemble, report: ensembleReport({ plans: plan, ensemble, settings, ...options }) };
}
const several = run(reportScores(plan, { elections, groups: { Group: ['G', 'VAP'] } }));
const { report, ensemble, settings } = several;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const textOf = ({ html }) => html.replace(/<style>.*?<\/style>|<svg.*?<\/svg>|<[^>]*>/gs, '');
const rowOf = ({ tables }, score) => tables.ranks.rows.find((row) => row.score === score);

/** An election from a bare assignment, without the library. */
function byHand(assignment, [first, second], impute = 0) {
  const votes = nodes.map((node) =>
    node[first] ? [node[first], node[second]] : [impute * node[second], (1 - impute) * node[second]],
  );
  const shareOf = (some) => sum(some.map(([own]) => own)) / sum(some.flat());
  const shares = [...new Set(assignment)]
    .sort()
    .map((label) => shareOf(votes.filter((_, at) => assignment[at] === label)));
  const biasFrom = (mark) => shares.filter((share) => share > mark).length / shares.length - 0.5;
  const seats = shares.filter((share) => share > 0.5).length;
  return { shares, seats, partisanBias: biasFrom(mean(shares)), statewideBias: biasFrom(shareOf(votes)) };
}

function expectRank(made, records, score, compute) {
  const [value, values] = [compute(labels), records.map(({ assignment }) => compute(assignment))];
  const row = rowOf(made, score);
  expect(row.value).toBeCloseTo(value, 12);
  expect(row.below).toBeCloseTo(mean(values.map((other) => other < value - 1e-9)), 12);
  expect(row.above).toBeCloseTo(mean(values.map((other) => other > value + 1e-9)), 12);
  expect(made.verdict.scores[score].mean).toBeCloseTo(mean(values), 12);
}

describe('several elections', () => {
  test.each(['seats', 'partisanBias', 'statewideBias'])('%s is ranked for each, and averaged', (field) => {
    for (const [name, parties] of Object.entries(elections))
      expectRank(report, ensemble.records, `vote ${name}.${field}`, (each) => byHand(each, parties)[field]);
    expectRank(report, ensemble.records, `vote average.${field}`, (each) =>
      mean(Object.values(elections).map((parties) => byHand(each, parties)[field])),
    );
  });

  test('the two biases differ here, and each has its name', () => {
    const [one, other] = ['partisanBias', 'statewideBias'].map(
      (field) => report.verdict.scores[`vote 2016.${field}`],
    );
    expect(Math.abs(one.mean - other.mean)).toBeGreaterThan(0.05);
    expect(textOf(report)).toMatch(
      /bias from the mean district share, 2016.*bias from the statewide share, 2016/,
    );
  });

  test('shares are averaged by district, and then sorted', () => {
    const averaged = (each) => {
      const [one, other] = Object.values(elections).map((parties) => byHand(each, parties).shares);
      return one.map((share, part) => (share + other[part]) / 2);
    };
    const lowest = ensemble.records.map(({ assignment }) => Math.min(...averaged(assignment)));
    expect(report.verdict.scores['vote average.shares#1'].mean).toBeCloseTo(mean(lowest), 12);
    expect(report.tables.districts.rows.map((row) => row['voteShare average'])).toEqual(
      averaged(labels).map((share) => expect.closeTo(share, 12)),
    );
  });

  test('scores of byElection are ranked, whatever the elections are called', () => {
    const own = run({ seats: bindScore(lib.byElection, elections, 'seats') });
    expectRank(own.report, own.ensemble.records, 'seats.2020', (each) => byHand(each, elections[2020]).seats);
    expect(textOf(own.report)).toContain('Districts won by A2, 2020');
    expect(judgeEnsemble(own.ensemble.records)).toEqual(own.report.verdict);
  });

  test('votes alone records what it always did', () => {
    expect(Object.keys(reportScores(plan, { votes: ['A', 'B'] }))).toEqual([
      'vote',
      'competitiveDistricts',
      'cutEdgeCount',
    ]);
  });
});

describe('the verdict', () => {
  test('covers each rank and each box, and is that of judgeEnsemble and wellMixed', () => {
    const boxes = report.html
      .match(/<div class="wide">.*?<\/div>/gs)
      .join('')
      .match(/class="box"/g);
    expect(boxes).toHaveLength(4 * 6);
    const judged = Object.keys(report.verdict.scores);
    expect(judged.filter((name) => name.includes('#'))).toHaveLength(boxes.length);
    expect(judged.filter((name) => !name.includes('#'))).toEqual(
      report.tables.ranks.rows.map(({ score }) => score),
    );
    expect(report.tables.diagnostics.rows.map(({ score }) => score)).toEqual(judged);
    expect(judgeEnsemble(ensemble.records)).toEqual(report.verdict);
    expect(wellMixed()(JSON.parse(JSON.stringify(ensemble.records))).scores).toEqual(report.verdict.scores);
  });

  test('fails for one box, though every ranked score passes', () => {
    const rng = lib.createRng(1);
    const records = Array.from({ length: 2000 }, (_, step) => {
      const shares = [0, 1, 2, 3, 4, 5 + (step % 4)].map((place) => (place + rng.int(1000) / 1000) / 10);
      return { chain: step % 4, step, scores: { cutEdgeCount: rng.int(50), 'shares Group': { ...shares } } };
    });
    const made = ensembleReport({ plans: plan, ensemble: records, groups: { Group: ['G', 'VAP'] } });
    expect(made.tables.diagnostics.rows.filter(({ usable }) => !usable)).toMatchObject([
      { score: 'shares Group#6' },
    ]);
    expect(textOf(made)).toMatch(/did not pass.*Failedin 1 of 6/s);
  });
});

describe('uncontested races', () => {
  test('are named, with the remedy', () => {
    expect(textOf(report)).toMatch(
      /2020: There are no votes for A2 in 6 map units.*1 whole district \(0\).*as cast.*option impute/,
    );
    expect(textOf(report)).not.toContain('2016: There');
  });

  test('get the stated share, in the scores and in the table', () => {
    const own = run(reportScores(plan, { votes: elections[2020], impute: 0.4 }));
    expectRank(
      own.report,
      own.ensemble.records,
      'vote.statewideBias',
      (each) => byHand(each, elections[2020], 0.4).statewideBias,
    );
    expect(own.report.tables.districts.rows[0].voteShare).toBeCloseTo(0.4, 12);
    expect(textOf(own.report)).toMatch(/the other is given 40% of them.*Districts won by A2/);
    expect(textOf(own.report)).not.toContain('option impute');
    const bare = ensembleReport({ plans: plan, ensemble: own.ensemble, votes: elections[2020], impute: 0.4 });
    expect(bare.tables.ranks).toEqual(own.report.tables.ranks);
  });
});

describe('the page', () => {
  test('uses display names, and the data keep theirs', () => {
    const names = { A: 'Reds', A2: 'Reds', 2016: 'Mayor', Group: 'Islanders', cutEdgeCount: 'Borders' };
    const named = ensembleReport({ plans: plan, ensemble, settings, names });
    for (const words of ['won by Reds, Mayor', 'won by Reds, average', 'over 50% Islanders', 'Borders'])
      expect(textOf(named)).toContain(words);
    expect(textOf(report)).toContain('won by the first party, average');
    expect(named.tables).toEqual(report.tables);
  });

  test('opens with the map, drawn by x and y even where nodes have their own', () => {
    const placed = graph.copy();
    placed.updateEachNodeAttributes((_, { east, north }) => ({ x: east, y: north, east, north }));
    const own = Partition.from(placed, plan.toMapping());
    const records = [{ chain: 0, step: 1, scores: { cutEdgeCount: 1 } }];
    const mapOf = (options) =>
      /<svg.*?<\/svg>/s.exec(ensembleReport({ plans: own, ensemble: records, ...options }).html)[0];
    const usual = mapOf({});
    expect(usual).toContain('A map in 6 parts');
    expect(mapOf({ x: 'north', y: 'east' })).not.toBe(usual);
  });

  test('says where the plan is unusual, and ties count against that', () => {
    const scores = { low: () => 3, high: () => 200, edge: () => 4, tied: () => 0, noise: () => 1e-17 };
    const records = Array.from({ length: 100 }, (_, step) => ({
      ...{ chain: 0, step },
      scores: { low: step, high: step, edge: step, tied: step >> 3, noise: -1e-17 * step },
    }));
    const made = ensembleReport({ plans: plan, ensemble: records, settings: { scores } });
    expect(textOf(made)).toContain(
      'unusual on 2 of the 5 scores:low: 3, lower than in 96.0% of the sampled plans. Their median is 49.5.' +
        'high: 200, higher than in every sampled plan. Their median is 49.5.It is not unusual on: edge; tied; noise.',
    );
    expect(rowOf(made, 'noise').percentile).toBe(50);
  });

  test('counts the districts outside the whiskers', () => {
    const shares = { ...[0.01, 0.02, 0.475, 0.525, 0.575, 0.6] };
    const records = [{ chain: 0, step: 1, scores: { 'shares Group': shares, cutEdgeCount: 1 } }];
    // The plan's shares are 0.375, 0.425, and so on.
    expect(
      textOf(ensembleReport({ plans: plan, ensemble: records, groups: { Group: ['G', 'VAP'] } })),
    ).toMatch(/3 of the 6 lie outside the middle 98% of the sampled plans \(0 below and 3 above\)/);
  });

  test('lists each score that it leaves out', () => {
    const scores = {
      people: bindScore(lib.tally, 'VAP'),
      word: () => 'a',
      curve: bindScore(lib.seatsVotesCurve, ['A', 'B']),
    };
    const own = run(scores);
    const made = ensembleReport({
      plans: plan,
      ensemble: own.ensemble,
      settings: { scores: { ...scores, lost: () => 1 } },
    });
    const words = textOf(made).split('Left out of this report')[1];
    for (const part of ['people is checked, but', 'word is neither', 'curve is neither', 'score lost'])
      expect(words).toContain(part);
  });

  test('is the same from a generator that interleaves the chains', () => {
    const records = Array.from({ length: 600 }, (_, at) => ({
      ...ensemble.records[at % 59],
      chain: at % 2,
      step: at,
    }));
    const [mixed, ordered] = [
      records.values(),
      records.toSorted((one, other) => one.chain - other.chain),
    ].map((each) => ensembleReport({ plans: plan, ensemble: each, x: 'east', y: 'north' }).html);
    expect(mixed).toBe(ordered);
    expect(mixed.match(/Chain \d, step/g)).toHaveLength(4);
  });

  test.each([
    [{ names: { AA: 'Reds' } }, /names has "AA"/],
    [{ names: { A: 1 } }, /name for "A" must be/],
    [{ x: 'east' }, /y must be a node attribute/],
    [{ x: 'east', y: 'nort' }, /no node has the attribute "nort"/],
    [{ elections: { average: ['A', 'B'] } }, /cannot be named "average"/],
    [{ elections: { mayor: ['A'] } }, /the election "mayor" must be two/],
    [{ impute: 0.7 }, /from 0 to 0.5/],
    [{ impute: 0.25 }, /count the votes as cast.*reportScores/],
    [{ impute: 0.25, settings: undefined }, /impute needs an election/],
  ])('bad input is named: %j', (change, message) => {
    const make = () => ensembleReport({ plans: plan, ensemble, settings, ...change });
    expect(make).toThrow(InputError);
    expect(make).toThrow(message);
  });
});
