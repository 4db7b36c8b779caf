import { ProgressMeter } from '../chain/progress.js';
import type { ChainStats } from '../chain/types.js';
import { Walker } from '../chain/walker.js';
import { Partition } from '../partition/partition.js';
import type { ByRules } from '../proposals/choose.js';
import { movementWarnings } from './outlier-movement.js';
import { type OutlierOptions, readReversibleSettings, walkTrajectory } from './outlier-trajectory.js';

/** The result of {@link outlierTest}. */
export interface OutlierResult {
  /** √(2 × `fraction`), or 1 if that is less. */
  pValue: number;
  /** The share of the trajectory at least as extreme as the start, with the start, ties and self-loops. */
  fraction: number;
  /** What happened on the way. */
  stats: ChainStats;
  /** Why the chain moved too little for the p-value to say much, each with a fix. Empty if nothing was noticed. */
  warnings: string[];
}

/**
 * Chikina, Frieze and Pegden's √(2ε) test of the hypothesis that `initial` was drawn from the distribution for
 * which the chain is reversible. The chain need not mix. Fix every option, the seed included, before looking.
 *
 * @typeParam S - The state.
 */
export function outlierTest<S>(options: OutlierOptions<S>): OutlierResult;
/** The same on a chain that is given by its rules. */
export function outlierTest(options: ByRules<OutlierOptions<Partition>>): OutlierResult;
export function outlierTest<S>(given: object): OutlierResult {
  const where = 'outlierTest';
  const walker = new Walker(readReversibleSettings<S>(where, given));
  const options = given as OutlierOptions<S>;
  const meter = new ProgressMeter(where, options.onProgress, walker.settings.steps);
  const trajectory = walkTrajectory(walker, options, meter);
  const { fraction } = trajectory;
  const warnings = movementWarnings([trajectory]);
  return { pValue: Math.min(1, Math.sqrt(2 * fraction)), fraction, stats: walker.stats, warnings };
}
