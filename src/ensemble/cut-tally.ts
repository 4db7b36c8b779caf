/** How often each edge is cut in a chain's plans, from which a verdict tells where the chains disagree. */
import type { BaseGraph } from '../partition/base-graph.js';
import type { Target } from '../rules/target.js';

export interface CutTally {
  plans: number;
  /** For each edge, the plans in which it is cut. */
  readonly cuts: Int32Array;
}

/** What a run knows besides its records. It is a hidden property of their target, where a verdict finds it. */
export interface RunNotes {
  readonly base: BaseGraph;
  /** By chain. They are filled in as the run goes, and no file keeps them. */
  readonly tallies: ReadonlyMap<number, CutTally>;
  /** Whether the proposal runs a ladder, and has a burn-in to fit it in. */
  readonly ladder: 'none' | 'unfitted' | 'fitted';
}

/** Adds a plan to a tally, or starts one. The plan is given as the label or the number of each node's part. */
export function addToTally(
  known: CutTally | undefined,
  { compact: { sources, targets } }: BaseGraph,
  assignment: ArrayLike<unknown>,
): CutTally {
  const tally = known ?? { plans: 0, cuts: new Int32Array(sources.length) };
  const { cuts } = tally;
  for (let edge = 0; edge < sources.length; edge++)
    cuts[edge] += +(assignment[sources[edge]] !== assignment[targets[edge]]);
  tally.plans++;
  return tally;
}

export function joinTallies(one: CutTally | undefined, other: CutTally): CutTally {
  if (!one) return other;
  return { plans: one.plans + other.plans, cuts: one.cuts.map((count, edge) => count + other.cuts[edge]) };
}

const NOTES = Symbol.for('spectral-recom.notes');

export function withNotes(target: Target, notes: RunNotes): Target {
  return Object.defineProperty(target, NOTES, { value: notes });
}

export function notesOf(target: Target | undefined): RunNotes | undefined {
  return (target as { [NOTES]?: RunNotes } | undefined)?.[NOTES];
}
