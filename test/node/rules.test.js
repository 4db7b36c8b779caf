import { readFileSync, statSync, truncateSync } from 'node:fs';
import * as lib from 'spectral-recom';
import { readScores } from 'spectral-recom/io';
import * as node from 'spectral-recom/node';
import { ensembleReport } from 'spectral-recom/report';
import { describe, expect, test } from 'vitest';
import { planBy, ruleMap, sixths } from '../support/rule-map.js';
import { scratch } from '../support/scratch.js';
import { isWestOf, largestPart } from './mine.js';

const { atMost, cutEdgeCount, InputError, sampleEnsemble, weightedSum } = lib;
const { readManifest, rescoreEnsemble, sampleEnsembleParallel, verifyEnsemble } = node;
const graph = ruleMap();
const initial = sixths(graph);
const scores = { cutEdgeCount };
const plain = { bounds: [100, Infinity], within: 'side', frozen: ['f'] };

const module = new URL('mine.js', import.meta.url);
const largest = { module, export: 'largestPart' };
const local = { ...plain, energy: largestPart, constraints: [isWestOf(3), atMost(largestPart, 14)] };
const named = {
  ...plain,
  energy: largest,
  constraints: [{ module, export: 'isWestOf', args: [3] }, atMost(largest, 14)],
};
const assignmentsOf = (plans) => plans.map((plan) => plan.toJSON().assignment);

describe('with functions that are named by module, workers give the result of one thread', () => {
  test('for sampleEnsembleParallel, from a list of starts', async () => {
    const starts = [initial, lib.randomPartition(graph, 6, { ...local, initial })];
    const job = { starts, steps: 40, every: 10, plans: true };
    const { records, stats, target } = await sampleEnsembleParallel({ ...job, rules: named, workers: 2 });
    const serial = sampleEnsemble({ ...job, rules: local });
    expect([records, stats.moves, target.zones]).toEqual([
      serial.records,
      serial.stats.moves,
      serial.target.zones,
    ]);
    expect(sampleEnsemble({ ...job, rules: plain }).records).not.toEqual(records);
  });

  test('for sampleSequentialParallel', async () => {
    const job = { initial, count: 20, keepWhole: 'county' };
    const { plans, weights } = await node.sampleSequentialParallel(graph, 6, {
      ...job,
      ...named,
      workers: 2,
    });
    const serial = lib.sampleSequential(graph, 6, { ...job, ...local });
    expect([assignmentsOf(plans), weights]).toEqual([assignmentsOf(serial.plans), serial.weights]);
  });

  test('for compactPartitionParallel, which takes closures beside them', async () => {
    const job = { initial, moveCost: 0, effort: 0.03 };
    const isMoved = (plan) => plan.partOf(3) !== plan.partOf(5);
    const [given, loaded] = [
      [named, largest],
      [local, largestPart],
    ].map(([rules, score]) => ({
      ...job,
      ...rules,
      constraints: [...rules.constraints, isMoved],
      penalty: weightedSum([[0.5, score]]),
    }));
    const plan = await node.compactPartitionParallel(graph, 6, { ...given, workers: 2 });
    expect(plan.toJSON()).toEqual(lib.compactPartition(graph, 6, loaded).toJSON());
    expect(isMoved(plan)).toBe(true);
    await expect(
      node.compactPartitionParallel(graph, 6, { energy: { module, export: 'x' } }),
    ).rejects.toThrow(/exports no function "x"/);
  });
});

describe('a stored run', () => {
  const rules = {
    ...plain,
    energy: weightedSum([[0.1, cutEdgeCount]]),
    constraints: [atMost(cutEdgeCount, 40)],
  };
  const job = { initial, rules, steps: 20, every: 5, chains: 2, scores, plans: true };
  const store = (output, changes) => sampleEnsembleParallel({ ...job, output, workers: 1, ...changes });
  const otherFrozen = planBy(graph, ({ x, y }) => (x === 6 && y === 4 ? 'c' : initial.partOf(9 * y + x)));

  test('holds its target, resumes only under that, and verifies from its manifest', async () => {
    const output = scratch()('run.jsonl');
    const { target } = await store(output);
    expect(readManifest(output).target).toEqual(target);
    expect(target).toMatchObject({
      ...{ distribution: 'spanning-tree', k: 6, bounds: [100, null], within: 'side', frozen: ['f'] },
      zones: [
        { region: 'west', seats: [1, 1] },
        { region: 'east', seats: [1, 1, 1] },
      ],
    });
    const whole = readFileSync(output, 'utf8');
    truncateSync(output, statSync(output).size - 30);
    await expect(store(output, { resume: true, rules: { ...rules, within: undefined } })).rejects.toThrow(
      /targets differ in within \("side" against none\)/,
    );
    await expect(store(output, { resume: true, initial: otherFrozen })).rejects.toThrow(
      /the nodes of the frozen parts "f"/,
    );
    await store(output, { resume: true, rules: Object.fromEntries(Object.entries(rules).reverse()) });
    expect(readFileSync(output, 'utf8')).toBe(whole);

    expect(await verifyEnsemble(output, { initial, workers: 1 })).toMatchObject({
      agrees: true,
      differingSettings: [],
    });
    const other = await verifyEnsemble(output, { initial, rules: { ...rules, frozen: ['b'] }, workers: 1 });
    expect(other).toMatchObject({ agrees: false, differingSettings: ['proposal'] });

    const records = [...readScores(whole)];
    const review = (plans) =>
      ensembleReport({ plans, ensemble: { records, target: readManifest(output).target } });
    expect(review(initial).html).not.toContain('on trust');
    expect(() =>
      review(planBy(graph, ({ x, y }) => initial.partOf(9 * y + x), { population: 'group' })),
    ).toThrow(/populations/);
  });

  test('is rescored only on the map that it was made on', async () => {
    const output = scratch()('run.jsonl');
    const { target } = await store(output);
    const rescore = (options) => rescoreEnsemble(output, { scores, workers: 1, ...options });
    expect((await rescore({ graph })).target).toEqual(target);
    const cut = graph.copy();
    cut.dropEdge(0, 1);
    await expect(rescore({ graph: cut })).rejects.toThrow(/differ in the edges/);
    const seated = planBy(graph, ({ x, y }) => initial.partOf(9 * y + x), { seats: [2, 1, 1, 1, 1, 1] });
    await expect(rescore({ like: seated })).rejects.toThrow(/their seats/);
    await expect(rescore({ like: planBy(graph, ({ x }) => x % 3) })).rejects.toThrow(
      /number of parts \(6 against 3\)/,
    );
  });

  test('merges only with shards of its target, and says what differs', async () => {
    const at = scratch();
    const shard = (index, bounds) => ({ shard: { index, count: 2 }, rules: { ...rules, bounds } });
    await store(at('0'), shard(0, [100, 150]));
    await store(at('1'), shard(1, [100, 160]));
    const message = /targets differ in bounds \(\[100, 160\] against \[100, 150\]\)/;
    expect(() => node.mergeShardFiles([at('0'), at('1')], at('all'))).toThrow(message);
    const [first, second, other] = [shard(0, [100, 150]), shard(1, [100, 150]), shard(1, [100, 160])].map(
      (each) => sampleEnsemble({ ...job, ...each }),
    );
    expect(() => lib.mergeShards([first, other])).toThrow(message);
    expect(lib.mergeShards([first, second]).target).toEqual(readManifest(at('0')).target);
  });

  test('from several starts that are no partitions is verified from its manifest', async () => {
    const output = scratch()('run');
    const own = {
      proposal: { module, export: 'stride', args: [5] },
      scores: { state: { module } },
      workers: 1,
    };
    await sampleEnsembleParallel({ ...own, starts: [0, 50, 0], steps: 5, output });
    expect(await verifyEnsemble(output, own)).toMatchObject({ agrees: true, differingSettings: [] });
  });

  test('of one chain resumes only under its target', async () => {
    const chain = { initial, steps: 10, checkpoint: scratch()('chain'), resume: true };
    await node.runChainResumable({ ...chain, proposal: lib.boundaryFlip(plain) });
    const resumed = node.runChainResumable({
      ...chain,
      proposal: lib.boundaryFlip({ ...plain, frozen: [] }),
    });
    await expect(resumed).rejects.toThrow(/targets differ in frozen \(\["f"\] against none\)/);
    await expect(resumed).rejects.toThrow(InputError);
  });
});
