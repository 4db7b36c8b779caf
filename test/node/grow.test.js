import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { boundaryFlip, cutEdgeCount, gridGraph, Partition, sampleEnsemble, stripes } from 'spectral-recom';
import { readPlans } from 'spectral-recom/io';
import { mergeShardFiles, sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { openStoredRun } from '../../src/node/runs/stored-run.js';
import { scratch } from '../support/scratch.js';

const graph = gridGraph(6, 6);
const base = {
  initial: stripes(graph, 3),
  proposal: boundaryFlip(),
  steps: 60,
  every: 10,
  chains: 4,
  scores: { cutEdgeCount },
  plans: true,
};
const named = (axis, labels) => Partition.from(graph, (_, at) => labels[at[axis] >> 1]);
const starts = [named('x', ['a', '007', 3]), named('y', ['b', 'a', -1]), named('y', ['c', 'd', 'e'])];

const run = (output, options) =>
  sampleEnsembleParallel({ ...base, output, resume: true, workers: 1, ...options });
const plain = (options) => sampleEnsemble({ ...base, ...options, plans: true });
const stored = (output) => [...openStoredRun('test', output).records()];
const filesIn = (at) => readdirSync(at('.')).map((name) => [name, readFileSync(at(name), 'latin1')]);

/** Stops a run once it has delivered a record. */
async function interrupt(output, options) {
  const controller = new AbortController();
  const stopping = { ...options, signal: controller.signal, onRecord: () => controller.abort() };
  await expect(run(output, stopping)).rejects.toThrow(/abort/);
}

test('a run that grows twice, stopped each time, ends with the files of one run, and nothing else', async () => {
  const [grown, whole] = [scratch(), scratch()];
  const options = { initial: starts, plans: 'ben' };
  await interrupt(grown('out'), { ...options, steps: 25, chains: 2 });
  const before = readFileSync(grown('out'), 'utf8');
  await interrupt(grown('out'), { ...options, steps: 40, chains: 3 });
  expect(readFileSync(grown('out'), 'utf8')).toBe(before);
  const result = await run(grown('out'), { ...options, workers: 2 });
  await run(whole('out'), options);
  expect(filesIn(grown)).toEqual(filesIn(whole));
  expect(readdirSync(grown('.'))).toEqual(['out', 'out.ben', 'out.checkpoint.json', 'out.states']);
  expect({ ...result, records: stored(grown('out')) }).toEqual(plain(options));
  const { labels } = openStoredRun('test', grown('out')).content.ben;
  expect([...readPlans(readFileSync(grown('out.ben')), { labels })].map((plan) => plan.assignment)).toEqual(
    plain(options).records.map((record) => record.assignment),
  );
});

test.each([10, undefined])('chains go on from their last states, with every: %s', async (every) => {
  const output = scratch()('out');
  await run(output, { every, steps: 59 });
  const [steps, fresh] = [[], []];
  await run(output, {
    every,
    onProgress: ({ step }) => steps.push(step),
    onRecord: (one) => fresh.push(one),
  });
  const { records } = plain({ every });
  expect(stored(output)).toEqual(records);
  expect(fresh).toEqual(records.filter(({ step }) => step === 60));
  expect(steps[0]).toBeGreaterThan(4 * 59);
  await expect(run(output, { every, steps: 59 })).rejects.toThrow(
    /steps is 59, .* has 60, and can only grow/,
  );
});

test('lost states and cut-off plans are made again, and another way to store plans is refused', async () => {
  const output = scratch()('out');
  await run(output, { plans: 'ben', steps: 30 });
  expect(readFileSync(output, 'utf8')).not.toContain('assignment');
  rmSync(`${output}.states`);
  truncateSync(`${output}.ben`, statSync(`${output}.ben`).size - 50);
  expect(() => stored(output)).toThrow(/cut off/);
  await expect(run(output)).rejects.toThrow(/written with plans: 'ben'/);
  await run(output, { plans: 'ben' });
  expect([...readPlans(readFileSync(`${output}.ben`))].map((plan) => plan.assignment)).toEqual(
    plain().records.map((record) => record.assignment),
  );
  await expect(run(undefined, { plans: 'ben', resume: false })).rejects.toThrow(/Give output/);
});

test('shards grow and merge, and the merged run grows', async () => {
  const at = scratch();
  const shards = (options) =>
    Promise.all([0, 1].map((index) => run(at(`${index}`), { ...options, shard: { index, count: 2 } })));
  await shards({ plans: 'ben', steps: 30 });
  await shards({ plans: 'ben', steps: 30, chains: 6 });
  mergeShardFiles([at('0'), at('1')], at('all'));
  const result = await run(at('all'), { plans: 'ben', chains: 6 });
  expect({ ...result, records: stored(at('all')) }).toEqual(plain({ chains: 6 }));
});

test('until works with output, and goes on under a higher cap', async () => {
  const output = scratch()('out');
  const options = { every: 1, chains: 2, steps: 1000, until: (all) => ({ usable: all.length > 400 }) };
  expect(await run(output, { ...options, steps: 120 })).toMatchObject({
    steps: 120,
    verdict: { usable: false },
  });
  const records = [];
  const result = await run(output, { ...options, onRecord: (record) => records.push(record) });
  expect({ ...result, records }).toEqual(plain(options));
  expect([result.steps, stored(output)]).toEqual([225, records]);
});
