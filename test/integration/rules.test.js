import * as lib from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { readState, testWithData } from '../support/data.js';
import { totalVariation } from '../support/enumeration.js';
import { chainAgainst, RULE_CASES, sampleAgainst, targetFor } from '../support/rule-cases.js';
import { brokenRules, peopleIn } from '../support/rule-map.js';

const { atLeast, bindScore, districtsAbove, randomPartition } = lib;
const reversible = (rules) =>
  lib.reversibleRecom({ ...rules, acceptance: 'metropolis', maxBalanceEdges: 14 });

/**
 * The distance may be so many times that of independent draws, which allows for how slowly the sampler mixes, and
 * 0.025 more for a target of few plans, whose distance varies most. A sampler that ignored the rule would fail.
 */
function expectMatch({ exact, loose }, { distance, noise, strays }, slowness) {
  const bound = slowness * noise + 0.025;
  expect(strays).toEqual([]);
  expect(distance).toBeLessThan(bound);
  expect(totalVariation(exact, loose)).toBeGreaterThan(bound);
}

describe.each(Object.entries(RULE_CASES))('%s', (_, rules) => {
  describe.each([
    ['alone', undefined],
    ['with keepWhole', 'county'],
  ])('%s', (_, keepWhole) => {
    const given = { ...rules, keepWhole };

    test('exactRecom matches enumeration', () => {
      const target = targetFor(given);
      expectMatch(target, chainAgainst(target, lib.exactRecom, keepWhole ? 12_000 : 40_000), 4.5);
    });

    test('sampleSequential matches enumeration', () => {
      const target = targetFor(given);
      // An energy or a constraint may add stages, in each of which every plan takes steps.
      const count = rules.energy || rules.constraints ? (keepWhole ? 1200 : 3000) : 5000;
      expectMatch(target, sampleAgainst(target, { count }), keepWhole ? 2 : 1.6);
    });

    test('boundaryFlip is uniform, but for the energy, on the plans that it can reach', () => {
      const target = targetFor(given, true);
      const steps = rules.energy ? 200_000 : 60_000;
      expectMatch(target, chainAgainst(target, lib.boundaryFlip, steps), keepWhole || rules.energy ? 15 : 10);
    });
  });

  test('reversibleRecom matches enumeration', () => {
    const target = targetFor(rules);
    expectMatch(target, chainAgainst(target, reversible, 250_000), 20);
  });
});

describe('on Georgia', () => {
  const population = 'TOTAL_POP';
  const majorities = bindScore(districtsAbove, 'BLACK_VAP', 'TOTAL_VAP', 0.5);
  const byHand = (least) => (plan) => {
    const adults = (label, name) => peopleIn(plan.graph, plan.nodesOf(label), name);
    return (
      plan.labels.filter((label) => 2 * adults(label, 'BLACK_VAP') > adults(label, 'TOTAL_VAP')).length >=
      least
    );
  };

  testWithData(
    'sampleSequential keeps its plans under four majority-Black districts and whole counties',
    () => {
      const rules = { epsilon: 0.005, keepWhole: 'COUNTY', constraints: [atLeast(majorities, 4)] };
      const { plans, effectiveSize } = lib.sampleSequential(readState('georgia'), 14, {
        ...rules,
        population,
        count: 50,
        seed: 2,
      });
      expect(effectiveSize).toBeGreaterThan(25);
      expect(plans.every(byHand(4))).toBe(true);
      expect(brokenRules(plans[0], { ...rules, constraints: [] }, undefined, population)).toEqual([]);
    },
  );

  testWithData(
    'repairPartition and compactPartition meet a count within regions, beside a frozen part',
    () => {
      const graph = readState('georgia');
      const start = randomPartition(graph, 14, { population, epsilon: 0.005 });
      const count = { epsilon: 0.01, keepWhole: 'COUNTY', constraints: [atLeast(majorities, 3)] };
      const initial = randomPartition(graph, 14, { population, epsilon: 0.08, seed: 1 });
      const compact = lib.compactPartition(graph, 14, { ...count, initial, effort: 0.3 });
      expect(brokenRules(compact, { ...count, constraints: [byHand(3)] }, initial, population)).toEqual([]);

      // The regions are the first part of a plan that meets the count, and the rest.
      graph.forEachNode((node) =>
        graph.setNodeAttribute(node, 'ZONE', compact.partOf(node) === 0 ? 'in' : 'out'),
      );
      const mixed = lib.Partition.from(
        graph,
        (node) => (compact.partOf(node) === 1 ? 'kept' : start.partOf(node) % 13),
        { population },
      );
      const rules = { ...count, keepWhole: undefined, within: 'ZONE', frozen: ['kept'] };
      const repaired = lib.repairPartition(mixed, { ...rules, effort: 0.3 });
      expect(brokenRules(repaired, { ...rules, constraints: [byHand(3)] }, mixed, population)).toEqual([]);
    },
  );
});
