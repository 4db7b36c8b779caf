import { existsSync, writeFileSync } from 'node:fs';
import { Partition, districtsAbove, overlap } from 'spectral-recom';
import { readAssignment, readGraph } from 'spectral-recom/io';
import { expect, test } from 'vitest';
import { folder } from './folder.js';
import { STATE } from './state.js';

async function scored(flags) {
  const { code, stdout, stderr } = await folder().run(`score state.json --population POP --json ${flags}`);
  expect(stderr).toBe('');
  return { code, ...JSON.parse(stdout) };
}

test('score gives each election, group and region', async () => {
  const { code, scores, districts, meetsRules } = await scored(
    '--assignment CD --votes First=D,R --votes U,R --groups BVAP --group-total VAP --regions BAND --regions HALF',
  );
  expect([code, meetsRules]).toEqual([0, undefined]);
  expect(scores).toMatchObject({
    cutEdgeCount: 24,
    'vote First.seats': 2,
    'vote U-R.seats': 0,
    'split BAND': 4,
    'split HALF': 2,
  });
  expect(districts[0]).toMatchObject({
    district: 1,
    population: 1600,
    'shares BVAP': (11 * 70 + 5 * 10) / 1280,
  });
});

test('--impute gives votes to an absent party', async () => {
  const [cast, imputed] = [
    await scored('--assignment CD --votes U,R'),
    await scored('--assignment CD --votes U,R --impute 0.4'),
  ];
  expect(imputed.districts[0]['vote.shares']).toBeGreaterThan(cast.districts[0]['vote.shares']);
});

test.each([
  ['--assignment CD --keep-whole COUNTY', '--assignment CD --keep-whole BAND'],
  ['--assignment CD --keep-whole HALF', '--assignment CD --keep-whole HALF --keep-whole BAND'],
  ['--assignment CD --within HALF', '--assignment BAND --within HALF'],
  ['--assignment CD --bounds 1600,Infinity', '--assignment CD --bounds 1601,Infinity'],
  [
    '--assignment CD --majority BVAP=1 --group-total VAP',
    '--assignment CD --majority BVAP=2 --group-total VAP',
  ],
  ['--assignment CD --max-splits BAND=4', '--assignment CD --max-splits BAND=3'],
  ['--assignment HALF --seats 3,2 --epsilon 0.3', '--assignment HALF --seats S=3,N=2 --epsilon 0.2'],
])('score finds that %s is met, and exits with 4 for %s', async (met, broken) => {
  expect(await scored(met)).toMatchObject({ code: 0, meetsRules: true });
  expect(await scored(broken)).toMatchObject({ code: 4, meetsRules: false, breach: expect.any(String) });
});

test("score prints tables, and a flag replaces the study's field", async () => {
  const { run, write } = folder();
  const constraints = [{ score: 'election', args: [['D', 'R']], field: 'seats', atLeast: 2, atMost: 2 }];
  write('a.study.json', {
    map: { file: 'state.json' },
    assignment: 'CD',
    rules: { bounds: [17, null], constraints },
  });
  expect(await run('score a.study.json')).toMatchObject({
    code: 4,
    stdout: expect.stringMatching(/cutEdgeCount +24\n.*does not meet/s),
  });
  expect((await run('score a.study.json --epsilon 0')).code).toBe(0);
  expect((await run('score a.study.json --epsilon 0 --assignment COUNTY')).code).toBe(4);
});

test('partition meets the rules, and its study repeats it', async () => {
  const { at, graph, run, read } = folder();
  const flags = '--parts 4 --epsilon 0.1 --majority BVAP=2 --group-total VAP --effort 0.01 --workers 1';
  expect(await run(`partition state.json --population POP ${flags} --out plans/one.csv`)).toMatchObject({
    code: 0,
    stderr: '',
  });
  const plan = Partition.from(graph, readAssignment(read('plans/one.csv'), { graph }));
  expect([plan.k, districtsAbove(plan, 'BVAP', 'VAP'), existsSync(at('plans/one.svg'))]).toEqual([
    4,
    2,
    true,
  ]);
  expect(JSON.parse(read('plans/one.study.json')).search).toEqual({ effort: 0.01 });
  await run('partition plans/one.study.json --workers 1');
  expect(read('output/state-partition.csv')).toBe(read('plans/one.csv'));
});

test('partition stays near an assignment, unless moves are free, and keeps frozen parts', async () => {
  const { graph, run, read } = folder();
  const enacted = Partition.from(graph, 'CD');
  async function found(flags) {
    await run(`partition ${STATE} --effort 0.01 --workers 1${flags}`);
    return Partition.from(graph, readAssignment(read('output/state-partition.csv'), { graph }));
  }
  expect(overlap(await found(''), enacted)).toBe(1);
  const redrawn = await found(' --move-cost 0 --frozen 1 --frozen 2');
  expect(redrawn.cutEdgeCount).toBe(20);
  expect(redrawn.nodesOf(1)).toEqual(enacted.nodesOf(1));
});

test('graph joins the islands of a map, and writes a graph that reads back', async () => {
  const { at, run, read } = folder();
  const features = [0, 1, 3].map((x) => ({
    type: 'Feature',
    properties: { id: `p${x}`, POP: x },
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [x, 0],
          [x + 1, 0],
          [x + 1, 1],
          [x, 1],
          [x, 0],
        ],
      ],
    },
  }));
  writeFileSync(at('isles.geojson'), JSON.stringify({ type: 'FeatureCollection', features }));
  const { code, stdout } = await run('graph isles.geojson --id id --population POP --omit geometry');
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/3 nodes, 2 edges.*in 2 pieces.*Population: 4\. Nodes with nobody: 1/s),
  ]);
  const graph = readGraph(read('output/isles-graph.json'));
  expect([graph.hasEdge('p1', 'p3'), graph.hasNodeAttribute('p1', 'geometry')]).toEqual([true, false]);
});
