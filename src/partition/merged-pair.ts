import { UndirectedGraph } from 'graphology';
import type { CompactGraph, EdgeList } from '../graph/compact.js';
import type { BaseGraph } from './base-graph.js';
import { type Plan, withParts } from './plan.js';
import type { Subgraph } from './workbench.js';

/**
 * Two adjacent parts merged into one connected graph, with its nodes numbered from 0 to `size - 1`.
 * It is made for one step, so a splitter may change `sides` and return it.
 */
export interface MergedPair {
  /** The number of nodes. */
  readonly size: number;
  /** The key in the graph of each node. */
  readonly nodes: readonly string[];
  /** The population of each node. */
  readonly populations: Float64Array;
  /** The population of the whole merged pair. */
  readonly population: number;
  /** The population of one seat in perfect balance, which is that of a part unless parts have several. */
  readonly idealPopulation: number;
  /** The seats of sides 0 and 1. Where they differ, the sides of a split are not interchangeable. */
  readonly seats: readonly [number, number];
  /** The present split: 0 or 1 for each node. */
  readonly sides: Uint8Array;
  /** The neighbours of a node inside the merged pair, ascending. */
  neighbors(node: number): Int32Array;
  /** The merged pair as a new graphology graph, with the nodes in order and copies of their attributes. */
  toGraph(): UndirectedGraph;
}

/** Another name for {@link MergedPair}. */
export type Region = MergedPair;

/** A merged pair, with what the built-in splitters need besides. It depends on its two parts alone. */
export class PairGraph implements MergedPair {
  readonly base: BaseGraph;
  readonly seats: readonly [number, number];
  /** The number in the whole graph of each node. */
  readonly members: Int32Array;
  readonly size: number;
  readonly populations: Float64Array;
  readonly population: number;
  readonly idealPopulation: number;
  readonly sides: Uint8Array;
  private readonly subgraph: Subgraph;
  private keys: string[] | undefined;

  /** Merges the parts with the numbers `first`, which is side 0, and `second`. */
  constructor(
    { base, parts, seats, allSeats }: Plan,
    readonly first: number,
    readonly second: number,
  ) {
    this.subgraph = base.workbench.merge(parts[first].members, parts[second].members);
    const { members, populations, sides } = this.subgraph;
    this.base = base;
    this.seats = [seats[first], seats[second]];
    this.members = members;
    this.size = members.length;
    this.populations = populations;
    this.population = parts[first].population + parts[second].population;
    this.idealPopulation = base.totalPopulation / allSeats;
    this.sides = sides;
  }

  get compact(): CompactGraph {
    return this.subgraph.compact;
  }

  /** The edges of `compact`, for a splitter that needs no neighbour lists. */
  get edges(): EdgeList {
    return this.subgraph.edges;
  }

  /** Whether the sides of a split are interchangeable. */
  get isSymmetric(): boolean {
    return this.seats[0] === this.seats[1];
  }

  get nodes(): readonly string[] {
    return (this.keys ??= Array.from(this.members, (member) => this.base.nodes[member]));
  }

  neighbors(node: number): Int32Array {
    const { offsets, neighbors } = this.compact;
    return neighbors.subarray(offsets[node], offsets[node + 1]);
  }

  /** @param weights - Gives each edge the attribute `weight`. */
  toGraph(weights?: Float64Array): UndirectedGraph {
    const { nodes, members, base } = this;
    const { sources, targets } = this.edges;
    const graph = new UndirectedGraph();
    nodes.forEach((key, node) => graph.addNode(key, { ...base.nodeAttributes[members[node]] }));
    sources.forEach((source, edge) => {
      graph.addEdgeWithKey(
        edge,
        nodes[source],
        nodes[targets[edge]],
        weights ? { weight: weights[edge] } : {},
      );
    });
    return graph;
  }

  /**
   * The plan with this merged pair split into sides 0 and 1, or the reason why that is no move.
   *
   * The labels go whichever way leaves more nodes in place, and in a tie the first node keeps its label.
   * Undoing the split by the same rule restores the labels, which reversible chains rely on.
   * Where the seats differ, side 0 always gets the first label.
   *
   * @param connected - Whether both sides are already known to be connected.
   */
  applySplit(plan: Plan, sides: Uint8Array, connected: boolean): Plan | string {
    const { size, members, first, second, isSymmetric, subgraph } = this;
    const { workbench } = this.base;
    let moved = subgraph.moved(sides, false);
    const firstMoves = sides[0] !== subgraph.formerSides[0];
    const isSwapped = isSymmetric && (2 * moved.length === size ? firstMoves : 2 * moved.length > size);
    if (isSwapped) moved = subgraph.moved(sides, true);
    if (moved.length === 0) return 'same split';
    const assignment = plan.assignment.slice();
    for (let place = 0; place < moved.length; place++) assignment[moved[place]] ^= first ^ second;

    const groups = workbench.split(members, sides);
    if (groups.some((group) => group.length === 0)) return 'empty split';
    if (!connected && !groups.every((group) => workbench.isConnected(group))) return 'disconnected split';
    if (isSwapped) groups.reverse();
    const parts = plan.parts.slice();
    parts[first] = workbench.measure(groups[0], true);
    parts[second] = workbench.measure(groups[1], true);
    return withParts(plan, assignment, parts);
  }
}
