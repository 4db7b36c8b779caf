/** Operations on the vectors of a system, which are named by their slots. */
import { type Float, type Int, multiplyInts, shiftRight } from '../wasm/types.js';
import { addEights, dotOfEights, scaleEights, subtractFromEights, sumOfEights } from './panel-loops.js';
import type { SystemSpace } from './system-space.kernel.js';

export function dotSlots(space: SystemSpace, size: Int, one: Int, other: Int): Float {
  const { vectors } = space;
  let sum = dotOfEights(vectors, one * size, other * size, size >> 3);
  for (let place = size & ~7; place < size; place++)
    sum += vectors[one * size + place] * vectors[other * size + place];
  return sum;
}

/** `target = keep × target + factor × source`. The two are different slots, unless `factor` is 0. */
export function combineSlots(
  space: SystemSpace,
  size: Int,
  target: Int,
  keep: Float,
  source: Int,
  factor: Float,
): void {
  const { vectors } = space;
  const to = target * size;
  const from = source * size;
  if (keep !== 1) scaleEights(vectors, to, size >> 3, keep);
  if (factor !== 0) addEights(vectors, to, from, size >> 3, factor);
  for (let place = size & ~7; place < size; place++)
    vectors[to + place] = keep * vectors[to + place] + factor * vectors[from + place];
}

/** Sets slot 0 to each node's side, plus noise from -1/4 to 1/4 that depends on its place and the salt alone. */
export function startSlot(space: SystemSpace, size: Int, salt: Int): void {
  const { positions, sides, vectors } = space;
  const offset = multiplyInts(salt, 0x3779b1);
  for (let node = 0; node < size; node++) {
    const place = positions[node];
    let word = multiplyInts(place + offset, 0x2c1b3c6d);
    word = multiplyInts(word ^ shiftRight(word, 15), 0x297a2d39);
    const noise: Float = multiplyInts(word ^ shiftRight(word, 13), 0x2c1b3c6d);
    const side: Float = sides[node];
    vectors[place] = side + noise / 8589934592.0;
  }
}

/** Copies slot 0 to slot 1, in the order of the graph's nodes. */
export function listByNode(space: SystemSpace, size: Int): void {
  const { positions, vectors } = space;
  for (let node = 0; node < size; node++) vectors[size + node] = vectors[positions[node]];
}

export function centerSlot(space: SystemSpace, size: Int, slot: Int): void {
  const { vectors } = space;
  const start = slot * size;
  const rest = start + (size & ~7);
  let sum = sumOfEights(vectors, start, size >> 3);
  for (let place = rest; place < start + size; place++) sum += vectors[place];
  const mean = sum / size;
  subtractFromEights(vectors, start, size >> 3, mean);
  for (let place = rest; place < start + size; place++) vectors[place] -= mean;
}

/** `target = L source`, summed from differences so that nearly equal neighbours lose no digits. */
export function multiplySlot(space: SystemSpace, size: Int, edgeCount: Int, source: Int, target: Int): void {
  const { sources, targets, weights, vectors } = space;
  const from = source * size;
  const to = target * size;
  for (let node = 0; node < size; node++) vectors[to + node] = 0;
  for (let edge = 0; edge < edgeCount; edge++) {
    const one = sources[edge];
    const other = targets[edge];
    const flow = weights[edge] * (vectors[from + one] - vectors[from + other]);
    vectors[to + one] += flow;
    vectors[to + other] -= flow;
  }
}
