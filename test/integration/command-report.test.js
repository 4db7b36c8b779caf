import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { readManifest } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { folder } from '../cli/folder.js';
import { STATE } from '../cli/state.js';

const REPORT = `report ${STATE} --epsilon 0.1 --chains 2 --workers 1`;
const recordsOf = (read, out = 'output') =>
  `${out}/runs/${JSON.parse(read(`${out}/report.study.json`)).madeBy.run}/records.jsonl`;

test('a higher cap goes on with the run, and the study file repeats the report', async () => {
  const { at, run, read } = folder();
  const flags = `${REPORT} --votes D,R --burn-in 10 --every 2`;
  expect(await run(`${flags} --max-steps 40`)).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/Storing a new run.*do not pass after 40 steps/s),
  });
  const short = read('output/report.html');
  expect((await run(`${flags} --max-steps 260`)).stdout).toMatch(
    /Going on with the run.*Step 210: \d+ of \d+ checks pass.*after 260 steps/s,
  );
  expect(read(recordsOf(read)).trim().split('\n')).toHaveLength(2 * 125);
  expect(readdirSync(at('output')).filter((name) => name.includes('spec'))).toEqual([]);

  await run('report output/report.study.json --out again --workers 1');
  expect(read('again/report.html')).toBe(read('output/report.html'));
  expect(read('again/report.html')).not.toBe(short);

  // What a crash in the middle of a line leaves.
  appendFileSync(at(recordsOf(read)), '{"chain":1,"st');
  await run(`${flags} --max-steps 40 --as-is`);
  expect(read('output/report.html')).toBe(short);
  await run(`${flags} --max-steps 40 --as-is --title Mine --note First --note Second --name D=Doves`);
  expect(read('output/report.html')).toMatch(/<h1>Mine<.*First.*Second/s);
  expect(read('output/report.html')).toContain('Doves');
  await run(`${flags} --max-steps 40 --as-is --x EAST --y NORTH`);
  expect(read('output/report.html')).not.toBe(short);
});

test('every rule reaches the sampler, and verify finds what was changed', async () => {
  const { at, graph, run, read, write } = folder();
  const hinge = { weight: 5, score: 'groupShares', args: ['BVAP', 'VAP'], hinge: { below: 0.5, power: 0.5 } };
  writeFileSync(
    at('plan.csv'),
    `id,district\n${graph.mapNodes((node, { CD }) => `${node},d${CD}`).join('\n')}\n`,
  );
  write('a.study.json', {
    map: { file: 'state.json' },
    population: 'POP',
    assignment: 'plan.csv',
    rules: { energy: [hinge] },
  });
  const rules =
    '--bounds 1400,1800 --keep-whole COUNTY --keep-whole TOWN --within HALF --frozen d3,d4 --majority BVAP=1 --group-total VAP --region-weight BAND=2 --split-cost COUNTY=1.5';
  expect(
    await run(`report a.study.json ${rules} --chains 2 --workers 1 --max-steps 20 --seed 7`),
  ).toMatchObject({ code: 3, stderr: '' });
  const records = recordsOf(read);
  const { target, seed } = readManifest(at(records));
  expect({ ...target, seed }).toMatchObject({
    bounds: [1400, 1800],
    keepWhole: ['COUNTY', 'TOWN'],
    within: 'HALF',
    frozen: ['d3', 'd4'],
    regionWeight: { BAND: 2 },
    seed: 7,
  });
  expect(JSON.stringify(target.constraints)).toMatch(/atLeast.*districtsAbove.*BVAP/);
  expect(JSON.stringify(target.energy)).toMatch(/hinge.*groupShares.*1\.5.*regionPieces/);

  expect(await run('verify --workers 1')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Ran 2 chains of 2'),
  });
  appendFileSync(at('output/report-ranks.csv'), 'more');
  expect(await run('verify output --chains 1')).toMatchObject({
    code: 5,
    stdout: expect.stringMatching(/Ran 1 chain of 2.*report-ranks\.csv is not/s),
  });
  const stored = read(records);
  writeFileSync(at(records), stored.replace(/"cutEdgeCount":\d+/, '"cutEdgeCount":1'));
  expect(await run('verify --workers 1')).toMatchObject({
    code: 5,
    stdout: expect.stringMatching(/do not agree.*Line 1 /s),
  });
  await run('report output/report.study.json --fresh --workers 1');
  expect(read(records)).toBe(stored);
});

test('another plan shares the run, and another map gets a run of its own', async () => {
  const { at, graph, run, read, write } = folder();
  const flags = `${REPORT} --max-steps 10`;
  await run(flags);
  const [first, stored] = [recordsOf(read), read(recordsOf(read))];
  expect((await run(`${flags.replace('CD', 'BAND')} --as-is`)).code).toBe(3);
  expect(read('output/report.html')).toContain('BAND');
  graph.setNodeAttribute(0, 'POP', 101);
  write('state.json', graph);
  expect((await run(flags)).stdout).toContain('Storing a new run');
  expect([readdirSync(at('output/runs')).length, read(first)]).toEqual([2, stored]);
});

test('--spectral asks for the short chains, and rules that no plan meets give 4', async () => {
  const { at, run } = folder();
  expect((await run(`report ${STATE} --max-steps 0 --spectral --steps 2`)).stdout).toContain('2 steps');
  expect([existsSync(at('output/state-specrecom.csv')), existsSync(at('output/runs'))]).toEqual([
    true,
    false,
  ]);
  expect((await run('report state.json --parts 3 --epsilon 0')).code).toBe(4);
});
