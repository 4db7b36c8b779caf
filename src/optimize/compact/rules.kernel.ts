/** What the rules add to a move of the annealer: prices, more quantities to balance, and the pieces of `keepWhole`. */
import { clearLedger, countInCell, mayEnter } from '../../rules/ledger.kernel.js';
import type { Float, Int } from '../../wasm/types.js';
import type { AnnealSpace } from './anneal-space.kernel.js';

/** The places of `shape`. The pieces are the first regions, and lie in the first layers, one for each level. */
const PART_COUNT = 0;
const LOAD_COUNT = 1;
const LAYER_COUNT = 2;
const REGION_COUNT = 3;
const PIECE_COUNT = 4;
const WHOLE_LAYER_COUNT = 5;

/** The search for a way round a node within its piece gives up after this many nodes. */
const PIECE_SEARCH_LIMIT = 60;

/** How far an amount lies outside the bounds. */
export function excessOf(amount: Float, low: Float, high: Float): Float {
  return amount > high ? amount - high : amount < low ? low - amount : 0;
}

/** Takes stock of `parts`, and returns how many loads are out of bounds. */
export function startRules(space: AnnealSpace, size: Int): Int {
  const { shape, parts, partLoads, loadLows, loadHighs, tallies, spreads } = space;
  const cells = shape[PART_COUNT] * shape[LOAD_COUNT];
  for (let cell = 0; cell < cells; cell++) partLoads[cell] = 0;
  for (let cell = 0; cell < shape[REGION_COUNT] * shape[PART_COUNT]; cell++) tallies[cell] = 0;
  for (let region = 0; region < shape[REGION_COUNT]; region++) spreads[region] = 0;
  clearLedger(space.ledger, shape[WHOLE_LAYER_COUNT] * shape[PART_COUNT], shape[PIECE_COUNT]);
  let unbalanced = 0;
  for (let cell = 0; cell < cells; cell++) if (excessOf(0, loadLows[cell], loadHighs[cell]) > 0) unbalanced++;
  for (let node = 0; node < size; node++) unbalanced += countNode(space, node, parts[node], 1);
  return unbalanced;
}

/** Adds a node to a part's totals, or with the sign -1 takes it out. Returns the change in loads out of bounds. */
function countNode(space: AnnealSpace, node: Int, part: Int, sign: Int): Int {
  const { shape, loads, partLoads, loadLows, loadHighs, regions, tallies, spreads } = space;
  let change = 0;
  for (let load = 0; load < shape[LOAD_COUNT]; load++) {
    const cell = part * shape[LOAD_COUNT] + load;
    const amount = loads[node * shape[LOAD_COUNT] + load];
    if (excessOf(partLoads[cell], loadLows[cell], loadHighs[cell]) > 0) change--;
    partLoads[cell] += sign > 0 ? amount : -amount;
    if (excessOf(partLoads[cell], loadLows[cell], loadHighs[cell]) > 0) change++;
  }
  for (let layer = 0; layer < shape[LAYER_COUNT]; layer++) {
    const region = regions[node * shape[LAYER_COUNT] + layer];
    if (region < 0) continue;
    if (region < shape[PIECE_COUNT])
      countInCell(space.ledger, region, layer * shape[PART_COUNT] + part, sign);
    const cell = region * shape[PART_COUNT] + part;
    if (tallies[cell] === 0) spreads[region] += 1;
    tallies[cell] += sign;
    if (tallies[cell] === 0) spreads[region] -= 1;
  }
  return change;
}

/** Records a move that is about to be made, and returns the change in loads out of bounds. */
export function moveUnderRules(space: AnnealSpace, node: Int, to: Int): Int {
  return countNode(space, node, space.parts[node], -1) + countNode(space, node, to, 1);
}

/** What a move adds to the prices of moved people and split regions. */
export function ruleRise(space: AnnealSpace, node: Int, to: Int): Float {
  const { shape, parts, homes, prices, isFixed, regions, splitCosts, tallies, spreads } = space;
  if (isFixed[node]) return Infinity;
  const from = parts[node];
  let rise: Float = 0;
  if (homes[node] === from) rise += prices[node];
  if (homes[node] === to) rise -= prices[node];
  for (let layer = 0; layer < shape[LAYER_COUNT]; layer++) {
    const region = regions[node * shape[LAYER_COUNT] + layer];
    if (region < 0) continue;
    const row = region * shape[PART_COUNT];
    const after = spreads[region] + (tallies[row + to] === 0 ? 1 : 0) - (tallies[row + from] === 1 ? 1 : 0);
    if (after > 1) rise += splitCosts[region];
    if (spreads[region] > 1) rise -= splitCosts[region];
  }
  return rise;
}

function strainOf(space: AnnealSpace, part: Int, load: Int, change: Float, grain: Float): Float {
  const { shape, partLoads, loadLows, loadHighs, loadScales } = space;
  const cell = part * shape[LOAD_COUNT] + load;
  const before = loadScales[load] * excessOf(partLoads[cell], loadLows[cell], loadHighs[cell]);
  const after = loadScales[load] * excessOf(partLoads[cell] + change, loadLows[cell], loadHighs[cell]);
  return (after - before) * (after + before + grain);
}

/** What a move adds to the strain of the loads, in the population's units. */
export function loadStrain(space: AnnealSpace, node: Int, to: Int, grain: Float): Float {
  const { shape, parts, loads } = space;
  let strain: Float = 0;
  for (let load = 0; load < shape[LOAD_COUNT]; load++) {
    const amount = loads[node * shape[LOAD_COUNT] + load];
    strain += strainOf(space, parts[node], load, -amount, grain) + strainOf(space, to, load, amount, grain);
  }
  return strain;
}

/** How many marks `keepsPieces` may use. */
export function marksForPieces(space: AnnealSpace): Int {
  return 2 * space.shape[WHOLE_LAYER_COUNT];
}

/** Returns the work done: positive if `keepWhole` allows the move at every level. It uses marks from `wanted` on. */
export function keepsPieces(space: AnnealSpace, node: Int, to: Int, wanted: Int): Int {
  const { shape, regions } = space;
  let steps = 0;
  for (let layer = 0; layer < shape[WHOLE_LAYER_COUNT]; layer++) {
    // A piece of one node has no number, and nor have the finer pieces in it.
    if (regions[node * shape[LAYER_COUNT] + layer] < 0) break;
    const checked = keepsPiece(space, node, to, layer, wanted + 2 * layer);
    if (checked < 0) return checked - steps;
    steps += checked;
  }
  return steps > 0 ? steps : 1;
}

/**
 * Returns the work done: positive if after the move each part still meets the node's piece of one layer in one cell,
 * and no ring of split pieces has closed there. It may use the marks `wanted` and the next.
 */
function keepsPiece(space: AnnealSpace, node: Int, to: Int, layer: Int, wanted: Int): Int {
  const { shape, offsets, neighbors, parts, regions, tallies, ledger, marks, queue } = space;
  const layers = shape[LAYER_COUNT];
  const piece = regions[node * layers + layer];
  const from = parts[node];
  let missing = 0;
  let touches = 0;
  for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
    const other = neighbors[arc];
    if (regions[other * layers + layer] !== piece) continue;
    if (parts[other] === to) touches = 1;
    if (parts[other] !== from) continue;
    marks[other] = wanted;
    queue[0] = other;
    missing++;
  }
  let steps = 8;
  if (touches === 0) {
    if (tallies[piece * shape[PART_COUNT] + to] > 0) return -steps;
    const k = shape[PART_COUNT];
    // A search for a ring takes time in proportion to the ledger's parts. One level is charged more, on which its seeds depend.
    const levels = shape[WHOLE_LAYER_COUNT];
    steps += levels > 1 ? levels * k : (shape[PIECE_COUNT] >> 1) + k * k;
    countInCell(ledger, piece, layer * k + from, -1);
    const isOpen = mayEnter(ledger, piece, layer * k + to);
    countInCell(ledger, piece, layer * k + from, 1);
    if (!isOpen) return -steps;
  }
  if (--missing <= 0) return steps;
  marks[node] = wanted + 1;
  marks[queue[0]] = wanted + 1;
  for (let head = 0, reached = 1; head < reached && head < PIECE_SEARCH_LIMIT; head++) {
    const current = queue[head];
    for (let arc = offsets[current]; arc < offsets[current + 1]; arc++) {
      const other = neighbors[arc];
      steps++;
      if (marks[other] > wanted || parts[other] !== from || regions[other * layers + layer] !== piece)
        continue;
      if (marks[other] === wanted) missing--;
      if (missing === 0) return steps;
      marks[other] = wanted + 1;
      queue[reached++] = other;
    }
  }
  return -steps;
}
