import { expect, test } from 'vitest';
import { folder } from './folder.js';
import { STATE } from './state.js';

const SMALL = '--epsilon 0.1 --chains 1 --workers 1 --burn-in 0 --every 1';

test('the study of --as-is has the cap that repeats its report', async () => {
  const { run, read } = folder();
  const flags = `report ${STATE} ${SMALL} --votes A=D,R --votes B=U,R --groups BVAP --regions COUNTY --name average=Mean --name A=First`;
  expect(await run(`${flags} --max-steps 10 --fresh`)).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('leave out --fresh'),
  });
  await run(`${flags} --max-steps 500 --as-is`);
  expect(JSON.parse(read('output/report.study.json')).sampling.maxSteps).toBe(10);
});

test('a plan under review that the short chains replace is kept for the study', async () => {
  const { run, read } = folder();
  const chains = `--spectral --steps 10 ${SMALL}`;
  await run(`report ${STATE} ${chains} --max-steps 0`);
  const plan = read('output/state-exactrecom.csv');
  await run(`report state.json --population POP --assignment output/state-exactrecom.csv ${chains} --seed 2`);
  expect(read('output/state-exactrecom.csv')).not.toBe(plan);
  expect(read(`output/${JSON.parse(read('output/report.study.json')).assignment}`)).toBe(plan);
  expect((await run('verify --workers 1')).code).toBe(0);
});
