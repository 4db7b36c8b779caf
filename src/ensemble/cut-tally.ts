/** How often each edge is cut in a chain's plans, from which a verdict tells where the chains disagree. */
import type { Walker } from '../chain/walker.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Target } from '../rules/target.js';

/** Plain data, since a snapshot holds it. */
export interface CutTally {
  readonly plans: number;
  /** For each edge, the plans in which it is cut. */
  readonly cuts: readonly number[];
}

/** What a run knows besides its records. The target that marks them keeps it, out of sight. */
export interface RunNotes {
  readonly base: BaseGraph;
  /** By chain. They are filled in as the run goes. */
  readonly tallies: (CutTally | undefined)[];
  /** Whether the proposal runs a ladder, and has a burn-in to fit it in. */
  readonly ladder: 'none' | 'unfitted' | 'fitted';
}

/** A tally with one more plan, given as the label or the number of each node's part. */
export function addToTally(
  tally: CutTally | undefined,
  { compact: { sources, targets } }: BaseGraph,
  assignment: ArrayLike<unknown>,
): CutTally {
  const cuts = tally?.cuts.slice() ?? Array<number>(sources.length).fill(0);
  for (let edge = 0; edge < sources.length; edge++)
    cuts[edge] += +(assignment[sources[edge]] !== assignment[targets[edge]]);
  return { plans: (tally?.plans ?? 0) + 1, cuts };
}

/** The tally of each chain in motion that has one. */
export const tallies: WeakMap<object, CutTally> = /* @__PURE__ */ new WeakMap<Walker<unknown>, CutTally>();

const NOTES = Symbol.for('spectral-recom.notes');

export function withNotes(target: Target, notes: RunNotes): Target {
  return Object.defineProperty(target, NOTES, { value: notes });
}

export function notesOf(target: Target | undefined): RunNotes | undefined {
  return (target as { [NOTES]?: RunNotes } | undefined)?.[NOTES];
}
