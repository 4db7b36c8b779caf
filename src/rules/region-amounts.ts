import { badArgument, checkPositive, isPlainObject, show } from '../checks.js';
import type { CompactGraph } from '../graph/compact.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { regionsOf } from '../partition/regions.js';

/** Some of a graph. `members` are the nodes of `compact`, unless that has them all. */
export interface Edges {
  readonly base: BaseGraph;
  readonly compact: CompactGraph;
  readonly members?: Int32Array;
}

/** An option that gives an amount for each attribute that names counties, towns or the like. */
export class RegionAmounts {
  readonly entries: [string, number][];

  constructor(
    private readonly where: string,
    name: string,
    amounts: Readonly<Record<string, number>> = {},
  ) {
    if (!isPlainObject(amounts)) {
      throw badArgument(where, name, 'an object from attribute to amount, such as { COUNTY: 0.5 }', amounts);
    }
    // Sorted, so that the order in which they were written cannot change a sum's last bit.
    this.entries = Object.entries(amounts)
      .filter(
        ([attribute, amount]) => amount !== 0 && checkPositive(where, `${name}[${show(attribute)}]`, amount),
      )
      .sort(([one], [other]) => (one < other ? -1 : 1));
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** Throws if the graph lacks one of the attributes. */
  check(base: BaseGraph): void {
    for (const [attribute] of this.entries) regionsOf(this.where, base, attribute);
  }

  /** What each edge counts for as a `regionWeight`, or undefined if all count 1. */
  edgeFactors(graph: Edges): Float64Array | undefined {
    return this.isEmpty ? undefined : this.byEdge(graph, 'inside').map((sum) => 1 + sum);
  }

  /**
   * For each edge, the sum of the amounts of the regions that it lies `'inside'`, or else does not.
   */
  byEdge(
    { base, members, compact }: Edges,
    kind: 'inside' | 'between',
    convert: (amount: number) => number = (amount) => amount,
  ): Float64Array {
    const { sources, targets } = compact;
    const sums = new Float64Array(sources.length);
    const wanted = kind === 'inside';
    for (const [attribute, amount] of this.entries) {
      const { numbers } = regionsOf(this.where, base, attribute);
      const regionOf = (node: number): number => numbers[members ? members[node] : node];
      for (let edge = 0; edge < sums.length; edge++) {
        const region = regionOf(sources[edge]);
        if ((region >= 0 && region === regionOf(targets[edge])) === wanted) sums[edge] += convert(amount);
      }
    }
    return sums;
  }
}
