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
  regionsSplit,
  weightedSum,
} from 'spectral-recom';
import { planOf } from '../../src/partition/partition.js';
import { proposeExactly } from '../../src/proposals/exact/exact-recom.js';
import { readRules } from '../../src/rules/read.js';
import { RuledMap } from '../../src/rules/ruled-map.js';
import { planVisits, totalVariation } from './enumeration.js';
import { distributionOf, enumerateTarget, seatedKey } from './targets.js';

export const energy = weightedSum([
  [0.7, bindScore(regionsSplit, 'county')],
  [2, hinge(bindScore(groupShares, 'group', 'pop'), { below: 0.5 })],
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

function acceptingAll(options) {
  const rules = readRules('test', options);
  return (partition, rng) => {
    const current = planOf('test', partition);
    const { plan } = proposeExactly(RuledMap.from(rules, current), current, rng);
    return plan ? Partition.wrap(plan) : partition;
  };
}

/** The number of plans, and the distance from their distribution of the chain and of one that accepts all. */
export function chainDistances(graph, { seats, energy, constraint, ...options }, steps) {
  const plans = enumerateTarget(graph, { seats, ...options }).filter(
    ({ plan }) => constraint?.(plan) ?? true,
  );
  const exact = distributionOf(plans, (plan) => Math.exp(-(energy?.(plan) ?? 0)));
  const chain = {
    initial: plans[0].plan,
    constraints: constraint && [constraint],
    accept: energy && metropolis(energy),
    onInvalid: 'stay',
    seed: 1,
  };
  const distance = (proposal, length) =>
    totalVariation(planVisits({ ...chain, proposal, steps: length }, seatedKey), exact);
  return {
    plans: plans.length,
    exact: distance(exactRecom(options), steps),
    unchecked: distance(acceptingAll(options), steps / 2),
  };
}
