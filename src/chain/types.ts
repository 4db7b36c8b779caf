import type { Rng } from '../random/rng.js';

/** Lets a proposal add to the statistics of the chain that calls it. */
export interface Reporter {
  /** Says why the proposal is about to return the state that it was given. */
  selfLoop(reason: string): void;
  /** Reports a quantity, of which the statistics keep the largest. */
  observe(name: string, value: number): void;
  /** Reports an event, which the statistics count. Every chain's reporter has it. */
  count?(name: string): void;
}

/** Any `(state, rng) => state`. Returning the same object is a self-loop. It must not change the state it is given. */
export interface Proposal<S> {
  (state: S, rng: Rng, report?: Reporter): S;
  /** Marks a proposal that is in detailed balance with some distribution. */
  readonly reversible?: boolean;
  /** Called with the starting state before any step, to throw if the proposal cannot start from it. */
  readonly checkStart?: (state: S) => void;
}

/** Any `(state) => boolean`. The function's name stands for it in messages and statistics. */
export interface Constraint<S> {
  (state: S): boolean;
  /** Says what is wrong with a state that it refuses. */
  readonly explain?: (state: S) => string;
}

/** Decides whether the chain moves from `current` to `proposed`, which meets the constraints. */
export type Accept<S> = (current: S, proposed: S, rng: Rng) => boolean;

/** A number that describes a state. */
export type Score<S> = (state: S) => number;

/** What defines a chain. */
export interface ChainOptions<S> {
  /** The starting state, which must meet the constraints. */
  initial: S;
  /** Suggests the next state. */
  proposal: Proposal<S>;
  /** The number of steps, self-loops included. */
  steps: number;
  /** What every state must meet. */
  constraints?: readonly Constraint<NoInfer<S>>[];
  /** Left out, every proposed state that meets the constraints is accepted. */
  accept?: Accept<NoInfer<S>>;
  /**
   * What to do when a proposed state breaks a constraint: `'retry'` proposes again within the step, and
   * `'stay'` counts a self-loop. Retrying changes a reversible chain's distribution, so the default is
   * `'stay'` for a reversible proposal and `'retry'` for any other.
   */
  onInvalid?: 'retry' | 'stay';
  /** The most proposals in one step under `'retry'`, after which the chain throws. Default 1,000. */
  maxAttempts?: number;
  /** Any safe integer. Default 0. */
  seed?: number;
  /** A generator to use, and advance, in place of `seed`. */
  rng?: Rng;
}

/** What has happened in a chain. `moves` and the counts of `selfLoops` add up to `steps`. */
export interface ChainStats {
  /** The steps taken. */
  steps: number;
  /** The steps that changed the state. */
  moves: number;
  /** The steps that did not, by reason. */
  selfLoops: Record<string, number>;
  /** The proposed states that each constraint was the first to refuse, retried or not. */
  refusals: Record<string, number>;
  /** The largest value of each quantity that the proposal reported. */
  maxima: Record<string, number>;
  /** How often the proposal reported each event, such as a swap. Left out if there was none. */
  counts?: Record<string, number>;
}

/** One step of a chain. */
export interface ChainStep<S> {
  /** Counts from 1. */
  step: number;
  /** The state after the step. */
  state: S;
  /** False for a self-loop. */
  moved: boolean;
}
