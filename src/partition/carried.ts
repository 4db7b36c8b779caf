/** How what a partition carries besides its plan is written as JSON, for files and workers. */
import { isPlainObject, show } from '../checks.js';
import { FormatError, InputError } from '../errors.js';
import { makePlan, type Plan } from './plan.js';

/** The two ways between a partition and its content, which this file must not import. */
export interface Wrapping {
  /** The content of a value, if it is a partition. */
  unwrap(value: object): Content | undefined;
  wrap(content: Content): unknown;
}

/** What a partition consists of. */
export interface Content {
  readonly plan: Plan;
  readonly carried: unknown;
}

/** Data may nest this deep. It also ends a cycle. */
export const MOST_DEPTH = 200;

const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

/** Whether two plans number the same labels and seats alike, so that an assignment of one could be the other's. */
export function hasSameParts(one: Plan, other: Plan): boolean {
  return (
    one.labels.length === other.labels.length &&
    one.labels.every((label, part) => label === other.labels[part] && one.seats[part] === other.seats[part])
  );
}

/** Whether two plans with the same parts are equal. Whether they are one object may change when a run is resumed. */
export function hasSameAssignment(one: Plan, other: Plan): boolean {
  return one === other || one.assignment.every((part, node) => part === other.assignment[node]);
}

/**
 * What the partition of a plan carries, as JSON. Whatever JSON has no words for becomes an object with a `kind`, and so
 * does every plain object, so that no field of the user's is taken for such a mark.
 */
export function storeCarried(where: string, { plan, carried }: Content, { unwrap }: Wrapping): unknown {
  const refuse = (path: string, problem: string): never => {
    throw new InputError(
      `${where}: ${path} ${problem}, so the state cannot be stored. A partition may carry numbers, strings, ` +
        'booleans, null, typed arrays and other plans of its own parts, alone or in arrays and plain objects.',
    );
  };
  const store = (value: unknown, path: string, depth: number): unknown => {
    if (depth > MOST_DEPTH) return refuse('carried', 'holds itself, or nests too deeply');
    if (value === undefined) return { kind: 'undefined' };
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { kind: 'number', text: '-0' };
      return Number.isFinite(value) ? value : { kind: 'number', text: String(value) };
    }
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    const items = (list: ArrayLike<unknown>): unknown[] =>
      Array.from(list, (item, place) =>
        Number.isFinite(item) && !Object.is(item, -0) ? item : store(item, `${path}[${place}]`, depth + 1),
      );
    if (Array.isArray(value)) return items(value);
    const kind = Object(value).constructor?.name;
    if (ArrayBuffer.isView(value) && kind in TYPED_ARRAYS) return { kind, items: items(value as Int8Array) };
    if (isPlainObject(value)) {
      const entries = Object.entries(value);
      return {
        kind: 'object',
        entries: entries.map(([key, item]) => [key, store(item, `${path}.${key}`, depth + 1)]),
      };
    }
    const inner = typeof value === 'object' ? unwrap(value) : undefined;
    if (!inner) return refuse(path, `is ${kind ? `a ${kind}` : show(value)}`);
    if (inner.plan.base !== plan.base || !hasSameParts(inner.plan, plan))
      return refuse(path, 'is a plan that does not follow from the same start');
    return {
      kind: 'partition',
      ...(!hasSameAssignment(inner.plan, plan) && { assignment: Array.from(inner.plan.assignment) }),
      ...(inner.carried !== undefined && { carried: store(inner.carried, `${path}.carried`, depth + 1) }),
    };
  };
  return store(carried, 'carried', 0);
}

/** The reverse of {@link storeCarried}. */
export function restoreCarried(where: string, plan: Plan, stored: unknown, { wrap }: Wrapping): unknown {
  const restore = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(restore);
    const { kind, text, items, entries, assignment, carried } = value as Record<string, unknown>;
    if (kind === 'undefined') return undefined;
    if (kind === 'number') return Number(text);
    if (kind === 'object' && Array.isArray(entries))
      return Object.fromEntries(entries.map(([key, item]) => [key, restore(item)]));
    if (Object.hasOwn(TYPED_ARRAYS, String(kind)) && Array.isArray(items))
      return new TYPED_ARRAYS[kind as 'Int8Array'](items.map(restore) as number[]);
    if (kind === 'partition' && (assignment === undefined || fits(plan, assignment))) {
      const { base, labels, seats } = plan;
      const inner = assignment === undefined ? plan : makePlan(base, labels, assignment as number[], seats);
      return wrap({ plan: inner, carried: restore(carried) });
    }
    throw new FormatError(`${where}: what the stored partition carries is damaged. Restore the file.`);
  };
  return restore(stored);
}

function fits({ assignment, labels }: Plan, numbers: unknown): boolean {
  return (
    Array.isArray(numbers) &&
    numbers.length === assignment.length &&
    numbers.every((part) => Number.isInteger(part) && part >= 0 && part < labels.length)
  );
}
