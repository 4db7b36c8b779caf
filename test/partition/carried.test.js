import {
  createRng,
  cutEdgeCount,
  FormatError,
  gridGraph,
  InputError,
  Partition,
  sampleEnsemble,
  stripes,
} from 'spectral-recom';
import { runChainResumable, sampleEnsembleParallel } from 'spectral-recom/node';
import { checkProposal } from 'spectral-recom/testing';
import { expect, test } from 'vitest';
import { flipsWithMemory, flipsSoFar } from '../node/mine.js';
import { scratch } from '../support/scratch.js';

const graph = gridGraph(6, 6);
const plan = stripes(graph, 3);
const other = plan.flip({ [plan.cutEdges()[0][0]]: plan.partOf(plan.cutEdges()[0][1]) });
const reopened = (partition, on = graph) => Partition.fromJSON(on, JSON.parse(JSON.stringify(partition)));

test('a partition that carries data is the same plan, and what follows from it carries nothing', () => {
  const state = plan.carrying({ step: 1 });
  expect([state.carried, plan.carried]).toEqual([{ step: 1 }, undefined]);
  expect([state.toMapping(), cutEdgeCount(state)]).toEqual([plan.toMapping(), 12]);
  expect(state.flip(other.toMapping()).carried).toBeUndefined();
});

test('JSON gives back all that may be carried, and a plain plan keeps its version', () => {
  const data = {
    kind: 'partition',
    numbers: [NaN, -0, -Infinity, 0.1],
    forest: Int32Array.of(3, -1),
    weights: Float64Array.of(Infinity, 0.5),
    missing: undefined,
    nested: [null, 'text', { flag: true }],
  };
  const { carried } = reopened(plan.carrying({ data, plans: [plan, other.carrying(7)] }));
  expect(carried.data).toStrictEqual(data);
  expect(carried.plans.map((each) => [each.toMapping(), each.carried])).toEqual([
    [plan.toMapping(), undefined],
    [other.toMapping(), 7],
  ]);
  expect([plan.toJSON().version, plan.carrying(0).toJSON().version]).toEqual([1, 3]);
});

test.each([
  [{ seen: new Map() }, /carried\.seen is a Map/],
  [[() => 1], /carried\[0\] is a Function/],
  [{ best: stripes(graph, 2) }, /carried\.best is a plan that does not follow from the same start/],
  [((loop) => (loop.push(loop), loop))([]), /holds itself/],
])('what cannot be stored is refused by its place: %#', (data, message) => {
  expect(() => plan.carrying(data).toJSON()).toThrow(InputError);
  expect(() => plan.carrying(data).toJSON()).toThrow(message);
});

test('damaged data and a graph in another order are refused', () => {
  const stored = plan.carrying([other]).toJSON();
  stored.carried[0].assignment[0] = 9;
  expect(() => Partition.fromJSON(graph, stored)).toThrow(FormatError);
  const reversed = graph.nullCopy().import({ ...graph.export(), nodes: graph.export().nodes.reverse() });
  expect(() => reopened(plan.carrying(1), reversed)).toThrow(/another order/);
});

test('workers, lists of starts, scores and plans take such a state', async () => {
  const module = new URL('../node/mine.js', import.meta.url);
  const starts = [plan.carrying({ flips: Int32Array.of(100), before: other }), other];
  const job = { starts, steps: 60, every: 20, plans: true };
  const serial = sampleEnsemble({ ...job, proposal: flipsWithMemory, scores: { flipsSoFar, cutEdgeCount } });
  expect(serial.records.map(({ scores }) => scores.flipsSoFar)).toEqual([120, 140, 160, 20, 40, 60]);
  const { records } = await sampleEnsembleParallel({
    ...job,
    proposal: { module, export: 'flipsWithMemory' },
    scores: { flipsSoFar: { module, export: 'flipsSoFar' }, cutEdgeCount },
  });
  expect(records).toEqual(serial.records);
});

test('a checkpoint keeps it, and tells starts apart by it', async () => {
  const job = { initial: plan, proposal: flipsWithMemory, checkpoint: scratch()('chain.json'), resume: true };
  await runChainResumable({ ...job, steps: 10 });
  const { state } = await runChainResumable({ ...job, steps: 25 });
  const rng = createRng(0);
  const direct = Array.from({ length: 25 }).reduce((last) => flipsWithMemory(last, rng), plan);
  expect(state.toJSON()).toEqual(direct.toJSON());
  await expect(runChainResumable({ ...job, initial: plan.carrying(1), steps: 30 })).rejects.toThrow(
    /differs in initial/,
  );
  expect(checkProposal({ initial: plan, proposal: flipsWithMemory }).steps).toBe(200);
});
