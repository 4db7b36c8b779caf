/** The rules on regions, as minimum spanning trees follow them. */
import type { Edges, RegionAmounts } from './region-amounts.js';
import type { RuledMap } from './ruled-map.js';

/**
 * What to add to each edge's random weight, which is from 0 to 1, or undefined if nothing.
 *
 * A `regionWeight` of w adds w / (1 + w) between regions, so a large one nearly keeps them whole. `keepWhole` adds
 * more than all else together for each level at which an edge joins two pieces. So a tree spans each piece by itself,
 * and a cut splits one piece of each level at most.
 *
 * @param own - Amounts to add between regions besides.
 */
export function surchargesFor(
  { rules, countyRules }: RuledMap,
  edges: Edges,
  own?: RegionAmounts,
): Float64Array | undefined {
  const { regionWeight } = rules;
  if (countyRules.length === 0 && regionWeight.isEmpty && (own?.isEmpty ?? true)) return undefined;
  const { members, compact } = edges;
  const amounts = regionWeight.byEdge(edges, 'between', (amount) => amount / (1 + amount));
  own?.byEdge(edges, 'between').forEach((amount, edge) => (amounts[edge] += amount));
  if (countyRules.length === 0) return amounts;
  const barrier = 1 + amounts.reduce((most, amount) => Math.max(most, amount), 0);
  const [sources, targets] = [compact.sources, compact.targets].map((ends) =>
    members ? ends.map((node) => members[node]) : ends,
  );
  for (const { pieces } of countyRules) {
    for (let edge = 0; edge < amounts.length; edge++)
      if (pieces[sources[edge]] !== pieces[targets[edge]]) amounts[edge] += barrier;
  }
  return amounts;
}

/**
 * Surcharges under which a tree seldom crosses the borders of an assignment. Each edge on one gets 1 more. The given
 * amounts are doubled, so that those of `keepWhole` still outweigh all else.
 */
export function withBorders(
  surcharges: Float64Array | undefined,
  { members, compact: { sources, targets } }: Edges,
  assignment: ArrayLike<number>,
): Float64Array {
  const partOf = (node: number): number => assignment[members ? members[node] : node];
  return Float64Array.from(
    sources,
    (source, edge) => 2 * (surcharges?.[edge] ?? 0) + (partOf(source) === partOf(targets[edge]) ? 0 : 1),
  );
}
