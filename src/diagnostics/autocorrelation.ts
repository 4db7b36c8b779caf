import { badArgument, checkInteger, checkOptions } from '../checks.js';
import { checkVaries, moments, readSeries } from './series.js';

/** Options of {@link autocorrelation}. */
export interface AutocorrelationOptions {
  /** The last lag, counted in values. Default and limit: one less than their number. */
  maxLag?: number;
}

type ComplexArray = [real: Float64Array, imaginary: Float64Array];

const complexZeros = (size: number): ComplexArray => [new Float64Array(size), new Float64Array(size)];

/** Points on the upper half of the unit circle, in bit-reversed order. Square roots halve the angles. */
function unitRoots(count: number): ComplexArray {
  const [cosines, sines] = complexZeros(count);
  cosines[0] = 1;
  for (let filled = 1, cosine = 0, sine = 1; filled < count; filled *= 2) {
    for (let place = 0; place < filled; place++) {
      cosines[filled + place] = cosines[place] * cosine - sines[place] * sine;
      sines[filled + place] = cosines[place] * sine + sines[place] * cosine;
    }
    cosine = Math.sqrt((1 + cosine) / 2);
    sine /= 2 * cosine;
  }
  return [cosines, sines];
}

/** The Fourier transform in place, for a size that is a power of two. Frequencies are in bit-reversed order. */
function transform([real, imaginary]: ComplexArray, [cosines, sines]: ComplexArray): void {
  for (let span = real.length >> 1; span > 0; span >>= 1) {
    for (let low = 0, group = 0; low < real.length; low += span, group++) {
      for (const end = low + span; low < end; low++) {
        const high = low + span;
        const x = real[high] * cosines[group] - imaginary[high] * sines[group];
        const y = real[high] * sines[group] + imaginary[high] * cosines[group];
        real[high] = real[low] - x;
        imaginary[high] = imaginary[low] - y;
        real[low] += x;
        imaginary[low] += y;
      }
    }
  }
}

/** Undoes {@link transform}, but for a factor of the size. */
function transformBack([real, imaginary]: ComplexArray, [cosines, sines]: ComplexArray): void {
  for (let span = 1; span < real.length; span *= 2) {
    for (let low = 0, group = 0; low < real.length; low += span, group++) {
      for (const end = low + span; low < end; low++) {
        const high = low + span;
        const x = real[low] - real[high];
        const y = imaginary[low] - imaginary[high];
        real[low] += real[high];
        imaginary[low] += imaginary[high];
        real[high] = x * cosines[group] + y * sines[group];
        imaginary[high] = y * cosines[group] - x * sines[group];
      }
    }
  }
}

function centred(values: Float64Array, mean: number): Float64Array {
  const gaps = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) gaps[at] = values[at] - mean;
  return gaps;
}

/**
 * For each lag t, the sum of x[i] x[i + t] over all i and all chains, which have one length. Padding to twice the length
 * keeps the products from wrapping around. Two chains share a transform, as its real and its imaginary part.
 */
function laggedProducts(chains: Float64Array[]): Float64Array {
  const { length } = chains[0];
  let size = 2;
  while (size < 2 * length) size *= 2;
  const roots = unitRoots(size / 2);
  const power = complexZeros(size);
  const [real, imaginary] = complexZeros(size);
  for (let chain = 0; chain < chains.length; chain += 2) {
    real.fill(0).set(chains[chain]);
    imaginary.fill(0).set(chains[chain + 1] ?? []);
    transform([real, imaginary], roots);
    for (let place = 0; place < size; place++)
      power[0][place] += (real[place] * real[place] + imaginary[place] * imaginary[place]) / size;
  }
  transformBack(power, roots);
  return power[0].subarray(0, length);
}

/** The same sums for the four lags from `lag` on, in one pass. */
function fourProducts(chains: Float64Array[], lag: number): number[] {
  let [first, second, third, fourth] = [0, 0, 0, 0];
  for (const chain of chains) {
    // The three values before the one that lies `lag` behind, or 0 before the chain's start.
    for (let at = lag, back1 = 0, back2 = 0, back3 = 0; at < chain.length; at++) {
      const value = chain[at];
      const back0 = chain[at - lag];
      first += value * back0;
      second += value * back1;
      third += value * back2;
      fourth += value * back3;
      back3 = back2;
      back2 = back1;
      back1 = back0;
    }
  }
  return [first, second, third, fourth];
}

/** So many lags cost about as much, four at a time, as a transform does for all. */
const MOST_DIRECT_LAGS = 128;

/** The sum of (x[i] - mean) (x[i + lag] - mean) over some chains of one length. Those that mix well need few lags. */
export function laggedProductsOnDemand(chains: Float64Array[], means: number[]): (lag: number) => number {
  const gaps = chains.map((chain, at) => centred(chain, means[at]));
  const direct: number[] = [];
  let all: Float64Array | undefined;
  return (lag) => {
    if (lag >= MOST_DIRECT_LAGS) return (all ??= laggedProducts(gaps))[lag];
    while (direct.length <= lag) direct.push(...fourProducts(gaps, direct.length));
    return direct[lag];
  };
}

/** The sample autocorrelation of one series at the lags 0, 1, 2 and so on. A constant series is an error. */
export function autocorrelation(values: Iterable<number>, options: AutocorrelationOptions = {}): number[] {
  const where = 'autocorrelation';
  checkOptions(where, options, ['maxLag']);
  const series = readSeries(where, values, 2);
  const { maxLag = series.length - 1 } = options;
  if (checkInteger(where, 'maxLag', maxLag, 0) >= series.length) {
    throw badArgument(where, 'maxLag', `below ${series.length}, the number of values`, maxLag);
  }
  const products = laggedProducts([centred(series, moments(series).mean)]);
  checkVaries(where, products[0]);
  return Array.from(products.subarray(0, maxLag + 1), (product) => product / products[0]);
}
