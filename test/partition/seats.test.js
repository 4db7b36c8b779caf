import {
  balancedSpectralRecom,
  boundaryFlip,
  createRng,
  cutEdgeCount,
  FormatError,
  gridGraph,
  InputError,
  Partition,
  recombination,
  runChain,
  sampleEnsemble,
  shortBursts,
  simulatedAnnealing,
  tiltedRun,
  withinPopulation,
} from 'spectral-recom';
import { countDistinctPlans } from 'spectral-recom/diagnostics';
import { readPlans, writePlans } from 'spectral-recom/io';
import { runChainResumable, sampleEnsembleParallel } from 'spectral-recom/node';
import { plotPartition } from 'spectral-recom/plot';
import { checkProposal } from 'spectral-recom/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { path } from '../support/graphs.js';
import { scratch } from '../support/scratch.js';

const seatsOf = (partition) => partition.labels.map((label) => partition.seatsOf(label));
const line = (labels, seats) => Partition.from(path(labels.length), [...labels], { seats });

const grid = gridGraph(6, 6);
const bands = (seats) => Partition.from(grid, (_, { y }) => 'aaabbc'[y], { seats });
const initial = bands({ a: 3, b: 2, c: 1 });
const chain = { initial, proposal: balancedSpectralRecom({ epsilon: 0.2, choice: 'random' }), steps: 60 };

describe('a partition', () => {
  test("measures each part against its seats' share", () => {
    expect([seatsOf(initial), initial.populationDeviation]).toEqual([[3, 2, 1], 0]);
    expect([seatsOf(bands()), bands().populationDeviation]).toEqual([[1, 1, 1], 0.5]);
    expect(line('aaaab', { a: 1.5, b: 1 }).populationDeviation).toBe(0.5);
    const flipped = initial.flip({ 24: 'c' });
    expect([seatsOf(flipped), flipped.populationDeviation]).toEqual([[3, 2, 1], 1 / 6]);
    expect([0.16, 0.17].map((epsilon) => withinPopulation(epsilon)(flipped))).toEqual([false, true]);
  });

  test('finds number labels among the keys of an object, and tells 1 from "1" if stored', () => {
    expect(seatsOf(line([1, 2], { 2: 5, 1: 4 }))).toEqual([4, 5]);
    const two = line([1, 2], { 1: 2, 2: 3 });
    const both = Partition.fromJSON(two.graph, { ...two.toJSON(), labels: [1, '1'] });
    expect(seatsOf(both)).toEqual([2, 3]);
    expect(seatsOf(Partition.fromJSON(both.graph, both.toJSON()))).toEqual([2, 3]);
  });

  test.each([
    [[2, 1, 1], /seats has 3 numbers, but k is 2/],
    [3, /seats must be an array, or a Map or an object/],
    [{ a: 2 }, /lacks the parts "b"/],
    [{ a: 2, b: 1, c: 1 }, /names "c", which no node has/],
    [{ a: 2, b: 0 }, /seats of part "b" must be a finite number above 0/],
    [{ a: '2', b: 1 }, /seats of part "a"/],
  ])('refuses the seats %j', (seats, message) => {
    expect(() => line('aab', seats)).toThrow(InputError);
    expect(() => line('aab', seats)).toThrow(message);
  });

  test('is stored as version 2 only if it needs to be', () => {
    const stored = JSON.parse(JSON.stringify(initial));
    expect(stored).toMatchObject({ version: 2, labels: ['a', 'b', 'c'], seats: [3, 2, 1] });
    expect(seatsOf(Partition.fromJSON(grid, stored))).toEqual([3, 2, 1]);
    expect(bands({ a: 1, b: 1, c: 1 }).toJSON()).toStrictEqual(bands().toJSON());
    for (const seats of [undefined, [3, 2], [3, 2, 0], [3, 2, null]])
      expect(() => Partition.fromJSON(grid, { ...stored, seats })).toThrow(FormatError);
  });

  test('shows its seats in the legend', () => {
    expect(String(plotPartition(initial).svg).match(/\d+ \(.*?\)/g)).toEqual([
      '18 (3 seats)',
      '12 (2 seats)',
      '6 (1 seat)',
    ]);
    expect(plotPartition(bands()).svg).not.toMatch(/seat/);
  });
});

test('plans are distinct if parts with different seats change places', () => {
  const count = (seats) =>
    countDistinctPlans(['abc', 'acb', 'bac', 'bca', 'cab', 'cba'].map((labels) => line(labels, seats)));
  expect(
    [
      { a: 2, b: 2, c: 2 },
      { a: 2, b: 1, c: 1 },
      { a: 1.5, b: 1.25, c: 1 },
    ].map(count),
  ).toEqual([1, 3, 6]);
});

test('readPlans gives each label the seats that it has in like, or refuses', () => {
  const { labels } = initial;
  const text = [...writePlans([initial], { labels })].join('');
  const [back] = readPlans(text, { labels, like: initial });
  expect(back.toJSON()).toEqual(initial.toJSON());
  expect(() => [...readPlans(text, { like: initial })]).toThrow(
    /line 1 has the parts 1, 2, 3, but like gives seats to "a"/,
  );
  expect(() => [...readPlans(text.replaceAll('3', '2'), { labels, like: initial })]).toThrow(FormatError);
});

test('a splitter sees the seats, and its side 0 gets the first of them', () => {
  const largerLast = recombination(({ nodes, seats, idealPopulation }) => {
    const smaller = Number(seats[1] < seats[0]);
    return nodes.map((_, node) => (node < seats[smaller] * idealPopulation ? smaller : 1 - smaller));
  });
  for (const [labels, seats, after] of [
    ['aaaabb', { a: 2, b: 1 }, 'bbaaaa'],
    ['bbbbaa', { a: 1, b: 2 }, 'aabbbb'],
  ]) {
    const next = largerLast(line(labels, seats), createRng(1));
    expect(Object.values(next.toMapping()).join('')).toBe(after);
  }
});

test('checkProposal holds a proposal to the tolerance of each part', () => {
  expect(checkProposal({ ...chain, epsilon: 0.2 }).moves).toBeGreaterThan(10);
  expect(() => checkProposal({ initial, proposal: boundaryFlip(), epsilon: 0.1 })).toThrow(
    /against an ideal of (6|12|18):/,
  );
});

test.each([
  [shortBursts, {}],
  [tiltedRun, {}],
  [simulatedAnnealing, { temperature: [2, 1] }],
])('optimiser %# keeps the seats', (optimize, options) => {
  const { state } = optimize({ ...chain, ...options, score: cutEdgeCount });
  expect([seatsOf(state), state.cutEdgeCount < 12, state.populationDeviation <= 0.2]).toEqual([
    [3, 2, 1],
    true,
    true,
  ]);
});

describe('a run that is stopped goes on as it would have, unless the seats have changed', () => {
  const changed = { initial: bands({ a: 3, b: 2, c: 1.1 }), resume: true };

  test('a chain', async () => {
    const long = { ...chain, steps: 1000 };
    const stored = { ...long, checkpoint: scratch()('chain.json') };
    const controller = new AbortController();
    const onProgress = ({ step }) => step >= 300 && controller.abort();
    await expect(runChainResumable({ ...stored, signal: controller.signal, onProgress })).rejects.toThrow(
      /abort/,
    );
    const { steps } = JSON.parse(readFileSync(stored.checkpoint, 'utf8')).content.stats;
    expect(steps >= 300 && steps < 1000).toBe(true);
    await expect(runChainResumable({ ...stored, ...changed })).rejects.toThrow(/differs in initial/);
    expect(JSON.stringify(await runChainResumable({ ...stored, resume: true }))).toBe(
      JSON.stringify(runChain(long)),
    );
  });

  test('an ensemble on a worker', async () => {
    const job = { ...chain, chains: 12, every: 20, plans: true, scores: { cutEdgeCount } };
    const stored = { ...job, workers: 1, output: scratch()('out.jsonl') };
    const controller = new AbortController();
    const onRecord = () => controller.abort();
    await expect(sampleEnsembleParallel({ ...stored, signal: controller.signal, onRecord })).rejects.toThrow(
      /abort/,
    );
    await expect(sampleEnsembleParallel({ ...stored, ...changed })).rejects.toThrow(/differs in initial/);
    await sampleEnsembleParallel({ ...stored, resume: true });
    const lines = sampleEnsemble(job).records.map((record) => `${JSON.stringify(record)}\n`);
    expect(readFileSync(stored.output, 'utf8')).toBe(lines.join(''));
  });
});
