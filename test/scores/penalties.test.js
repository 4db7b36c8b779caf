import fc from 'fast-check';
import {
  bindScore,
  boundaryFlip,
  competitiveDistricts,
  createRng,
  cutEdgeCount,
  election,
  gridGraph,
  groupShares,
  hinge,
  InputError,
  logSpanningTrees,
  markovChain,
  metropolis,
  overlap,
  Partition,
  polsbyPopper,
  regionPieces,
  regionsSplit,
  reversibleRecom,
  stripes,
  tally,
  treeRecom,
  weightedSum,
} from 'spectral-recom';
import { expect, test } from 'vitest';
import { planOf } from '../../src/partition/partition.js';
import { builtIn } from '../../src/recipe.js';
import { partMemo } from '../../src/scores/by-part.js';
import {
  balancedPlans,
  mappingOf,
  planKey,
  planVisits,
  totalVariation,
  treeWeight,
} from '../support/enumeration.js';
import { path } from '../support/graphs.js';

const row = path(6, (node) => ({ group: [1, 2, 3, 3, 0, 0][node], all: [4, 8, 4, 4, 0, 0][node] }));
const thirds = { 0: 'a', 1: 'a', 2: 'b', 3: 'b', 4: 'c', 5: 'c' };
const plan = Partition.from(row, thirds);
const shares = bindScore(groupShares, 'group', 'all');

function refuses(call, message) {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
}

test('groupShares divides the sums, and gives 0 to a part with no one', () => {
  expect(Object.fromEntries(shares(plan))).toEqual({ a: 0.25, b: 0.75, c: 0 });
  refuses(() => groupShares(plan, 'all', 'group'), /"all" adds up to 20.*Name the group first/);
});

test.each([
  [{ below: 0.5 }, 0.75],
  [{ above: 0.5 }, 0.25],
  [{ below: 0.125, above: 0.25 }, 0.625],
  [{ below: 0.5, best: 1 }, 0],
  [{ below: 0.5, best: 2 }, 0.25],
  [{ below: 0.5, best: 2, power: 0.5 }, 0.5],
  [{ below: 0.5, power: 2 }, 0.3125],
])('hinge with %o adds up the misses of a Map', (options, expected) => {
  expect(hinge(shares, options)(plan)).toBe(expected);
});

test('hinge takes a single number, even an infinite one', () => {
  expect([-Infinity, 2, 5, Infinity].map(hinge((value) => value, { above: 2 }))).toEqual([0, 0, 3, Infinity]);
});

test('weightedSum weighs its terms, and a weight of 0 hides an infinite score', () => {
  expect(
    weightedSum([
      [3, cutEdgeCount],
      [-2, hinge(shares, { below: 0.5 })],
    ])(plan),
  ).toBe(4.5);
  const broken = Partition.from(row, { ...thirds, 5: 'a' });
  expect(
    weightedSum([
      [0, logSpanningTrees],
      [1, cutEdgeCount],
    ])(broken),
  ).toBe(3);
  expect(weightedSum([[-1, logSpanningTrees]])(broken)).toBe(Infinity);
  refuses(
    () =>
      weightedSum([
        [1, logSpanningTrees],
        [-1, logSpanningTrees],
      ])(broken),
    /no sum/,
  );
});

test.each([
  [() => weightedSum({ cutEdgeCount }), /array of pairs/],
  [() => weightedSum([2, cutEdgeCount]), /terms\[0\] must be a pair/],
  [() => weightedSum([[cutEdgeCount, 2]]), /weight of terms\[0\]/],
  [() => weightedSum([[1, 2]]), /score of terms\[0\] must be a function/],
  [() => weightedSum([[1, shares]])(plan), /gives a Map.*hinge/],
  [() => weightedSum([[1, () => NaN]])(plan), /must be a number/],
  [() => weightedSum([[1, { module: 'mine.js' }]])(plan), /only workers load/],
  [() => hinge(shares, {}), /no target/],
  [() => hinge(shares, { below: '0.5' }), /below must be a finite number/],
  [() => hinge(shares, { below: 0.6, above: 0.4 }), /Swap/],
  [() => hinge(shares, { below: 0.5, power: 3 }), /power/],
  [() => hinge(shares, { below: 0.5, best: 4 })(plan), /best is 4.*only 3/],
])('a bad penalty is refused (%#)', refuses);

test('scores of one winner refuse a plan with seats, and the ones they point to work', () => {
  const seated = Partition.from(row, thirds, { seats: { a: 2, b: 1, c: 1 } });
  for (const score of [election, competitiveDistricts])
    refuses(() => score(seated, ['group', 'all']), /one seat.*tally.*groupShares/);
  expect(shares(seated)).toEqual(shares(plan));
});

test('a sum multiplies the probability of each plan by exp(-energy)', () => {
  const graph = gridGraph(3, 4);
  graph.updateEachNodeAttributes((_, position) => ({ ...position, pop: 1 }));
  const initial = stripes(graph, 2);
  const energy = weightedSum([
    [0.5, cutEdgeCount],
    [-3, bindScore(overlap, initial)],
  ]);
  const plans = balancedPlans(graph, 2, 0.2);
  const distribution = (weightOf) => {
    return new Map(plans.map((parts) => [planKey(parts), treeWeight(graph, parts) * weightOf(parts)]));
  };
  const proposal = reversibleRecom({ epsilon: 0.2, acceptance: 'metropolis' });
  const seen = planVisits({ initial, proposal, accept: metropolis(energy), steps: 60_000, seed: 1 });
  const tilted = distribution((parts) => Math.exp(-energy(Partition.from(graph, mappingOf(parts)))));
  expect(totalVariation(seen, tilted)).toBeLessThan(0.05);
  expect(
    totalVariation(
      seen,
      distribution(() => 1),
    ),
  ).toBeGreaterThan(0.2);
});

test.each([treeRecom({ epsilon: 0.5 }), boundaryFlip()])(
  'scores along a chain equal those of the same plans made afresh (%#)',
  (proposal) => {
    const graph = gridGraph(8, 8);
    graph.updateEachNodeAttributes((_, { x, y }) => {
      const county = x === y ? '' : `${x >> 1} ${y >> 2}`;
      return { x, y, county, area: 1 + x / 7, all: 3 + y / 3, boundary_perim: y / 9 };
    });
    graph.updateEachEdgeAttributes(() => ({ shared_perim: 3.1 }));
    const options = { population: 'all' };
    const initial = stripes(graph, 4, options);
    const scores = [
      polsbyPopper,
      logSpanningTrees,
      bindScore(tally, 'area'),
      bindScore(election, ['area', 'all']),
      bindScore(groupShares, 'area', 'all'),
      ...['county', 'x'].flatMap((name) => [bindScore(regionsSplit, name), bindScore(regionPieces, name)]),
      ...[initial, stripes(graph, 3), stripes(graph, 6)].map((other) => bindScore(overlap, other)),
    ];
    for (const { state } of markovChain({ initial, proposal, steps: 40 })) {
      const afresh = Partition.from(graph, (node) => state.partOf(node), options);
      for (const score of scores) expect(score(state)).toEqual(score(afresh));
    }
  },
);

test('overlap is the same with whole populations as with halves, which take another method', () => {
  const nodes = fc.array(fc.tuple(fc.nat(11), fc.nat(8), fc.nat(9)), {
    minLength: 2,
    maxLength: 80,
    size: 'max',
  });
  const agree = (rows) => {
    const graph = path(rows.length, (node) => ({ ...rows[node] }));
    const overlaps = (scale) => {
      const population = (node) => (node === '0' ? 1 : rows[node][2]) * scale;
      const [one, other] = [0, 1].map((column) => Partition.from(graph, String(column), { population }));
      return [overlap(one, other), overlap(other, one)];
    };
    expect(overlaps(1)).toEqual(overlaps(0.5));
  };
  fc.assert(fc.property(nodes, agree), { seed: 1, numRuns: 200 });
});

test('a step has only its two new parts measured', () => {
  const initial = stripes(gridGraph(8, 8), 8);
  let measured = 0;
  const measure = () => measured++;
  const next = boundaryFlip()(initial, createRng(1));
  for (const { base, parts } of [initial, next].map((plan) => planOf('test', plan)))
    parts.forEach(partMemo(base, measure, measure));
  expect(measured).toBe(8 + 2);
});

test("metropolis computes a built-in energy once for each state, and a user's own every time", () => {
  const callsOf = (declare) => {
    let calls = 0;
    const accept = metropolis(weightedSum([[1, declare((state) => (calls++, state.cutEdgeCount))]]));
    const chain = markovChain({
      initial: stripes(gridGraph(6, 6), 2),
      proposal: boundaryFlip(),
      accept,
      steps: 50,
    });
    const states = [...chain].map(({ state }) => state.cutEdgeCount);
    return { calls, states, asked: chain.stats.moves + chain.stats.selfLoops['not accepted'] };
  };
  const own = callsOf((score) => score);
  expect(own.calls).toBe(2 * own.asked);
  expect(callsOf((score) => builtIn('counted', score))).toEqual({ ...own, calls: own.asked + 1 });
});
