/** Simulated annealing of a partition, one boundary node at a time. Parts stay connected and never empty. */
import { drawWords } from '../../random/words.kernel.js';
import { type Bytes, type Float, type Int, type Ints, shiftRight } from '../../wasm/types.js';
import type { AnnealSpace } from './anneal-space.kernel.js';
import {
  excessOf,
  keepsPieces,
  loadStrain,
  marksForPieces,
  moveUnderRules,
  ruleRise,
  startRules,
} from './rules.kernel.js';
import { searchRound } from './way-round.kernel.js';

const BOUNDARY_COUNT = 0;
const CHANGED_COUNT = 1;
const UNBALANCED_COUNT = 2;
const MARK = 3;
const CUT = 0;
const BEST_CUT = 1;

/** Takes stock of `parts`, and returns the mean weighted degree of the boundary nodes. */
export function startAnnealing(space: AnnealSpace, size: Int, k: Int, isRuled: Int): Float {
  const { offsets, neighbors, weights, populations, parts, partPopulations, foreign, boundary, listed } =
    space;
  const { bestParts, isChanged, counters, amounts, marks, lows, highs } = space;
  for (let part = 0; part < k; part++) partPopulations[part] = 0;
  let count = 0;
  let cut: Float = 0;
  let boundaryDegrees: Float = 0;
  for (let node = 0; node < size; node++) {
    let degree: Float = 0;
    foreign[node] = 0;
    for (let arc = offsets[node], end = offsets[node + 1]; arc < end; arc++) {
      degree += weights[arc];
      if (parts[neighbors[arc]] === parts[node]) continue;
      foreign[node] += 1;
      cut += weights[arc];
    }
    listed[node] = foreign[node] > 0 ? 1 : 0;
    if (listed[node]) {
      boundary[count++] = node;
      boundaryDegrees += degree;
    }
    partPopulations[parts[node]] += populations[node];
    bestParts[node] = parts[node];
    isChanged[node] = 0;
    marks[node] = 0;
  }
  let unbalanced = 0;
  for (let part = 0; part < k; part++)
    if (excessOf(partPopulations[part], lows[part], highs[part]) > 0) unbalanced++;
  if (isRuled) unbalanced += startRules(space, size);
  counters[BOUNDARY_COUNT] = count;
  counters[CHANGED_COUNT] = 0;
  counters[UNBALANCED_COUNT] = unbalanced;
  counters[MARK] = 0;
  amounts[CUT] = cut / 2;
  amounts[BEST_CUT] = unbalanced === 0 ? cut / 2 : Infinity;
  return count > 0 ? boundaryDegrees / count : 0;
}

/** Whether some balanced partition has been seen since the start, as 1 or 0. */
export function hasBalanced(space: AnnealSpace): Int {
  return space.amounts[BEST_CUT] < Infinity ? 1 : 0;
}

/**
 * Offers each boundary node one move, `sweeps` times over or until `mostWork` is done, and returns the work. The energy is the cut and the rules' prices,
 * plus `stiffness × e × (e + grain)` for each part whose population lies e outside the bounds.
 */
export function sweepBoundary(
  space: AnnealSpace,
  sweeps: Int,
  mostWork: Float,
  temperature: Float,
  stiffness: Float,
  grain: Float,
  isRuled: Int,
): Float {
  const { offsets, neighbors, weights, populations, parts, partPopulations, foreign, boundary, listed } =
    space;
  const { counters, amounts, thresholds, words, lows, highs, marks, queue } = space;
  let work: Float = 0;
  for (let sweep = 0; sweep < sweeps && work < mostWork; sweep++) {
    const count = pruneBoundary(boundary, listed, foreign, counters[BOUNDARY_COUNT]);
    counters[BOUNDARY_COUNT] = count;
    drawWords(words, count + 4);
    let steps = 0;
    for (let place = 0; place < count; place++) {
      const node = boundary[place];
      if (foreign[node] === 0) continue;
      const word = words[place + 4];
      const from = parts[node];
      const start = offsets[node];
      const end = offsets[node + 1];
      // The part to move to is that of a random foreign neighbour, found without a branch.
      let skip = (shiftRight(word, 24) * foreign[node]) >> 8;
      let to = from;
      for (let arc = start; arc < end; arc++) {
        const part = parts[neighbors[arc]];
        to = skip === 0 ? part : to;
        skip -= part === from ? 0 : 1;
      }
      let rise: Float = 0;
      for (let arc = start; arc < end; arc++) {
        const part = parts[neighbors[arc]];
        const sign: Float = (part === from ? 1 : 0) - (part === to ? 1 : 0);
        rise += sign * weights[arc];
      }
      steps += 4 + end - start;

      const population = populations[node];
      const fromBefore = excessOf(partPopulations[from], lows[from], highs[from]);
      const fromAfter = excessOf(partPopulations[from] - population, lows[from], highs[from]);
      const toBefore = excessOf(partPopulations[to], lows[to], highs[to]);
      const toAfter = excessOf(partPopulations[to] + population, lows[to], highs[to]);
      let strain: Float =
        (fromAfter - fromBefore) * (fromAfter + fromBefore + grain) +
        (toAfter - toBefore) * (toAfter + toBefore + grain);
      if (isRuled) {
        rise += ruleRise(space, node, to);
        strain += loadStrain(space, node, to, grain);
        steps += 6;
      }
      if (rise + stiffness * strain >= temperature * thresholds[word & 1023]) continue;

      let searched = end - start - foreign[node];
      if (searched > 1) {
        searched = searchRound(offsets, neighbors, parts, marks, queue, node, counters[MARK] + 1);
        counters[MARK] += 2;
      }
      steps += 16 + (searched < 0 ? -searched : searched);
      if (searched <= 0) continue;
      if (isRuled) {
        const checked = keepsPieces(space, node, to, counters[MARK] + 1);
        counters[MARK] += marksForPieces(space);
        steps += checked < 0 ? -checked : checked;
        if (checked <= 0) continue;
        counters[UNBALANCED_COUNT] += moveUnderRules(space, node, to);
      }
      moveNode(space, node, to);
      amounts[CUT] += rise;
      counters[UNBALANCED_COUNT] +=
        (fromAfter > 0 ? 1 : 0) - (fromBefore > 0 ? 1 : 0) + (toAfter > 0 ? 1 : 0) - (toBefore > 0 ? 1 : 0);
      if (counters[UNBALANCED_COUNT] === 0 && amounts[CUT] <= amounts[BEST_CUT]) keepAsBest(space);
    }
    work += steps + 16;
  }
  return work;
}

/** Drops from the list the nodes that have left the boundary, and returns how many remain. */
function pruneBoundary(boundary: Ints, listed: Bytes, foreign: Ints, count: Int): Int {
  let kept = 0;
  for (let place = 0; place < count; place++) {
    const node = boundary[place];
    const stays = shiftRight(-foreign[node], 31);
    boundary[kept] = node;
    listed[node] = stays;
    kept += stays;
  }
  return kept;
}

function moveNode(space: AnnealSpace, node: Int, to: Int): void {
  const { offsets, neighbors, populations, parts, partPopulations, foreign, boundary, listed } = space;
  const { changed, isChanged, counters } = space;
  const from = parts[node];
  let count = counters[BOUNDARY_COUNT];
  let ownChange = 0;
  for (let arc = offsets[node], end = offsets[node + 1]; arc < end; arc++) {
    const other = neighbors[arc];
    const change = (parts[other] === from ? 1 : 0) - (parts[other] === to ? 1 : 0);
    foreign[other] += change;
    ownChange += change;
    boundary[count] = other;
    count += 1 - listed[other];
    listed[other] = 1;
  }
  counters[BOUNDARY_COUNT] = count;
  foreign[node] += ownChange;
  parts[node] = to;
  partPopulations[from] -= populations[node];
  partPopulations[to] += populations[node];
  changed[counters[CHANGED_COUNT]] = node;
  counters[CHANGED_COUNT] += 1 - isChanged[node];
  isChanged[node] = 1;
}

function keepAsBest(space: AnnealSpace): void {
  const { parts, bestParts, changed, isChanged, counters, amounts } = space;
  for (let place = 0; place < counters[CHANGED_COUNT]; place++) {
    const node = changed[place];
    bestParts[node] = parts[node];
    isChanged[node] = 0;
  }
  counters[CHANGED_COUNT] = 0;
  amounts[BEST_CUT] = amounts[CUT];
}
