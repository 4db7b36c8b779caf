/** Sorts the places of many numbers, in time proportional to their count. */

const DIGITS = 1 << 16;
/** Below this many values, clearing the counts of the digits costs more than comparing. */
const FEWEST_FOR_RADIX = 1000;
/** Which of a double's two words holds its sign, by this machine's byte order. */
const HIGH_WORD = /* @__PURE__ */ (() => Number(new Uint32Array(Float64Array.of(1).buffer)[1] > 0))();

type Keyed = [keys: Uint32Array, places: Uint32Array];

/** A stable counting sort by the 16 bits of each key from `shift` on. */
function sortByDigit([keys, places]: Keyed, [toKeys, toPlaces]: Keyed, shift: number): void {
  const starts = new Uint32Array(DIGITS + 1);
  for (let at = 0; at < keys.length; at++) starts[((keys[at] >>> shift) & 0xffff) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < keys.length; at++) {
    const to = starts[(keys[at] >>> shift) & 0xffff]++;
    toKeys[to] = keys[at];
    toPlaces[to] = places[at];
  }
}

/** The places of some values, none of them NaN, from the least value to the greatest. */
export function ascendingOrder(values: Float64Array): Uint32Array {
  const { length } = values;
  const places = new Uint32Array(length);
  for (let at = 0; at < length; at++) places[at] = at;
  if (length < FEWEST_FOR_RADIX) return places.sort((one, other) => values[one] - values[other]);
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * length);
  const keys = new Uint32Array(length);
  const spare: Keyed = [new Uint32Array(length), new Uint32Array(length)];
  for (const word of [1 - HIGH_WORD, HIGH_WORD]) {
    // Doubles sort as their bits do, once a negative one has them all flipped, and any other its sign.
    const sign = word === HIGH_WORD ? 1 << 31 : 0;
    for (let at = 0; at < length; at++) {
      const start = 2 * places[at];
      keys[at] = words[start + word] ^ ((words[start + HIGH_WORD] >> 31) | sign);
    }
    sortByDigit([keys, places], spare, 0);
    sortByDigit(spare, [keys, places], 16);
  }
  return places;
}

/** The values at some places, in the order of those. */
export function gather(values: Float64Array, places: Uint32Array): Float64Array {
  const picked = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) picked[at] = values[places[at]];
  return picked;
}
