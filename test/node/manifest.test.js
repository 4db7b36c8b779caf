import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import Graph from 'graphology';
import {
  bindScore,
  cutEdgeCount,
  gridGraph,
  Partition,
  stripes,
  tally,
  treeRecom,
  withinPopulation,
} from 'spectral-recom';
import { readManifest, rescoreEnsemble, sampleEnsembleParallel, verifyEnsemble } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { describeGraph } from '../../src/ensemble/manifest.ts';
import { describeSetting } from '../../src/identity/describe-setting.ts';
import { VERSION } from '../../src/version.ts';
import { scratch } from '../support/scratch.js';

const graph = gridGraph(6, 6);
const initial = stripes(graph, 3);
const largest = { module: new URL('mine.js', import.meta.url), export: 'largestPart' };

async function run(options) {
  const output = scratch()('run.jsonl');
  await sampleEnsembleParallel({
    initial,
    proposal: treeRecom({ epsilon: 0.2 }),
    constraints: [withinPopulation(0.2)],
    scores: { cutEdgeCount, x: bindScore(tally, 'x') },
    steps: 20,
    every: 5,
    chains: 3,
    seed: 7,
    workers: 1,
    output,
    ...options,
  });
  return output;
}

test('the version is that of the package', () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(new URL('../../package.json', import.meta.url))).version);
});

test('the SHA-256 of a graph is that of its documented lines', () => {
  const path = new Graph({ type: 'undirected' });
  ['a', 'b', 'c'].forEach((node, place) => path.addNode(node, { z: 'é', people: place + 1 }));
  path.addEdge('c', 'b', { length: 0.5 });
  path.addEdge('a', 'b');
  const lines = ['a', 'b', 'c'].map(
    (node, place) => `["${node}",${place + 1},{"people":${place + 1},"z":"é"}]\n`,
  );
  const text = `${lines.join('')}[0,1,{}]\n[1,2,{"length":0.5}]\n`;
  expect(describeGraph(Partition.from(path, { a: 0, b: 0, c: 1 }, { population: 'people' }))).toMatchObject({
    nodes: 3,
    edges: 2,
    population: 'people',
    totalPopulation: 6,
    sha256: createHash('sha256').update(text).digest('hex'),
  });
});

test('a description is JSON, whatever the setting holds', () => {
  const setting = {
    most: Infinity,
    byName: new Map([['a', [undefined]]]),
    own: { kind: 1 },
    big: new Float64Array(9),
  };
  setting.self = setting;
  const description = describeSetting(setting);
  expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
  expect(description).toMatchObject({
    most: { text: 'Infinity' },
    own: { fields: { kind: 1 } },
    self: { kind: 'other' },
  });
});

test('a run says what made it, and is verified from its start alone', async () => {
  const output = await run();
  expect(readManifest(output)).toMatchObject({
    version: VERSION,
    seed: 7,
    settings: {
      proposal: { kind: 'built-in', name: 'treeRecom', args: [{ epsilon: 0.2 }] },
      scores: { cutEdgeCount: { name: 'cutEdgeCount' } },
      steps: 20,
    },
    graph: { nodes: 36, edges: 60 },
  });
  const verify = (options) => verifyEnsemble(output, { initial, workers: 1, ...options });
  expect(await verify()).toMatchObject({ agrees: true, finished: true, records: 12, differingSettings: [] });
  await expect(verifyEnsemble(output)).rejects.toThrow(/Pass initial/);

  const text = readFileSync(output, 'utf8');
  const last = text.match(/.*\n$/)[0];
  for (const [changed, line] of [
    [text.replace(last, ''), 12],
    [text + last, 13],
    [text + last.trim(), 13],
  ]) {
    writeFileSync(output, changed);
    expect(await verify({ chains: [0] })).toMatchObject({ agrees: false, differences: [{ line }] });
  }
});

test("a user's function is known without its path, and must be passed again", async () => {
  const output = await run({ scores: { largest } });
  expect(readManifest(output).settings.scores.largest).toMatchObject({
    kind: 'function',
    name: 'largestPart',
  });
  expect(JSON.stringify(readManifest(output))).not.toContain('/');
  await expect(verifyEnsemble(output, { initial })).rejects.toThrow(/Pass scores/);
  const other = graph.copy();
  other.setNodeAttribute('0', 'unused', 1);
  expect(
    await verifyEnsemble(output, { initial: stripes(other, 3), scores: { largest }, workers: 1 }),
  ).toMatchObject({
    agrees: true,
    differingSettings: ['graph'],
  });
});

test('scoring again takes populations and seats from the manifest, and refuses other nodes', async () => {
  const seated = Partition.from(graph, (_, { y }) => (y < 2 ? 'a' : 'b'), {
    population: 'x',
    seats: { a: 1, b: 2 },
  });
  const module = scratch()('share.mjs');
  writeFileSync(module, "export default (plan) => plan.populationOf('b') / plan.seatsOf('b');");
  const output = await run({ initial: seated, steps: 0, every: undefined, chains: 1, plans: true });
  const options = { scores: { share: { module } }, workers: 1 };
  expect((await rescoreEnsemble(output, { ...options, graph })).records[0].scores).toEqual({ share: 30 });
  const reversed = new Graph().import({ ...graph.export(), nodes: graph.export().nodes.reverse() });
  await expect(rescoreEnsemble(output, { ...options, graph: reversed })).rejects.toThrow(/another order/);
});

test('a grown run with its plans in BEN is verified and scored again', async () => {
  const output = await run({ plans: 'ben', steps: 10, chains: 2 });
  await run({ plans: 'ben', output, resume: true });
  const verify = () => verifyEnsemble(output, { initial, plans: 'ben', workers: 1 });
  expect(await verify()).toMatchObject({ agrees: true, records: 12, differingSettings: [] });
  const text = readFileSync(output, 'utf8');
  const { records } = await rescoreEnsemble(output, {
    graph,
    scores: { cutEdgeCount, x: bindScore(tally, 'x') },
    workers: 1,
  });
  expect(records).toEqual(
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );

  writeFileSync(output, text + text.match(/.*\n$/)[0]);
  expect(await verify()).toMatchObject({ agrees: false, differences: [{ line: 13 }] });
  writeFileSync(output, text);
  const ben = readFileSync(`${output}.ben`);
  const banner = 'STANDARD BEN FILE'.length;
  writeFileSync(`${output}.ben`, Buffer.concat([ben, ben.subarray(banner)]));
  expect((await verify()).differences[0].message).toMatch(/24 plans for 12 records/);
  ben[banner + 6] ^= 0x80;
  writeFileSync(`${output}.ben`, ben);
  expect(await verify()).toMatchObject({ agrees: false, differences: [{ line: 1 }] });
});
