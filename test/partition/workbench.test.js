import fc from 'fast-check';
import { createRng } from 'spectral-recom';
import { expect, test } from 'vitest';
import { readWeightedGraph } from '../../src/graph/weighted.js';
import { Workbench } from '../../src/partition/workbench.js';
import { connectedGraphs, randomGraph, range, star } from '../support/graphs.js';

/** Two random sets of nodes, merged. The dense graph and the star have nodes with more than eight arcs. */
const merges = fc
  .tuple(fc.oneof(connectedGraphs(2, 200), fc.constantFrom(randomGraph(60, 900, 1), star(300))), fc.nat())
  .map(([graph, seed]) => {
    const { compact } = readWeightedGraph('test', graph, {});
    const rng = createRng(seed);
    const share = rng.float();
    const chosen = range(compact.size).filter((node) => node === 0 || rng.float() < share);
    const sides = chosen.map(() => rng.int(2));
    const [first, second] = [0, 1].map((side) =>
      Int32Array.from(chosen.filter((_, node) => sides[node] === side)),
    );
    const edges = Array.from(compact.sources, (source, edge) =>
      [source, compact.targets[edge]].map((end) => chosen.indexOf(end)),
    ).filter((ends) => !ends.includes(-1));
    const workbench = new Workbench(compact, new Float64Array(compact.size));
    return { workbench, chosen, sides, edges, rng, merge: () => workbench.merge(first, second) };
  });

const pairsOf = ({ sources, targets }) => Array.from(sources, (source, edge) => [source, targets[edge]]);

test('a subgraph has the same edges and neighbours whichever is asked for first, and whatever was merged since', () => {
  fc.assert(
    fc.property(merges, ({ workbench, chosen, edges, merge }) => {
      for (const names of [
        ['edges', 'compact'],
        ['compact', 'edges'],
      ]) {
        const subgraph = merge();
        for (const name of names) {
          workbench.merge(Int32Array.of(1), Int32Array.of(0));
          expect(pairsOf(subgraph[name])).toEqual(edges);
        }
        const { offsets, neighbors } = subgraph.compact;
        expect(chosen.map((_, node) => [...neighbors.subarray(offsets[node], offsets[node + 1])])).toEqual(
          chosen.map((_, node) =>
            edges.filter((ends) => ends.includes(node)).map(([one, other]) => one + other - node),
          ),
        );
      }
    }),
  );
});

test('a split written over the present sides still tells which nodes moved', () => {
  fc.assert(
    fc.property(merges, fc.boolean(), ({ chosen, sides, rng, merge }, isSwapped) => {
      const subgraph = merge();
      subgraph.sides.set(sides.map(() => rng.int(2)));
      expect([...subgraph.moved(subgraph.sides, isSwapped)]).toEqual(
        chosen.filter((_, node) => (subgraph.sides[node] === sides[node]) === isSwapped),
      );
    }),
  );
});

test('nodes are connected just when the first one reaches them all', () => {
  fc.assert(
    fc.property(merges, ({ workbench, chosen, edges }) => {
      const reached = new Set([0]);
      for (const node of reached)
        for (const ends of edges) if (ends.includes(node)) reached.add(ends[0]).add(ends[1]);
      for (let call = 0; call < 2; call++)
        expect(workbench.isConnected(Int32Array.from(chosen))).toBe(reached.size === chosen.length);
    }),
  );
});
