import type { ChainStats } from '../chain/types.js';
import type { ChainSettings } from '../chain/settings.js';
import { Walker } from '../chain/walker.js';
import { isPlainObject } from '../checks.js';
import { InputError } from '../errors.js';
import { hasSameParts, MOST_DEPTH } from '../partition/carried.js';
import {
  isPartition,
  type Partition,
  planOf,
  storedCarried,
  withStoredCarried,
} from '../partition/partition.js';
import { makePlan } from '../partition/plan.js';
import { restoreRng } from '../random/rng.js';

/** All that a chain needs, besides its settings, to go on exactly as it would have. */
export interface Snapshot {
  /** For a partition, the number of each node's part, the labels being those of the start. Else the state itself. */
  readonly state: unknown;
  /** What a partition carries, as JSON. */
  readonly carried?: unknown;
  readonly rng: readonly number[];
  readonly stats: ChainStats;
}

export function takeSnapshot<S>({ state, rng, stats, settings }: Walker<S>): Snapshot {
  if (!isPartition(settings.initial)) return { state, rng: rng.getState(), stats };
  const plan = planOf(settings.where, state as Partition);
  if (!hasSameParts(plan, planOf(settings.where, settings.initial))) {
    throw new InputError(
      `${settings.where}: the proposal changed the labels or seats, so the chain cannot be stored. Keep them.`,
    );
  }
  const carried = storedCarried(settings.where, state as Partition);
  return {
    state: Array.from(plan.assignment),
    ...(carried !== undefined && { carried }),
    rng: rng.getState(),
    stats,
  };
}

export function resumeWalker<S>(
  settings: ChainSettings<S>,
  { state, carried, rng, stats }: Snapshot,
): Walker<S> {
  if (isPartition(settings.initial)) {
    const { base, labels, seats } = planOf(settings.where, settings.initial);
    state = withStoredCarried(settings.where, makePlan(base, labels, state as number[], seats), carried);
  }
  return new Walker(settings, restoreRng(rng)).resume(state as S, stats);
}

/** What stands in for a snapshot whose state is not kept. No chain can go on from it. */
export const statsOnly = (stats: ChainStats): Snapshot => ({ state: null, rng: [], stats });

export const canResume = ({ rng }: Snapshot): boolean => rng.length > 0;

/** Whether JSON gives a value back exactly. */
export function survivesJson(value: unknown, depth = 0): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (depth > MOST_DEPTH || !(Array.isArray(value) || isPlainObject(value))) return false;
  for (const item of Array.isArray(value) ? value : Object.values(value))
    if (!survivesJson(item, depth + 1)) return false;
  return true;
}

/** The snapshot, without its state if a file could not hold that. */
export function storable(snapshot: Snapshot): Snapshot {
  return survivesJson(snapshot.state) ? snapshot : statsOnly(snapshot.stats);
}

/** The snapshot of a chain that has ended. A state that cannot be stored is no error then. */
export function lastSnapshot<S>(walker: Walker<S>): Snapshot {
  try {
    return storable(takeSnapshot(walker));
  } catch (error) {
    if (error instanceof InputError) return statsOnly(walker.stats);
    throw error;
  }
}
