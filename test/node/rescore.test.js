import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  bindScore,
  cutEdgeCount,
  FormatError,
  gridGraph,
  Partition,
  sampleEnsemble,
  stripes,
  tally,
  treeRecom,
} from 'spectral-recom';
import { readScores, writePlans, writeScores } from 'spectral-recom/io';
import { FileError, rescoreEnsemble, sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';
import { largestPart } from './mine.js';

const graph = gridGraph(6, 6);
const like = stripes(graph, 3);
const settings = { initial: like, proposal: treeRecom({ epsilon: 0.2 }), steps: 150, every: 1, chains: 2 };
const { records: planned } = sampleEnsemble({ ...settings, plans: true, scores: { cutEdgeCount } });
const largest = { module: new URL('mine.js', import.meta.url), export: 'largestPart' };
const scores = { cutEdgeCount };

function stored(records) {
  const at = scratch();
  writeFileSync(at('in.jsonl'), [...writeScores(records)].join(''));
  return at;
}

test('a stored run gets the scores that sampling with them gives, with any number of workers', async () => {
  const at = scratch();
  await sampleEnsembleParallel({ ...settings, plans: true, workers: 1, output: at('run.jsonl') });
  const richer = graph.copy();
  richer.updateEachNodeAttributes((_, { x, y }) => ({ x, y, votes: x * y }));
  const votes = bindScore(tally, 'votes');
  const { records, target } = sampleEnsemble({
    ...settings,
    initial: stripes(richer, 3),
    scores: { votes, largest: largestPart },
  });
  const options = { graph: richer, scores: { votes, largest } };
  expect(await rescoreEnsemble(at('run.jsonl'), { ...options, workers: 1 })).toEqual({
    records,
    count: 300,
    finished: true,
    target,
  });
  const output = at('new.jsonl');
  expect((await rescoreEnsemble(at('run.jsonl'), { ...options, workers: 2, output })).records).toEqual([]);
  expect([...readScores(readFileSync(output))]).toEqual(records);

  await expect(rescoreEnsemble(at('run.jsonl'), { ...options, output })).rejects.toThrow(/overwrite: true/);
  for (const own of ['run.jsonl', 'run.jsonl.checkpoint.json']) {
    await expect(
      rescoreEnsemble(at('run.jsonl'), { ...options, output: at(own), overwrite: true }),
    ).rejects.toThrow(FileError);
  }
  writeFileSync(at('run.jsonl'), readFileSync(at('run.jsonl'), 'utf8').replace(/.*\n$/, ''));
  await expect(rescoreEnsemble(at('run.jsonl'), { ...options, workers: 1 })).rejects.toThrow(/cut off/);
});

test('weights are kept, records are handed over in order, and progress counts plans', async () => {
  const weighted = planned.map((record, place) => ({ ...record, weight: 1 / (place + 1) }));
  const at = stored(weighted);
  writeFileSync(at('in.gz'), gzipSync(readFileSync(at('in.jsonl'))));
  const [seen, progress] = [[], []];
  const { records } = await rescoreEnsemble(at('in.gz'), {
    like,
    scores,
    workers: 1,
    onRecord: async (record) => seen.push(await record),
    onProgress: ({ step, steps }) => progress.push([step, steps]),
  });
  expect(seen).toEqual(weighted.map((record) => ({ ...record, assignment: undefined })));
  expect([records, progress[0], progress.at(-1)]).toEqual([[], [64, 300], [300, 300]]);
});

test.for(['ben', 'jsonl'])(
  'a plain %s file is scored as one chain, with its labels and populations',
  async (format) => {
    const at = scratch();
    const labels = ['east', 'west'];
    const plans = [1, 4].map((edge) => Partition.from(graph, (_, { x }) => (x > edge ? 'east' : 'west')));
    writeFileSync(
      at('plans'),
      Buffer.concat([...writePlans(plans, { format, labels })].map((chunk) => Buffer.from(chunk))),
    );
    const module = at('west.mjs');
    writeFileSync(module, "export default (plan) => plan.populationOf('west');");
    const { records } = await rescoreEnsemble(at('plans'), {
      graph,
      population: 'x',
      labels,
      scores: { west: { module } },
      workers: 1,
    });
    expect(records).toEqual([
      { chain: 0, step: 1, scores: { west: 6 } },
      { chain: 0, step: 2, scores: { west: 60 } },
    ]);
  },
);

test('a failure or a signal leaves the old output, and nothing else', async () => {
  const at = stored([...planned, { chain: 2, step: 1, scores: {} }]);
  const options = { like, scores, workers: 1, output: at('out.jsonl'), overwrite: true };
  const stop = new AbortController();
  await expect(
    rescoreEnsemble(at('in.jsonl'), {
      ...options,
      signal: stop.signal,
      onRecord: () => stop.abort('enough'),
    }),
  ).rejects.toBe('enough');
  expect(existsSync(at('out.jsonl'))).toBe(false);
  writeFileSync(at('out.jsonl'), 'old');
  await expect(rescoreEnsemble(at('in.jsonl'), options)).rejects.toThrow(/chain 2, step 1.*plans: true/);
  expect([readdirSync(at('.')), readFileSync(at('out.jsonl'), 'utf8')]).toEqual([
    ['in.jsonl', 'out.jsonl'],
    'old',
  ]);
});

test('bad input is refused', async () => {
  const input = stored(planned)('in.jsonl');
  await expect(rescoreEnsemble(input, { graph: gridGraph(5, 5), scores, workers: 1 })).rejects.toThrow(
    FormatError,
  );
  await expect(rescoreEnsemble(input, { scores })).rejects.toThrow(/either like/);
  await expect(rescoreEnsemble(input, { like })).rejects.toThrow(/scores/);
  await expect(rescoreEnsemble(input, { like, scores: { largestPart } })).rejects.toThrow(/module/);
  await expect(rescoreEnsemble(`${input}x`, { like, scores })).rejects.toThrow(FileError);
});
