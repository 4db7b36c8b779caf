import { expect, test } from 'vitest';
import { judgeEnsemble } from '../../src/diagnostics/index.js';
import * as lib from '../../src/index.js';
import { ensembleReport, reportScores } from '../../src/report/index.js';

const { bindScore, election } = lib;

// D and R have nearly even turnout, and D2 has no candidate in the first row. Without coordinates no maps are drawn.
const graph = lib.gridGraph(8, 8);
graph.updateEachNodeAttributes((_, { x, y }) => {
  const D = 20 + ((x * x + 3 * y * y) % 61);
  return { row: y, D, R: 100 - D + ((x * y) % 3), D2: y ? 40 + x : 0, R2: 45 };
});
const plan = lib.Partition.from(graph, (_, { row }) => row >> 1);
const textOf = ({ html }) => html.replace(/<style>.*?<\/style>|<svg.*?<\/svg>|<[^>]*>/gs, '');

function run(scores, options) {
  const settings = { initial: plan, rules: { epsilon: 0.1 }, scores, steps: 12, every: 1, ...options };
  return { plans: plan, settings, ensemble: lib.sampleEnsemble(settings) };
}

/** The page for a plan whose score is 0, among records with these values. */
function pageFor(values, others = {}) {
  const records = values.map((score, step) => ({ chain: 0, step, scores: { score, ...others } }));
  return textOf(ensembleReport({ plans: plan, ensemble: records, settings: { scores: { score: () => 0 } } }));
}

test.each([1, 2, 3])('with four districts the records still give the statewide bias: seed %i', (seed) => {
  const vote = bindScore(election, ['D', 'R']);
  const bias = bindScore(lib.statewideBias, ['D', 'R']);
  const { scores } = judgeEnsemble(run({ vote, bias }, { steps: 300, seed }).ensemble.records);
  expect(scores['vote.statewideBias']).toEqual(scores.bias);
});

test.each([[{ votes: ['D2', 'R2'], impute: 0.25 }], [{ votes: ['R2', 'D2'] }], [{ votes: ['D', 'R'] }]])(
  'records that counted other votes are refused: %j',
  (options) => {
    const { ensemble } = run(reportScores(plan, { votes: ['D2', 'R2'] }));
    const make = () => ensembleReport({ plans: plan, ensemble, ...options });
    expect(make).toThrow(lib.InputError);
    expect(make).toThrow(/"vote" at step \d+ of chain 0 was counted from other votes/);
  },
);

test('an imputation for one party only is not stated as one for both', () => {
  const vote = bindScore(election, [lib.imputedVotes('D2', 'R2', 0.25), 'R2']);
  expect(textOf(ensembleReport(run({ vote })))).not.toContain('the other is given');
});

test('a finding is close by the error of its tail, in which ties count in full', () => {
  // The tail is 6.2% ± 0.8, and the percentile 3.1 ± 0.4.
  const rng = lib.createRng(1);
  const values = Array.from({ length: 1000 }, (_, at) => [rng.int(1e9), at < 62 ? 0 : 1]);
  expect(pageFor(values.sort(([one], [other]) => one - other).map(([, value]) => value))).toContain(
    'could go either way on: score',
  );
});

test('the findings say which plans and scores they leave out', () => {
  const page = pageFor([1, 2, NaN, 3], { other: 1 });
  expect(page).toContain('lower than in every sampled plan in which it is defined.');
  expect(page).toContain('It could not be ranked on: other.');
});

test('averages keep that word beside an election that is not averaged', () => {
  const elections = { one: ['D2', 'R2'], other: ['D', 'R2'] };
  const page = textOf(ensembleReport(run(reportScores(plan, { votes: ['D', 'R'], elections }))));
  const findings = page.split('Ranks in the ensemble')[0];
  expect(findings).toContain('Districts won by the first party, average');
  expect(findings).not.toContain('The partisan figures are averaged');
});
