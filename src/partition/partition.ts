import type { AbstractGraph } from 'graphology-types';
import { badArgument, checkOptions, show, showList } from '../checks.js';
import { InputError } from '../errors.js';
import { findSpelling } from '../graph/spelling.js';
import { type Assignment, entriesOf, type Mapping, planFromAssignment } from './assignment.js';
import { planDeviation } from './balance.js';
import { restoreCarried, storeCarried, type Wrapping } from './carried.js';
import { isContiguous } from './contiguity.js';
import { movePlan } from './move-plan.js';
import type { Label, Plan } from './plan.js';
import type { Seats } from './seats.js';
import { checkStored, type PartitionJSON, restorePlan, storePlan } from './stored.js';
import { type Population, BaseGraph } from './base-graph.js';

/** How to weigh the nodes. */
export interface PartitionOptions {
  /** The population of each node. Left out, every node counts 1. */
  population?: Population;
}

/** Options of {@link Partition.from}. */
export interface AssignmentOptions extends PartitionOptions {
  /** The seats of each part. Its ideal population is the total × its seats / all seats. Left out, each has 1. */
  seats?: Seats;
}

/** A partition that carries data of a known type. */
export type Carrying<C> = Partition & {
  /** What was given to {@link Partition.carrying}. */
  readonly carried: C;
};

// A registered symbol, so that the ESM and CommonJS builds accept each other's partitions.
const PLAN: unique symbol = Symbol.for('spectral-recom.plan');

/**
 * An immutable division of a graph's nodes into labelled parts.
 *
 * It sees the nodes, edges and attributes as they were when {@link Partition.from} was called, as do all
 * partitions that follow from it. Edges are read as undirected, loops are dropped and parallels are merged.
 */
export class Partition {
  /** The number of parts. */
  readonly k: number;
  /** The labels of the parts: numbers in ascending order, then strings. */
  readonly labels: readonly Label[];
  /** The number of edges between different parts. */
  readonly cutEdgeCount: number;
  readonly #plan: Plan;
  readonly #carried: unknown;

  private constructor(plan: Plan, carried?: unknown) {
    if (!plan?.assignment)
      throw new InputError('Partition: use Partition.from(graph, assignment) in place of new.');
    this.#plan = plan;
    this.#carried = carried;
    this.k = plan.labels.length;
    this.labels = plan.labels;
    this.cutEdgeCount = plan.cutEdgeCount;
    Object.freeze(this);
  }

  /** @internal */
  static wrap(plan: Plan): Partition {
    return new Partition(plan);
  }

  /**
   * Divides a graph as `assignment` says. Labels are strings or numbers, and come back as given; two that
   * differ only in type, case, spaces or leading zeros are refused.
   * Parts may be disconnected here; a chain refuses to start from such a partition.
   */
  static from(graph: AbstractGraph, assignment: Assignment, options: AssignmentOptions = {}): Partition {
    const where = 'Partition.from';
    checkOptions(where, options, ['population', 'seats']);
    return new Partition(
      planFromAssignment(where, new BaseGraph(where, graph, options.population), assignment, options.seats),
    );
  }

  /** Opens what {@link Partition.toJSON} stored, on the same graph. Populations come from the same attribute. */
  static fromJSON(graph: AbstractGraph, stored: PartitionJSON, options: PartitionOptions = {}): Partition {
    const where = 'Partition.fromJSON';
    checkOptions(where, options, ['population']);
    checkStored(where, stored);
    const population = options.population ?? (stored.population || undefined);
    if (population === true) {
      throw new InputError(
        `${where}: a function gave this partition's populations. Pass it as { population }.`,
      );
    }
    const plan = restorePlan(where, new BaseGraph(where, graph, population), stored);
    return withStoredCarried(where, plan, stored.carried);
  }

  /** @internal */
  get [PLAN](): Plan {
    return this.#plan;
  }

  /** The graph that was passed in. */
  get graph(): AbstractGraph {
    return this.#plan.base.graph;
  }

  /** What was given to {@link Partition.carrying}. It is undefined for any other partition. */
  get carried(): unknown {
    return this.#carried;
  }

  /** The largest `|population / ideal - 1|` of any part, where the ideal is its seats' share of the total. */
  get populationDeviation(): number {
    return planDeviation(this.#plan);
  }

  /** The label of a node's part. */
  partOf(node: string | number): Label {
    return this.labels[this.#plan.assignment[this.#plan.base.indexOf('partOf', node)]];
  }

  /** The nodes of a part, in the graph's order. */
  nodesOf(label: Label): string[] {
    const { parts, base } = this.#plan;
    return Array.from(parts[this.#numberOf('nodesOf', label)].members, (node) => base.nodes[node]);
  }

  /** The population of a part. */
  populationOf(label: Label): number {
    return this.#plan.parts[this.#numberOf('populationOf', label)].population;
  }

  /** The seats of a part: 1, unless `seats` was given. */
  seatsOf(label: Label): number {
    return this.#plan.seats[this.#numberOf('seatsOf', label)];
  }

  /** The two ends of each edge between different parts, in the order of the graph's nodes. */
  cutEdges(): [string, string][] {
    const { assignment, base } = this.#plan;
    const { sources, targets } = base.compact;
    const edges: [string, string][] = [];
    sources.forEach((source, edge) => {
      const target = targets[edge];
      if (assignment[source] !== assignment[target]) edges.push([base.nodes[source], base.nodes[target]]);
    });
    return edges;
  }

  /** Whether every part is connected. */
  isContiguous(): boolean {
    return isContiguous(this.#plan);
  }

  /**
   * The partition in which some nodes have gone to other existing parts, or this one if none has.
   * Parts may become disconnected, but not empty.
   */
  flip(changes: Mapping): Partition {
    const { assignment, base } = this.#plan;
    const moves = new Map<number, number>();
    for (const [key, label] of entriesOf('flip', 'changes', changes)) {
      const node = base.indexOf('flip', key);
      const number = this.#numberOf('flip', label);
      if (assignment[node] !== number) moves.set(node, number);
    }
    if (moves.size === 0) return this;
    const moved = movePlan(this.#plan, moves);
    const empty = moved.parts.findIndex((part) => part.members.length === 0);
    if (empty >= 0) {
      throw new InputError(
        `flip: part ${show(this.labels[empty])} would be empty. Leave it at least one node.`,
      );
    }
    return new Partition(moved);
  }

  /**
   * The same plan with some data beside it, for a chain whose state is more than its plan. Scores and records see the
   * plan as usual. Another plan that is made from this one, as by {@link Partition.flip}, carries nothing.
   *
   * The data must not change afterwards. Files and workers take it if it is made of numbers, strings, booleans, null,
   * typed arrays and partitions that follow from the same start, alone or in arrays and plain objects.
   */
  carrying<C>(data: C): Carrying<C> {
    return new Partition(this.#plan, data) as Carrying<C>;
  }

  /** A plain object from each node to its label. */
  toMapping(): Record<string, Label> {
    const { assignment, base } = this.#plan;
    return Object.fromEntries(base.nodes.map((key, node) => [key, this.labels[assignment[node]]]));
  }

  /** Writes each node's label to the graph, under the given attribute. */
  assign(attribute: string): void {
    if (typeof attribute !== 'string' || !attribute || attribute === '__proto__') {
      throw badArgument('assign', 'attribute', 'an attribute name', attribute);
    }
    const { assignment, base } = this.#plan;
    const dropped = base.nodes.filter((node) => !base.graph.hasNode(node));
    if (dropped.length > 0) {
      throw new InputError(
        `assign: the graph has lost the nodes ${showList(dropped)}. Use toMapping() instead.`,
      );
    }
    base.nodes.forEach((key, node) =>
      base.graph.setNodeAttribute(key, attribute, this.labels[assignment[node]]),
    );
  }

  /** The partition as plain, versioned data, for {@link Partition.fromJSON}. */
  toJSON(): PartitionJSON {
    return storePlan(this.#plan, storedCarried('toJSON', this));
  }

  /** A summary in one line. */
  toString(): string {
    const counts = `${this.k} ${this.k === 1 ? 'part' : 'parts'}, ${this.#plan.assignment.length} nodes`;
    const deviation = +(100 * this.populationDeviation).toPrecision(3);
    return `Partition(${counts}, ${this.cutEdgeCount} cut edges, population deviation ${deviation}%)`;
  }

  /** @internal Node and Deno both print an object through this. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #numberOf(where: string, label: Label): number {
    const number = this.#plan.numberOf.get(label);
    if (number !== undefined) return number;
    const twin = findSpelling(this.labels, label);
    const hint = twin === undefined ? '' : ` Write ${show(twin)}.`;
    throw new InputError(
      `${where}: no part has the label ${show(label)}. The labels are ${showList(this.labels, 70)}.${hint}`,
    );
  }
}

export function isPartition(value: unknown): value is Partition {
  return Boolean((value as Partition | undefined)?.[PLAN]);
}

/** The data behind an argument that must be a partition. */
export function planOf(where: string, partition: Partition): Plan {
  const plan = partition?.[PLAN];
  if (plan) return plan;
  throw badArgument(where, 'the partition', 'a Partition, as Partition.from makes it', partition);
}

const WRAPPING: Wrapping = {
  unwrap: (value) => (isPartition(value) ? { plan: value[PLAN], carried: value.carried } : undefined),
  wrap: ({ plan, carried }) => Partition.wrap(plan).carrying(carried),
};

/** What a partition carries, as JSON, or undefined if it carries nothing. */
export function storedCarried(where: string, { [PLAN]: plan, carried }: Partition): unknown {
  return carried === undefined ? undefined : storeCarried(where, { plan, carried }, WRAPPING);
}

/** The partition of a plan, carrying what {@link storedCarried} gave. */
export function withStoredCarried(where: string, plan: Plan, stored: unknown): Partition {
  return Partition.wrap(plan).carrying(restoreCarried(where, plan, stored, WRAPPING));
}
