/** Checks and moments of series of numbers. */
import { badArgument } from '../checks.js';
import { InputError } from '../errors.js';

/** The values of one chain in order, or one such series for each chain. */
export type Series = Iterable<number> | Iterable<Iterable<number>>;

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

export function checkIterable(where: string, name: string, value: unknown): void {
  if (!isIterable(value)) throw badArgument(where, name, 'an array or other iterable', value);
}

/** The bound keeps sums of squares from overflowing. */
export function isUsable(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= 1e100;
}

export function badNumber(where: string, name: string, value: unknown): InputError {
  return badArgument(where, name, 'a finite number within ±1e100', value);
}

/** A copy of at least `least` usable numbers. */
export function readSeries(where: string, values: unknown, least = 1, name = 'values'): Float64Array {
  checkIterable(where, name, values);
  const items = Array.from(values as Iterable<number>);
  const bad = items.findIndex((item) => !isUsable(item));
  if (isIterable(items[bad])) {
    throw new InputError(`${where}: ${name} must be one series of numbers. Pick a chain, or use .flat().`);
  }
  if (bad >= 0) throw badNumber(where, `${name}[${bad}]`, items[bad]);
  if (items.length >= least) return new Float64Array(items);
  throw new InputError(
    `${where}: ${name} has the length ${items.length}, but needs at least ${least}. Record more states with the option "every".`,
  );
}

/** Copies of one or more series of any lengths. */
export function readEachChain(where: string, series: Series, least: number, name = 'values'): Float64Array[] {
  checkIterable(where, name, series);
  const items = Array.from<unknown>(series);
  if (!isIterable(items[0])) return [readSeries(where, items, least, name)];
  return items.map((item, index) => readSeries(where, item, least, `${name}[${index}]`));
}

/** Copies of one or more chains of one length, which is enough for two halves with a variance each. */
export function readChains(where: string, series: Series): Float64Array[] {
  const chains = readEachChain(where, series, 4);
  const { length } = chains[0];
  const odd = chains.findIndex((chain) => chain.length !== length);
  if (odd < 0) return chains;
  throw badArgument(where, `the length of values[${odd}]`, `${length}, like the first`, chains[odd].length);
}

/** The mean and the sample variance, which are exact for a constant series. One value has the variance 0. */
export function moments(values: Float64Array | number[]): { mean: number; variance: number } {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] - values[0];
  const mean = values[0] + sum / values.length;
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += (values[at] - mean) * (values[at] - mean);
  return { mean, variance: squares / (values.length - 1 || 1) };
}

export function checkVaries(where: string, variance: number): void {
  if (variance > 0) return;
  throw new InputError(
    `${where}: the values are constant, rounding apart. Check that the chain moves, or use another score. ` +
      `If they truly differ by under 1e-12, rescale them.`,
  );
}
