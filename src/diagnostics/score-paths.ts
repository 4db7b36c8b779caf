/** Names for the numbers inside scores, such as `vote.seats`. */
import { show, showList } from '../checks.js';
import { InputError } from '../errors.js';

export const hasFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The value at a path, or undefined. Of the keys that could begin the path, the longest comes first. */
export function scoreAt(scores: unknown, path: string): unknown {
  if (!hasFields(scores)) return undefined;
  if (Object.hasOwn(scores, path)) return scores[path];
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    const key = path.slice(0, dot);
    const value = Object.hasOwn(scores, key) ? scoreAt(scores[key], path.slice(dot + 1)) : undefined;
    if (value !== undefined) return value;
  }
  return undefined;
}

export function noSuchScore(where: string, name: string, scores: object): InputError {
  const names = Object.entries(scores).flatMap(([key, value]) =>
    hasFields(value) && String(name).startsWith(`${key}.`)
      ? Object.keys(value).map((field) => `${key}.${field}`)
      : key,
  );
  return new InputError(`${where}: no score is named ${show(name)}. The scores are ${showList(names)}.`);
}

/** The name of a score's value at one place among the parts, from 0 for the lowest. The name counts from 1. */
export const sortedPath = (path: string, place: number): string => `${path}#${place + 1}`;
