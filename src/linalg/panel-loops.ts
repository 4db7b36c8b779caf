/**
 * The solver's inner loops, most of them over a panel's entries from `start` up to `end`. Kernels call them, but they are
 * no kernels: WebAssembly gets their twins in `panel-loops.simd.ts`, which take two numbers at a time and give the same bits.
 */
import type { Float, Floats, Int } from '../wasm/types.js';
import { CORNER, type SystemSpace } from './system-space.kernel.js';

/** Adds to the sums the fill from an earlier panel. `top0` to `top3` are its entries in the rows of the panel being built. */
// prettier-ignore
export function addFill(
  { rows, values, sums }: SystemSpace,
  start: Int, end: Int, top0: Int, top1: Int, top2: Int, top3: Int,
): void {
  for (let lane = 0; lane < 4; lane++) {
    const top = 4 * (lane < 2 ? (lane === 0 ? top0 : top1) : lane === 2 ? top2 : top3);
    if (top === 0) continue;
    const weight0 = values[top];
    const weight1 = values[top + 1];
    const weight2 = values[top + 2];
    const weight3 = values[top + 3];
    for (let entry = start, from = 4 * start; entry < end; entry++, from += 4) {
      sums[4 * rows[entry] + lane] +=
        values[from] * weight0 + values[from + 1] * weight1 + (values[from + 2] * weight2 + values[from + 3] * weight3);
    }
  }
}

/** Adds up each column's sums over the panel's rows, and leaves the four totals at the start of its corner. */
export function totalColumns({ rows, corners, sums }: SystemSpace, start: Int, end: Int, corner: Int): void {
  let total0 = 0;
  let total1 = 0;
  let total2 = 0;
  let total3 = 0;
  for (let entry = start; entry < end; entry += 2) {
    const one = 4 * rows[entry];
    const other = 4 * rows[entry + 1];
    total0 += sums[one] + sums[other];
    total1 += sums[one + 1] + sums[other + 1];
    total2 += sums[one + 2] + sums[other + 2];
    total3 += sums[one + 3] + sums[other + 3];
  }
  corners[corner] = total0;
  corners[corner + 1] = total1;
  corners[corner + 2] = total2;
  corners[corner + 3] = total3;
}

/** Multiplies the sums of each of the panel's rows by its corner, which gives the row's values, and clears them. */
export function takeRows(space: SystemSpace, start: Int, end: Int, corner: Int): void {
  const { rows, values, corners, sums } = space;
  for (let entry = start, to = 4 * start; entry < end; entry++, to += 4) {
    const from = 4 * rows[entry];
    const sum0 = sums[from];
    const sum1 = sums[from + 1];
    const sum2 = sums[from + 2];
    const sum3 = sums[from + 3];
    values[to] = sum0 * corners[corner];
    values[to + 1] = sum0 * corners[corner + 1] + sum1 * corners[corner + 5];
    values[to + 2] = sum0 * corners[corner + 2] + sum1 * corners[corner + 6] + sum2 * corners[corner + 8];
    values[to + 3] =
      sum0 * corners[corner + 3] +
      sum1 * corners[corner + 7] +
      (sum2 * corners[corner + 9] + sum3 * corners[corner + 11]);
    sums[from] = sums[from + 1] = sums[from + 2] = sums[from + 3] = 0;
  }
}

/**
 * Readies the rows of a finished factor, up to an entry, for solving. WebAssembly replaces each by its address in slot 0,
 * four at a time, which saves each solve an addition for each row. JavaScript has no addresses, and keeps them as they are.
 */
export const addressRows: (space: SystemSpace, end: Int) => void = () => {};

export function solveForward(space: SystemSpace, panelCount: Int): void {
  const { firstColumns, starts } = space;
  for (let panel = 0; panel < panelCount; panel++)
    spreadRows(space, starts[panel], starts[panel + 1], CORNER * panel, firstColumns[panel]);
}

export function solveBackward(space: SystemSpace, panelCount: Int): void {
  const { firstColumns, starts } = space;
  for (let panel = panelCount - 1; panel >= 0; panel--)
    gatherRows(space, starts[panel], starts[panel + 1], CORNER * panel, firstColumns[panel]);
}

/** The forward step of a solve: multiplies the numbers at the panel's columns by its corner, and passes them on to its rows. */
function spreadRows(space: SystemSpace, start: Int, end: Int, corner: Int, column: Int): void {
  const { rows, values, corners, vectors } = space;
  const given0 = vectors[column];
  const given1 = vectors[column + 1];
  const given2 = vectors[column + 2];
  const given3 = vectors[column + 3];
  // The corner's zeros are multiplied too, as in SIMD, since they can change the sign of a zero.
  const flow0 = given0 * corners[corner] + given1 * 0;
  const flow1 = given0 * corners[corner + 1] + given1 * corners[corner + 5];
  const flow2 =
    given0 * corners[corner + 2] + given1 * corners[corner + 6] + (given2 * corners[corner + 8] + given3 * 0);
  const flow3 =
    given0 * corners[corner + 3] +
    given1 * corners[corner + 7] +
    (given2 * corners[corner + 9] + given3 * corners[corner + 11]);
  vectors[column] = flow0;
  vectors[column + 1] = flow1;
  vectors[column + 2] = flow2;
  vectors[column + 3] = flow3;
  for (let entry = start, from = 4 * start; entry < end; entry += 2, from += 8) {
    vectors[rows[entry]] +=
      values[from] * flow0 + values[from + 2] * flow2 + (values[from + 1] * flow1 + values[from + 3] * flow3);
    vectors[rows[entry + 1]] +=
      values[from + 4] * flow0 +
      values[from + 6] * flow2 +
      (values[from + 5] * flow1 + values[from + 7] * flow3);
  }
}

/** The backward step of a solve: finds the solution at the panel's columns from that at its rows. */
function gatherRows(space: SystemSpace, start: Int, end: Int, corner: Int, column: Int): void {
  const { rows, values, corners, vectors } = space;
  let sum0 = vectors[column];
  let sum1 = vectors[column + 1];
  let sum2 = vectors[column + 2];
  let sum3 = vectors[column + 3];
  // The first rows were solved last, so they are read last.
  for (let entry = end - 2, from = 4 * entry; entry >= start; entry -= 2, from -= 8) {
    const one = vectors[rows[entry]];
    const other = vectors[rows[entry + 1]];
    sum0 += values[from] * one + values[from + 4] * other;
    sum1 += values[from + 1] * one + values[from + 5] * other;
    sum2 += values[from + 2] * one + values[from + 6] * other;
    sum3 += values[from + 3] * one + values[from + 7] * other;
  }
  vectors[column] =
    sum0 * corners[corner] +
    sum2 * corners[corner + 2] +
    (sum1 * corners[corner + 1] + sum3 * corners[corner + 3]);
  vectors[column + 1] =
    sum0 * 0 + sum2 * corners[corner + 6] + (sum1 * corners[corner + 5] + sum3 * corners[corner + 7]);
  vectors[column + 2] = sum2 * corners[corner + 8] + sum3 * corners[corner + 9];
  vectors[column + 3] = sum2 * 0 + sum3 * corners[corner + 11];
}

/** The inner product of `count` eights of numbers. It keeps four sums, so that no addition waits for the one before. */
export function dotOfEights(array: Floats, one: Int, other: Int, count: Int): Float {
  let [sum0, sum1, sum2, sum3] = [0, 0, 0, 0];
  for (const end = one + 8 * count; one < end; one += 8, other += 8) {
    sum0 += array[one] * array[other] + array[one + 4] * array[other + 4];
    sum1 += array[one + 1] * array[other + 1] + array[one + 5] * array[other + 5];
    sum2 += array[one + 2] * array[other + 2] + array[one + 6] * array[other + 6];
    sum3 += array[one + 3] * array[other + 3] + array[one + 7] * array[other + 7];
  }
  return sum0 + sum2 + (sum1 + sum3);
}

export function sumOfEights(array: Floats, start: Int, count: Int): Float {
  let [sum0, sum1, sum2, sum3] = [0, 0, 0, 0];
  for (let place = start; place < start + 8 * count; place += 8) {
    sum0 += array[place] + array[place + 4];
    sum1 += array[place + 1] + array[place + 5];
    sum2 += array[place + 2] + array[place + 6];
    sum3 += array[place + 3] + array[place + 7];
  }
  return sum0 + sum2 + (sum1 + sum3);
}

export function subtractFromEights(array: Floats, start: Int, count: Int, amount: Float): void {
  for (let place = start; place < start + 8 * count; place++) array[place] -= amount;
}

export function scaleEights(array: Floats, start: Int, count: Int, factor: Float): void {
  for (let place = start; place < start + 8 * count; place += 2) {
    array[place] *= factor;
    array[place + 1] *= factor;
  }
}

/** Adds `factor` times the `count` eights of numbers from `source` on to those from `target` on. */
export function addEights(array: Floats, target: Int, source: Int, count: Int, factor: Float): void {
  for (const end = target + 8 * count; target < end; target += 2, source += 2) {
    array[target] += factor * array[source];
    array[target + 1] += factor * array[source + 1];
  }
}
