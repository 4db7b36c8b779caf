/** Turns an ensemble's options into data that a worker can be sent. */
import { statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { GraphOptions, SerializedGraph } from 'graphology-types';
import { badArgument, checkOptions, isPlainObject, show } from '../../checks.js';
import { InputError } from '../../errors.js';
import { type ModuleExport, moduleExportOf } from '../../module-export.js';
import { isPartition, planOf, storedCarried } from '../../partition/partition.js';
import type { Label, PartNumbers } from '../../partition/plan.js';
import type { BaseGraph } from '../../partition/base-graph.js';
import { type Recipe, recordedRecipe } from '../../recipe.js';

/** A value in which partitions and functions have been replaced by what it takes to make them again. */
export type Packed =
  | { kind: 'data'; value: unknown }
  | { kind: 'array'; items: Packed[] }
  | { kind: 'object'; entries: [string, Packed][] }
  | { kind: 'function'; module?: string; name: string; args?: Packed }
  | {
      kind: 'partition';
      graph: PackedGraph;
      labels: readonly Label[];
      assignment: PartNumbers;
      seats: readonly number[];
      cutEdgeCount: number;
      carried: unknown;
    };

/** Partitions of one graph share these objects, and cloning for a worker keeps them shared. */
export interface PackedGraph {
  readonly serialized: Partial<SerializedGraph> & { options: GraphOptions };
  readonly population: string | Float64Array;
}

/** The graph as the partition sees it, whatever has happened to it since. */
function packGraph(base: BaseGraph): PackedGraph {
  const { graph, nodes, nodeAttributes, edgeAttributes } = base;
  const { tails, heads, directed } = base.topology.stored;
  const serialized = {
    options: { type: graph.type, multi: graph.multi, allowSelfLoops: graph.allowSelfLoops },
    attributes: graph.getAttributes(),
    nodes: nodes.map((key, node) => ({ key, attributes: nodeAttributes[node] })),
    edges: edgeAttributes.map((attributes, edge) => ({
      key: String(edge),
      source: nodes[tails[edge]],
      target: nodes[heads[edge]],
      undirected: !directed[edge],
      attributes,
    })),
  };
  return { serialized, population: base.populationAttribute ?? base.populations };
}

function closureError(where: string, name: string): InputError {
  return new InputError(
    `${where}: ${name} is, or uses, a function of your own, and a closure cannot be sent to a worker. ` +
      "Export it from a module, and pass { module: './mine.js', export: 'myFunction' } in its place. " +
      "For a built-in score with arguments, use bindScore(regionsSplit, 'COUNTY') and pickScore. " +
      `Or call ${where.replace('Parallel', '')}, which takes any function.`,
  );
}

/** How to make a function again. A factory, which can be an argument of a user's own, is found among the exports. */
async function recipeOf(made: CallableFunction): Promise<Recipe | undefined> {
  const recorded = recordedRecipe(made);
  if (recorded) return recorded;
  // A static import of the whole entry would keep bundlers from dropping any of it.
  const found = Object.entries(await import('../../index.js')).find(([, exported]) => exported === made);
  return found && { name: found[0] };
}

/** The URL of a module. A bare name is a file if there is one, and else what an import in the working directory finds. */
async function urlOf(where: string, module: string): Promise<string> {
  if (/^(file|data|node):/.test(module)) return module;
  if (module.startsWith('.') || isAbsolute(module) || statSync(module, { throwIfNoEntry: false })?.isFile())
    return pathToFileURL(module).href;
  // Node's own import.meta.resolve looks only from this library's folder.
  const packages = await import('import-meta-resolve');
  try {
    return packages.resolve(module, pathToFileURL(resolve('index.js')).href);
  } catch (cause) {
    throw new InputError(`${where}: cannot import ${module}, as a file or as a package. ${String(cause)}`);
  }
}

async function packEach<T>(
  items: readonly T[],
  pack: (item: T, place: number) => Promise<Packed>,
): Promise<Packed> {
  return { kind: 'array', items: await Promise.all(items.map(pack)) };
}

async function packFields(
  fields: Record<string, unknown>,
  pack: (key: string, item: unknown) => Promise<Packed>,
): Promise<Packed> {
  const entries = Object.entries(fields).map(async ([key, item]): Promise<[string, Packed]> => [
    key,
    await pack(key, item),
  ]);
  return { kind: 'object', entries: await Promise.all(entries) };
}

/** Packs the options of one run, and each graph in them once. `name` is the option that a value belongs to. */
class Packer {
  private readonly graphs = new Map<BaseGraph, PackedGraph>();

  constructor(private readonly where: string) {}

  option(name: string, value: unknown): Promise<Packed> {
    if (['proposal', 'accept', 'energy'].includes(name)) return this.callable(name, value);
    if (name === 'constraints' && Array.isArray(value))
      return packEach(value, (item, place) => this.callable(`constraints[${place}]`, item));
    if (name === 'scores' && isPlainObject(value))
      return packFields(value, (key, item) => this.callable(`the score ${show(key)}`, item));
    return this.value(name, value);
  }

  /** Packs data, partitions and built-in functions. */
  private async value(name: string, value: unknown): Promise<Packed> {
    if (typeof value === 'function') {
      const named = moduleExportOf(value);
      if (named) return this.callable(name, named);
      const recipe = await recipeOf(value);
      if (!recipe) throw closureError(this.where, name);
      return {
        kind: 'function',
        name: recipe.name,
        args: recipe.args && (await this.value(name, recipe.args)),
      };
    }
    if (isPartition(value)) {
      const { base, labels, assignment, seats, cutEdgeCount } = planOf(this.where, value);
      const carried = storedCarried(`${this.where}: ${name}`, value);
      return { kind: 'partition', graph: this.graph(base), labels, assignment, seats, cutEdgeCount, carried };
    }
    if (Array.isArray(value)) return packEach(value, (item) => this.value(name, item));
    if (isPlainObject(value)) return packFields(value, (_, item) => this.value(name, item));
    return { kind: 'data', value };
  }

  /** Packs what stands where a function belongs: a built-in one, or the name of a user's own. */
  async callable(name: string, value: unknown): Promise<Packed> {
    if (typeof value !== 'object' || value === null) return this.value(name, value);
    checkOptions(`${this.where}: ${name}`, value, ['module', 'export', 'args']);
    const { module, export: exported = 'default', args } = value as ModuleExport;
    const text = typeof module === 'object' ? module?.href : module;
    if (typeof text !== 'string')
      throw badArgument(this.where, `the module of ${name}`, "a path, a package's name or a URL", module);
    if (args !== undefined && !Array.isArray(args))
      throw badArgument(this.where, `the args of ${name}`, 'an array', args);
    const url = await urlOf(this.where, text);
    return { kind: 'function', module: url, name: exported, args: args && (await this.value(name, args)) };
  }

  /** Partitions that were made apart each have a view of the graph, and those may differ, so contents are compared. */
  private graph(base: BaseGraph): PackedGraph {
    let packed = this.graphs.get(base);
    if (!packed) {
      const { serialized, population } = packGraph(base);
      const alike = [...this.graphs.values()].filter((other) =>
        isDeepStrictEqual(other.serialized, serialized),
      );
      packed = alike.find((other) => isDeepStrictEqual(other.population, population)) ?? {
        serialized: alike[0]?.serialized ?? serialized,
        population,
      };
      this.graphs.set(base, packed);
    }
    return packed;
  }
}

/** Packs one function, or the name of one, which messages know as `name`. */
export function packFunction(where: string, name: string, value: unknown): Promise<Packed> {
  return new Packer(where).callable(name, value);
}

/** Packs the options that decide the records. */
export function packOptions(where: string, options: Record<string, unknown>): Promise<Packed> {
  const packer = new Packer(where);
  return packFields(options, (name, value) => packer.option(name, value));
}
