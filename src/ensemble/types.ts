import type { Progress } from '../chain/progress.js';
import type { ChainOptions, ChainStats } from '../chain/types.js';
import type { ScoreVerdict } from '../diagnostics/judge-score.js';
import type { StuckPlace } from '../diagnostics/stuck-places.js';
import type { Label } from '../partition/plan.js';
import type { Target } from '../rules/target.js';

/** Functions of a state, by name. */
export type Scores<S> = Readonly<Record<string, (state: S) => unknown>>;

/** A score's result as a record holds it: a `Map` becomes a plain object, and a typed array a plain array. */
export type Plain<T> =
  T extends ReadonlyMap<unknown, infer V>
    ? Record<string, Plain<V>>
    : T extends string
      ? T
      : T extends ArrayLike<infer V>
        ? Plain<V>[]
        : T extends object
          ? { [K in keyof T]: Plain<T[K]> }
          : T;

/** The results of some scores, by name. */
export type ScoreValues<T> = {
  -readonly [K in keyof T]: T[K] extends (state: never) => infer R ? Plain<R> : unknown;
};

/** One sampled state, as plain data. */
export interface EnsembleRecord<V = Record<string, unknown>> {
  /** Counts from 0. */
  chain: number;
  /** The steps taken, burn-in included. */
  step: number;
  /** The result of each score. */
  scores: V;
  /** How much the state counts beside the others, in a weighted ensemble. Left out, all count alike. */
  weight?: number;
  /** The label of each node, in the graph's order, if `plans` was set. */
  assignment?: Label[];
}

/** One of several runs that share out an ensemble's chains, in consecutive ranges. */
export interface Shard {
  /** From 0 to `count - 1`. */
  index: number;
  /** The number of shards. */
  count: number;
}

/** Whether an ensemble can be relied on, as `judgeEnsemble` finds. */
export interface EnsembleVerdict {
  /** Whether every score is usable. */
  usable: boolean;
  /** The verdict, its cause and its limits, in plain sentences. */
  summary: string;
  /** About how many more steps each chain needs: 0 if the ensemble is usable, and null if there is no telling. */
  moreSteps: number | null;
  /** The verdict on each score, by name. */
  scores: Record<string, ScoreVerdict>;
  /** Where on the map the chains disagree most, worst first. Present if they have not mixed, and their plans are known. */
  places?: StuckPlace[];
}

/** Judges the records so far, as `wellMixed` does. A run stops at the first verdict that is `usable`. */
export type StoppingRule = (records: readonly EnsembleRecord[]) => EnsembleVerdict;

/** Options of {@link sampleEnsemble}. `steps` is the length of each chain, and `I` the type of `initial`. */
export interface EnsembleOptions<S, T = Scores<S>, I = S> extends Omit<ChainOptions<S>, 'initial'> {
  /**
   * The starting state. For several, give `starts`. An array of partitions here is such a list too, unless the chain's
   * own functions read it as an array.
   */
  initial: I;
  /** The number of independent chains. Chain i uses stream i of the seed. Default: one for each start. */
  chains?: number;
  /** Records a state after every so many steps. Left out, only each chain's last state is recorded. */
  every?: number;
  /** The steps at the start of each chain before `every` begins to count. They are part of `steps`. Default 0. */
  burnIn?: number;
  /** What to record of each state. */
  scores?: T;
  /** Also records each plan's `assignment`. */
  plans?: boolean;
  /** Runs only one range of the chains. */
  shard?: Shard;
  /** Ends the run once this rule finds it usable, with `steps` as the cap. It needs `every`. */
  until?: StoppingRule;
  /** Gets each record in order. The result then holds none, so memory stays flat. */
  onRecord?: (record: EnsembleRecord<ScoreValues<T>>) => unknown;
  /** Counts the steps of all chains together. */
  onProgress?: (progress: Progress) => void;
}

/** The options `O` of an ensemble, with a list of starting states in place of `initial`. */
export type WithStarts<O, S> = Omit<O, 'initial'> & {
  /** Chain i starts from `starts[i % starts.length]`. */
  starts: readonly S[];
};

/** Which part of which ensemble a result is. */
export interface ShardIdentity extends Shard {
  /** Hashes of the graph and of each setting, equal for all shards of one ensemble. */
  fingerprint: Record<string, string>;
}

/** The result of sampling. It is plain data. */
export interface Ensemble<V = Record<string, unknown>> {
  /** In order of chain, then step. Empty if they went to `onRecord` or to a file. */
  records: EnsembleRecord<V>[];
  /** The statistics of all chains together. */
  stats: ChainStats;
  /** The rules and the distribution. Present if the states are partitions. */
  target?: Target;
  /** Present if `shard` was given. */
  shard?: ShardIdentity;
  /** The length that each chain reached. Present if `until` was given. */
  steps?: number;
  /** What `until` made of the records. It is not `usable` if the cap came first. */
  verdict?: EnsembleVerdict;
}
