import { type CompactGraph, withAdjacency } from '../graph/compact.js';
import { components } from '../graph/components.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { type Plan, withParts } from '../partition/plan.js';
import { remembered } from '../remembered.js';

/** In place of a region or a zone, for a node of a frozen part. A node with a blank value has the region -1. */
export const FROZEN = -2;

/** Connected free nodes of one region, ascending, and as many as can be. */
export interface Zone {
  readonly members: Int32Array;
  readonly population: number;
}

/**
 * How `within` and `frozen` divide a graph. A node is free unless its part is frozen, and an edge is open if it joins
 * free nodes of one region. Open edges join the nodes into zones, which no part ever leaves. Without those two rules
 * every edge is open, and the zones are the graph's components.
 */
export class Zoning {
  /** All the nodes, with the open edges alone. */
  readonly graph: CompactGraph;
  private readonly memos = new Map<unknown, unknown>();
  private readonly openParts = new WeakMap<Part, Part>();
  private readonly openPlans = new WeakMap<Plan, Plan>();

  /** @param regions - The region of each node, or `FROZEN`. Left out, every edge is open. */
  private constructor(
    readonly base: BaseGraph,
    readonly regions: Int32Array | undefined,
  ) {
    const { size, sources, targets } = base.compact;
    const isOpen = (_: number, edge: number): boolean => this.isOpen(sources[edge], targets[edge]);
    this.graph = regions
      ? withAdjacency({ size, sources: sources.filter(isOpen), targets: targets.filter(isOpen) })
      : base.compact;
  }

  /** A graph keeps its plain zoning, and its latest other one, with all that was made for them. */
  static of(base: BaseGraph, regions: Int32Array | undefined): Zoning {
    if (!regions) return base.memo(Zoning, () => new Zoning(base, undefined));
    const kept = base.memo<{ latest?: Zoning }>('latest zoning', () => ({}));
    const known = kept.latest?.regions;
    const isKnown = known === regions || known?.every((region, node) => region === regions[node]);
    return isKnown ? (kept.latest as Zoning) : (kept.latest = new Zoning(base, regions));
  }

  /** Something derived from this zoning, made on first use. What is kept here must never change a result. */
  memo<T>(key: unknown, make: () => T): T {
    if (!this.memos.has(key)) this.memos.set(key, make());
    return this.memos.get(key) as T;
  }

  isFree(node: number): boolean {
    return this.regions?.[node] !== FROZEN;
  }

  /** Whether the edge between two neighbours is open. */
  isOpen(one: number, other: number): boolean {
    const { regions } = this;
    return !regions || (regions[one] === regions[other] && regions[one] !== FROZEN);
  }

  /** The zones, those with most nodes first. */
  get zones(): readonly Zone[] {
    return this.memo('zones', () =>
      components(this.graph)
        .filter(([node]) => this.isFree(node))
        .map((nodes) => ({
          members: Int32Array.from(nodes),
          population: nodes.reduce((sum, node) => sum + this.base.populations[node], 0),
        })),
    );
  }

  /** The place in `zones` of each node's zone, or `FROZEN`. */
  get zoneOf(): Int32Array {
    return this.memo('zone of each node', () => {
      const zoneOf = new Int32Array(this.graph.size).fill(FROZEN);
      this.zones.forEach(({ members }, zone) => members.forEach((node) => (zoneOf[node] = zone)));
      return zoneOf;
    });
  }

  /**
   * A view of a plan that meets the rules, whose boundaries and cut edges are the open ones alone. A step that draws
   * from those is spent on parts that can move.
   */
  opened(plan: Plan): Plan {
    if (!this.regions) return plan;
    const { neighbors } = this.base.compact;
    const open = (part: Part): Part => ({
      ...part,
      boundary: part.boundary.filter((arc) => this.isOpen(part.members[0], neighbors[arc])),
    });
    return remembered(this.openPlans, plan, ({ assignment, parts }) =>
      withParts(
        plan,
        assignment,
        parts.map((part) => remembered(this.openParts, part, open)),
      ),
    );
  }
}
