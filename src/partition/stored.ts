import { show } from '../checks.js';
import { FormatError, InputError } from '../errors.js';
import { planFromLabels } from './assignment.js';
import { hasSeats, type Label, type Plan } from './plan.js';
import type { BaseGraph } from './base-graph.js';

/** A partition as plain data, without its graph. */
export interface PartitionJSON {
  /** Marks the data as a stored partition. */
  format: 'spectral-recom/partition';
  /** The version of the format: 3 if it has `carried`, or else 2 if it has `seats`. */
  version: 1 | 2 | 3;
  /** The attribute that held the populations; true if a function gave them, and false if every node counted 1. */
  population: string | boolean;
  /** The labels of the parts. */
  labels: Label[];
  /** The seats of each label in turn. Left out, in version 1, if every part has one. */
  seats?: number[];
  /** The keys of the nodes. */
  nodes: string[];
  /** For each node, the place of its label in `labels`. */
  assignment: number[];
  /** What the partition carries besides its plan, if anything. */
  carried?: unknown;
}

const FORMAT = 'spectral-recom/partition';

/** Writes version 1 where it can, so that every release opens the result. */
export function storePlan(plan: Plan, carried?: unknown): PartitionJSON {
  const { base, labels, seats, assignment } = plan;
  return {
    format: FORMAT,
    version: carried !== undefined ? 3 : hasSeats(plan) ? 2 : 1,
    population: base.populationAttribute ?? base.populations.some((population) => population !== 1),
    labels: [...labels],
    ...(hasSeats(plan) && { seats: [...seats] }),
    nodes: [...base.nodes],
    assignment: Array.from(assignment),
    ...(carried !== undefined && { carried }),
  };
}

export function checkStored(where: string, stored: PartitionJSON): void {
  if (stored?.format !== FORMAT) {
    throw new FormatError(
      `${where}: this is no stored partition. Pass the parsed result of partition.toJSON().`,
    );
  }
  if (stored.version !== 1 && stored.version !== 2 && !(stored.version === 3 && 'carried' in stored)) {
    throw new FormatError(
      `${where}: format version ${show(stored.version)} is unknown. Upgrade spectral-recom.`,
    );
  }
  const { version, labels, seats, nodes, assignment } = stored;
  if (![labels, nodes, assignment].every(Array.isArray) || nodes.length !== assignment.length) {
    throw new FormatError(
      `${where}: the stored partition is damaged: it needs labels, and one part for each node.`,
    );
  }
  if (version !== 2 && seats === undefined) return;
  const isCount = (count: number): boolean => Number.isFinite(count) && count > 0;
  if (!Array.isArray(seats) || seats.length !== labels.length || !seats.every(isCount)) {
    throw new FormatError(
      `${where}: the stored partition is damaged: its seats must be a number above 0 for each label.`,
    );
  }
}

export function restorePlan(
  where: string,
  base: BaseGraph,
  { labels, seats, nodes, assignment, carried }: PartitionJSON,
): Plan {
  if (nodes.length !== base.nodes.length) {
    throw new InputError(
      `${where}: the stored partition has ${nodes.length} nodes, but the graph has ${base.nodes.length}. ` +
        'Pass the graph that it was made on.',
    );
  }
  if (carried !== undefined && nodes.some((node, place) => node !== base.nodes[place])) {
    throw new InputError(
      `${where}: the stored partition carries data, which may list nodes by place, and the graph has them in another ` +
        'order. Pass the graph that it was made on, or delete the field carried to open the plan alone.',
    );
  }
  const values = new Array<unknown>(nodes.length).fill(undefined);
  nodes.forEach((node, place) => (values[base.indexOf(where, node)] = labels[assignment[place]]));
  return planFromLabels(
    where,
    base,
    values,
    seats && new Map(labels.map((label, place) => [label, seats[place]])),
  );
}
