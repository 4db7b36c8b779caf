/** What can be told about a balanced partition without searching for one. */
import { show, showList } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { populationBounds } from '../partition/balance.js';
import { areAlike, type Quota, totalQuota } from '../rules/quotas.js';
import { RuledMap } from '../rules/ruled-map.js';

function greatestCommonDivisor(one: number, other: number): number {
  while (other > 0) [one, other] = [other, one % other];
  return one;
}

const rounded = (value: number): number => +value.toPrecision(10);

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

/** The populations that each part can really have. Throws if they cannot hold the heaviest node and the total. */
export function reachableQuotas({ base, frame, rules }: RuledMap): Quota[] {
  const { populations, totalPopulation: total, nodes } = base;
  const { seats, allSeats } = frame;
  const { where, epsilon = 0 } = rules;
  const exactAt = (tolerance: number): Quota[] =>
    seats.map((count) => ({ seats: count, ...populationBounds(total, allSeats, tolerance, count) }));
  const exact = exactAt(epsilon);
  const most = exact.reduce((largest, { high }) => Math.max(largest, high), 0);
  const heavy = populations.findIndex((population) => population > most);
  if (heavy >= 0) {
    throw new ConstraintError(
      `${where}: node ${show(nodes[heavy])} has population ${populations[heavy]}, so it is heavier than a part, ` +
        `which may hold at most ${rounded(most)}. Ask for fewer parts, raise epsilon, or use smaller nodes.`,
    );
  }
  if (!populations.every(Number.isSafeInteger)) return exact;

  const grain = populations.reduce(greatestCommonDivisor);
  const wholeAt = (tolerance: number): Quota[] =>
    exactAt(tolerance).map((quota) => ({
      seats: quota.seats,
      low: grain * Math.ceil(quota.low / grain),
      high: grain * Math.floor(quota.high / grain),
    }));
  const isEnough = (tolerance: number): boolean => {
    const quotas = wholeAt(tolerance);
    const all = totalQuota(quotas);
    return all.low <= total && total <= all.high && quotas.every(({ low, high }) => low <= high);
  };
  if (isEnough(epsilon)) return wholeAt(epsilon);
  const parts = areAlike(exact)
    ? `of ${rounded(exact[0].low)} to ${rounded(exact[0].high)} each`
    : `with the seats ${showList(seats)}, at ${rounded(total / allSeats)} a seat, within epsilon ${epsilon}`;
  const needed = leastEpsilon(isEnough);
  throw new ConstraintError(
    `${where}: a population of ${total}, in multiples of ${grain}, cannot make ${seats.length} parts ${parts}. ` +
      (needed < 1 ? `Raise epsilon to at least ${needed}.` : 'Ask for fewer parts, or use smaller nodes.'),
  );
}
