/**
 * The vocabulary of kernels.
 *
 * A `*.kernel.ts` file is plain TypeScript that AssemblyScript can also compile, so one source gives both
 * the WebAssembly and its fallback, and both give the same bits. In a kernel file:
 *
 * - a function that other code calls takes a space, which is an interface of arrays, and then numbers;
 * - a variable that starts from a whole number is a 32-bit integer, unless it is declared `Float`;
 * - arrays can only be indexed, nothing checks the index, and there are no closures.
 *
 * After changing one, run `npm run kernels`.
 */
export type Int = number;
export type Float = number;
export type Bytes = Uint8Array;
export type Ints = Int32Array;
export type Floats = Float64Array;

/** Rounds toward zero a number that fits in 32 bits. NaN gives 0. */
export function toInt(value: Float): Int {
  return value | 0;
}

/** The number of ones in a word. */
export function countBits(word: Int): Int {
  const inPairs = word - ((word >>> 1) & 0x55555555);
  const inFours = (inPairs & 0x33333333) + ((inPairs >>> 2) & 0x33333333);
  return Math.imul((inFours + (inFours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A byte of an array of words, lowest first. */
export function byteOf(words: Ints, place: Int): Int {
  return (words[place >> 2] >>> (8 * (place & 3))) & 0xff;
}

/** An entry in the row of a table that starts `row` bytes in. A walk from row to row then waits for no shift. */
export function inRow(table: Ints, row: Int, column: Int): Int {
  return table[(row >> 2) + column];
}

/** Writes the eight numbers from `first` on at `place`: two SIMD steps. */
export function countUp(array: Ints, place: Int, first: Int): void {
  for (let step = 0; step < 8; step++) array[place + step] = first + step;
}

/** Writes a number eight times from `place` on: two SIMD steps. */
export function fillEight(array: Ints, place: Int, number: Int): void {
  for (let step = 0; step < 8; step++) array[place + step] = number;
}

/** Copies two entries in one step. */
export function copyTwo(array: Ints, target: Int, source: Int): void {
  array[target] = array[source];
  array[target + 1] = array[source + 1];
}

/** A number below `count` that rises with a word. Each has its share of the words to within 2⁻³². */
export function scaleWord(word: Int, count: Int): Int {
  return toInt((word / 4294967296 + 0.5) * count);
}

/** The low 32 bits of a product. */
export function multiplyInts(one: Int, other: Int): Int {
  return Math.imul(one, other);
}

/** A right shift that fills with zeros, by at least one place. */
export function shiftRight(word: Int, places: Int): Int {
  return word >>> places;
}
