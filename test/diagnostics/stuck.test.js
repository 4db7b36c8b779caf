import {
  cutEdgeCount,
  exactRecom,
  gridGraph,
  InputError,
  Partition,
  sampleEnsemble,
  weightedSum,
} from 'spectral-recom';
import { judgeEnsemble, wellMixed } from 'spectral-recom/diagnostics';
import { sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';

// West mixes. East is a square of four counties, whose two plans of whole counties an energy keeps apart.
const graph = gridGraph(8, 4);
graph.updateEachNodeAttributes((_, { x, y }) => ({
  x,
  y,
  side: x < 4 ? 'West' : 'East',
  county: x < 4 ? 'West' : `${y < 2 ? 'North' : 'South'} ${x < 6 ? 'inner' : 'outer'}`,
}));
const startWith = (isSecond) =>
  Partition.from(graph, (_, { x, y }) => (x < 4 ? y >> 1 : 2 + +isSecond(x, y)));
const starts = [startWith((x) => x >= 6), startWith((_, y) => y >= 2)];
const cornersTogether = (plan) =>
  +(
    plan.partOf(graph.findNode((_, { x, y }) => x === 4 && y === 0)) ===
    plan.partOf(graph.findNode((_, { x, y }) => x === 7 && y === 0))
  );
const rules = { epsilon: 0.01, keepWhole: 'county', within: 'side' };
const eastStays = (current, proposed) => cornersTogether(current) === cornersTogether(proposed);
const job = {
  starts,
  proposal: exactRecom(rules),
  steps: 1200,
  every: 8,
  scores: { cutEdgeCount, cornersTogether },
};
const stuck = { ...job, accept: eastStays };

test('a verdict names the scores and the counties that are stuck, and what to try', () => {
  const { verdict, records } = sampleEnsemble({ ...stuck, until: wellMixed() });
  expect(verdict.places.map(({ regions }) => regions.toSorted().join()).sort()).toEqual([
    'North inner,North outer',
    'North inner,South inner',
    'North outer,South outer',
    'South inner,South outer',
  ]);
  expect(verdict.places[0].cutShares).toEqual([0, 1]);
  expect(verdict.summary).toMatch(
    /"cornersTogether".*disagree most between county ".*" and ".*100% of its plans and another in 0%.*What to try: run/,
  );
  expect(judgeEnsemble(records)).toEqual(verdict);
});

test('stored plans tell the same, given a plan of their map', () => {
  const records = structuredClone(sampleEnsemble({ ...stuck, plans: true }).records);
  expect(judgeEnsemble(records).places).toBeUndefined();
  expect(judgeEnsemble(records, { like: starts[0], regions: 'side' }).places).toMatchObject([
    { regions: ['East'] },
  ]);
  const { places, summary } = judgeEnsemble(records, { like: starts[0] });
  expect(
    places.flatMap(({ nodes }) => nodes.map((node) => graph.getNodeAttribute(node, 'side'))),
  ).not.toContain('West');
  expect(summary).toMatch(/between the nodes/);
  expect(() => judgeEnsemble(records, { like: Partition.from(gridGraph(2, 2), () => 0) })).toThrow(
    InputError,
  );
});

test('chains that are merely short have no stuck place, and a usable ensemble gets no advice', () => {
  const { records } = sampleEnsemble(job);
  const short = judgeEnsemble(records, { effectiveSize: 1e5 });
  expect([short.places, short.summary]).toEqual([[], expect.stringMatching(/No one place/)]);
  expect(judgeEnsemble(records, { rHat: 2, effectiveSize: 5 }).summary).not.toMatch(/What to try/);
});

test('the advice fits the sampler, and workers and a stored run give the same verdict', async () => {
  const weighed = { ...rules, energy: weightedSum([[0.1, cutEdgeCount]]) };
  const common = {
    starts,
    steps: 1200,
    every: 8,
    scores: { cutEdgeCount },
    until: wellMixed({ effectiveSize: 1e5 }),
  };
  const plain = { ...common, proposal: exactRecom(weighed) };
  const { verdict } = sampleEnsemble(plain);
  expect(verdict.summary).toMatch(/in place of the proposal/);
  expect(sampleEnsemble({ ...common, steps: 200, rules: weighed }).verdict.summary).toMatch(/give a burnIn/);
  for (const output of [undefined, scratch()('run.jsonl')])
    expect((await sampleEnsembleParallel({ ...plain, output })).verdict).toEqual(verdict);
  expect(verdict.places).toBeDefined();
});
