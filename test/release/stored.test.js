/** Files that a release wrote. Every later release must open them whole. */
import { cpSync, readFileSync } from 'node:fs';
import { Partition, sampleEnsemble } from 'spectral-recom';
import { readScores } from 'spectral-recom/io';
import { runChainResumable, sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { openStoredRun } from '../../src/node/runs/stored-run.js';
import { countCut } from '../support/graphs.js';
import { scratch } from '../support/scratch.js';
import { chain, ensemble, graph } from './stored.js';

function fixtures(version = 1) {
  const at = scratch();
  cpSync(new URL(`../fixtures/version-${version}`, import.meta.url), at('.'), { recursive: true });
  return at;
}

const storedPartition = (at) =>
  Partition.fromJSON(graph, JSON.parse(readFileSync(at('partition.json'), 'utf8')));

test('a stored partition opens with its labels and populations', () => {
  const partition = storedPartition(fixtures());
  expect(partition.labels.map((label) => [label, partition.populationOf(label)])).toEqual([
    [3, 146],
    ['007', 150],
    ['north', 154],
  ]);
  expect(partition.nodesOf('007').join()).toBe('3,4,5,8,9,10,11,14,15,16,17');
});

test('a partition without seats is still written as version 1', () => {
  const at = fixtures();
  expect(storedPartition(at).toJSON()).toStrictEqual(JSON.parse(readFileSync(at('partition.json'), 'utf8')));
});

test('a stored partition of version 2 opens with its seats', () => {
  const partition = storedPartition(fixtures(2));
  expect(
    partition.labels.map((label) => [label, partition.seatsOf(label), partition.populationOf(label)]),
  ).toEqual([
    [3, 0.5, 75],
    ['007', 1.5, 225],
    ['north', 1, 150],
  ]);
  expect(partition.populationDeviation).toBe(0);
});

test('a stored partition of version 3 opens with all that it carries', () => {
  const { plans, places, step, extras } = storedPartition(fixtures(3)).carried;
  expect([places, step, extras]).toEqual([[0, 1], 20, [NaN, Int32Array.of(1, -1), undefined]]);
  expect(plans.map((plan) => countCut(graph, (node) => plan.partOf(node)))).toEqual([12, 13]);
});

test("a chain's checkpoint goes on from its middle to the plan that the whole run gave", async () => {
  const at = fixtures();
  const steps = [];
  const onProgress = ({ step }) => steps.push(step);
  const { state, stats } = await runChainResumable({
    ...chain,
    checkpoint: at('chain.checkpoint.json'),
    resume: true,
    onProgress,
  });
  expect([steps[0] > 1000, stats.steps]).toEqual([true, 2000]);
  expect(state.toMapping()).toEqual(storedPartition(at).toMapping());
});

test('an unfinished ensemble is read, and goes on without losing a record', async () => {
  const output = fixtures()('ensemble.jsonl');
  const before = readFileSync(output, 'utf8');
  const records = [...readScores(before)];
  expect(records.map(({ chain, step }) => `${chain}:${step}`)).toEqual([
    '0:1000',
    '0:2000',
    '1:1000',
    '1:2000',
  ]);
  for (const { assignment, scores } of records)
    expect(scores.cutEdgeCount).toBe(countCut(graph, (node) => assignment[node]));
  const { stats } = await sampleEnsembleParallel({ ...ensemble, output, resume: true });
  const after = readFileSync(output, 'utf8');
  expect([after.startsWith(before), [...readScores(after)].length, stats.steps]).toEqual([true, 6, 6000]);
});

const linesOf = (options) =>
  sampleEnsemble(options)
    .records.map((record) => `${JSON.stringify(record)}\n`)
    .join('');

test('an ensemble of version 1 grows, though it kept no last states', async () => {
  const output = fixtures()('ensemble.jsonl');
  const larger = { ...ensemble, steps: 3000, chains: 4 };
  const { stats } = await sampleEnsembleParallel({ ...larger, output, resume: true });
  expect([readFileSync(output, 'utf8'), stats]).toEqual([linesOf(larger), sampleEnsemble(larger).stats]);
});

test('an ensemble of version 2 that stopped while growing goes on from its spool and last states', async () => {
  const output = fixtures(2)('ensemble.jsonl');
  const larger = { ...ensemble, steps: 3000 };
  const steps = [];
  const onProgress = ({ step }) => steps.push(step);
  await sampleEnsembleParallel({ ...larger, plans: 'ben', output, resume: true, onProgress });
  expect([...openStoredRun('test', output).records()]).toEqual(sampleEnsemble(larger).records);
  expect(steps[0]).toBeGreaterThan(7000);
});
