/** Helpers for plain vectors, outside the hot path. */

/** The inner product of the first `size` entries. */
export function dot(one: Float64Array, other: Float64Array, size: number = one.length): number {
  let sum = 0;
  for (let place = 0; place < size; place++) sum += one[place] * other[place];
  return sum;
}

/** Scales the first `size` entries to length 1, unless they are zero, and returns the length they had. */
export function normalize(vector: Float64Array, size: number = vector.length): number {
  const length = Math.sqrt(dot(vector, vector, size));
  if (length > 0) for (let place = 0; place < size; place++) vector[place] /= length;
  return length;
}

export function largestMagnitude(vector: Float64Array): number {
  let largest = 0;
  for (let place = 0; place < vector.length; place++) {
    const magnitude = Math.abs(vector[place]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

/** Makes the first entry of a unit vector that is clearly not zero positive. A smaller one could be rounding error. */
export function fixSign(vector: Float64Array): Float64Array {
  const clear = 1e-3 / Math.sqrt(vector.length);
  let first = 0;
  while (first < vector.length && !(Math.abs(vector[first]) > clear)) first++;
  if (vector[first] < 0) for (let place = 0; place < vector.length; place++) vector[place] = -vector[place];
  return vector;
}

/** `array` if it has room for `size` entries, or else a longer copy. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, size: number): T {
  if (array.length >= size) return array;
  const longer = new (array.constructor as new (length: number) => T)(
    Math.max(size, Math.ceil(1.5 * array.length)),
  );
  longer.set(array);
  return longer;
}
