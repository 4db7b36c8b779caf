import fc from 'fast-check';
import { MultiGraph } from 'graphology';
import { gridGraph, InputError, Partition, polsbyPopper, tally } from 'spectral-recom';
import { dualGraph, mergeNodes, planCarrier, reock } from 'spectral-recom/geo';
import { readAssignment, readGraph, writeGraph } from 'spectral-recom/io';
import { plotPartition } from 'spectral-recom/plot';
import { describe, expect, test } from 'vitest';
import { packOptions } from '../../src/node/workers/packing.js';
import { unpack } from '../../src/node/workers/unpacking.js';
import { column, expectMeasuresOfShapes, expectSameScores } from './merged.js';
import { rectangle } from './shapes.js';

/** A path whose nodes have the values in the given columns. */
function path(columns) {
  const entries = Object.entries(columns);
  const graph = gridGraph(entries[0][1].length, 1);
  graph.updateEachNodeAttributes((node) =>
    Object.fromEntries(entries.map(([name, values]) => [name, values[node]])),
  );
  return graph;
}

/** Unit squares, 6 by 4, in precincts of 3 by 2. */
function squares() {
  const features = gridGraph(6, 4).mapNodes((_, { x, y }) => ({
    ...rectangle(x, y, x + 1, y + 1),
    properties: { county: x < 3 ? 'W' : 'E', code: y >> 1, people: x + 6 * y, tract: x },
  }));
  return dualGraph(features, { degrees: false });
}

const none = { sum: [] };

describe('attributes', () => {
  test('counts and measures add up, what is common stays, and the rest goes', () => {
    const blocks = squares();
    const before = JSON.stringify(blocks);
    const precincts = mergeNodes(blocks, ['county', 'code'], { sum: ['people'], geometry: false });
    expect(precincts.nodes()).toEqual(['W-0', 'E-0', 'W-1', 'E-1']);
    expect(precincts.getNodeAttributes('E-1')).toEqual({
      ...{ county: 'E', code: 1, people: 114, merged_nodes: ['15', '16', '17', '21', '22', '23'] },
      ...{ area: 6, boundary_perim: 5, boundary_node: true, C_X: 4.5, C_Y: 3 },
    });
    expect(precincts.size).toBe(4);
    expect(precincts.getEdgeAttributes('W-0', 'E-0')).toEqual({ merged_edges: 2, shared_perim: 2 });
    expect(precincts.getEdgeAttributes('W-0', 'W-1')).toEqual({ merged_edges: 3, shared_perim: 3 });
    expect(JSON.stringify(blocks)).toBe(before);
  });

  test('an attribute that varies in one region is kept in none, and blanks and tuples are equal', () => {
    const graph = path({
      by: 'aabb',
      town: 'xxyz',
      note: [null, NaN, 'n', 'n'],
      pair: [[1], [1], [2], [2]],
      area: 'nnss',
    });
    expect(mergeNodes(graph, 'by', none).getNodeAttributes('a')).toEqual({
      by: 'a',
      note: null,
      pair: [1],
      area: 'n',
      merged_nodes: ['0', '1'],
    });
  });

  test('numbers may be text or negative, and inland nodes need no outer border', () => {
    const graph = path({ by: 'aab', n: ['1,200.5', '-3', 7], boundary_perim: [2, undefined, undefined] });
    const merged = mergeNodes(graph, 'by', { sum: ['n'] });
    expect([column(merged, 'n'), column(merged, 'boundary_perim')]).toEqual([
      [1197.5, 7],
      [2, 0],
    ]);
    graph.setNodeAttribute(1, 'boundary_node', true);
    expect(() => mergeNodes(graph, 'by', none)).toThrow(/"boundary_perim" of node "1" is missing/);
  });

  test('edges add up as in a partition: parallels add, and one stored in each direction counts once', () => {
    const graph = new MultiGraph();
    for (const node of 'abc') graph.addNode(node);
    for (const [from, to, length] of ['ab9', 'ac2', 'ca2', 'cc5'])
      graph.addDirectedEdge(from, to, { length });
    for (const length of [10, 20]) graph.addUndirectedEdge('b', 'c', { length, road: 1 });
    const merged = mergeNodes(graph, { a: 'x', b: 'x', c: 'y' }, { sum: ['length'] });
    expect(merged.mapEdges((_, row) => row)).toEqual([{ merged_edges: 2, length: 32 }]);
  });

  test('positions are means by area, and longitudes go the short way round', () => {
    const graph = path({
      by: 'aabb',
      area: [1, 3, 0, 0],
      x: [0, 400, 1, 2],
      INTPTLON20: ['+179', '-177', '-010', '-020'],
    });
    const merged = mergeNodes(graph, 'by', none);
    expect([column(merged, 'x'), column(merged, 'INTPTLON20')]).toEqual([
      [300, 1.5],
      [-178, -15],
    ]);
    const pacific = path({ by: 'aa', C_X: [179, 185] });
    pacific.setAttribute('degrees', true);
    expect(column(mergeNodes(pacific, 'by', none), 'C_X')).toEqual([182]);
    pacific.setNodeAttribute(1, 'C_X', -175);
    expect(column(mergeNodes(pacific, 'by', none), 'C_X')).toEqual([-178]);
  });

  test('the lists of islands and overlaps name the new nodes', () => {
    const blocks = dualGraph(
      [0, 1, 2, 9].map((x) => rectangle(x, 0, x + 1.5, 1)),
      { degrees: false },
    );
    const merged = mergeNodes(blocks, (node) => 'aabc'[node], none);
    expect(merged.getAttributes()).toEqual({
      ...blocks.getAttributes(),
      islands: ['c'],
      overlaps: [['a', 'b']],
    });
  });
});

describe('regions', () => {
  test('attributes, a function and an equivalency file give the same graph', () => {
    const blocks = squares();
    const rows = blocks.mapNodes((node, { county, code }) => `${node},${county}-${code}`).reverse();
    const file = readAssignment(['BLOCK,PRECINCT', ...rows].join('\n'), { graph: blocks });
    const [first, ...others] = [
      ['county', 'code'],
      (_, row) => [row.county, row.code],
      file,
      Object.fromEntries(file),
    ].map((by) => writeGraph(mergeNodes(blocks, by, none)));
    expect(others).toEqual([first, first, first]);
  });

  test('a region in pieces is refused, separated or kept together', () => {
    const graph = path({ by: 'abaa', n: [1, 2, 3, 4] });
    expect(() => mergeNodes(graph, 'by', none)).toThrow(/several pieces.*: "a"\. In the first, "0" stray/);
    const [apart, whole] = ['separate', 'together'].map((pieces) =>
      mergeNodes(graph, 'by', { sum: ['n'], pieces }),
    );
    expect(apart.mapNodes((node, { by, n }) => [node, by, n])).toEqual([
      ['a#2', 'a', 1],
      ['b', 'b', 2],
      ['a#1', 'a', 7],
    ]);
    expect(column(whole, 'n')).toEqual([8, 2]);
  });

  test.each([
    [{ by: ['a', null, ' '] }, 'by', none, /in no region: "1", "2"/],
    [{ by: 'aa', code: [1, undefined] }, ['by', 'code'], none, /in no region: "1"/],
    [{ by: 'aa' }, new Map([[0, 'a']]), none, /in no region: "1"/],
    [{ by: 'aa' }, { '00': 'a' }, none, /no node "00". It has "0"/],
    [{ by: 'aa' }, 'BY', none, /"by" differs only in case/],
    [{ by: 'aa' }, [], none, /by must be/],
    [{ by: ['1', '01'] }, 'by', none, /"1" and "01" differ only/],
    [{ by: ['1', 1] }, 'by', none, /\("1"\) and \(1\) would both/],
    [{ a: ['x-y', 'x'], b: ['z', 'y-z'] }, ['a', 'b'], none, /both get the key "x-y-z"/],
    [{ by: [2 ** 60] }, 'by', none, /region of node "0" must be/],
    [{ by: [{}] }, 'by', none, /region of node "0" must be/],
    [{ by: ['constructor'] }, 'by', none, /cannot use the key/],
    [{ by: ['a', 'a#1', 'a'] }, 'by', { sum: [], pieces: 'separate' }, /"a#1" names both/],
    [{ by: 'aa', n: [1, 2] }, 'by', undefined, /name the counts.*are: "n"\./],
    [{ by: 'aa', n: [1, 2] }, 'by', { sum: 'n' }, /sum must be a list/],
    [{ by: 'aa', n: [1, 2] }, 'by', { sum: ['m'] }, /no node has the attribute "m"/],
    [{ by: 'aa', n: [1, null] }, 'by', { sum: ['n'] }, /"n" of node "1" is null/],
    [{ by: 'aa', geometry: [rectangle(0, 0, 1, 1).geometry, null] }, 'by', none, /node "1" has no geometry/],
    [{ by: 'aa' }, 'by', { sum: [], pieces: 'split' }, /pieces must be/],
  ])('refuses %j by %j with %j', (columns, by, options, message) => {
    const merge = () => mergeNodes(path(columns), by, options);
    expect(merge).toThrow(InputError);
    expect(merge).toThrow(message);
  });
});

test('any plan of any regions has the same people, shapes, borders and connections on both graphs', () => {
  const blocks = squares();
  const draws = fc.array(fc.nat(2), { minLength: 24, maxLength: 24 });
  const property = fc.property(
    draws,
    draws,
    fc.constantFrom('separate', 'together'),
    (regions, parts, pieces) => {
      const merged = mergeNodes(blocks, (node) => regions[node], { sum: ['people'], pieces });
      expectMeasuresOfShapes(merged);
      const plan = Partition.from(merged, parts.slice(0, merged.order), { population: 'people' });
      const { down, up } = planCarrier(blocks, merged, { population: 'people' });
      const fine = down(plan);
      expect(tally(fine, 'people')).toEqual(tally(plan, 'people'));
      for (const score of [polsbyPopper, reock]) expectSameScores(score(fine), score(plan));
      const weights = plan.cutEdges().map((ends) => merged.getEdgeAttribute(...ends, 'merged_edges'));
      expect(fine.cutEdgeCount).toBe(weights.reduce((sum, weight) => sum + weight, 0));
      if (pieces === 'separate') expect(fine.isContiguous()).toBe(plan.isContiguous());
      expect(up(fine).toJSON()).toEqual(plan.toJSON());
    },
  );
  fc.assert(property, { seed: 3, numRuns: 15 });
});

test('the merged graph can be drawn, stored, sent to a worker and merged again', async () => {
  const blocks = squares();
  const precincts = mergeNodes(blocks, ['county', 'code'], { sum: ['people'] });
  const initial = Partition.from(precincts, 'county');
  expect(String(plotPartition(initial))).toContain('<path');
  const sent = await unpack('test', structuredClone(await packOptions('test', { initial })));
  for (const copy of [readGraph(writeGraph(precincts)), sent.initial.graph]) {
    expect(writeGraph(copy)).toBe(writeGraph(precincts));
    expect(planCarrier(blocks, copy).down(initial).toMapping()).toEqual(
      Partition.from(blocks, 'county').toMapping(),
    );
  }
  const counties = mergeNodes(precincts, 'county', { sum: ['people'] });
  expect(counties.getNodeAttributes('W')).toMatchObject({
    people: 120,
    area: 12,
    merged_nodes: ['W-0', 'W-1'],
  });
});
