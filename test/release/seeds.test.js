/** Stability, not correctness: if one of these changes, so do users' results, and the changelog must say so. */
import { createHash } from 'node:crypto';
import {
  balancedSpectralRecom,
  boundaryFlip,
  compactPartition,
  exactRecom,
  markovChain,
  randomPartition,
  repairPartition,
  reversibleRecom,
  sampleSequential,
  spectralKMeans,
  spectralRecom,
  stripes,
  treeRecom,
  triangularGraph,
} from 'spectral-recom';
import { expect, test } from 'vitest';

test('a seed gives the plans that it gave in the last release', async () => {
  const graph = triangularGraph(24, 20);
  graph.forEachNode((node) => graph.setNodeAttribute(node, 'county', Math.floor(node / 40)));
  const options = { population: (node) => 1 + (node % 3), seed: 1 };
  const epsilon = 0.05;
  const initial = stripes(graph, 7, { population: options.population });
  const chain = (proposal, steps = 30, start = initial) =>
    Array.from(
      markovChain({ initial: start, proposal, steps, seed: 1 }),
      ({ state, moved }) => moved && state,
    );
  const plans = {
    randomPartition: randomPartition(graph, 4, options),
    spectralKMeans: spectralKMeans(graph, 4, options),
    compactPartition: compactPartition(graph, 9, { ...options, effort: 0.02 }),
    spectralRecom: chain(spectralRecom()),
    balancedSpectralRecom: chain(balancedSpectralRecom()),
    'balancedSpectralRecom with options': chain(
      balancedSpectralRecom({ epsilon, noise: 1, eigenvectors: 3, refine: true }),
    ),
    'treeRecom, minimum': chain(treeRecom({ epsilon })),
    'treeRecom, uniform': chain(treeRecom({ epsilon, tree: 'uniform' })),
    'reversibleRecom, published': chain(reversibleRecom({ epsilon }), 5000),
    'reversibleRecom, metropolis': chain(reversibleRecom({ epsilon, acceptance: 'metropolis' }), 1000),
    boundaryFlip: chain(boundaryFlip(), 500),
    exactRecom: chain(exactRecom({ epsilon })),
    'exactRecom, regionWeight': chain(exactRecom({ epsilon, regionWeight: { county: 3 } })),
    'exactRecom, keepWhole': chain(
      exactRecom({ epsilon, keepWhole: 'county' }),
      30,
      randomPartition(graph, 7, { ...options, epsilon, keepWhole: 'county' }),
    ),
    sampleSequential: {
      ...sampleSequential(graph, 9, { ...options, epsilon, keepWhole: 'county', count: 5 }),
      target: undefined,
    },
    repairPartition: repairPartition(initial, { epsilon: 0.007, effort: 0.05 }),
  };
  const hash = (plan) => createHash('sha256').update(JSON.stringify(plan)).digest('hex').slice(0, 16);
  const lines = Object.entries(plans).map(([name, plan]) => `${hash(plan)} ${name}\n`);
  await expect(lines.join('')).toMatchFileSnapshot('../fixtures/seeds.txt');
});
