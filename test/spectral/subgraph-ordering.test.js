import { createRng, gridGraph } from 'spectral-recom';
import { expect, test } from 'vitest';
import { readWeightedGraph } from '../../src/graph/weighted.js';
import { affordableOrdering } from '../../src/spectral/eigensolver.js';
import { SubgraphOrdering } from '../../src/spectral/subgraph-ordering.js';
import { range } from '../support/graphs.js';

// The small graph runs as JavaScript, and the large one as WebAssembly.
test.each([8, 40])('one subgraph after another keeps the order and groups of a grid of side %d', (side) => {
  const { compact } = readWeightedGraph('test', gridGraph(side, side), {});
  const whole = affordableOrdering(compact);
  const ordering = new SubgraphOrdering(compact);
  const rng = createRng(side);
  for (const share of [0.5, 1, 0.05, 0.9]) {
    const members = Int32Array.from(range(compact.size).filter(() => rng.float() < share));
    const places = Array.from(members, (member) => whole.positions[member]);
    const sorted = places.slice().sort((one, other) => one - other);
    const { positions, groups } = ordering.of({ members });
    expect([...positions.subarray(0, members.length)]).toEqual(places.map((place) => sorted.indexOf(place)));
    expect([...groups.subarray(0, members.length)]).toEqual(sorted.map((place) => whole.groups[place]));
  }
});
