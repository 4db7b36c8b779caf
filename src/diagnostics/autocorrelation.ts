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

/** Fills a list with the gaps of some values from their mean, and then with zeros. */
function fillGaps(gaps: Float64Array, values: Float64Array, mean: number): void {
  for (let at = 0; at < values.length; at++) gaps[at] = values[at] - mean;
  gaps.fill(0, values.length);
}

/**
 * For each lag t below `lags`, the sum of (x[i] - mean) (x[i + t] - mean) over all i and all chains, which have one length
 * and each their own mean. A chain is cut into blocks as long as the lags reach, so a block meets only itself and the
 * next. Padding each to twice its length keeps the products from wrapping around. Two chains share a transform, as its
 * real and its imaginary part.
 */
export function laggedProducts(chains: Float64Array[], means: number[], lags: number): Float64Array {
  const { length } = chains[0];
  let block = 1;
  while (block < Math.min(lags, length)) block *= 2;
  const size = 2 * block;
  const roots = unitRoots(block);
  const [sumReal, sumImaginary] = complexZeros(size);
  const spectra = [complexZeros(size), complexZeros(size)];
  for (let chain = 0; chain < chains.length; chain += 2) {
    for (let start = 0; start < length; start += block) {
      const [[real, imaginary], [lastReal, lastImaginary]] = spectra.reverse();
      fillGaps(real, chains[chain].subarray(start, start + block), means[chain]);
      if (chain + 1 === chains.length) imaginary.fill(0);
      else fillGaps(imaginary, chains[chain + 1].subarray(start, start + block), means[chain + 1]);
      transform([real, imaginary], roots);
      for (let place = 0; place < size; place++) {
        const x = real[place];
        const y = imaginary[place];
        // To follow the last block, this one moves by half the size. That negates the odd frequencies, which come last.
        const sign = start === 0 ? 0 : place < block ? 1 : -1;
        sumReal[place] += x * x + y * y + sign * (lastReal[place] * x + lastImaginary[place] * y);
        sumImaginary[place] += sign * (lastReal[place] * y - lastImaginary[place] * x);
      }
    }
  }
  transformBack([sumReal, sumImaginary], roots);
  return sumReal.subarray(0, Math.min(block, length)).map((sum) => sum / size);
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
  const products = laggedProducts([series], [moments(series).mean], series.length);
  checkVaries(where, products[0]);
  return Array.from(products.subarray(0, maxLag + 1), (product) => product / products[0]);
}
