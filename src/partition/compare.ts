/** Two plans of the same nodes, side by side. */
import { InputError } from '../errors.js';
import { findSpelling } from '../graph/spelling.js';
import { heaviestSparsePairing, type SparseRow } from '../linalg/sparse-matching.js';
import { planFromLabels } from './assignment.js';
import type { BaseGraph } from './base-graph.js';
import { Partition, planOf } from './partition.js';
import type { Label, Plan } from './plan.js';

/** The other plan's part for each node of `base`, whatever the order of its own nodes. */
export function assignmentOn(where: string, base: BaseGraph, other: Plan): ArrayLike<number> {
  if (other.base === base) return other.assignment;
  if (other.assignment.length !== base.nodes.length) {
    throw new InputError(
      `${where}: one plan has ${base.nodes.length} nodes and the other ${other.assignment.length}. Use plans of one graph.`,
    );
  }
  return Int32Array.from(base.nodes, (key) => other.assignment[other.base.indexOf(where, key)]);
}

/** For each part, the population that it shares with each of another plan's. */
export function sharedPopulations({ base, parts }: Plan, theirs: ArrayLike<number>): SparseRow[] {
  return parts.map(({ members }) => {
    const sums = new Map<number, number>();
    for (const node of members)
      sums.set(theirs[node], (sums.get(theirs[node]) ?? 0) + base.populations[node]);
    return { columns: [...sums.keys()], weights: [...sums.values()] };
  });
}

/**
 * The same parts under the labels of the reference's parts, paired one to one so that the most people keep their
 * label. Seats stay with their parts, and populations are those of `partition`.
 *
 * If it has more parts than the reference, those left over keep their own labels where these are free, and else
 * get the lowest free whole numbers from the reference's count of parts up, as text if its labels are text.
 */
export function relabel(partition: Partition, reference: Partition): Partition {
  const where = 'relabel';
  const plan = planOf(where, partition);
  const other = planOf(where, reference);
  const shared = sharedPopulations(plan, assignmentOn(where, plan.base, other));
  const { columnOf } = heaviestSparsePairing(shared, other.labels.length);
  const paired = new Set(columnOf);
  const unused = other.labels.filter((_, part) => !paired.has(part)).reverse();
  const taken = [...other.labels];
  const claim = (label: Label): Label | undefined => {
    if (taken.includes(label) || findSpelling(taken, label) !== undefined) return undefined;
    taken.push(label);
    return label;
  };
  let number = other.labels.length;
  const labels = columnOf
    .map(
      (column, part): Label | undefined => other.labels[column] ?? unused.pop() ?? claim(plan.labels[part]),
    )
    .map((label) => {
      for (; label === undefined; number++)
        label = claim(typeof other.labels[0] === 'string' ? `${number}` : number);
      return label;
    });
  const seats = new Map(labels.map((label, part) => [label, plan.seats[part]]));
  const values = Array.from(plan.assignment, (part) => labels[part]);
  return Partition.wrap(planFromLabels(where, plan.base, values, seats));
}

/** A node whose label differs between two plans. */
export interface MovedNode {
  /** Its key. */
  node: string;
  /** Its label in the first plan. */
  from: Label;
  /** Its label in the second. */
  to: Label;
  /** The people who moved with it. */
  population: number;
}

/** The nodes whose labels differ between two plans, with the order and populations of the first. */
export function movedNodes(before: Partition, after: Partition): MovedNode[] {
  const where = 'movedNodes';
  const { base, labels, assignment } = planOf(where, before);
  const other = planOf(where, after);
  const theirs = assignmentOn(where, base, other);
  return base.nodes.flatMap((node, index) => {
    const [from, to] = [labels[assignment[index]], other.labels[theirs[index]]];
    return from === to ? [] : [{ node, from, to, population: base.populations[index] }];
  });
}
