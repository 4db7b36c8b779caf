import {
  balancedSpectralRecom,
  compactPartition,
  exactRecom,
  fiedler,
  randomPartition,
  runChain,
  spectralRecom,
  stripes,
  treeRecom,
  triangularGraph,
} from 'spectral-recom';
import { afterEach, expect, test, vi } from 'vitest';
import { randomGraph } from '../support/graphs.js';

afterEach(() => vi.restoreAllMocks());

function chain(
  proposal,
  initial = stripes(triangularGraph(30, 30), 3, { population: (node) => 1 + (node % 3) / 7 }),
) {
  const { state, stats } = runChain({ initial, proposal, steps: 40 });
  expect(stats.moves).toBeGreaterThan(0);
  return [state.toJSON(), stats];
}

function exactChain(rules) {
  const graph = triangularGraph(30, 30);
  graph.updateEachNodeAttributes((node) => {
    const [row, column] = [Math.floor(node / 30), node % 30];
    return {
      county: `${row >> 2} ${column >> 2}`,
      town: `${row >> 1} ${column >> 1}`,
      people: 1 + (node % 3) / 7,
    };
  });
  const epsilon = 0.05;
  const initial = randomPartition(graph, 3, { population: 'people', epsilon, keepWhole: rules.keepWhole });
  return chain(exactRecom({ epsilon, ...rules }), initial);
}

test.each([
  ['an exact factor', () => fiedler(randomGraph(700, 300, 1), { getEdgeWeight: 'weight' })],
  [
    'weights over twelve orders of magnitude',
    () => fiedler(randomGraph(701, 900, 2), { getEdgeWeight: (_, { weight }) => 10 ** (12 * weight) }),
  ],
  ['an approximate factor', () => fiedler(randomGraph(5000, 15_000, 1))],
  ['minimum trees', () => chain(treeRecom({ epsilon: 0.05 }))],
  ['surcharged trees', () => chain(treeRecom({ epsilon: 0.05, regionSurcharge: { x: 0.2 } }))],
  ['uniform trees', () => chain(treeRecom({ epsilon: 0.05, tree: 'uniform' }))],
  ['exactRecom', () => exactChain({})],
  ['exactRecom with weights', () => exactChain({ regionWeight: { town: 2.5 } })],
  ['exactRecom with whole counties', () => exactChain({ keepWhole: 'county' })],
  ['exactRecom with both', () => exactChain({ keepWhole: 'county', regionWeight: { town: 2.5 } })],
  [
    'annealing',
    () =>
      compactPartition(triangularGraph(20, 20), 5, {
        effort: 0.02,
        getEdgeWeight: (edge) => 1 + (edge % 7) / 3,
      }).toJSON(),
  ],
  ['spectralRecom', () => chain(spectralRecom())],
  ['balancedSpectralRecom', () => chain(balancedSpectralRecom())],
])('WebAssembly and its fallback give the same bits for %s', (_, run) => {
  const { Instance } = WebAssembly;
  const instances = vi.spyOn(WebAssembly, 'Instance').mockImplementation(function (...parts) {
    return new Instance(...parts);
  });
  const expected = run();
  expect(instances).toHaveReturned();
  instances.mockImplementation(function () {
    throw new RangeError('out of memory');
  });
  expect(run()).toEqual(expected);
});
