/**
 * Says what made a run, as plain JSON data.
 *
 * `describeRun(sampler, options)` takes the sampler and the options that it was made from, of which it reads
 * `scores` and `plans`. `describeSetting(value)` describes any one setting.
 */
import { isMap, isPlainObject } from '../checks.js';
import { moduleExportOf } from '../module-export.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { recordedRecipe } from '../recipe.js';
import { VERSION } from '../version.js';
import { fingerprintOf } from './fingerprint.js';
import type { Sampler } from './sampler.js';

/** A setting as JSON. Data stands as it is, and what JSON cannot hold is an object with a `kind`. */
export type SettingDescription =
  null | boolean | number | string | SettingDescription[] | { [key: string]: SettingDescription | undefined };

/** The graph of a run. */
export interface GraphDescription {
  /** The number of nodes. */
  nodes: number;
  /** The number of edges, as the graph stores them. */
  edges: number;
  /** The attribute that held the populations; true if a function gave them, and false if every node counted 1. */
  population: string | boolean;
  /** The sum of the populations. */
  totalPopulation: number;
  /** A short hash of the nodes' keys in their order. */
  nodesHash: string;
  /** A short hash of nodes, populations, edges and all attributes. It guards against mistakes, not forgery. */
  hash: string;
  /** The SHA-256 of the same. Left out where Node's `crypto` is not at hand. */
  sha256?: string;
}

/** What made an ensemble. */
export interface Manifest {
  /** The name of the library. */
  library: string;
  /** The version of the library. */
  version: string;
  /** The seed, also where it was drawn from an `rng`. */
  seed: number;
  /** Every other option that decides the records, by name, with the defaults filled in. */
  settings: Record<string, SettingDescription>;
  /** The graph of the first start, if that is a partition. */
  graph?: GraphDescription;
}

/** A longer collection is known by its hash alone. */
const MOST_ITEMS = 1000;

const hashOf = (value: unknown): string => fingerprintOf({ initial: undefined, value }).value;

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

/** A replacer that sorts keys, and spells out what JSON would drop or blur. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
    return { number: String(value) };
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** One JSON line for each node in order, then one for each edge, sorted. Manifests hold it, so it must never change. */
function sha256Of({
  nodes,
  populations,
  nodeAttributes,
  edgeAttributes,
  topology,
}: BaseGraph): string | undefined {
  const hash = globalThis.process?.getBuiltinModule?.('node:crypto').createHash('sha256');
  if (!hash) return undefined;
  const lineOf = (...items: unknown[]): string => {
    try {
      return `${JSON.stringify(items, canonical)}\n`;
    } catch {
      // Attributes that refer to themselves have no JSON.
      return `${hashOf(items)}\n`;
    }
  };
  nodes.forEach((key, node) => hash.update(lineOf(key, populations[node], nodeAttributes[node])));
  const { tails, heads } = topology.stored;
  const edges = Array.from(tails, (tail, edge) =>
    lineOf(Math.min(tail, heads[edge]), Math.max(tail, heads[edge]), edgeAttributes[edge]),
  );
  for (const line of edges.sort()) hash.update(line);
  return hash.digest('hex');
}

/** What tells whether two graphs have the same nodes in the same order. */
export function hashNodes({ nodes }: BaseGraph): string {
  return hashOf(nodes);
}

/** Describes the graph as a partition sees it. */
export function describeGraph(partition: Partition): GraphDescription {
  const { base } = planOf('describeGraph', partition);
  const sha256 = base.memo(sha256Of, sha256Of);
  return {
    nodes: base.nodes.length,
    edges: base.edgeAttributes.length,
    population: base.populationAttribute ?? base.populations.some((population) => population !== 1),
    totalPopulation: base.totalPopulation,
    nodesHash: hashNodes(base),
    hash: fingerprintOf({ initial: partition }).graph,
    ...(sha256 && { sha256 }),
  };
}

/** Describes a run. It is the same for every shard of one ensemble. */
export function describeRun<S>(
  sampler: Sampler<S>,
  { scores = {}, plans = false }: { scores?: object; plans?: unknown } = {},
): Manifest {
  const { steps, chains, every, burnIn } = sampler.schedule;
  const { initial, proposal, constraints, accept, onInvalid, maxAttempts, seed } = sampler.settingsOf(0);
  const starts = new Set<S>();
  for (let chain = 0; chain < chains; chain++) starts.add(sampler.settingsOf(chain).initial);
  const settings = Object.entries({
    initial: starts.size > 1 ? [...starts] : initial,
    ...{ proposal, constraints, accept, onInvalid, maxAttempts },
    ...{ steps, chains, every, burnIn, scores, plans },
  }).filter(([, value]) => value !== undefined);
  return {
    library: 'spectral-recom',
    version: VERSION,
    seed,
    settings: Object.fromEntries(settings.map(([name, value]) => [name, describeSetting(value)])),
    ...(isPartition(initial) && { graph: describeGraph(initial) }),
  };
}
