/** Reads what made a stored run, and makes its settings again. */
import { isPlainObject } from '../../checks.js';
import type { Manifest } from '../../ensemble/manifest.js';
import { InputError } from '../../errors.js';
import { toPath } from '../files.js';
import type { Packed } from '../workers/packing.js';
import { openStoredRun, type StoredRun } from './stored-run.js';

/** The schedule of the records that a run's files hold, which is the old one while it grows. */
export function storedSchedule({ content }: StoredRun): StoredRun['content']['schedule'] {
  return { ...content.schedule, ...content.growsFrom };
}

/**
 * What made the run that `sampleEnsembleParallel` wrote to `output`: the library's version, the seed, each setting
 * and hashes of the graph. Undefined for a run whose checkpoint has version 1, which holds only hashes.
 */
export function readManifest(output: string | URL): Manifest | undefined {
  const where = 'readManifest';
  return openStoredRun(where, toPath(where, 'output', output)).content.manifest;
}

/**
 * The setting that `describeSetting` described, ready for a worker. A manifest may come from anyone, so it can
 * name only built-in functions, and never a module to import.
 */
export function packDescribed(where: string, name: string, description: unknown): Packed {
  const lacking = (what: unknown): InputError =>
    new InputError(
      `${where}: the run's ${name} cannot be made from its manifest, which holds only a hash of ${what}. ` +
        `Pass ${name} as the run had it.`,
    );
  const inner = (item: unknown): Packed => packDescribed(where, name, item);
  const packFields = (fields: object): Packed => ({
    kind: 'object',
    entries: Object.entries(fields).map(([key, item]) => [key, inner(item)]),
  });
  const dataOf = (packed: Packed): unknown => {
    if (packed.kind === 'data') return packed.value;
    if (packed.kind === 'array') return packed.items.map(dataOf);
    if (packed.kind !== 'object') throw lacking('a collection of functions');
    return Object.fromEntries(packed.entries.map(([key, item]) => [key, dataOf(item)]));
  };

  if (Array.isArray(description)) return { kind: 'array', items: description.map(inner) };
  if (!isPlainObject(description)) return { kind: 'data', value: description };
  const { kind, args, items, text } = description;
  switch (kind) {
    case undefined:
      return packFields(description);
    case 'object':
      return packFields(description.fields as object);
    case 'built-in':
      return { kind: 'function', name: String(description.name), args: args ? inner(args) : undefined };
    case 'value':
      return { kind: 'data', value: text === 'undefined' ? undefined : Number(text) };
    case 'map':
      return { kind: 'data', value: new Map(dataOf(inner(items)) as [unknown, unknown][]) };
    case 'set':
      return { kind: 'data', value: new Set(dataOf(inner(items)) as unknown[]) };
    default:
      throw lacking(kind === 'function' ? 'a function of your own' : `a ${description.type ?? kind}`);
  }
}
