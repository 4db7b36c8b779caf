/** Compares exact ReCom with enumeration under each rule, with and without its acceptance step. */
import {
  atMost,
  bindScore,
  cutEdgeCount,
  exactRecom,
  groupShares,
  hinge,
  metropolis,
  Partition,
  regionPieces,
  regionsSplit,
  sumOverParts,
  weightedSum,
} from 'spectral-recom';
import { planOf } from '../../src/partition/partition.js';
import { Regrowth } from '../../src/proposals/exact/regrow.js';
import { readRules } from '../../src/rules/read.js';
import { RuledMap } from '../../src/rules/ruled-map.js';
import { planVisits, totalVariation } from './enumeration.js';
import { distributionOf, enumerateTarget, seatedKey } from './targets.js';

export const energy = weightedSum([
  [0.7, bindScore(regionsSplit, 'county')],
  [2, hinge(bindScore(groupShares, 'group', 'pop'), { below: 0.5 })],
]);

/** It has costs on pieces, which guide the cuts, and a term of the user's own. */
export const guidingEnergy = weightedSum([
  [1, bindScore(regionPieces, 'county')],
  [-0.5, bindScore(regionPieces, 'town')],
  [0.3, sumOverParts(['group', 'pop'], ([group, people], seats) => (group * group) / (1 + people * seats))],
  [0.3, cutEdgeCount],
]);

/** The rules for plans with these seats, and with `unequal` ones. `mostCut` adds a constraint. */
export const rulesFor = (seats, unequal, mostCut) => [
  ['plain', { seats }],
  ['weighted', { seats, regionWeight: { county: 4, town: 0.5 } }],
  ['whole counties', { seats, keepWhole: 'county' }],
  ['whole counties, towns preferred', { seats, keepWhole: 'county', regionWeight: { town: 3 } }],
  ['seats', { seats: unequal }],
  ['seats and whole counties', { seats: unequal, keepWhole: 'county' }],
  ['a penalty', { seats, energy }],
  ...(mostCut ? [['a constraint', { seats, constraint: atMost(cutEdgeCount, mostCut) }]] : []),
];

export function acceptingAll({ mergers, ...options }) {
  const rules = readRules('test', options);
  let regrowth;
  const proposal = (partition, rng) => {
    const current = planOf('test', partition);
    regrowth ??= new Regrowth(RuledMap.from(rules, current), undefined, mergers);
    const plan = regrowth.offerFrom(current, rng);
    return typeof plan === 'string' ? partition : Partition.wrap(plan);
  };
  return Object.assign(proposal, { reversible: true });
}

/**
 * Measures the distance of chains from the distribution of some rules.
 * The energy counts here, whoever gives it its due in the chain.
 */
export function measureAgainst(graph, { energy, constraint, ...rules }) {
  const plans = enumerateTarget(graph, rules).filter(({ plan }) => constraint?.(plan) ?? true);
  const exact = distributionOf(plans, (plan) => Math.exp(-(energy?.(plan) ?? 0)));
  const visitsOf = (chain, seed) => planVisits({ initial: plans[0].plan, seed, ...chain }, seatedKey);
  const distanceOf = (chain) => totalVariation(visitsOf(chain, 1), exact);
  /**
   * The distance of two chains together, in units of what chance would give, which is half their distance from each
   * other. So it is near 1 for a right chain, however slowly that mixes.
   */
  const excessOf = (chain) => {
    const [one, other] = [1, 2].map((seed) => visitsOf(chain, seed));
    const both = new Map(
      [...one, ...other].map(([key]) => [key, (one.get(key) ?? 0) + (other.get(key) ?? 0)]),
    );
    if ([...both.keys()].some((key) => !exact.has(key))) return Infinity;
    return totalVariation(both, exact) / (totalVariation(one, other) / 2);
  };
  return { plans: plans.length, initial: plans[0].plan, exact, distanceOf, excessOf };
}

/** The number of plans, and the distance from their distribution of the chain and of one that accepts all. */
export function chainDistances(graph, rule, steps) {
  const { plans, distanceOf } = measureAgainst(graph, rule);
  const { energy, constraint, epsilon, keepWhole, regionWeight, mergers } = rule;
  const options = { epsilon, keepWhole, regionWeight, mergers };
  const chain = { constraints: constraint && [constraint], accept: energy && metropolis(energy) };
  return {
    plans,
    exact: distanceOf({ ...chain, proposal: exactRecom(options), steps }),
    unchecked: distanceOf({ ...chain, proposal: acceptingAll(options), steps: steps / 2 }),
  };
}
