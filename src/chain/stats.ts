import type { ChainStats } from './types.js';

type Counts = Record<string, number>;

function combine(one: Counts, other: Counts, join: (first: number, second: number) => number): Counts {
  const joined = new Map(Object.entries(one));
  for (const [name, value] of Object.entries(other)) {
    joined.set(name, joined.has(name) ? join(joined.get(name) as number, value) : value);
  }
  return Object.fromEntries(joined);
}

export function emptyStats(): ChainStats {
  return { steps: 0, moves: 0, selfLoops: {}, refusals: {}, maxima: {} };
}

/** The statistics of two chains together. */
export function addStats(one: ChainStats, other: ChainStats): ChainStats {
  const add = (first: number, second: number): number => first + second;
  return {
    steps: one.steps + other.steps,
    moves: one.moves + other.moves,
    selfLoops: combine(one.selfLoops, other.selfLoops, add),
    refusals: combine(one.refusals, other.refusals, add),
    maxima: combine(one.maxima, other.maxima, Math.max),
    ...((one.counts || other.counts) && { counts: combine(one.counts ?? {}, other.counts ?? {}, add) }),
  };
}
