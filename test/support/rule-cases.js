/** Compares samplers with enumeration under the rules that bound, divide, freeze and weigh. */
import { atLeast, atMost, bindScore, districtsAbove, groupShares, sampleSequential } from 'spectral-recom';
import { planVisits, totalVariation } from './enumeration.js';
import { energy } from './exact-rules.js';
import { distributionOf, enumerateTarget, largerMap, seatedKey } from './targets.js';

const ones = (k) => Array(k).fill(1);
const shares = bindScore(groupShares, 'group', 'pop');
const majorities = atLeast(bindScore(districtsAbove, 'group', 'pop', 0.3), 2);
// This part is in two pieces, is too small, crosses both halves, and cuts county C in two.
const fixed = ['6', '9'];

export const RULE_CASES = {
  'lopsided bounds': { seats: ones(3), bounds: [8, 11] },
  'a cap alone': { seats: ones(2), bounds: [0, 17] },
  'a floor alone, with seats': { seats: [1, 2], bounds: [7, Infinity] },
  within: { seats: ones(5), epsilon: 0.4, within: 'half' },
  'within, with seats': { seats: [1, 2, 1, 1], epsilon: 0.3, within: 'half' },
  frozen: { seats: ones(4), epsilon: 0.35, fixed },
  'an energy': { seats: ones(3), epsilon: 0.15, energy },
  'an energy of your own': {
    seats: ones(3),
    epsilon: 0.15,
    energy: (plan) => 1.5 * (plan.partOf(1) === plan.partOf(6)),
  },
  'a count': {
    seats: ones(4),
    epsilon: 0.2,
    constraints: [atLeast(bindScore(districtsAbove, 'group', 'pop', 0.3), 2)],
  },
  'a bound on each part': { seats: ones(3), epsilon: 0.15, constraints: [atMost(shares, 0.5)] },
  'a constraint of your own': {
    seats: ones(3),
    epsilon: 0.15,
    constraints: [(plan) => plan.partOf(2) !== plan.partOf(5)],
  },
  'all together': {
    seats: ones(5),
    bounds: [3, 9],
    within: 'half',
    fixed: ['3', '12'],
    energy,
    constraints: [majorities],
  },
};

const zoneSeats = (plan, within) =>
  plan.labels
    .map((label) => `${plan.graph.getNodeAttribute(plan.nodesOf(label)[0], within)} ${plan.seatsOf(label)}`)
    .sort()
    .join();

/** The rules as the library takes them, a start, and the exact distribution, with spanning trees or without. */
export function targetFor({ seats, fixed, ...others }, isUniform = false) {
  const { constraints = [], energy, within } = others;
  const all = enumerateTarget(largerMap(), { seats, fixed, ...others }).filter(({ plan }) =>
    constraints.every((holds) => holds(plan)),
  );
  const initial = all[0].plan;
  const plans = all.filter(({ plan }) => zoneSeats(plan, within) === zoneSeats(initial, within));
  const exact = distributionOf(
    plans.map(({ plan, weight }) => ({ plan, weight: isUniform ? 1 : weight })),
    (plan) => Math.exp(-(energy?.(plan) ?? 0)),
  );
  return { rules: { ...others, ...(fixed && { frozen: [seats.length - 1] }) }, initial, exact };
}

/** How far some visits are from a distribution, whether all are of its plans, and how far it is from the uniform one. */
function compare(seen, exact) {
  const uniform = new Map([...exact.keys()].map((key) => [key, 1]));
  return {
    plans: exact.size,
    distance: totalVariation(seen, exact),
    strays: [...seen.keys()].filter((key) => !exact.has(key)),
    fromUniform: totalVariation(uniform, exact),
  };
}

export function chainAgainst({ rules, initial, exact }, make, steps) {
  return compare(planVisits({ initial, proposal: make(rules), steps, seed: 1 }, seatedKey), exact);
}

export function sampleAgainst({ rules, initial, exact }, options) {
  const { plans, weights } = sampleSequential(initial.graph, initial.k, {
    ...rules,
    initial,
    seed: 1,
    ...options,
  });
  const [keys, seen] = [new Map(), new Map()];
  plans.forEach((plan, place) => {
    const labelled = plan.toJSON().assignment.join();
    if (!keys.has(labelled)) keys.set(labelled, seatedKey(plan));
    seen.set(keys.get(labelled), (seen.get(keys.get(labelled)) ?? 0) + weights[place]);
  });
  return compare(seen, exact);
}
