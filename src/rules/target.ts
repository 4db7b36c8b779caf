/** What a result says about itself. */
import type { Constraint } from '../chain/types.js';
import { describeSetting, type SettingDescription } from '../identity/describe-setting.js';
import { hashOf } from '../identity/hash.js';
import { hashEdges, hashMembers, hashPopulations, hashRegions } from '../identity/map-hashes.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Partition } from '../partition/partition.js';
import type { Frame, Label } from '../partition/plan.js';
import { readRules } from './read.js';
import { RuledMap } from './ruled-map.js';

/** A connected area that no part leaves: a region of `within`, or what frozen parts or the sea cut off. */
export interface TargetZone {
  /** The least of its nodes' keys. */
  node: string;
  /** Its value of `within`, as text. */
  region?: string;
  /** The seats of each of its parts, ascending. */
  seats: number[];
}

/** Short hashes of a map. They guard against mistakes, not forgery, and only `order` depends on the nodes' order. */
export interface TargetHashes {
  /** The keys of the nodes. */
  nodes: string;
  /** The same in their order. */
  order: string;
  /** Which nodes are neighbours. */
  edges: string;
  /** The population of each node. */
  populations: string;
  /** Which nodes share a region, for each attribute that a rule names. */
  regions: Record<string, string>;
  /** The nodes of each frozen part. */
  frozen: string[];
}

/** Which plans a sample is drawn from, and how likely each is, as plain JSON data. A rule that was not used is left out. */
export interface Target {
  /** What a plan's probability is in proportion to, before the energy. */
  distribution: 'spanning-tree' | 'uniform' | 'unknown';
  /** The built-in function that drew the plans, all of whose free parts are then connected. */
  sampler?: string;
  /** The number of parts. */
  k: number;
  /** The seats of each part, ascending. */
  seats: number[];
  /** As among the rules. */
  epsilon?: number;
  /** As among the rules, with null for `Infinity`. */
  bounds?: [number, number | null];
  /** As among the rules. */
  keepWhole?: string | string[];
  /** As among the rules. */
  within?: string;
  /** As among the rules, in the order of the plan's labels. */
  frozen?: Label[];
  /** How the free parts are shared out, unless the map is all one zone. */
  zones?: TargetZone[];
  /** Those of the rules, and then those of the chain. */
  constraints?: SettingDescription[];
  /** As among the rules. */
  regionWeight?: Record<string, number>;
  /** As among the rules. */
  energy?: SettingDescription;
  /** The chain's acceptance rule. */
  accept?: SettingDescription;
  /** Set if the chain was to try again after a broken constraint. */
  retries?: true;
  /** Tells the map from any other. */
  hashes: TargetHashes;
}

function hashMap(base: BaseGraph): Omit<TargetHashes, 'regions' | 'frozen'> {
  return {
    nodes: hashMembers(base, [...base.nodes.keys()]),
    order: hashOf(base.nodes),
    edges: hashEdges(base),
    populations: hashPopulations(base),
  };
}

function hashesOf({ base, rules, frozen, start = [] }: RuledMap): TargetHashes {
  const { where, keepWhole, within, regionWeight } = rules;
  const attributes = [keepWhole, within ?? [], regionWeight.entries.map(([name]) => name)].flat();
  const members = new Map(
    [...frozen].sort((one, other) => one - other).map((part) => [part, [] as number[]]),
  );
  for (let node = 0; members.size > 0 && node < start.length; node++) members.get(start[node])?.push(node);
  return {
    ...base.memo(hashMap, hashMap),
    regions: Object.fromEntries(
      attributes
        .sort()
        .map((name) => [name, base.memoOf('hash of regions', name, () => hashRegions(where, base, name))]),
    ),
    frozen: Array.from(members.values(), (nodes) => hashMembers(base, nodes)),
  };
}

const ascending = (values: readonly number[]): number[] => [...values].sort((one, other) => one - other);

/** The parts in each zone of a map that has a start. It is undefined unless each free part lies in one zone. */
export function partsByZone({ zoning, freeParts, start }: RuledMap): number[][] | undefined {
  if (!start) return undefined;
  const shares = zoning.zones.map(({ members }) =>
    ascending([...new Set(members.map((node) => start[node]))]),
  );
  const placed = shares.flat();
  return placed.length === freeParts.length && new Set(placed).size === placed.length ? shares : undefined;
}

function describeZones(map: RuledMap, shares: readonly (readonly number[])[]): TargetZone[] {
  const { nodes } = map.base;
  const zones = map.zoning.zones.map((zone, place) => ({
    node: zone.members.reduce(
      (least, node) => (nodes[node] < least ? nodes[node] : least),
      nodes[zone.members[0]],
    ),
    ...(map.rules.within !== undefined && { region: String(map.regionOf(zone)) }),
    seats: ascending(shares[place].map((part) => map.frame.seats[part])),
  }));
  return zones.sort((one, other) => (one.node < other.node ? -1 : 1));
}

/** @param shares - The parts in each zone. Left out, they are those of the map's start. */
export function targetOf(
  map: RuledMap,
  drawing: Pick<Target, 'distribution' | 'sampler'>,
  shares: readonly (readonly number[])[] | undefined = map.zoning.zones.length > 1
    ? partsByZone(map)
    : undefined,
): Target {
  const { rules, frame, frozen } = map;
  const { epsilon, bounds, keepWhole, within, constraints, regionWeight, energy } = rules;
  const fields = {
    ...drawing,
    k: frame.labels.length,
    seats: ascending(frame.seats),
    ...{ epsilon, bounds: bounds?.map((end) => (end < Infinity ? end : null)) },
    ...{ keepWhole: keepWhole.length > 1 ? [...keepWhole] : keepWhole[0], within },
    frozen: frozen.size > 0 ? frame.labels.filter((_, part) => frozen.has(part)) : undefined,
    zones: shares && shares.length > 1 ? describeZones(map, shares) : undefined,
    regionWeight: regionWeight.isEmpty ? undefined : Object.fromEntries(regionWeight.entries),
    energy: energy && describeSetting(energy),
    hashes: hashesOf(map),
  };
  const target = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  return withConstraints(target as unknown as Target, constraints);
}

/** The target of plans of which only the map and the parts are known. */
export function plainTarget(where: string, frame: Frame): Target {
  return targetOf(new RuledMap(readRules(where, {}), frame), { distribution: 'unknown' }, []);
}

const CONSTRAINTS = Symbol.for('spectral-recom.constraints');

/** The functions that a target's `constraints` describe. They are lost once it is stored or sent to another thread. */
export function liveConstraints(target: Target): readonly Constraint<Partition>[] {
  return (target as { [CONSTRAINTS]?: Constraint<Partition>[] })[CONSTRAINTS] ?? [];
}

/** Lets a target that came from a worker know its constraints again. */
export function withLiveConstraints(target: Target, constraints: readonly Constraint<Partition>[]): Target {
  return Object.defineProperty({ ...target }, CONSTRAINTS, { value: constraints });
}

/** A target with further constraints, and with other changes if they are given. */
export function withConstraints(
  target: Target,
  more: readonly Constraint<Partition>[],
  changes?: Partial<Target>,
): Target {
  const constraints = [...(target.constraints ?? []), ...more.map((each) => describeSetting(each))];
  return withLiveConstraints({ ...target, ...(constraints.length > 0 && { constraints }), ...changes }, [
    ...liveConstraints(target),
    ...more,
  ]);
}
