import { badArgument, checkPositive, isPlainObject, show } from '../checks.js';
import { regionsOf } from '../partition/regions.js';
import type { PairGraph } from '../partition/merged-pair.js';
import type { BaseGraph } from '../partition/base-graph.js';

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

  /**
   * For each edge, the sum of the amounts of the regions that it lies `'inside'`, or else does not.
   * `members` are the nodes of `compact`, unless that is the whole graph.
   */
  byEdge(
    { base, members, compact }: Pick<PairGraph, 'base' | 'compact'> & { members?: Int32Array },
    kind: 'inside' | 'between',
  ): Float64Array {
    const { sources, targets } = compact;
    const sums = new Float64Array(sources.length);
    const wanted = kind === 'inside';
    for (const [attribute, amount] of this.entries) {
      const { numbers } = regionsOf(this.where, base, attribute);
      const regionOf = (node: number): number => numbers[members ? members[node] : node];
      for (let edge = 0; edge < sums.length; edge++) {
        const region = regionOf(sources[edge]);
        if ((region >= 0 && region === regionOf(targets[edge])) === wanted) sums[edge] += amount;
      }
    }
    return sums;
  }
}
