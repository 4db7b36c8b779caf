/** Says what made a run, as plain JSON data. */
import { describeSetting, type SettingDescription } from '../identity/describe-setting.js';
import { hashOf } from '../identity/hash.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import type { Target } from '../rules/target.js';
import { VERSION } from '../version.js';
import { fingerprintOf } from './fingerprint.js';
import type { Sampler } from './sampler.js';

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
  /** The rules and the distribution, if the states are partitions. Left out by 0.1.0. */
  target?: Target;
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
  const { list = [] } = sampler;
  const distinct = [...new Set(list)];
  const settings = Object.entries({
    // In `initial`, a list of anything but partitions would be read back as one state.
    ...(list.length > 1 && !isPartition(initial)
      ? { starts: list }
      : { initial: distinct.length > 1 ? distinct : initial }),
    ...{ proposal, constraints, accept, onInvalid, maxAttempts },
    ...{ steps, chains, every, burnIn, scores, plans },
  }).filter(([, value]) => value !== undefined);
  return {
    library: 'spectral-recom',
    version: VERSION,
    seed,
    settings: Object.fromEntries(settings.map(([name, value]) => [name, describeSetting(value)])),
    ...(isPartition(initial) && { graph: describeGraph(initial), target: sampler.findTarget() }),
  };
}
