import type { Progress } from '../../chain/progress.js';
import type { Score } from '../../chain/types.js';
import type { NewPlanOptions } from '../../initial/new-plan.js';
import type { Partition } from '../../partition/partition.js';
import type { ExactOptions } from '../../proposals/exact/exact-recom.js';
import type { Target } from '../../rules/target.js';

/** Options of {@link sampleSequential}. Those that it shares with {@link exactRecom} give the same distribution. `bounds` may replace `epsilon`. */
export interface SequentialOptions extends ExactOptions, NewPlanOptions {
  /** The number of plans. */
  count: number;
  /** Multiplies the probability of each finished plan by `exp(-energy)`. `Infinity` rules a plan out. */
  energy?: Score<Partition>;
  /**
   * The steps of exact ReCom that each plan takes after each stage. By default plans of up to 7 parts
   * take none. Larger ones take 1 from the eighth stage on, and 16 × (k - 7) after the last.
   */
  stepsPerStage?: number;
  /** Any safe integer. Default 0. */
  seed?: number;
  /** Selects one of the seed's independent runs, such as the task of a job array. Default 0. */
  run?: number;
  /** Counts one step for each plan in each stage. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which then throws the signal's reason. */
  signal?: AbortSignal;
}

/** How one stage of {@link sampleSequential} went. */
export interface Stage {
  /** The finished parts of each plan after this stage. */
  parts: number;
  /** The share of the energy that is in the weights, from 0 to 1. */
  energyShare: number;
  /** 1 / the sum of the squared weights. It does not see that plans share ancestors. */
  effectiveSize: number;
  /** The share of the trees drawn that had a balanced cut. It is 1 in a stage that only weighs finished plans. */
  acceptance: number;
  /** The steps of exact ReCom that each plan took, and the share of them that moved. */
  steps: number;
  /** See `steps`. It is 0 if there were none. */
  stepAcceptance: number;
  /** How many plans of the first stage still have descendants. */
  ancestors: number;
}

/** A weighted sample of plans. */
export interface SequentialSample {
  /** Labelled 0 to k - 1, or like `initial`. They are stored compactly, and each works out its parts when it is used. */
  plans: Partition[];
  /** The weight of each plan. They add up to 1, and every summary of the plans needs them. */
  weights: number[];
  /** 1 / the sum of the squared weights. */
  effectiveSize: number;
  /**
   * One for each part that was cut off, and more if an energy or a constraint had to be added by degrees. They are
   * those of the last attempt, since a run whose steps bring no plan to meet the constraints starts afresh, up to three times.
   */
  stages: Stage[];
  /** The option `run`. */
  run: number;
  /** The rules and the distribution. Only a sample that was put together by hand has none. */
  target?: Target;
}
