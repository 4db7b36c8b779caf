import { createRng } from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { readTopology } from '../../src/graph/topology.js';
import { Layers } from '../../src/trees/layers.js';
import { TreeCutter } from '../../src/trees/tree-cutter.js';
import { totalVariation } from '../support/enumeration.js';
import { graphOf, isConnected, randomGraph, range, sum } from '../support/graphs.js';

const compactOf = (graph) => readTopology('test', graph).compact;
const increment = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);

/** With no pieces, each node is its own rank. The lists have room for a group and its two sides. */
const cutterOf = (graph, populations, rows) =>
  new TreeCutter(new Layers(compactOf(graph), {}), populations, 3 * graph.order + 3, rows);

function load(cutter, group) {
  cutter.lists.set(group);
  cutter.load({ start: 0, end: group.length });
}

function sidesOf(cutter, count) {
  const sides = [1, 2].map((list) => ({ start: list * (cutter.layers.size + 1), end: 0 }));
  return range(count).map((cut) => {
    cutter.take(cut, ...sides);
    return sides.map(({ start, end }) => [...cutter.lists.subarray(start, end)]);
  });
}

/** For each list of the sides that fit, how many of the group's trees have just those. */
function enumerateCuts(edges, group, fits) {
  const inside = edges.filter((edge) => edge.every((node) => group.includes(node)));
  const reach = (tree, start) => {
    const side = new Set([start]);
    for (const node of side) for (const edge of tree) if (edge.includes(node)) side.add(edge[0]).add(edge[1]);
    return group.filter((node) => side.has(node));
  };
  const counts = new Map();
  for (const bits of range(1 << inside.length)) {
    const tree = inside.filter((_, edge) => bits & (1 << edge));
    if (tree.length !== group.length - 1 || reach(tree, group[0]).length < group.length) continue;
    const without = (edge) => tree.filter((other) => other !== edge);
    const sides = tree.flatMap((edge) => edge.map((end) => reach(without(edge), end)));
    increment(counts, sides.filter(fits).sort().join(' '));
  }
  return counts;
}

describe.each([
  ["the graph's rows", [10_000, 10_000]],
  ["a group's own rows", [0, 10_000]],
  ['the arcs', [0, 0]],
])('walking on %s', (_, rows) => {
  test('the cuts of one group after another are those of uniform trees, against enumeration', () => {
    // Node 0 has more arcs than a row or a mask holds, and the groups differ only in its last ones.
    const rim = '01 12 23 34 45 13 25'.split(' ').map((pair) => [...pair].map((node) => 40 + Number(node)));
    const edges = [...range(45).map((node) => [0, node + 1]), ...rim];
    const populations = Float64Array.from(range(46), (node) => node % 4);
    const cutter = cutterOf(graphOf(46, edges), populations, rows);
    cutter.seed(createRng(1));
    const fits = (side) => [3, 4].includes(sum(side.map((node) => populations[node])));
    for (const group of [
      [0, 40, 41, 42, 43],
      [0, 41, 42, 43, 44, 45],
      [40, 41, 42, 43, 44, 45],
    ]) {
      load(cutter, group);
      const seen = new Map();
      for (let tree = 0; tree < 12_000; tree++) {
        const sides = sidesOf(cutter, cutter.draw(3, 4)).map(([side]) => side.join());
        increment(seen, sides.sort().join(' '));
      }
      expect(totalVariation(seen, enumerateCuts(edges, group, fits))).toBeLessThan(0.035);
    }
  });

  test('the cuts of a large group leave two connected sides, of which the first fits', () => {
    const graph = randomGraph(2500, 2000, 1);
    const populations = Float64Array.from(graph.mapNodes((_, { pop }) => pop));
    // Each node is joined to a lower one, so the first nodes are connected.
    const cutter = cutterOf(graph, populations, rows);
    load(cutter, range(2100));
    cutter.seed(createRng(1));
    const cuts = sidesOf(cutter, cutter.draw(2000, 7000));
    expect(cuts.length).toBeGreaterThan(0);
    for (const halves of cuts.slice(0, 10)) {
      expect(halves.map((half) => isConnected(graph, half))).toEqual([true, true]);
      expect(halves.flat().sort((one, other) => one - other)).toEqual(range(2100));
      expect(Math.abs(sum(halves[0].map((node) => populations[node])) - 4500)).toBeLessThanOrEqual(2500);
    }
  });
});
