/** The rules on regions, as minimum spanning trees follow them. */
import type { Edges, RegionAmounts } from './region-amounts.js';
import type { RuledMap } from './ruled-map.js';

/**
 * What to add to each edge's random weight, which is from 0 to 1, or undefined if nothing.
 *
 * A `regionWeight` of w adds w / (1 + w) between regions, so a large one nearly keeps them whole. `keepWhole` adds
 * more between pieces than all else together, so a tree spans each piece by itself and a cut splits one at most.
 *
 * @param own - Amounts to add between regions besides.
 */
export function surchargesFor(
  { rules, countyRule }: RuledMap,
  edges: Edges,
  own?: RegionAmounts,
): Float64Array | undefined {
  const { regionWeight } = rules;
  if (!countyRule && regionWeight.isEmpty && (own?.isEmpty ?? true)) return undefined;
  const { members, compact } = edges;
  const amounts = regionWeight.byEdge(edges, 'between', (amount) => amount / (1 + amount));
  own?.byEdge(edges, 'between').forEach((amount, edge) => (amounts[edge] += amount));
  if (!countyRule) return amounts;
  const pieceOf = (node: number): number => countyRule.pieces[members ? members[node] : node];
  const barrier = 1 + amounts.reduce((most, amount) => Math.max(most, amount), 0);
  return amounts.map((amount, edge) =>
    pieceOf(compact.sources[edge]) === pieceOf(compact.targets[edge]) ? amount : amount + barrier,
  );
}
