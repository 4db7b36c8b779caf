/** Lays the rules of a level out for `rules.kernel.ts`. */
import { sumOf } from '../../diagnostics/weights.js';
import { ledgerLength } from '../../rules/ledger.kernel.js';
import type { Layout } from '../../wasm/space.js';
import type { AnnealSpace } from './anneal-space.kernel.js';
import type { Level } from './level.js';
import type { Slot } from './node-rules.js';

type RuleSpace = Pick<
  AnnealSpace,
  | 'shape'
  | 'loads'
  | 'partLoads'
  | 'loadLows'
  | 'loadHighs'
  | 'loadScales'
  | 'homes'
  | 'prices'
  | 'isFixed'
  | 'regions'
  | 'splitCosts'
  | 'tallies'
  | 'spreads'
  | 'ledger'
>;

/** The arrays that the rules of a graph need. Without rules they are next to empty. */
export function rulesLayout({ size, rules }: Level, k: number): Layout<RuleSpace> {
  const nodes = rules ? size : 0;
  const loads = rules?.loads.length ?? 0;
  const regions = rules?.splitCosts.length ?? 0;
  const wholeLayers = rules?.wholeLayers ?? 0;
  return {
    shape: [Int32Array, 6],
    loads: [Float64Array, nodes * loads],
    partLoads: [Float64Array, k * loads],
    loadLows: [Float64Array, k * loads],
    loadHighs: [Float64Array, k * loads],
    loadScales: [Float64Array, loads],
    homes: [Int32Array, nodes],
    prices: [Float64Array, nodes],
    isFixed: [Uint8Array, nodes],
    regions: [Int32Array, nodes * (rules?.regions.length ?? 0)],
    splitCosts: [Float64Array, regions],
    tallies: [Int32Array, regions * k],
    spreads: [Int32Array, regions],
    ledger: [Int32Array, ledgerLength(wholeLayers * k, regions, wholeLayers * nodes)],
  };
}

/** Fills those arrays, and returns the mean price of moving a node. */
export function loadRules(
  space: AnnealSpace,
  { size, populations, rules }: Level,
  slots: readonly Pick<Slot, 'low' | 'part' | 'loads'>[],
): number {
  if (!rules) return 0;
  const { loads, regions, splitCosts, homes, prices, pins, ties, wholeLayers } = rules;
  const pieceCount = regions
    .slice(0, wholeLayers)
    .reduce((count, pieces) => pieces.reduce((most, piece) => Math.max(most, piece + 1), count), 0);
  space.shape.set([slots.length, loads.length, regions.length, splitCosts.length, pieceCount, wholeLayers]);
  loads.forEach((amounts, load) => {
    for (let node = 0; node < size; node++) space.loads[node * loads.length + load] = amounts[node];
    space.loadScales[load] = sumOf(populations) / (sumOf(amounts) || 1);
  });
  slots
    .flatMap((slot) => slot.loads ?? [])
    .forEach(({ low, high }, cell) => {
      space.loadLows[cell] = low;
      space.loadHighs[cell] = high;
    });
  regions.forEach((numbers, layer) => {
    for (let node = 0; node < size; node++) space.regions[node * regions.length + layer] = numbers[node];
  });
  space.splitCosts.set(splitCosts);
  space.prices.set(prices);
  const placeOf = new Map(slots.map(({ part }, place) => [part, place]));
  for (let node = 0; node < size; node++) {
    space.homes[node] = placeOf.get(homes[node]) ?? -1;
    space.isFixed[node] = pins[node] >= 0 || ties[node] >= 0 ? 1 : 0;
  }
  return sumOf(prices) / size;
}
