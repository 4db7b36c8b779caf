/**
 * Summaries of ensembles, checks of mixing, and outlier tests.
 *
 * @module spectral-recom/diagnostics
 */
export { autocorrelation, type AutocorrelationOptions } from './autocorrelation.js';
export { bulkEffectiveSize, effectiveSampleSize, splitRHat, tailEffectiveSize } from './convergence.js';
export { countDistinctPlans } from './distinct-plans.js';
export type { EnsembleVerdict } from '../ensemble/types.js';
export { judgeEnsemble, type JudgeOptions } from './judge-ensemble.js';
export type { ScoreVerdict } from './judge-score.js';
export { monteCarloError, type MonteCarloErrorOptions } from './monte-carlo-error.js';
export {
  type MultiTrajectoryOptions,
  type MultiTrajectoryResult,
  multiTrajectoryTest,
} from './outlier-multi-trajectory.js';
export { type OutlierResult, outlierTest } from './outlier-test.js';
export type { OutlierOptions } from './outlier-trajectory.js';
export { resample, type ResampleOptions } from './resample.js';
export { scoreSeries } from './score-series.js';
export { type Precision, rankScore, summarizeScore } from './score-summary.js';
export type { Series } from './series.js';
export type { StuckPlace } from './stuck-places.js';
export { quantile, type Rank, rankOf, summarize, type Summary } from './summary.js';
export { type WeightedSeries, weightedSeries } from './weighted-series.js';
export type { WeightOptions } from './weights.js';
export { wellMixed } from './well-mixed.js';
