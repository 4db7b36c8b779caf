import fc from 'fast-check';
import * as lib from 'spectral-recom';
import { bindScore, Partition } from 'spectral-recom';
import { expect, test } from 'vitest';
import { exactSum } from '../../src/scores/exact-sum.js';
import { range } from '../support/graphs.js';

test('exactSum is the sum in whole numbers of any size, rounded once', () => {
  const term = fc
    .tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom(0, 1, 52, 53, 54, 55, 106, 107, 108))
    .map(([digits, shift]) => digits * 2 ** shift);
  fc.assert(
    fc.property(fc.array(term), (terms) => {
      expect(exactSum(terms)).toBe(Number(terms.reduce((total, each) => total + BigInt(each), 0n)));
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect([[1, -Infinity, 2], [Infinity, -Infinity], [-0]].map(exactSum)).toEqual([-Infinity, NaN, 0]);
});

const graph = lib.gridGraph(12, 12);
const rng = lib.createRng(1);
graph.updateEachNodeAttributes((_, { x }) => ({
  D: x * rng.float(),
  R: 5.5 * rng.float(),
  people: 1 + rng.float(),
}));
const options = { population: 'people' };
const plans = range(8).map((seed) => lib.randomPartition(graph, 9, { ...options, epsilon: 0.3, seed }));
const relabelled = (plan, factor) =>
  Partition.from(graph, (node) => (factor * plan.partOf(node) + 1) % 9, options);
const votes = ['D', 'R'];
const shares = bindScore(lib.groupShares, 'D', (_, { D, R }) => D + R);

test.each(
  Object.entries({
    election: (plan) => ({ ...lib.election(plan, votes), shares: undefined }),
    declination: bindScore(lib.declination, votes),
    lopsidedMargins: bindScore(lib.lopsidedMargins, votes),
    meanScore: lib.meanScore(shares),
    hinge: lib.hinge(shares, { below: 0.9 }),
    sumOverParts: lib.sumOverParts(votes, ([first, second]) => first / second),
    overlap: lib.overlap,
    variationOfInformation: lib.variationOfInformation,
  }),
)('%s does not depend on the labels, to the last bit', (_, score) => {
  plans.forEach((plan, place) => {
    const other = plans.at(place - 1);
    for (const factor of [2, 4, 8])
      expect(score(relabelled(plan, factor), relabelled(other, factor))).toEqual(score(plan, other));
  });
});
