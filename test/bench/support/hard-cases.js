/** Real maps under the kind of rules that ALARM's analyses use, all with whole counties. */
import { tabledGraph } from './maps.js';

/**
 * `hinges` are pairs of a weight and a bound on each district's Black share of adults, and `pieceCost` is the energy of
 * each piece of a county. `every` is about a hundredth of a second's steps.
 */
const CASES = {
  'nc-congress': {
    map: 'north-carolina',
    k: 14,
    epsilon: 0.005,
    every: 25,
    hinges: [
      [35, { below: 0.33 }],
      [-35, { below: 0.3 }],
      [20, { above: 0.37 }],
    ],
  },
  'pa-congress': { map: 'pennsylvania', k: 17, epsilon: 0.005, every: 5, regionWeight: { TOWN: 15 } },
  'pa-towns': { map: 'pennsylvania', k: 17, epsilon: 0.005, every: 20, keepWhole: ['COUNTY', 'TOWN'] },
  'ga-senate': { map: 'georgia', k: 56, epsilon: 0.02, every: 150 },
  'nc-senate': { map: 'north-carolina', k: 50, epsilon: 0.05, every: 200 },
  'nc-house': { map: 'north-carolina', k: 120, epsilon: 0.05, every: 300, pieceCost: 2.2 },
  'la-house': {
    map: 'louisiana',
    k: 105,
    epsilon: 0.05,
    every: 300,
    pieceCost: 3.4,
    hinges: [
      [15, { below: 0.45 }],
      [10, { below: 0.5 }],
      [4, { below: 0.55 }],
      [4, { above: 0.78 }],
    ],
  },
};

/** All of them, or those that SPECTRAL_RECOM_CASES lists between commas. */
export const caseNames = process.env.SPECTRAL_RECOM_CASES?.split(',') ?? Object.keys(CASES);

/** Four starts, the rules, and a score that lists the cut edges, the pieces, and the sorted shares of votes and of adults. */
export function setUp(lib, name, seed) {
  const { map, k, epsilon, every, keepWhole = 'COUNTY', regionWeight, hinges = [], pieceCost } = CASES[name];
  const graph = tabledGraph(`${map}-2020`);
  const blackShares = lib.bindScore(lib.groupShares, 'BLACK_VAP', 'TOTAL_VAP');
  const pieces = lib.bindScore(lib.regionPieces, 'COUNTY');
  const terms = hinges.map(([weight, bound]) => [weight, lib.hinge(blackShares, { ...bound, power: 0.5 })]);
  if (pieceCost) terms.push([pieceCost, pieces]);
  const ascending = (shares) => [...shares.values()].sort((one, other) => one - other);
  const shown = (plan) => [
    plan.cutEdgeCount,
    pieces(plan),
    ...ascending(lib.election(plan, ['DEM_VOTES', 'REP_VOTES']).shares),
    ...ascending(blackShares(plan)),
  ];
  return {
    initial: [0, 1, 2, 3].map((chain) =>
      lib.randomPartition(graph, k, { population: 'TOTAL_POP', epsilon, keepWhole, seed: 4 * seed + chain }),
    ),
    rules: { epsilon, keepWhole, regionWeight },
    energy: terms.length > 0 ? lib.weightedSum(terms) : undefined,
    scores: { shown },
    every,
  };
}

/** For each number that the score lists, its series in each chain. */
export function seriesOf(records) {
  const chains = [0, 1, 2, 3].map((chain) => records.filter((record) => record.chain === chain));
  return records[0].scores.shown.map((_, place) =>
    chains.map((own) => own.map(({ scores }) => scores.shown[place])),
  );
}

export const varies = (chains) => chains.some((values) => values.some((value) => value !== chains[0][0]));
