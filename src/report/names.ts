/** What the page calls attributes, groups, elections and scores. */
import { badArgument, isPlainObject, show, showList } from '../checks.js';
import { InputError } from '../errors.js';
import { type Partition, planOf } from '../partition/partition.js';
import { hasAttribute } from './provenance.js';
import type { Columns } from './report-scores.js';
import { WHERE } from './where.js';

/** The checked option `names`. */
export interface Names {
  /** The display name, if one was given. */
  given(key: unknown): string | undefined;
  /** The display name, or else the plain one. */
  of(key: unknown): string;
}

/** An attribute's name, where a function may stand in its place. */
export const nameOf = (attribute: unknown): string =>
  typeof attribute === 'string' ? attribute : 'a computed value';

/** @param known - What may be named, beside the attributes of the plan's nodes. */
export function readNames(names: unknown = {}, plan: Partition, known: string[]): Names {
  if (!isPlainObject(names))
    throw badArgument(WHERE, 'names', "display names by key, as in { ndv: 'Democrats' }", names);
  const display = new Map<unknown, string>();
  for (const [key, name] of Object.entries(names)) {
    if (typeof name !== 'string' || name.trim() === '')
      throw badArgument(WHERE, `the name for ${show(key)}`, 'some text', name);
    if (!known.includes(key) && !hasAttribute(planOf(WHERE, plan), key)) {
      throw new InputError(
        `${WHERE}: names has ${show(key)}, which is no node attribute, and none of the groups, elections and scores: ` +
          `${showList([...new Set(known.filter(Boolean))], 20)}. Mend its spelling, or leave it out.`,
      );
    }
    display.set(key, name);
  }
  return { given: (key) => display.get(key), of: (key) => display.get(key) ?? nameOf(key) };
}

/** What the page calls the group that has these attributes. */
export function groupName(
  { names, groups }: { names: Names; groups: Columns['groups'] },
  members: unknown,
  total: unknown,
): string {
  const [group] = groups.find(([, pair]) => pair[0] === members && pair[1] === total) ?? [];
  return names.given(group) ?? names.given(members) ?? group ?? nameOf(members);
}
