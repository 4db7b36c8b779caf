/** What a built-in constraint tells besides yes or no. */
import type { Constraint } from '../chain/types.js';
import type { Label } from '../partition/plan.js';
import type { Partwise } from './partwise.js';

/** A bound on a score that can be worked out part by part. `sign` is 1 for a most, and -1 for a least. */
export interface Limit {
  readonly partwise: Partwise;
  readonly bound: number;
  readonly sign: 1 | -1;
}

export interface Gauge<S> {
  /** The same constraint, but with whatever it asks of each part not asked of these. */
  sparing(labels: ReadonlySet<Label>): Constraint<S>;
  /** How far a state is from meeting it, which is 0 just if it does. */
  shortfall?(state: S): number;
  readonly limit?: Limit;
}

const GAUGE = Symbol.for('spectral-recom.gauge');

export function withGauge<S>(constraint: Constraint<S>, gauge: Gauge<S>): Constraint<S> {
  return Object.defineProperty(constraint, GAUGE, { value: gauge });
}

export function gaugeOf<S>(constraint: Constraint<S>): Gauge<S> | undefined {
  return (constraint as { [GAUGE]?: Gauge<S> })[GAUGE];
}

/** How far a state is from meeting some constraints. One that only says no counts 1. */
export function shortfallOf<S>(constraints: readonly Constraint<S>[], state: S): number {
  return constraints.reduce(
    (sum, each) => sum + (gaugeOf(each)?.shortfall?.(state) ?? (each(state) ? 0 : 1)),
    0,
  );
}
