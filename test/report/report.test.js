import { inspect } from 'node:util';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { effectiveSampleSize } from '../../src/diagnostics/index.js';
import * as lib from '../../src/index.js';
import { ensembleReport, reportScores } from '../../src/plot/index.js';
import { reportMap } from '../support/report-map.js';

const { bindScore, exactRecom, InputError, Partition, sampleEnsemble, stripes } = lib;

const graph = reportMap();
const columns = { votes: ['D', 'R'], groups: { Group: ['G', 'POP'] }, regions: 'COUNTY' };
const weighed = { population: 'POP' };
const byRow = Partition.from(graph, (_, { y }) => `row ${y >> 1}`, weighed);
const byColumn = Partition.from(graph, (_, { x }) => `column ${x >> 1}`, weighed);
const plans = { Rows: byRow, Columns: byColumn };
const scores = reportScores(byRow, columns);
const proposal = exactRecom({ epsilon: 0.2 });
const settings = { initial: [byRow, byColumn], proposal, steps: 200, every: 2, seed: 7, scores, plans: true };
const ensemble = sampleEnsemble(settings);
const report = ensembleReport({ plans, ensemble, settings });

const sum = (values) => values.reduce((total, value) => total + value, 0);
const textOf = ({ html }) => html.replace(/<style>.*?<\/style>|<svg.*?<\/svg>|<[^>]*>/gs, '');
const rankOf = ({ tables }, plan, score) =>
  tables.ranks.rows.find((row) => row.plan === plan && row.score === score);
const nodes = graph.mapNodes((_, attributes) => attributes);
const counties = [...new Set(nodes.map(({ COUNTY }) => COUNTY))];
const edges = graph.mapEdges((edge) => graph.extremities(edge).map((node) => graph.nodes().indexOf(node)));
const labelsOf = (plan) => graph.mapNodes((node) => plan.partOf(node));
const total = (labels, label, name) => sum(nodes.map((node, at) => (labels[at] === label ? node[name] : 0)));
const countParts = (labels, holds) =>
  [...new Set(labels)].filter((label) => holds((name) => total(labels, label, name))).length;

/** Scores from a bare assignment, without the library. */
const BY_HAND = {
  'vote.seats': (labels) => countParts(labels, (of) => of('D') > of('R')),
  'majority Group': (labels) => countParts(labels, (of) => 2 * of('G') > of('POP')),
  'split COUNTY': (labels) =>
    counties.filter((county) => new Set(labels.filter((_, at) => nodes[at].COUNTY === county)).size > 1)
      .length,
  cutEdgeCount: (labels) => edges.filter(([from, to]) => labels[from] !== labels[to]).length,
};

/** Checks each rank against the records' plans, and its error against `errorOf(points by chain, weights by chain)`. */
function expectRanks(made, records, errorOf) {
  const weights = records.map(({ weight = 1 }) => weight);
  const byChain = (list) =>
    [...new Set(records.map(({ chain }) => chain))].map((chain) =>
      list.filter((_, at) => records[at].chain === chain),
    );
  let errors = 0;
  for (const [score, compute] of Object.entries(BY_HAND)) {
    const values = records.map(({ assignment }) => compute(assignment));
    const share = (holds) => sum(weights.filter((_, at) => holds(values[at]))) / sum(weights);
    for (const [name, plan] of Object.entries(plans)) {
      const [row, value] = [rankOf(made, name, score), compute(labelsOf(plan))];
      expect(row.value).toBe(value);
      expect(row.below).toBeCloseTo(
        share((other) => other < value),
        10,
      );
      expect(row.tied).toBeCloseTo(
        share((other) => other === value),
        10,
      );
      expect(row.above).toBeCloseTo(
        share((other) => other > value),
        10,
      );
      expect(row.percentile).toBeCloseTo(100 * row.below + 50 * row.tied, 8);
      for (const [key, p] of Object.entries({ p5: 0.05, median: 0.5, p95: 0.95 })) {
        expect(share((other) => other < row[key])).toBeLessThan(p + 0.02);
        expect(share((other) => other <= row[key])).toBeGreaterThan(p - 0.02);
      }
      const points = values.map((other) => (other < value ? 100 : other === value ? 50 : 0));
      if (new Set(points).size === 1) expect(row.error).toBeNull();
      else {
        expect(row.error / errorOf(byChain(points), byChain(weights))).toBeCloseTo(1, 2);
        expect(textOf(made)).toContain(
          `${row.percentile.toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 })} ±`,
        );
        errors++;
      }
    }
  }
  expect(errors).toBeGreaterThan(3);
}

function varianceOf(points, weights) {
  const mean = sum(points.map((point, at) => point * weights[at])) / sum(weights);
  return { mean, variance: sum(points.map((point, at) => weights[at] * (point - mean) ** 2)) / sum(weights) };
}

describe('the numbers', () => {
  test('ranks follow from the plans of the chains', () => {
    expectRanks(report, ensemble.records, (points, weights) =>
      Math.sqrt(varianceOf(points.flat(), weights.flat()).variance / effectiveSampleSize(points)),
    );
  });

  test('ranks follow from the plans of weighted runs', () => {
    const options = {
      epsilon: 0.2,
      count: 60,
      energy: lib.weightedSum([[0.1, lib.cutEdgeCount]]),
      ...weighed,
    };
    const records = [0, 1, 2]
      .flatMap((run) =>
        lib.scoreSample(lib.sampleSequential(graph, 4, { ...options, run }), { scores, plans: true }),
      )
      .map((record) => ({ ...record, weight: record.weight * (1 + (record.scores.cutEdgeCount % 3)) }));
    const made = ensembleReport({ plans, ensemble: records, settings: { ...options, scores }, samples: [] });
    expectRanks(made, records, (points, weights) => {
      const all = sum(weights.flat());
      const { mean, variance } = varianceOf(points.flat(), weights.flat());
      const without = points.map((_, run) => {
        const others = (list) => list.filter((_, at) => at !== run).flat();
        return varianceOf(others(points), others(weights)).mean;
      });
      const jackknife = (2 / 3) * sum(without.map((other) => (other - mean) ** 2));
      // Student's t with two degrees of freedom lies within 4.527 as often as a normal value does within 2.
      const widened = jackknife * (4.527 / 2) ** 2;
      const kish = all ** 2 / sum(weights.flat().map((weight) => weight ** 2));
      return Math.sqrt(Math.max(widened, variance / kish));
    });
    expect(textOf(made)).toContain('the 3 runs differ');
    expect(textOf(made)).toMatch(/sampleSequential, targets the spanning-tree.*the energy is weightedSum/);
    const alone = ensembleReport({ plans, ensemble: records.slice(0, 60), samples: [] });
    expect(rankOf(alone, 'Rows', 'cutEdgeCount')).toMatchObject({
      error: null,
      remark: 'one run gives no error',
    });
  });

  test('districts and splits follow from the nodes', () => {
    const { districts, splits } = report.tables;
    expect(districts.rows).toHaveLength(8);
    for (const row of districts.rows) {
      const of = (name) => total(labelsOf(plans[row.plan]), row.district, name);
      expect(row).toMatchObject({ population: of('POP'), 'votes D': of('D'), 'votes R': of('R') });
      expect(row.deviation).toBeCloseTo((4 * of('POP')) / sum(nodes.map(({ POP }) => POP)) - 1, 12);
      expect(row.voteShare).toBeCloseTo(of('D') / (of('D') + of('R')), 12);
      expect(row['share Group']).toBeCloseTo(of('G') / of('POP'), 12);
      // Each is a rectangle of 8 by 2.
      expect(row.reock).toBeCloseTo(16 / (17 * Math.PI), 6);
      expect(row.schwartzberg).toBeCloseTo(20 / Math.sqrt(64 * Math.PI), 6);
    }
    expect(splits.rows).toHaveLength(16);
    for (const { plan, region, district, population } of splits.rows) {
      const labels = labelsOf(plans[plan]).map((label, at) => nodes[at].COUNTY === region && label);
      expect(population).toBe(total(labels, district, 'POP'));
    }
  });

  test('each table is the same as CSV, in the data and behind its link', () => {
    for (const [name, { columns, rows, csv }] of Object.entries(report.tables)) {
      const cells = rows.map((row) => columns.map((column) => String(row[column] ?? '')));
      expect(Papa.parse(csv.trimEnd()).data).toEqual([columns, ...cells]);
      const [, link] = new RegExp(`href="data:text/csv;charset=utf-8,([^"]*)" download="${name}.csv"`).exec(
        report.html,
      );
      expect(decodeURIComponent(link)).toBe(`\uFEFF${csv}`);
    }
  });

  test('your own scores are ranked, and gaps are told in words', () => {
    const own = {
      high: () => 1e6,
      near: () => 0.1 + 0.2,
      gappy: () => 2,
      swept: () => NaN,
      remote: bindScore({ module: './mine.js' }),
    };
    const records = Array.from({ length: 20 }, (_, step) => ({
      chain: 0,
      step,
      scores: { high: step, near: 0.3, gappy: step < 4 ? step : null, swept: step, remote: step },
    }));
    const made = ensembleReport({ plans: byRow, ensemble: records.values(), settings: { scores: own } });
    expect(made.tables.ranks.rows.map(({ percentile, remark }) => [percentile, remark])).toEqual([
      [100, 'above every sampled plan'],
      [50, 'equal to every sampled plan'],
      [62.5, ''],
      [null, 'not defined for this plan'],
      [null, 'not computed'],
    ]);
    expect(textOf(made)).toMatch(/gappy is not defined in 16 sampled plans.*No plan is ranked on remote/);
  });
});

describe('the words', () => {
  const few = ensemble.records
    .slice(0, 20)
    .map(({ chain, step, scores: { cutEdgeCount } }) => ({ chain, step, scores: { cutEdgeCount } }));
  // With nothing to draw, a report is quick.
  const bare = graph.copy();
  bare.updateEachNodeAttributes((_, { POP, COUNTY }) => ({ POP, COUNTY }));
  const plain = Partition.from(bare, byRow.toMapping(), weighed);
  const wordsFor = (options) => textOf(ensembleReport({ plans: plain, ensemble: few, ...options }));

  test('a bad verdict comes first, and a good one is no warning', () => {
    expect(textOf(report)).toMatch(/^\s*Ensemble report\s*Ensemble reportThis ensemble did not pass/);
    const rng = lib.createRng(1);
    const records = Array.from({ length: 2000 }, (_, step) => ({
      chain: step % 4,
      step,
      scores: { cutEdgeCount: rng.int(50) },
    }));
    const made = ensembleReport({ plans: plain, ensemble: records });
    expect(made.verdict.usable).toBe(true);
    expect(textOf(made)).toContain('passed its checks');
    expect(textOf(made)).not.toContain('did not pass');
  });

  test.each([
    [undefined, /not known, since no settings.*seednot known/],
    [{ proposal }, /targets the spanning-tree distribution.*within 20% of the ideal.*seed0 \(the default\)/],
    [
      { proposal: exactRecom({ epsilon: 0.2, regionWeight: { COUNTY: 9 } }), seed: 31 },
      /counts 10 times.*seed31/,
    ],
    [{ proposal: lib.boundaryFlip() }, /boundaryFlip, targets the uniform distribution/],
    [
      { proposal: lib.boundaryFlip({ epsilon: 0.2 }), constraints: [lib.atMost(lib.cutEdgeCount, 99)] },
      /boundaryFlip, targets the uniform distribution/,
    ],
    [{ proposal, accept: lib.metropolis(lib.cutEdgeCount) }, /A penalty multiplies/],
    [{ proposal, accept: () => true }, /not known in closed form: steps were accepted/],
    [{ proposal, onInvalid: 'retry' }, /not known in closed form: steps that broke/],
    [
      { proposal: lib.treeRecom({ epsilon: 0.2 }) },
      /not known in closed form: the plans were drawn by treeRecom/,
    ],
    [{ proposal: function exactRecom() {} }, /not known in closed form: .* of the author’s own/],
  ])('the method names the distribution only if it is known: %#', (given, words) => {
    expect(wordsFor({ settings: given })).toMatch(words);
  });

  test('a plan outside the rules is said to be', () => {
    expect(textOf(report)).not.toContain('outside the ensemble');
    const strict = {
      proposal: exactRecom({ epsilon: 0.001, keepWhole: 'COUNTY' }),
      constraints: [lib.atMost(lib.cutEdgeCount, 5)],
    };
    const scattered = plain.flip({ [graph.nodes()[0]]: 'row 3' });
    expect(wordsFor({ plans: scattered, settings: strict })).toMatch(
      /outside the ensemble’s rules.*not connected.*stay within 0.1%.*splits the regions by COUNTY.*atMost\(cutEdgeCount, 5\)/,
    );
  });

  test('what a bare graph cannot give is listed', () => {
    const words = wordsFor({}).split('Left out of this report')[1];
    for (const part of ['no election', 'no group', 'Split counties', 'Polsby', 'Reock', 'Maps: '])
      expect(words).toContain(part);
  });

  test('parts with several seats get votes, and no partisan scores', () => {
    const plan = Partition.from(graph, (_, { y }) => (y < 2 ? 'a' : 'b'), { seats: { a: 1, b: 3 } });
    const made = ensembleReport({ plans: plan, ensemble: few, votes: ['D', 'R'] });
    expect(made.tables.districts.rows).toMatchObject([
      { seats: 1, deviation: 0 },
      { seats: 3, deviation: 0 },
    ]);
    expect(textOf(made)).toContain('they assume one seat');
  });

  test('long tables go to an appendix', () => {
    expect(wordsFor({})).not.toContain('Appendix');
    expect(wordsFor({ plans: Partition.from(bare, (node) => node) })).toMatch(
      /Method.*Appendix: Plan under reviewDistricts/,
    );
  });

  test('samples come from the records or from the option', () => {
    expect(textOf(report).match(/Chain \d, step \d+/g)).toEqual(
      [0, 1].flatMap((chain) => [50, 150].map((step) => `Chain ${chain}, step ${step}`)),
    );
    expect(wordsFor({ samples: [byColumn] })).toContain('Sampled plan 1');
  });
});

describe('the page', () => {
  test("users' text stays text", () => {
    const bad = (name) => `=${name}"><script>alert(1)</script></title></style><img src=x>\uD800`;
    const hostile = reportMap();
    hostile.updateEachNodeAttributes((_, node) => ({
      ...node,
      [bad('D')]: node.D,
      [bad('C')]: bad(node.COUNTY),
    }));
    const plan = Partition.from(hostile, (_, { y }) => bad(y >> 1));
    const named = { votes: [bad('D'), 'R'], groups: { [bad('G')]: ['G', 'POP'] }, regions: bad('C') };
    const options = {
      initial: plan,
      proposal,
      steps: 20,
      every: 1,
      plans: true,
      scores: { ...reportScores(plan, named), [bad('S')]: lib.cutEdgeCount },
    };
    const made = ensembleReport({
      plans: { [bad('P')]: plan, ['__proto__']: plan },
      ensemble: sampleEnsemble(options),
      settings: options,
      title: bad('T'),
      notes: bad('N'),
    });
    expect(made.html).not.toMatch(/<script|<img|\p{Cs}/u);
    expect(made.html.match(/<\/style>/g)).toHaveLength(2);
    for (const name of 'TNPS') expect(textOf(made)).toContain(`=${name}&#34;&#62;&#60;script`);
    const cells = Object.values(made.tables).flatMap(({ csv }) => Papa.parse(csv).data.flat());
    expect(cells.filter((cell) => cell.startsWith('='))).toEqual([]);
    expect(cells).toContain(`'${bad('P')}`);
  });

  test('a notebook gets an element whose styles stay inside it', () => {
    const shown = report[Symbol.for('Jupyter.display')]()['text/html'];
    expect(shown).toBe(report.fragment);
    expect(String(report)).toContain(shown);
    const selectors = /<style>(.*)<\/style>/s.exec(shown)[1].match(/[^{};]+(?={)/g);
    expect(
      selectors.filter((selector) => !/^\s*(\.spectral-recom-report|@media|@container)\b/.test(selector)),
    ).toEqual([]);
    expect(inspect(report)).toMatch(/^Report { html: \d+ characters }$/);
  });

  test.each([
    [{ plans: graph }, /plans must be a Partition/],
    [{ ensemble: [] }, /no records/],
    [{ ensemble: undefined }, /ensemble must be/],
    [{ votes: ['D'] }, /votes must be two/],
    [{ votes: ['D', 'REP'] }, /REP/],
    [{ groups: { Group: 'G' } }, /the group "Group" must be/],
    [{ plans: stripes(graph, 2, weighed) }, /2 and 4 parts/],
    [{ plans: stripes(graph, 2), settings: undefined }, /64 nodes in 4 parts/],
    [{ plans: stripes(graph, 4) }, /different populations/],
    [{ plan: byRow }, /unknown option "plan"/],
  ])('bad input is named: %#', (change, message) => {
    const make = () => ensembleReport({ plans, ensemble, settings, ...change });
    expect(make).toThrow(InputError);
    expect(make).toThrow(message);
  });

  test('reportScores refuses a misspelt attribute before any sampling', () => {
    expect(() => reportScores(byRow, { regions: 'CONTY' })).toThrow(/CONTY/);
  });
});
