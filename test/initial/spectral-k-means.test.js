import fc from 'fast-check';
import { createRng, gridGraph, InputError, spectralKMeans } from 'spectral-recom';
import { expect, test } from 'vitest';
import { readTopology } from '../../src/graph/topology.js';
import { spectralEmbedding } from '../../src/initial/embedding.js';
import { cliqueEdges, cycle, graphOf, path, pathEdges, range } from '../support/graphs.js';

const labelsOf = (partition) => partition.graph.mapNodes((node) => partition.partOf(node));
const sizesOf = (partition) => partition.labels.map((label) => partition.nodesOf(label).length);
const blocks = (...sizes) => sizes.flatMap((size, block) => range(size).fill(block));

function planted(truth) {
  const rng = createRng(1);
  const isKept = ([one, other]) => rng.float() < (truth[one] === truth[other] ? 0.6 : 0.01);
  return graphOf(truth.length, cliqueEdges(truth.length).filter(isKept));
}

test('planted clusters of unequal sizes are found, whatever the seed', () => {
  const truth = blocks(20, 45, 30, 26);
  for (const seed of range(5)) expect(labelsOf(spectralKMeans(planted(truth), 4, { seed }))).toEqual(truth);
});

test('equalSize evens out the sizes, and moves no more nodes than that takes', () => {
  const truth = blocks(20, 41);
  const labels = labelsOf(spectralKMeans(planted(truth), 2, { equalSize: true }));
  expect(labels.slice(0, 20)).toEqual(blocks(20));
  expect(labels.filter((label) => label === 0).length).toBeOneOf([30, 31]);
});

test('a square grid falls into its quarters', () => {
  expect(spectralKMeans(gridGraph(12, 12), 4)).toMatchObject({ cutEdgeCount: 24, populationDeviation: 0 });
});

test('the embedding of a path is its known cosines, on the sphere', () => {
  const { coordinates } = spectralEmbedding(readTopology('test', path(9)).compact, 3);
  const expected = range(9).flatMap((node) => {
    const row = [Math.SQRT1_2, Math.cos((Math.PI * node) / 8), Math.cos((Math.PI * node) / 4)];
    return row.map((entry) => expect.closeTo(entry / Math.hypot(...row), 6));
  });
  expect([...coordinates]).toEqual(expected);
});

test('the seed decides among equally good plans, and defaults to 0', () => {
  const labels = (options) => labelsOf(spectralKMeans(cycle(30), 3, options)).join('');
  expect(labels()).toBe(labels({ seed: 0 }));
  expect(new Set(range(6).map((seed) => labels({ seed }))).size).toBeGreaterThan(1);
});

test('population is measured but moves no node', () => {
  const partition = spectralKMeans(path(6), 2, { population: (node) => Number(node), equalSize: true });
  expect(labelsOf(partition)).toEqual(blocks(3, 3));
  expect(partition.labels.map((label) => partition.populationOf(label))).toEqual([3, 12]);
});

test('islands become parts, and a spare part goes to the component that is easiest to cut', () => {
  const graph = graphOf(19, [...pathEdges(8), ...cliqueEdges(10, 8)]);
  expect(labelsOf(spectralKMeans(graph, 3))).toEqual(blocks(8, 10, 1));
  expect(labelsOf(spectralKMeans(graph, 4))).toEqual(blocks(4, 4, 10, 1));
  expect(spectralKMeans(graph, 2).cutEdgeCount).toBe(0);
});

test('any graph and any k give the labels 0 to k - 1, with no part empty', () => {
  const pairs = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 14 }), pairs, fc.boolean(), (size, ends, equalSize) => {
      const graph = graphOf(
        size,
        ends.map((pair) => pair.map((end) => end % size)),
      );
      for (let k = 1; k <= size; k++) {
        const partition = spectralKMeans(graph, k, { equalSize });
        expect([...new Set(labelsOf(partition))]).toEqual(range(k));
        const sizes = sizesOf(partition);
        if (equalSize) expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      }
    }),
  );
});

test.each([
  [0, {}, /k must be a whole number/],
  [5, {}, /k is 5, but the graph has only 4 nodes/],
  [2, { equalSize: 'yes' }, /equalSize must be/],
  [2, { seed: 0.5 }, /seed must be/],
  [2, { epsilon: 0.1 }, /cannot meet the rule epsilon/],
])('k = %i with %j is refused', (k, options, message) => {
  expect(() => spectralKMeans(path(4), k, options)).toThrow(InputError);
  expect(() => spectralKMeans(path(4), k, options)).toThrow(message);
});

test('a problem too large for memory is refused at once', () => {
  expect(() => spectralKMeans(path(8000), 7000)).toThrow(/too much memory/);
});

test('light edges are cut first, at any scale, and those of weight 0 are absent', () => {
  const weighted = (light, heavy) =>
    graphOf(
      12,
      pathEdges(12).map(([source, target]) => [source, target, source === 2 ? light : heavy]),
    );
  for (const graph of [weighted(0.001, 1), weighted(1e297, 1e300), weighted(0, 1)]) {
    expect(labelsOf(spectralKMeans(graph, 2, { getEdgeWeight: 'weight' }))).toEqual(blocks(3, 9));
    expect(labelsOf(spectralKMeans(graph, 2))).toEqual(blocks(6, 6));
  }
  expect(() => spectralKMeans(weighted(-1, 1), 2, { getEdgeWeight: 'weight' })).toThrow(InputError);
});
