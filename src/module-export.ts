import { badArgument, isPlainObject } from './checks.js';
import { InputError } from './errors.js';

/** Names a function of your own, so that each worker can import it. */
export interface ModuleExport {
  /** A JavaScript module: a path or a package's name, both from the working directory, or a `file:` or `data:` URL. */
  module: string | URL;
  /** The name of the export. Default `'default'`. */
  export?: string;
  /** If given, the export is called with these, and what it returns is the function. */
  args?: readonly unknown[];
}

const MODULE_EXPORT = Symbol.for('spectral-recom.moduleExport');

/** A function as it is. For the name of one, a stand-in. */
export function functionOrStandIn<F extends CallableFunction>(
  where: string,
  name: string,
  value: F | ModuleExport,
): F {
  if (typeof value === 'function') return value;
  if (!isPlainObject(value) || !('module' in value)) {
    throw badArgument(where, name, 'a function, or { module, export } for workers', value);
  }
  return standInFor(where, name, value) as CallableFunction as F;
}

/** Whether a value names a function by its module. */
export function isModuleExport(value: unknown): value is ModuleExport {
  return isPlainObject(value) && (typeof value.module === 'string' || value.module instanceof URL);
}

/** The error for a function that is named by its module where nothing can load it. */
export function unloadedError(where: string, name: string): InputError {
  return new InputError(
    `${where}: ${name} is named by module and export, which only workers load, as in sampleEnsembleParallel. ` +
      'Import the function, and pass it instead.',
  );
}

/** A function that a worker replaces with the one named, and that throws anywhere else. */
export function standInFor(where: string, name: string, value: ModuleExport): () => never {
  const standIn = (): never => {
    throw unloadedError(where, name);
  };
  return Object.assign(standIn, { [MODULE_EXPORT]: { ...value } });
}

/** What a stand-in stands for, or undefined for any other function. */
export function moduleExportOf(standIn: CallableFunction): ModuleExport | undefined {
  return (standIn as { [MODULE_EXPORT]?: ModuleExport })[MODULE_EXPORT];
}
