import { type CompactGraph, withAdjacency } from '../graph/compact.js';
import { fillAscending } from '../graph/components.js';
import { makePlan, type Plan } from '../partition/plan.js';
import type { RuledMap } from './ruled-map.js';

/**
 * What a search may change, as a graph of its own: the free nodes and the free parts, each numbered from 0 in their
 * order, and the open edges. Its components are the zones, in their order.
 */
export class FreeMap {
  readonly graph: CompactGraph;
  /** The number in the whole graph of each node. */
  readonly nodes: Int32Array;
  /** The reverse, with -1 for a frozen node. */
  readonly places: Int32Array;

  constructor(private readonly map: RuledMap) {
    const { zoning } = map;
    const { size, sources, targets } = zoning.graph;
    const nodes = (this.nodes = fillAscending(new Int32Array(size)).filter((node) => zoning.isFree(node)));
    const places = (this.places = new Int32Array(size).fill(-1));
    nodes.forEach((node, place) => (places[node] = place));
    const renumbered = (ends: Int32Array): Int32Array => ends.map((node) => places[node]);
    this.graph =
      nodes.length === size
        ? zoning.graph
        : withAdjacency({ size: nodes.length, sources: renumbered(sources), targets: renumbered(targets) });
  }

  /** Of a value for each node of the whole graph, those of the free nodes. */
  byNode<T extends Int32Array | Float64Array>(values: T): T {
    return values.filter((_, node) => this.places[node] >= 0) as T;
  }

  /** Of a value for each edge of the whole graph, those of the open edges. */
  byEdge(values: Float64Array): Float64Array {
    const { sources, targets } = this.map.base.compact;
    return values.filter((_, edge) => this.map.zoning.isOpen(sources[edge], targets[edge]));
  }

  /** An assignment of the whole graph, in the numbers of this one. */
  lower(assignment: ArrayLike<number>): Int32Array {
    const placeOf = new Map(this.map.freeParts.map((part, place) => [part, place]));
    return this.nodes.map((node) => placeOf.get(assignment[node]) as number);
  }

  /** The reverse, with the frozen parts put back. */
  lift(parts: Int32Array): Int32Array {
    const { start, frozen, freeParts } = this.map;
    if (!start || frozen.size === 0) return parts;
    return this.places.map((place, node) => (place < 0 ? start[node] : freeParts[parts[place]]));
  }

  planOf(parts: Int32Array): Plan {
    const { base, labels, seats } = this.map.frame;
    return makePlan(base, labels, this.lift(parts), seats);
  }
}
