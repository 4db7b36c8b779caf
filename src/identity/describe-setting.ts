/** Settings as plain JSON data, for manifests and targets. */
import { isMap, isPlainObject } from '../checks.js';
import { moduleExportOf } from '../module-export.js';
import { isPartition, Partition, planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { recordedRecipe } from '../recipe.js';
import { hashOf } from './hash.js';

/** A setting as JSON. Data stands as it is, and what JSON cannot hold is an object with a `kind`. */
export type SettingDescription =
  null | boolean | number | string | SettingDescription[] | { [key: string]: SettingDescription | undefined };

/** A longer collection is known by its hash alone. */
const MOST_ITEMS = 1000;

function describeFunction(
  made: CallableFunction,
  inner: (item: unknown) => SettingDescription,
): SettingDescription {
  const named = moduleExportOf(made);
  if (named) {
    const module = String(named.module).split(/[/\\]/).at(-1);
    const args = named.args?.map(inner);
    return { kind: 'function', module, name: named.export ?? 'default', ...(args && { args }) };
  }
  const recipe = recordedRecipe(made);
  if (!recipe) return { kind: 'function', name: made.name, hash: hashOf(made) };
  const { name, args } = recipe;
  // A worker records the call of a user's factory with that factory as the first argument.
  const [factory, ...rest] = args ?? [];
  if (typeof factory === 'function' && (name === factory.name || name === 'default'))
    return { kind: 'function', name, hash: hashOf(factory), args: rest.map(inner) };
  return { kind: 'built-in', name, ...(args && { args: args.map(inner) }) };
}

function describePartition(partition: Partition): SettingDescription {
  const plan = planOf('describeSetting', partition);
  return {
    kind: 'partition',
    hash: hashOf(partition),
    labels: [...plan.labels],
    ...(hasSeats(plan) && { seats: [...plan.seats] }),
    cutEdgeCount: partition.cutEdgeCount,
    populationDeviation: partition.populationDeviation,
  };
}

/**
 * Describes one setting. The kinds are `built-in` (name, args), `function` (a user's: name, hash of its source,
 * args), `partition` (hash and summary), `map` and `set` (items), `value` (the text of undefined, NaN or an
 * infinity), `object` (the fields of one that has a `kind` itself), and `other` (type, hash).
 */
export function describeSetting(value: unknown, ancestors: readonly unknown[] = []): SettingDescription {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value === 'number' || value === undefined) return { kind: 'value', text: String(value) };
  const inner = (item: unknown): SettingDescription => describeSetting(item, [...ancestors, value]);
  if (typeof value === 'function') return describeFunction(value, inner);
  if (isPartition(value)) return describePartition(value);
  if (!ancestors.includes(value)) {
    if (Array.isArray(value) && value.length <= MOST_ITEMS) return Array.from(value, inner);
    if (isMap(value) && value.size <= MOST_ITEMS) return { kind: 'map', items: Array.from(value, inner) };
    if (value instanceof Set && value.size <= MOST_ITEMS)
      return { kind: 'set', items: Array.from(value, inner) };
    if (isPlainObject(value) && Object.keys(value).length <= MOST_ITEMS) {
      const given = Object.entries(value).filter(([, item]) => item !== undefined);
      const fields = Object.fromEntries(given.map(([key, item]) => [key, inner(item)]));
      return 'kind' in fields ? { kind: 'object', fields } : fields;
    }
  }
  return { kind: 'other', type: Object(value).constructor?.name ?? 'Object', hash: hashOf(value) };
}

/** A described setting, much as a program would give it. */
export function writeDescribed(setting: SettingDescription | undefined): string {
  if (Array.isArray(setting)) return `[${setting.map(writeDescribed).join(', ')}]`;
  if (!isPlainObject(setting)) return JSON.stringify(setting);
  const { kind, name, args, hash, text } = setting;
  const call = `${name || 'function'}${Array.isArray(args) ? `(${args.map(writeDescribed).join(', ')})` : ''}`;
  if (kind === 'built-in') return call;
  if (kind === 'function') return `${call} (the author’s own${hash ? `, hash ${hash}` : ''})`;
  if (kind === 'partition') return `plan ${hash}`;
  if (kind === 'value') return String(text);
  const fields = Object.entries(setting).map(([key, value]) => `${key}: ${writeDescribed(value)}`);
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}
