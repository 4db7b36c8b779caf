import type { Bounds } from '../partition/balance.js';

/** The seats of a part, or of several together, and the populations that suit them. */
export interface Quota extends Bounds {
  readonly seats: number;
}

/** The quota of one part, with the part's number. */
export interface PartQuota extends Quota {
  readonly part: number;
}

export const NO_QUOTA: Quota = { seats: 0, low: 0, high: 0 };

export function addQuotas(one: Quota, other: Quota): Quota {
  return { seats: one.seats + other.seats, low: one.low + other.low, high: one.high + other.high };
}

export function totalQuota(quotas: readonly Quota[]): Quota {
  return quotas.reduce(addQuotas, NO_QUOTA);
}

/** Entry i is the total of the first i quotas. */
export function runningQuotas(quotas: readonly Quota[]): Quota[] {
  const totals = [NO_QUOTA];
  quotas.forEach((quota, place) => totals.push(addQuotas(totals[place], quota)));
  return totals;
}

export function areAlike(quotas: readonly Quota[]): boolean {
  return quotas.every(({ seats }) => seats === quotas[0].seats);
}

/**
 * Numbers the parts of some nodes so that part i has the seats of `quotas[i]`, and parts with equal seats are in
 * order of their first node.
 */
export function numberParts<P>(
  partOfNode: Iterable<P>,
  quotaOf: (part: P) => Quota,
  quotas: readonly Quota[],
): Int32Array {
  const free = new Map<number, number[]>(quotas.map(({ seats }) => [seats, []]));
  for (let number = quotas.length - 1; number >= 0; number--) free.get(quotas[number].seats)?.push(number);
  const numbers = new Map(
    [...new Set(partOfNode)].map((part) => [part, free.get(quotaOf(part).seats)?.pop()]),
  );
  return Int32Array.from(partOfNode, (part) => numbers.get(part) as number);
}
