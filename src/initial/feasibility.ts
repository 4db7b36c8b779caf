/** What can be told about a balanced partition without searching for one. */
import { show, showList } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { HAIR } from '../partition/balance.js';
import {
  boundsFor,
  describePopulationRule,
  loosening,
  type PopulationRule,
  rounded,
} from '../rules/population.js';
import { areAlike, type PartQuota, totalQuota } from '../rules/quotas.js';
import { RuledMap } from '../rules/ruled-map.js';

function greatestCommonDivisor(one: number, other: number): number {
  while (other > 0) [one, other] = [other, one % other];
  return one;
}

/** The least epsilon, in millionths, that is enough, or 1 if none is. */
function leastEpsilon(isEnough: (epsilon: number) => boolean): number {
  let [short, enough] = [0, 1e6];
  while (enough - short > 1) {
    const middle = (short + enough) >> 1;
    if (isEnough(middle / 1e6)) enough = middle;
    else short = middle;
  }
  return enough / 1e6;
}

/** Loose bounds say little of a part. This leaves it only the populations at which the others can hold the rest. */
function tightened(quotas: PartQuota[], total: number): PartQuota[] {
  const all = totalQuota(quotas);
  return quotas.map((quota) => ({
    ...quota,
    low: Math.max(quota.low, Math.min(quota.high, total - (all.high - quota.high)) - HAIR * all.high),
    high: Math.min(quota.high, Math.max(quota.low, total - (all.low - quota.low)) + HAIR * all.high),
  }));
}

/** The populations that each free part can really have. Throws if they cannot hold the heaviest node and the total. */
export function reachableQuotas(map: RuledMap): PartQuota[] {
  const { base, frame, rules, zoning, freeParts, frozen } = map;
  if (freeParts.length === 0) return [];
  const { where, epsilon } = rules;
  const populations = base.populations.map((population, node) => (zoning.isFree(node) ? population : 0));
  const total = populations.reduce((sum, population) => sum + population, 0);
  const exactAt = (rule: PopulationRule): PartQuota[] =>
    freeParts.map((part) => ({
      part,
      seats: frame.seats[part],
      ...boundsFor(rule, frame, frame.seats[part]),
    }));
  const exact = exactAt(rules);
  const most = exact.reduce((largest, { high }) => Math.max(largest, high), 0);
  const heavy = populations.findIndex((population) => population > most);
  if (heavy >= 0) {
    throw new ConstraintError(
      `${where}: node ${show(base.nodes[heavy])} has population ${populations[heavy]}, so it is heavier than a part, ` +
        `which may hold at most ${rounded(most)}. Ask for fewer parts, ${loosening(rules).toLowerCase()}, or use smaller nodes.`,
    );
  }

  const grain = populations.every(Number.isSafeInteger) ? populations.reduce(greatestCommonDivisor) : 0;
  const reachableAt = (rule: PopulationRule): PartQuota[] =>
    exactAt(rule).map((quota) =>
      grain === 0
        ? quota
        : {
            ...quota,
            low: grain * Math.ceil(quota.low / grain),
            high: grain * Math.floor(quota.high / grain),
          },
    );
  const isEnough = (rule: PopulationRule): boolean => {
    const quotas = reachableAt(rule);
    const all = totalQuota(quotas);
    return all.low <= total && total <= all.high && quotas.every(({ low, high }) => low <= high);
  };
  if (isEnough(rules)) return rules.bounds ? tightened(reachableAt(rules), total) : reachableAt(rules);

  const parts = areAlike(exact)
    ? `of ${rounded(exact[0].low)} to ${rounded(exact[0].high)} each`
    : `with the seats ${showList(exact.map(({ seats }) => seats))}, at ${rounded(base.totalPopulation / frame.allSeats)} a seat, within ${describePopulationRule(rules)}`;
  const needed = epsilon === undefined ? undefined : leastEpsilon((tried) => isEnough({ epsilon: tried }));
  const fix =
    needed === undefined
      ? 'Widen bounds'
      : needed < 1
        ? `Raise epsilon to at least ${needed}`
        : 'Ask for fewer parts, or use smaller nodes';
  throw new ConstraintError(
    `${where}: ${frozen.size > 0 ? 'outside the frozen parts, ' : ''}a population of ${total}` +
      `${grain > 0 ? `, in multiples of ${grain},` : ''} cannot make ${exact.length} parts ${parts}. ` +
      `${fix}${frozen.size > 0 ? ', or freeze other parts' : ''}.`,
  );
}
