import type { CompactGraph } from '../../graph/compact.js';
import { fillAscending } from '../../graph/components.js';
import { randomCutArc } from '../../partition/pairs.js';
import type { Part } from '../../partition/part.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { remembered } from '../../remembered.js';
import { CountyRule } from '../../rules/county-rule.js';

/** An edge from a node of some parts to a node of another. */
export interface Joint {
  readonly inside: number;
  readonly outside: number;
}

/** The cut edges that can join the trees of two parts into a tree of both, each with its weight. */
interface PlanSeams {
  /** Equal for parts that split pieces link, directly or through other parts. */
  readonly clusters: Int32Array;
  /** The weight of the joints around each part. */
  readonly around: number[];
}

/**
 * Draws and weighs joints: the cut edges by which trees of two parts join into a tree of their merger.
 *
 * Without pieces that is every cut edge. With pieces it is an edge inside a piece, or one between parts that no
 * chain of split pieces links: just those for which the plan is still allowed after the merger.
 * It takes each plan as `Zoning.opened` shows it.
 */
export class Seams {
  private readonly tails: Int32Array;
  private readonly byPlan = new WeakMap<Plan, PlanSeams>();
  private readonly byPart = new WeakMap<Part, number>();

  /** @param weights - Those of the arcs. Left out, each weighs 1. */
  constructor(
    private readonly graph: CompactGraph,
    private readonly weights: Float64Array | undefined,
    private readonly countyRule: CountyRule | undefined,
  ) {
    this.tails = new Int32Array(graph.neighbors.length);
    for (let node = 0; node < graph.size; node++)
      this.tails.fill(node, graph.offsets[node], graph.offsets[node + 1]);
  }

  /** The weight of the joints that leave a group of parts, or with none of all joints, each from both ends. */
  weight(plan: Plan, group?: readonly number[]): number {
    if (group) return this.scan(plan, this.of(plan).clusters, group, Infinity).weight;
    if (this.isPlain) return 2 * plan.cutEdgeCount;
    return this.of(plan).around.reduce((sum, weight) => sum + weight, 0);
  }

  /** One of those joints, in proportion to its weight, or undefined if there is none. */
  draw(plan: Plan, rng: Rng, group?: readonly number[]): Joint | undefined {
    if (!group && this.isPlain)
      return plan.cutEdgeCount > 0 ? this.jointAt(randomCutArc(plan, rng).arc) : undefined;
    const { clusters, around } = this.of(plan);
    let ticket = rng.float() * this.weight(plan, group);
    if (!group) {
      let part = 0;
      while (part < around.length - 1 && ticket >= around[part]) ticket -= around[part++];
      group = [part];
    }
    const { arc } = this.scan(plan, clusters, group, ticket);
    return arc < 0 ? undefined : this.jointAt(arc);
  }

  /** Whether the rules name no regions, so that every cut edge is a joint of weight 1. */
  get isPlain(): boolean {
    return !this.weights && !this.countyRule;
  }

  private jointAt(arc: number): Joint {
    return { inside: this.tails[arc], outside: this.graph.neighbors[arc] };
  }

  /** Adds up the joints that leave a group until their weight passes `limit`, and gives the last. */
  private scan(
    { parts, assignment }: Plan,
    clusters: Int32Array,
    group: readonly number[],
    limit: number,
  ): { weight: number; arc: number } {
    const { tails, graph, weights, countyRule } = this;
    const pieces = countyRule?.pieces;
    const linked = group.map((part) => clusters[part]);
    const isAllLinked = countyRule !== undefined && clusters.every((cluster) => linked.includes(cluster));
    let weight = 0;
    let last = -1;
    for (const part of group) {
      const arcs = isAllLinked ? countyRule.splittingArcs(parts[part]) : parts[part].boundary;
      for (let place = 0; place < arcs.length && weight <= limit; place++) {
        const arc = arcs[place];
        const head = graph.neighbors[arc];
        const isInPiece = pieces !== undefined && pieces[head] === pieces[tails[arc]];
        if (isInPiece ? group.includes(assignment[head]) : linked.includes(clusters[assignment[head]]))
          continue;
        weight += weights ? weights[arc] : 1;
        last = arc;
      }
    }
    return { weight, arc: last };
  }

  private of(plan: Plan): PlanSeams {
    return remembered(this.byPlan, plan, () => {
      const { countyRule, weights } = this;
      const clusters = countyRule?.clustersOf(plan) ?? fillAscending(new Int32Array(plan.parts.length));
      const around = plan.parts.map((part, number) => {
        if (countyRule) return this.scan(plan, clusters, [number], Infinity).weight;
        if (!weights) return part.boundary.length;
        return remembered(this.byPart, part, ({ boundary }) =>
          boundary.reduce((sum, arc) => sum + weights[arc], 0),
        );
      });
      return { clusters, around };
    });
  }
}
