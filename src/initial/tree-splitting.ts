import { ConstraintError } from '../errors.js';
import { tailOf } from '../graph/compact.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Plan } from '../partition/plan.js';
import { randomOrder, type Rng } from '../random/rng.js';
import { describeLevels } from '../rules/county-rule.js';
import { describePopulationRule, loosening } from '../rules/population.js';
import { areAlike, numberParts, type PartQuota, type Quota, runningQuotas } from '../rules/quotas.js';
import { RuledMap } from '../rules/ruled-map.js';
import { surchargesFor, withBorders } from '../rules/surcharges.js';
import { SpanningTrees } from '../trees/spanning-trees.js';
import { reachableQuotas } from './feasibility.js';
import { canHold, type Group, shareParts } from './share-parts.js';

/** The trees to try on a group before merging it with a neighbour. */
const TREES_PER_GROUP = 200;
/** What a tree costs besides its nodes, in nodes. */
const TREE_OVERHEAD = 20;
/** Rebalancing redraws only a few parts, and may be tried several times, so it gets this share of a start's work. */
const REBALANCING_SHARE = 0.1;

/** The ways to divide a list of parts: entry i has the totals of the first i, and of the others. */
interface Divisions {
  readonly parts: readonly PartQuota[];
  readonly heads: readonly Quota[];
  readonly tails: readonly Quota[];
}

function divisionsOf(parts: readonly PartQuota[]): Divisions {
  return { parts, heads: runningQuotas(parts), tails: runningQuotas([...parts].reverse()).reverse() };
}

/** How many parts, but neither none nor all, come nearest to having some number of seats. */
function nearestCount({ parts, heads }: Divisions, seats: number): number {
  let [least, most] = [1, parts.length - 1];
  while (least < most) {
    const middle = (least + most) >> 1;
    if (2 * seats < heads[middle].seats + heads[middle + 1].seats) most = middle;
    else least = middle + 1;
  }
  return least;
}

/**
 * Cuts the zones of a map into connected parts within a tolerance, along random spanning trees.
 *
 * A group of nodes is cut into two groups, each with a population that suits some of its parts, until
 * all groups are single parts. A group that will not split is merged with a neighbour and cut differently.
 */
export class TreeSplitting {
  private readonly base: BaseGraph;
  private readonly quotas: PartQuota[];
  private readonly zones: Group[];
  private readonly trees: SpanningTrees;
  private workLeft = 0;

  constructor(private readonly map: RuledMap) {
    const { base } = map;
    this.base = base;
    this.quotas = reachableQuotas(map);
    this.zones = shareParts(map, this.quotas);
    this.trees = base.memo(SpanningTrees, () => new SpanningTrees());
  }

  /** The number of each node's part. Work is counted, not timed, so that a seed has one outcome. */
  run(rng: Rng): Int32Array {
    const groupOf = this.#splitAll(this.zones, this.#usualWork(), rng);
    const { start } = this.map;
    if (!start) return numberParts(groupOf, (group) => group.parts[0], this.quotas);
    // Labels then stay in their zones, and the frozen nodes, which are in no group, in their parts.
    return Int32Array.from(groupOf, (group: Group | undefined, node) => group?.parts[0].part ?? start[node]);
  }

  /**
   * Balances a plan that meets the other built-in rules. It merges the parts that are out of bounds with neighbours, and
   * cuts along trees that follow the plan's borders, so that few nodes move. Merged parts may trade numbers.
   */
  rebalance({ parts, assignment }: Plan, rng: Rng): Int32Array {
    const groups = this.quotas.map((quota): Group => {
      const { members, population } = parts[quota.part];
      return { members, population, parts: [quota] };
    });
    const groupOf = this.#splitAll(groups, REBALANCING_SHARE * this.#usualWork(), rng, assignment);
    return Int32Array.from(
      groupOf,
      (group: Group | undefined, node) => group?.parts[0].part ?? assignment[node],
    );
  }

  #usualWork(): number {
    return 3e7 + 100 * this.base.nodes.length * (32 - Math.clz32(this.quotas.length));
  }

  /**
   * The group of each free node, once every group is one part within its bounds.
   *
   * @param near - An assignment whose borders the cuts should keep where they can.
   */
  #splitAll(groups: readonly Group[], work: number, rng: Rng, near?: ArrayLike<number>): Group[] {
    this.workLeft = work;
    const groupOf = new Array<Group>(this.base.nodes.length);
    const waiting: Group[] = [];
    const setbacks = new Int32Array(groupOf.length);
    const add = (group: Group): void => {
      for (const node of group.members) groupOf[node] = group;
      if (group.parts.length > 1 || (near && !canHold(group, group.parts))) waiting.push(group);
    };
    groups.forEach(add);
    for (let group = waiting.pop(); group; group = waiting.pop()) {
      if (groupOf[group.members[0]] !== group) continue;
      const halves = near ? this.#splitNear(group, near, rng) : this.#split(group, rng);
      if (halves) halves.forEach(add);
      else {
        for (let mergers = this.#countMergers(group, setbacks, rng); mergers > 0; mergers--)
          add(this.#mergeWithNeighbor(groupOf[group.members[0]], groupOf, rng));
      }
    }
    return groupOf;
  }

  /**
   * How many neighbours a group that would not split takes in. Under several levels, one neighbour often gives back
   * the same group, so the number may grow with the logarithm of the failures there, which `setbacks` counts by node.
   */
  #countMergers({ members }: Group, setbacks: Int32Array, rng: Rng): number {
    if (this.map.countyRules.length < 2) return 1;
    const most = members.reduce((count, node) => Math.max(count, ++setbacks[node]), 0);
    return 1 + rng.int(32 - Math.clz32(most));
  }

  #splitNear(group: Group, near: ArrayLike<number>, rng: Rng): Group[] | undefined {
    if (canHold(group, group.parts)) return this.#split(group, rng, near) ?? this.#split(group, rng);
    this.#spend(group);
    return undefined;
  }

  /** Counts the work of one look at a group, and throws if none is left. */
  #spend(group: Group): void {
    this.workLeft -= group.members.length + TREE_OVERHEAD;
    if (this.workLeft < 0) throw this.#failure(group);
  }

  #split(group: Group, rng: Rng, near?: ArrayLike<number>): Group[] | undefined {
    const { trees, base } = this;
    const { members, compact, populations } = base.workbench.merge(group.members, new Int32Array(0));
    const edges = { base, compact, members };
    const surcharges = surchargesFor(this.map, edges);
    trees.loadMinimum(compact, populations, near ? withBorders(surcharges, edges, near) : surcharges);
    const fixed = areAlike(group.parts) ? divisionsOf(group.parts) : undefined;
    for (let attempt = 0; attempt < TREES_PER_GROUP; attempt++) {
      this.#spend(group);
      trees.drawMinimum(rng);
      // A new order for each tree lets any choice of unequal parts go below the cut.
      const divisions =
        fixed ?? divisionsOf(Array.from(randomOrder(group.parts.length, rng), (place) => group.parts[place]));
      const cut = this.#bestCut(group.population, divisions, near ? 1 : Math.min(1, 0.4 + attempt / 20));
      if (!cut) continue;
      const population = trees.below[cut.edge];
      const [above, below] = base.workbench.split(members, trees.sides(cut.edge));
      return [
        {
          members: above,
          population: group.population - population,
          parts: divisions.parts.slice(cut.count),
        },
        { members: below, population, parts: divisions.parts.slice(0, cut.count) },
      ];
    }
    return undefined;
  }

  #failure({ members: [node] }: Group): ConstraintError {
    const { map } = this;
    const { rules, zoning } = map;
    const zone = zoning.regions && zoning.zoneOf[node];
    const count = zone === undefined ? this.quotas.length : this.zones[zone].parts.length;
    const place = zone === undefined ? '' : ` in ${map.describeZoneOf(node)}`;
    const { levels, fix } = describeLevels(rules.keepWhole);
    return new ConstraintError(
      `${rules.where}: found no ${count} connected parts within ${describePopulationRule(rules)}` +
        `${rules.keepWhole.length > 0 ? ` that keepWhole allows${levels}` : ''}${place}, and gave up. The nodes may be too coarse or too ` +
        `sparsely joined. ${loosening(rules)}, ${fix}ask for fewer parts, or try another seed.`,
    );
  }

  /**
   * The edge of the tree that divides the group's parts most evenly, and how many go below it.
   * A side with several parts may use only `share` of the way from the group's mean to the bounds,
   * which leaves room for the cuts still to come.
   */
  #bestCut(
    population: number,
    divisions: Divisions,
    share: number,
  ): { edge: number; count: number } | undefined {
    const { edges, below } = this.trees;
    const { parts, heads, tails } = divisions;
    const mean = population / tails[0].seats;
    const inner = (bound: number, seats: number): number =>
      seats * (bound / seats + (1 - share) * (mean - bound / seats));
    const fits = (amount: number, count: number, { seats, low, high }: Quota): boolean =>
      count === 1
        ? amount >= low && amount <= high
        : amount >= inner(low, seats) && amount <= inner(high, seats);
    let best: { edge: number; count: number } | undefined;
    let bestEvenness = 0;
    for (let place = 0; place < edges.length; place++) {
      const amount = below[edges[place]];
      if (amount < parts[0].low) continue;
      const count = nearestCount(divisions, amount / mean);
      const rest = parts.length - count;
      const evenness = Math.min(count, rest);
      if (evenness <= bestEvenness || !fits(amount, count, heads[count])) continue;
      if (!fits(population - amount, rest, tails[count])) continue;
      best = { edge: edges[place], count };
      bestEvenness = evenness;
    }
    return best;
  }

  /** The groups that split pieces link to one, directly or through others. */
  #linkedGroups(group: Group, groupOf: readonly Group[], pieces: Int32Array): Set<Group> {
    const { offsets, neighbors } = this.base.compact;
    const linked = new Set([group]);
    for (const { members } of linked) {
      for (const node of members) {
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
          if (pieces[neighbors[arc]] === pieces[node]) linked.add(groupOf[neighbors[arc]]);
      }
    }
    return linked;
  }

  /** The group together with a random neighbour, or alone if it is a whole zone. */
  #mergeWithNeighbor(group: Group, groupOf: readonly Group[], rng: Rng): Group {
    const { workbench, compact } = this.base;
    const isOpen = (arc: number): boolean => this.map.zoning.isOpen(group.members[0], compact.neighbors[arc]);
    let boundary = workbench.measure(group.members).boundary.filter(isOpen);
    if (boundary.length === 0) return group;
    // The plan stays allowed at a level if the merger is inside a piece, or of groups that no split pieces link.
    this.map.countyRules.forEach(({ pieces }, level) => {
      const isInside = (arc: number): boolean =>
        pieces[compact.neighbors[arc]] === pieces[tailOf(compact, arc)];
      if (!boundary.some(isInside)) return;
      // Split counties link nearly all groups, so they are not searched. Towns link few, and alone leave little choice.
      const linked = level > 0 && this.#linkedGroups(group, groupOf, pieces);
      boundary = boundary.filter(
        (arc) => isInside(arc) || (linked && !linked.has(groupOf[compact.neighbors[arc]])),
      );
    });
    const other = groupOf[compact.neighbors[boundary[rng.int(boundary.length)]]];
    const { members } = workbench.merge(group.members, other.members);
    return {
      members,
      population: group.population + other.population,
      parts: [...group.parts, ...other.parts],
    };
  }
}
