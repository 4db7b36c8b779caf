/** Checkpoints and manifests hold these hashes, so what is hashed here, and how, must never change. */
import { isMap } from '../checks.js';
import { isPartition, planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { scramble } from '../random/rng.js';
import { recordedRecipe } from '../recipe.js';

/** 64 bits, as two words. It guards against mistakes, not against forgery. */
function hashText(text: string): [number, number] {
  let one = 1;
  let other = 2;
  for (let place = 0; place < text.length; place++) {
    one = scramble(one ^ text.charCodeAt(place));
    other = Math.imul(other ^ (other >>> 15), 0x2c1b3c6d) + one;
  }
  return [one, scramble(other | 0)];
}

export const toHex = (words: readonly number[]): string =>
  words.map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');

/** Text that is equal for equal values, whatever the order of their keys. A user's function is known by its source. */
function describe(value: unknown, ancestors: readonly unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function')
    return describe(recordedRecipe(value) ?? String(value).replace(/\s+/g, ''), ancestors);
  if (typeof value !== 'object' || value === null) return String(value);
  if (ancestors.includes(value)) return 'cycle';
  const inner = (item: unknown): string => describe(item, [...ancestors, value]);
  if (isPartition(value)) {
    const plan = planOf('fingerprint', value);
    const { carried } = value;
    const more = [...(hasSeats(plan) ? [plan.seats] : []), ...(carried === undefined ? [] : [{ carried }])];
    return inner([plan.labels, plan.assignment, ...more]);
  }
  if (isMap(value) || Symbol.iterator in value)
    return `[${Array.from(value as Iterable<unknown>, inner).join()}]`;
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${entries
    .map(([key, item]) => `${JSON.stringify(key)}:${inner(item)}`)
    .sort()
    .join()}}`;
}

export const hashWords = (value: unknown): [number, number] => hashText(describe(value));

export const hashOf = (value: unknown): string => toHex(hashWords(value));
