/** Fingerprints are stored in checkpoints, so what is hashed here, and how, must never change. */
import { hashOf, hashWords, toHex } from '../identity/hash.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';

/** A hash for the graph and for each setting, to tell which of them differ between two runs. */
export type Fingerprint = Record<string, string>;

/** Covers nodes in their order, populations, edges in any order, and all attributes. */
function hashGraph({ nodes, populations, nodeAttributes, edgeAttributes, topology }: BaseGraph): string {
  const total = [0, 0];
  const add = (item: unknown): void =>
    hashWords(item).forEach((word, place) => (total[place] = (total[place] + word) | 0));
  nodes.forEach((key, node) => add([node, key, populations[node], nodeAttributes[node]]));
  const { tails, heads } = topology.stored;
  tails.forEach((tail, edge) =>
    add([Math.min(tail, heads[edge]), Math.max(tail, heads[edge]), edgeAttributes[edge]]),
  );
  return toHex(total);
}

const graphOf = (plan: Partition): string => planOf('fingerprint', plan).base.memo(hashGraph, hashGraph);

/** The fingerprint of a run's settings, and of the graph of `initial` if that is a partition. */
export function fingerprintOf(settings: { initial: unknown } & Record<string, unknown>): Fingerprint {
  const hashes = Object.entries(settings).map(([name, value]) => [name, hashOf(value)]);
  if (isPartition(settings.initial)) hashes.push(['graph', graphOf(settings.initial)]);
  return Object.fromEntries(hashes);
}

/** What takes the place of `initial` and `graph` for several starts. Each is hashed alone, as there may be thousands. */
export function fingerprintOfStarts(starts: readonly unknown[]): Fingerprint {
  const initial = hashOf(starts.map(hashOf));
  return starts.every(isPartition) ? { initial, graph: hashOf(starts.map(graphOf)) } : { initial };
}

/** The names of the settings in which two fingerprints differ. */
export function differences(one: Fingerprint, other: Fingerprint): string[] {
  return Object.keys({ ...one, ...other }).filter((name) => one[name] !== other[name]);
}
