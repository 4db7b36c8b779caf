/** The worker's side of `packing.ts`. */
import { MultiGraph } from 'graphology';
import { Piscina } from 'piscina';
import { show, showList } from '../../checks.js';
import { InputError } from '../../errors.js';
import { withStoredCarried } from '../../partition/partition.js';
import { lazyPlan } from '../../partition/lazy-plan.js';
import { makeFrame } from '../../partition/plan.js';
import { BaseGraph } from '../../partition/base-graph.js';
import { recordedRecipe, withRecipe } from '../../recipe.js';
import { remembered } from '../../remembered.js';
import type { Packed, PackedGraph } from './packing.js';
import type { WorkerData } from './threads.js';

const graphs = new WeakMap<PackedGraph['serialized'], MultiGraph>();
const bases = new WeakMap<PackedGraph, BaseGraph>();

function unpackGraph(where: string, packed: PackedGraph): BaseGraph {
  const { serialized, population } = packed;
  const graph = remembered(graphs, serialized, () =>
    new MultiGraph().nullCopy(serialized.options).import(serialized),
  );
  let node = 0;
  const populationOf = typeof population === 'string' ? population : () => population[node++];
  return remembered(bases, packed, () => new BaseGraph(where, graph, populationOf));
}

/** The entries that hold built-in functions. Each is loaded only if those before it lack a name. */
const ENTRIES: readonly (() => Promise<Record<string, unknown>>)[] = [
  () => import('../../index.js'),
  () => import('../../geo/index.js'),
  // Last, since loading it needs `eval`.
  () => import('../../dense/index.js'),
];

async function findBuiltIn(where: string, name: string): Promise<CallableFunction> {
  for (const load of ENTRIES) {
    const found = (await load())[name];
    // A fingerprint knows a factory by its name too, when it is passed as an argument.
    if (typeof found === 'function') return recordedRecipe(found) ? found : withRecipe(found, name);
  }
  throw new InputError(
    `${where}: this version has no built-in ${show(name)}. Use one copy of spectral-recom.`,
  );
}

async function findExport(where: string, module: string, name: string): Promise<CallableFunction> {
  const exports = await import(module).catch((cause: unknown) => {
    throw new InputError(
      `${where}: cannot import ${module}. It must be JavaScript that Node can run. ${String(cause)}`,
    );
  });
  // Node cannot always see the names of a CommonJS module, which are then on its default export.
  const found = exports[name] ?? exports.default?.[name];
  if (typeof found === 'function') return found;
  throw new InputError(
    `${where}: ${module} exports no function ${show(name)}. It exports ${showList(Object.keys(exports))}.`,
  );
}

export async function unpack(where: string, packed: Packed): Promise<unknown> {
  switch (packed.kind) {
    case 'data':
      return packed.value;
    case 'array':
      return Promise.all(packed.items.map((item) => unpack(where, item)));
    case 'object':
      return Object.fromEntries(
        await Promise.all(packed.entries.map(async ([key, item]) => [key, await unpack(where, item)])),
      );
    case 'partition': {
      const frame = makeFrame(unpackGraph(where, packed.graph), packed.labels, packed.seats);
      return withStoredCarried(
        where,
        lazyPlan(frame, packed.assignment, packed.cutEdgeCount),
        packed.carried,
      );
    }
    case 'function': {
      const found = await (packed.module
        ? findExport(where, packed.module, packed.name)
        : findBuiltIn(where, packed.name));
      if (!packed.args) return found;
      const args = (await unpack(where, packed.args)) as unknown[];
      const made = found(...args);
      // A closure's source does not show its arguments, and the fingerprint must.
      return typeof made === 'function' && !recordedRecipe(made)
        ? withRecipe(made, packed.name, [found, ...args])
        : made;
    }
  }
}

/** A function that gives what `make` builds from this worker's options, built on first use. */
export function fromOptions<O, T>(make: (where: string, options: O) => T): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    const { where, options } = Piscina.workerData as WorkerData;
    return (made ??= unpack(where, options).then((unpacked) => make(where, unpacked as O)));
  };
}
