/** What the hard cases need, against enumeration over whole plans: mergers, towns, energies in the step, and ladders. */
import {
  bindScore,
  boundaryFlip,
  exactRecom,
  metropolis,
  parallelTempering,
  regionPieces,
  temperedRecom,
  weightedSum,
} from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { acceptingAll, guidingEnergy as energy, measureAgainst } from '../support/exact-rules.js';
import { swappingAll } from '../support/ladders.js';
import { sampleDistances } from '../support/sequential-rules.js';
import { largerMap, townMap } from '../support/targets.js';

const ones = (k) => Array(k).fill(1);
const keepWhole = ['county', 'town'];
const pieces = bindScore(regionPieces, 'county');

/** A right chain is near 1. */
const MOST_EXCESS = 1.6;

function expectExact(graph, { seats, ...rules }, steps, right, wrong) {
  const { plans, excessOf } = measureAgainst(graph, { seats, ...rules });
  expect(plans).toBeGreaterThan(40);
  expect(excessOf({ steps, ...right })).toBeLessThan(MOST_EXCESS);
  expect(excessOf({ steps: steps / 2, ...wrong })).toBeGreaterThan(MOST_EXCESS);
}

describe.each([2, 3, 4, 5, 6, 7, 8])(
  'mergers of %i parts match, and not without the acceptance step',
  (size) => {
    const mergers = [size];
    const check = (graph, { seats, ...rules }, steps) => {
      const { energy, ...others } = rules;
      const wrong = { proposal: acceptingAll({ ...others, mergers }), accept: energy && metropolis(energy) };
      expectExact(graph, { seats, ...rules }, steps, { proposal: exactRecom({ ...rules, mergers }) }, wrong);
    };
    const [seats, epsilon] = size > 4 ? [ones(8), 0.4] : [ones(4), 0.2];

    test('alone', () => check(largerMap(), { seats, epsilon }, size > 4 ? 8000 : 20_000));

    test('with towns within counties', () =>
      check(townMap(), { seats, epsilon: size > 4 ? 0.34 : 0.35, keepWhole }, size > 4 ? 15_000 : 6000));

    if (size > 4) return;
    test('with towns, seats, weights and an energy', () =>
      check(
        townMap(),
        { seats: [1, 2, 1, 1], epsilon: 0.3, keepWhole, regionWeight: { half: 2 }, energy },
        10_000,
      ));
  },
);

describe('an energy that the step weighs matches, and not if it is left out', () => {
  test.each([
    ['alone', largerMap, { epsilon: 0.2 }],
    ['with counties', largerMap, { epsilon: 0.3, keepWhole: 'county' }],
    ['with towns', townMap, { epsilon: 0.35, keepWhole }],
  ])('%s', (_, map, rules) => {
    const right = {
      proposal: exactRecom(rules),
      accept: metropolis(weightedSum([[2, energy]]), { temperature: 2 }),
    };
    expectExact(map(), { seats: ones(4), ...rules, energy }, 15_000, right, { proposal: exactRecom(rules) });
  });
});

describe('the first rung of a ladder matches, and not if every swap is made', () => {
  test.each([
    ['with an energy', largerMap, { epsilon: 0.2, energy }],
    ['with counties', largerMap, { epsilon: 0.3, keepWhole: 'county' }],
    ['with towns and an energy', townMap, { epsilon: 0.35, keepWhole, energy }],
  ])('temperedRecom %s', (_, map, rules) => {
    const { energy = () => 0, ...others } = rules;
    const right = { proposal: temperedRecom({ ...rules, swapEvery: 2, burnIn: 400, mergers: [2, 3, 4] }) };
    const wrong = { proposal: swappingAll(exactRecom(others), energy, weightedSum([[3, pieces]])) };
    expectExact(map(), { seats: ones(4), ...rules }, 8000, right, wrong);
  });

  test('parallelTempering with flips and an energy of your own', () => {
    const rules = { epsilon: 0.6 };
    const own = (plan) => 0.8 * plan.cutEdgeCount;
    const { initial, exact, excessOf } = measureAgainst(largerMap(), { seats: ones(2), ...rules });
    // Flips make all plans alike, so only the energy is left.
    const byKey = new Map([...exact.keys()].map((key) => [key, key.split('|')[0].split(',')]));
    const isCut = (side) => (_edge, _attributes, source, target) =>
      side.includes(source) !== side.includes(target);
    for (const [key, side] of byKey)
      exact.set(key, Math.exp(-0.8 * initial.graph.filterEdges(isCut(side)).length));
    const proposal = parallelTempering(boundaryFlip(rules), { energy: own, rungs: 3, burnIn: 2000 });
    expect(excessOf({ proposal, steps: 60_000 })).toBeLessThan(MOST_EXCESS);
    const wrong = swappingAll(boundaryFlip(rules), own, () => 0);
    expect(excessOf({ proposal: wrong, steps: 20_000 })).toBeGreaterThan(MOST_EXCESS);
  });
});

test.each([{}, { energy }])(
  'sampleSequential matches with towns within counties, and not without its weights',
  (more) => {
    const rules = { seats: ones(3), epsilon: 0.3, keepWhole, count: 12_000, ...more };
    const { weighted, unweighted, fromPlain } = sampleDistances(townMap(), rules);
    expect(weighted).toBeLessThan(0.06);
    expect(more.energy ? fromPlain : unweighted).toBeGreaterThan(0.06);
  },
);
