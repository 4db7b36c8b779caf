/** Compares samplers with enumeration under the rules that bound, divide, freeze and weigh. */
import {
  atLeast,
  atMost,
  bindScore,
  districtsAbove,
  groupShares,
  sampleSequential,
  weightedSum,
} from 'spectral-recom';
import { planKey, planVisits, totalVariation } from './enumeration.js';
import { energy } from './exact-rules.js';
import { sum } from './graphs.js';
import { distributionOf, enumerateTarget, largerMap, seatedKey } from './targets.js';

const ones = (k) => Array(k).fill(1);
const shares = bindScore(groupShares, 'group', 'pop');
const above = (share) => bindScore(districtsAbove, 'group', 'pop', share);
const [unweighted, unconstrained] = [{ energy: undefined }, { constraints: [] }];

/** In each case, `without` takes away or loosens the rule that is on trial. */
export const RULE_CASES = {
  'lopsided bounds': { seats: ones(3), bounds: [8, 11], without: { bounds: [7, 11] } },
  'a cap alone': { seats: ones(2), bounds: [0, 17], without: { bounds: [0, 20] } },
  'a floor alone, with seats': { seats: [1, 2], bounds: [7, Infinity], without: { bounds: [4, Infinity] } },
  within: { seats: ones(5), epsilon: 0.4, within: 'half', without: { within: undefined, epsilon: 0.2 } },
  'within, with seats': {
    seats: [1, 2, 1, 1],
    epsilon: 0.3,
    within: 'half',
    without: { within: undefined, epsilon: 0.2 },
  },
  // The frozen part is in two pieces, is too small, crosses both halves, and cuts county C in two.
  frozen: { seats: ones(4), epsilon: 0.35, fixed: ['6', '9'], without: { fixed: undefined, epsilon: 0.2 } },
  'an energy': { seats: ones(3), epsilon: 0.15, energy: weightedSum([[2, energy]]), without: unweighted },
  'an energy of your own': {
    seats: ones(3),
    epsilon: 0.15,
    energy: (plan) => 2.5 * (plan.partOf(4) === plan.partOf(8)),
    without: unweighted,
  },
  'a count': { seats: ones(4), epsilon: 0.2, constraints: [atLeast(above(0.3), 3)], without: unconstrained },
  'a bound on each part': {
    seats: ones(3),
    epsilon: 0.15,
    constraints: [atMost(shares, 0.5)],
    without: unconstrained,
  },
  'a constraint of your own': {
    seats: ones(3),
    epsilon: 0.15,
    constraints: [(plan) => plan.partOf(5) !== plan.partOf(9)],
    without: unconstrained,
  },
  'all together': {
    seats: ones(5),
    bounds: [3, 9],
    within: 'half',
    fixed: ['3', '12'],
    energy,
    constraints: [atMost(above(0.3), 3)],
    without: { ...unweighted, ...unconstrained },
  },
};

const zoneSeats = (plan, within) =>
  plan.labels
    .map((label) => `${plan.graph.getNodeAttribute(plan.nodesOf(label)[0], within)} ${plan.seatsOf(label)}`)
    .sort()
    .join();

const enumerated = new Map();

/** Each plan that meets the rules and shares its parts among the regions like the first, with its trees. */
function plansFor({ seats, fixed, epsilon, bounds, keepWhole, within, constraints = [] }) {
  const rules = { seats, fixed, epsilon, bounds, keepWhole, within };
  const key = JSON.stringify(rules);
  if (!enumerated.has(key)) enumerated.set(key, enumerateTarget(largerMap(), rules));
  const all = enumerated.get(key).filter(({ plan }) => constraints.every((holds) => holds(plan)));
  return all.filter(({ plan }) => zoneSeats(plan, within) === zoneSeats(all[0].plan, within));
}

/** The largest set of plans that moves of one node link. */
function linkedByFlips(plans) {
  const unseen = new Map(plans.map((each) => [seatedKey(each.plan), each]));
  const flipsOf = (plan) =>
    plan.graph.nodes().flatMap((node) =>
      plan.graph.mapNeighbors(node, (other) => {
        const partOf = (each) => plan.partOf(each === node ? other : each);
        const nodesOf = (label) => plan.graph.filterNodes((each) => partOf(each) === label);
        return planKey(plan.labels.map((label) => [...nodesOf(label), `×${plan.seatsOf(label)}`]));
      }),
    );
  let largest = [];
  for (const [key, first] of unseen) {
    const linked = [first];
    unseen.delete(key);
    for (const { plan } of linked) {
      for (const next of flipsOf(plan)) {
        if (unseen.has(next)) linked.push(unseen.get(next));
        unseen.delete(next);
      }
    }
    if (linked.length > largest.length) largest = linked;
  }
  return largest;
}

/**
 * The rules as the library takes them, a start, the exact distribution, and the one without the rule on trial.
 * With `byFlips` they are uniform before the energy, and only the plans that flips can reach count.
 */
export function targetFor({ without, ...given }, byFlips = false) {
  const { seats, fixed, ...rules } = given;
  const weighed = (plans, { energy }) =>
    distributionOf(
      plans.map(({ plan, weight }) => ({ plan, weight: byFlips ? 1 : weight })),
      (plan) => Math.exp(-(energy?.(plan) ?? 0)),
    );
  const reach = (options) => (byFlips ? linkedByFlips(plansFor(options)) : plansFor(options));
  const [plans, loose] = [reach(given), { ...given, ...without }];
  return {
    rules: { ...rules, ...(fixed && { frozen: [seats.length - 1] }) },
    initial: plans[0].plan,
    exact: weighed(plans, given),
    loose: weighed(reach(loose), loose),
  };
}

/**
 * How far some visits are from the exact distribution and from the loose one, and those that are of no allowed plan.
 * `noise` is the distance that so many independent draws would have on average.
 */
function compare(seen, { exact, loose }, draws) {
  const total = sum(exact.values());
  const spreads = [...exact.values()].map((weight) => Math.sqrt((weight / total) * (1 - weight / total)));
  return {
    distance: totalVariation(seen, exact),
    fromLoose: totalVariation(seen, loose),
    noise: sum(spreads) / Math.sqrt(2 * Math.PI * draws),
    strays: [...seen.keys()].filter((key) => !exact.has(key)),
  };
}

export function chainAgainst(target, make, steps) {
  const { rules, initial } = target;
  return compare(planVisits({ initial, proposal: make(rules), steps, seed: 1 }, seatedKey), target, steps);
}

export function sampleAgainst(target, options) {
  const { rules, initial } = target;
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
    if (weights[place] > 0)
      seen.set(keys.get(labelled), (seen.get(keys.get(labelled)) ?? 0) + weights[place]);
  });
  return compare(seen, target, plans.length);
}
