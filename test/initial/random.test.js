import fc from 'fast-check';
import { ConstraintError, gridGraph, InputError, randomPartition } from 'spectral-recom';
import { expect, test } from 'vitest';
import { testWithData } from '../support/data.js';
import { balancedPlans, connectedPlans } from '../support/enumeration.js';
import {
  connectedGraphs,
  graphOf,
  partsConnected,
  path,
  pathEdges,
  range,
  star,
  sum,
} from '../support/graphs.js';
import { realGraph } from '../support/maps.js';

function expectValid(graph, k, options) {
  const partition = randomPartition(graph, k, options);
  expect([partition.labels, partsConnected(partition)]).toEqual([range(k), true]);
  expect(partition.populationDeviation).toBeLessThanOrEqual(options.epsilon ?? 0.01);
  return partition;
}

test('it finds a plan whenever brute force does', () => {
  fc.assert(
    fc.property(
      connectedGraphs(4, 8),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(0.1, 0.25, 0.6),
      fc.nat(),
      (graph, k, epsilon, seed) => {
        fc.pre(balancedPlans(graph, k, epsilon).length > 0);
        expectValid(graph, k, { population: 'pop', epsilon, seed });
      },
    ),
  );
});

test.each([
  [gridGraph(10, 10), 10],
  [gridGraph(6, 6), 18],
  [gridGraph(4, 4), 16],
  [path(30_000), 6],
])('it reaches perfect balance (%#)', (graph, k) => {
  expect(expectValid(graph, k, { epsilon: 0 }).k).toBe(k);
});

test('the seed decides the plan, and epsilon how unequal it may be', () => {
  const plan = (options) => expectValid(gridGraph(20, 20), 4, options);
  expect(plan({ seed: 1 }).toMapping()).toEqual(plan({ seed: 1 }).toMapping());
  expect(plan({ seed: 1 }).toMapping()).not.toEqual(plan({ seed: 2 }).toMapping());
  expect(plan({ epsilon: 0.4 }).populationDeviation).toBeGreaterThan(0.05);
});

test('islands that hold whole parts are no obstacle', () => {
  const graph = graphOf(
    9,
    pathEdges(9).filter(([node]) => node !== 2),
  );
  expect(expectValid(graph, 3, { epsilon: 0 }).cutEdgeCount).toBe(1);
});

/** Whether the parts can be matched with the seats, which holds if it does with both in ascending order. */
function suitsSeats(populations, seats, epsilon) {
  const ascending = (values) => [...values].sort((one, other) => one - other);
  const perSeat = sum(populations) / sum(seats);
  return ascending(populations).every(
    (population, place) => Math.abs(population / (perSeat * ascending(seats)[place]) - 1) <= epsilon + 1e-13,
  );
}

function expectSeats(graph, seats, options) {
  const partition = randomPartition(graph, seats.length, { ...options, seats });
  const populations = seats.map((_, label) => partition.populationOf(label));
  expect([seats.map((_, label) => partition.seatsOf(label)), partsConnected(partition)]).toEqual([
    seats,
    true,
  ]);
  seats.forEach((count, label) => {
    const ideal = (sum(populations) * count) / sum(seats);
    expect(Math.abs(populations[label] / ideal - 1)).toBeLessThanOrEqual(options.epsilon + 1e-12);
  });
}

const seatLists = fc.array(fc.constantFrom(1, 1, 1.5, 2, 3), { minLength: 2, maxLength: 4 });

test('with seats, it finds a plan whenever brute force does', () => {
  fc.assert(
    fc.property(
      connectedGraphs(4, 7),
      seatLists,
      fc.constantFrom(0.1, 0.25, 0.6),
      (graph, seats, epsilon) => {
        const populationOf = (part) => sum(part.map((node) => graph.getNodeAttribute(node, 'pop')));
        const plans = connectedPlans(graph, seats.length);
        fc.pre(plans.some((parts) => suitsSeats(parts.map(populationOf), seats, epsilon)));
        expectSeats(graph, seats, { population: 'pop', epsilon });
      },
    ),
  );
});

test('seats are shared out among islands exactly when they can be', () => {
  const cutPaths = fc.uniqueArray(fc.nat(10), { minLength: 1, maxLength: 2 });
  const outcomes = new Set();
  fc.assert(
    fc.property(cutPaths, seatLists, fc.constantFrom(0, 0.2), (gaps, seats, epsilon) => {
      const graph = graphOf(
        12,
        pathEdges(12).filter(([node]) => !gaps.includes(node)),
      );
      let cutLists = [[0]];
      while (cutLists[0].length < seats.length)
        cutLists = cutLists.flatMap((cuts) =>
          range(12)
            .filter((cut) => cut > cuts.at(-1))
            .map((cut) => [...cuts, cut]),
        );
      const isPossible = cutLists.some(
        (cuts) =>
          gaps.every((gap) => cuts.includes(gap + 1)) &&
          suitsSeats(
            cuts.map((cut, place) => (cuts[place + 1] ?? 12) - cut),
            seats,
            epsilon,
          ),
      );
      outcomes.add(isPossible);
      if (isPossible) expectSeats(graph, seats, { epsilon });
      else expect(() => expectSeats(graph, seats, { epsilon })).toThrow(/cannot/);
    }),
    { numRuns: 300 },
  );
  expect(outcomes.size).toBe(2);
});

test.each([
  [[2, 1, 1], InputError, /seats has 3 numbers, but k is 2/],
  [{ 0: 2, 2: 1 }, InputError, /seats lacks the parts 1, and names "2"/],
  [[1, 0], InputError, /seats\[1\] must be a finite number above 0/],
  [[2, 1], ConstraintError, /with the seats 2, 1, at 3.333333333 a seat.*at least 0.1\./],
  [[99, 1], ConstraintError, /use smaller nodes/],
])('the seats %j get an error that says why', (seats, type, message) => {
  expect(() => randomPartition(path(10), 2, { seats })).toThrow(
    expect.objectContaining({ name: type.name, message: expect.stringMatching(message) }),
  );
});

testWithData('a real map is split by seats within 1%', () => {
  for (const seats of [
    [3, 2, 2],
    range(17).map((part) => 3 + (part % 3)),
    range(12).map((part) => 1 + part / 7),
  ])
    expectSeats(realGraph('colorado-2018.json'), seats, { population: 'TOTPOP', epsilon: 0.01 });
});

test.each([
  [
    'a heavy node',
    path(4),
    2,
    (node) => (node === '2' ? 9 : 1),
    ConstraintError,
    /node "2".*heavier than a part/,
  ],
  ['an island', graphOf(6, pathEdges(5)), 2, undefined, ConstraintError, /islands are "5".*connectIslands/],
  ['an odd total', path(5), 2, undefined, ConstraintError, /Raise epsilon to at least 0.2/],
  ['a star', star(400), 2, undefined, ConstraintError, /gave up.*Raise epsilon/],
  ['too many parts', path(3), 4, undefined, InputError, /only 3 nodes/],
  ['no parts', path(3), 0, undefined, InputError, /k must be/],
])('%s gets an error that says why', (_, graph, k, population, type, message) => {
  expect(() => randomPartition(graph, k, { population })).toThrow(
    expect.objectContaining({ name: type.name, message: expect.stringMatching(message) }),
  );
});

testWithData('real maps are split within 1%', () => {
  for (const [file, k] of [
    ['colorado-2018.json', 35],
    ['colorado-2018.json', 65],
    ['iowa-counties.json', 4],
  ]) {
    for (const seed of range(3)) expectValid(realGraph(file), k, { population: 'TOTPOP', seed });
  }
});
