/** Sorts many numbers, and tells where each came from. */

/** Some values in ascending order, and the place that each had. */
export interface Order {
  sorted: Float64Array;
  places: Uint32Array;
}

/** The counts of so many digits stay in the processor's cache. */
const DIGIT_BITS = 12;
const DIGITS = 1 << DIGIT_BITS;
/** Up to this many values are sorted quickest by insertion. */
const MOST_INSERTED = 32;

/** The values at some places, in the order of those. */
export function gather(values: Float64Array, places: Uint32Array): Float64Array {
  const picked = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) picked[at] = values[places[at]];
  return picked;
}

/** For each value its cell, among equal ones that span them all. A cell's number has two digits. */
function cellsOf(values: Float64Array): Uint32Array {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  const cells = new Uint32Array(values.length);
  const [span, last] = [most - least, DIGITS * DIGITS - 1];
  if (span > 0) for (let at = 0; at < values.length; at++) cells[at] = ((values[at] - least) / span) * last;
  return cells;
}

type Placed = [cells: Uint32Array, places: Uint32Array];

/** A stable counting sort by one digit of the cells. */
function sortByDigit([cells, places]: Placed, [toCells, toPlaces]: Placed, shift: number): void {
  const starts = new Uint32Array(DIGITS + 1);
  for (let at = 0; at < cells.length; at++) starts[((cells[at] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < cells.length; at++) {
    const to = starts[(cells[at] >>> shift) & (DIGITS - 1)]++;
    toCells[to] = cells[at];
    toPlaces[to] = places[at];
  }
}

/** Sorts the values of one cell. Mostly they are few, or all equal. */
function sortCell(values: Float64Array, { sorted, places }: Order, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const value = sorted[next];
    if (sorted[next - 1] <= value) continue;
    if (end - start > MOST_INSERTED) {
      const own = places.subarray(start, end).sort((one, other) => values[one] - values[other]);
      return sorted.set(gather(values, own), start);
    }
    const place = places[next];
    let at = next;
    for (; at > start && sorted[at - 1] > value; at--) {
      sorted[at] = sorted[at - 1];
      places[at] = places[at - 1];
    }
    sorted[at] = value;
    places[at] = place;
  }
}

/** Sorts finite values, stably. That takes time in proportion to their count, unless far outliers crowd the rest into a few cells. */
export function ascendingOrder(values: Float64Array): Order {
  const { length } = values;
  const [cells, places] = [cellsOf(values), new Uint32Array(length)];
  for (let at = 0; at < length; at++) places[at] = at;
  const spare: Placed = [new Uint32Array(length), new Uint32Array(length)];
  sortByDigit([cells, places], spare, 0);
  sortByDigit(spare, [cells, places], DIGIT_BITS);
  const order = { sorted: gather(values, places), places };
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && cells[end] === cells[start]) end++;
    if (end - start > 1) sortCell(values, order, start, end);
  }
  return order;
}
