/** Finds the places where a party had no candidate. */
import { type Partition, planOf } from '../partition/partition.js';
import type { Label } from '../partition/plan.js';
import { builtIn } from '../recipe.js';
import { partSum, totalOf } from './columns.js';
import { type Parties, voteColumns } from './votes.js';

/** Where a party has no votes. */
export interface Absence {
  /** The nodes in which it has none and the other party has some, in the graph's order. */
  nodes: string[];
  /** The parts in which it has none, whether or not the other party has some. */
  parts: Label[];
}

/** The result of {@link uncontested}. Its `nodes` and `parts` are those of either party. */
export interface Uncontested extends Absence {
  /** The same for each party, in the order given. */
  byParty: [Absence, Absence];
  /** The share of both parties' votes that was cast in `nodes`. */
  voteShare: number;
  /** The nodes that have people, but no votes for either party. No imputation reaches them. */
  withoutVotes: string[];
}

/**
 * The nodes and parts in which a party has no votes, as where it had no candidate. Such votes distort every partisan
 * score: see {@link imputeUncontested}.
 *
 * @throws {@link InputError} if the whole map has no votes.
 * @function
 */
export const uncontested = /* @__PURE__ */ builtIn(
  'uncontested',
  (partition: Partition, parties: Parties): Uncontested => {
    const where = 'uncontested';
    const { base, labels, parts } = planOf(where, partition);
    const [first, second] = voteColumns(where, base, parties);
    const isOneSided = (node: number): boolean => (first[node] === 0) !== (second[node] === 0);
    const absenceOf = (...columns: Float64Array[]): Absence => ({
      nodes: base.nodes.filter((_, node) => isOneSided(node) && columns.some((votes) => votes[node] === 0)),
      parts: labels.filter((_, part) => columns.some((votes) => partSum(base, votes)(parts[part]) === 0)),
    });
    const cast = first.reduce((sum, votes, node) => (isOneSided(node) ? sum + votes + second[node] : sum), 0);
    return {
      ...absenceOf(first, second),
      byParty: [absenceOf(first), absenceOf(second)],
      voteShare: Math.min(1, cast / (totalOf(first) + totalOf(second))),
      withoutVotes: base.nodes.filter(
        (_, node) => base.populations[node] > 0 && first[node] + second[node] === 0,
      ),
    };
  },
);
