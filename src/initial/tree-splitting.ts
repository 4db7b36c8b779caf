import { ConstraintError } from '../errors.js';
import { tailOf } from '../graph/compact.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { randomOrder, type Rng } from '../random/rng.js';
import { areAlike, numberParts, type Quota, runningQuotas } from '../rules/quotas.js';
import { RuledMap } from '../rules/ruled-map.js';
import { SpanningTrees } from '../trees/spanning-trees.js';
import { reachableQuotas } from './feasibility.js';
import { componentGroups, type Group } from './islands.js';

/** The trees to try on a group before merging it with a neighbour. */
const TREES_PER_GROUP = 200;
/** What a tree costs besides its nodes, in nodes. */
const TREE_OVERHEAD = 20;

/** The ways to divide a list of parts: entry i has the totals of the first i, and of the others. */
interface Divisions {
  readonly parts: readonly Quota[];
  readonly heads: readonly Quota[];
  readonly tails: readonly Quota[];
}

function divisionsOf(parts: readonly Quota[]): Divisions {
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
 * Cuts a graph into connected parts within a tolerance, along random spanning trees.
 *
 * A group of nodes is cut into two groups, each with a population that suits some of its parts, until
 * all groups are single parts. A group that will not split is merged with a neighbour and cut differently.
 */
export class TreeSplitting {
  private readonly base: BaseGraph;
  private readonly pieces: Int32Array | undefined;
  private readonly quotas: Quota[];
  private readonly components: Group[];
  private readonly trees: SpanningTrees;
  private workLeft = 0;

  constructor(private readonly map: RuledMap) {
    const { base, rules } = map;
    this.base = base;
    this.pieces = map.countyRule?.pieces;
    this.quotas = reachableQuotas(map);
    this.components = componentGroups(rules.where, base, this.quotas);
    this.trees = base.memo(SpanningTrees, () => new SpanningTrees());
  }

  /** The number of each node's part. Work is counted, not timed, so that a seed has one outcome. */
  run(rng: Rng): Int32Array {
    const { nodes } = this.base;
    this.workLeft = 3e7 + 100 * nodes.length * (32 - Math.clz32(this.quotas.length));
    const groupOf = new Array<Group>(nodes.length);
    const waiting: Group[] = [];
    const add = (group: Group): void => {
      for (const node of group.members) groupOf[node] = group;
      if (group.parts.length > 1) waiting.push(group);
    };
    this.components.forEach(add);
    for (let group = waiting.pop(); group; group = waiting.pop()) {
      if (groupOf[group.members[0]] !== group) continue;
      (this.#split(group, rng) ?? [this.#mergeWithNeighbor(group, groupOf, rng)]).forEach(add);
    }
    return numberParts(groupOf, (group) => group.parts[0], this.quotas);
  }

  #split(group: Group, rng: Rng): Group[] | undefined {
    const { trees, base, pieces } = this;
    const { members, compact, populations } = base.workbench.merge(group.members, new Int32Array(0));
    // With these surcharges a tree spans each piece by itself, so a cut splits one piece at most.
    const surcharges =
      pieces &&
      Float64Array.from(
        compact.sources,
        (source, edge) => +(pieces[members[source]] !== pieces[members[compact.targets[edge]]]),
      );
    trees.loadMinimum(compact, populations, surcharges);
    const fixed = areAlike(group.parts) ? divisionsOf(group.parts) : undefined;
    for (let attempt = 0; attempt < TREES_PER_GROUP; attempt++) {
      this.workLeft -= members.length + TREE_OVERHEAD;
      if (this.workLeft < 0) {
        throw new ConstraintError(
          `${this.map.rules.where}: found no ${this.quotas.length} connected parts within epsilon ${this.map.rules.epsilon}` +
            `${pieces ? ' that keepWhole allows' : ''}, and gave up. The nodes may be too coarse or too sparsely ` +
            'joined. Raise epsilon, ask for fewer parts, or try another seed.',
        );
      }
      trees.drawMinimum(rng);
      // A new order for each tree lets any choice of unequal parts go below the cut.
      const divisions =
        fixed ?? divisionsOf(Array.from(randomOrder(group.parts.length, rng), (place) => group.parts[place]));
      const cut = this.#bestCut(group.population, divisions, Math.min(1, 0.4 + attempt / 20));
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

  /** The group together with a random neighbour, or alone if it is a whole component. */
  #mergeWithNeighbor(group: Group, groupOf: readonly Group[], rng: Rng): Group {
    const { workbench, compact } = this.base;
    let { boundary } = workbench.measure(group.members);
    if (boundary.length === 0) return group;
    const { pieces } = this;
    if (pieces) {
      // Only a merger inside a split piece, or of a group that splits none, is sure to leave the plan allowed.
      const inPieces = boundary.filter(
        (arc) => pieces[compact.neighbors[arc]] === pieces[tailOf(compact, arc)],
      );
      if (inPieces.length > 0) boundary = inPieces;
    }
    const other = groupOf[compact.neighbors[boundary[rng.int(boundary.length)]]];
    const { members } = workbench.merge(group.members, other.members);
    return {
      members,
      population: group.population + other.population,
      parts: [...group.parts, ...other.parts],
    };
  }
}
