/** Turns the rules into what the annealer needs to know of each node and part. */
import { show, showList } from '../../checks.js';
import { sumOf } from '../../diagnostics/weights.js';
import { ConstraintError } from '../../errors.js';
import { fillAscending, findRoot, unite } from '../../graph/components.js';
import type { Group } from '../../initial/share-parts.js';
import { populationBounds } from '../../partition/balance.js';
import { regionsOf } from '../../partition/regions.js';
import type { Quota } from '../../rules/quotas.js';
import type { Problem } from './jobs.js';
import { contractRules, type NodeRules, type Slot } from './node-rules.js';
import type { CompactRequest } from './request.js';

/** By default, moving a node of mean population costs as much as cutting this many mean edges. */
const MOVE_EDGES = 10;

/** Merges the groups and pins that overlap. Throws if some of them can be in no part. */
function tiesOf(
  { map, pinned, together }: CompactRequest,
  quotas: readonly Quota[],
): Pick<NodeRules, 'ties' | 'pins'> {
  const { base, frame, rules, zoning, freeParts } = map;
  const [{ where }, { labels }, islands] = [rules, frame, zoning.zoneOf];
  const forest = fillAscending(new Int32Array(islands.length));
  for (const nodes of together) for (const node of nodes) unite(forest, node, nodes[0]);
  const anchors = new Map(pinned.map(([node, part]) => [part, node]));
  for (const [node, part] of pinned) unite(forest, node, anchors.get(part) as number);
  const ties = forest.map((_, node) => findRoot(forest, node));
  const refuse = (tie: number, fault: string): never => {
    const nodes = showList(base.nodes.filter((_, node) => ties[node] === tie));
    throw new ConstraintError(
      `${where}: pinned and together put the nodes ${nodes} in one part, but ${fault}. Free some of them.`,
    );
  };
  const partOf = new Map<number, number>();
  for (const [part, node] of anchors) {
    const other = partOf.get(ties[node]);
    if (other !== undefined)
      refuse(ties[node], `they are pinned to both ${show(labels[other])} and ${show(labels[part])}`);
    partOf.set(ties[node], part);
  }
  const pins = ties.map((tie) => (partOf.has(tie) ? freeParts.indexOf(partOf.get(tie) as number) : -1));
  const most = quotas.reduce((largest, { high }) => Math.max(largest, high), 0);
  const totals = new Float64Array(ties.length);
  ties.forEach((tie, node) => {
    if (!zoning.isFree(node)) return;
    if (islands[node] !== islands[tie])
      refuse(tie, zoning.regions ? 'within or frozen keeps them apart' : 'no path joins them');
    const room = quotas[pins[node]]?.high ?? most;
    if ((totals[tie] += base.populations[node]) > room)
      refuse(tie, `they have more people than the ${room} that it may hold`);
  });
  return { ties, pins };
}

/** The zone of each free part: that of its pins, else that of most of its former people, as far as there is room. */
function islandsOfParts({ map, free, pinned }: CompactRequest, groups: readonly Group[]): number[] {
  const { base, frame, start, freeParts } = map;
  const islands = map.zoning.zoneOf;
  const seats = freeParts.map((part) => frame.seats[part]);
  const claims = new Float64Array(seats.length * groups.length);
  const homes = start && free.lower(start);
  homes?.forEach((part, place) => {
    const node = free.nodes[place];
    claims[part * groups.length + islands[node]] += base.populations[node];
  });
  for (const [node, part] of pinned)
    claims[freeParts.indexOf(part) * groups.length + islands[node]] = 2 * base.totalPopulation;
  const room = groups.map(({ parts }) => parts.map((quota) => quota.seats));
  const found = seats.map(() => -1);
  for (const cell of [...claims.keys()].sort((one, other) => claims[other] - claims[one])) {
    const [part, island] = [Math.floor(cell / groups.length), cell % groups.length];
    const place = found[part] < 0 ? room[island].indexOf(seats[part]) : -1;
    if (place < 0) continue;
    room[island].splice(place, 1);
    found[part] = island;
  }
  return found;
}

/** @param unit - The edge weight that counts as 1 in the problem's graph. */
export function withRules(
  { graph, slots: quotas, budget }: Problem,
  request: CompactRequest,
  groups: readonly Group[],
  unit: number,
): Problem {
  const { map, free, balance, moveCost } = request;
  const { base, frame, start, freeParts } = map;
  const { where } = map.rules;
  const { size, weights } = graph;

  const layers = request.splitCosts.map(([name, cost]) => ({
    numbers: regionsOf(where, base, name).numbers,
    cost,
  }));
  layers.unshift(...map.countyRules.map(({ pieces }) => ({ numbers: pieces, cost: 0 })));
  const splitCosts: number[] = [];
  const regions = layers.map(({ numbers, cost }) => {
    const first = splitCosts.length;
    for (const region of numbers) while (splitCosts.length <= first + region) splitCosts.push(cost / unit);
    return numbers.map((region) => (region < 0 ? -1 : first + region));
  });

  const meanEdge = sumOf(weights) / weights.length || 1;
  const price =
    moveCost === undefined
      ? (MOVE_EDGES * meanEdge * base.nodes.length) / base.totalPopulation
      : moveCost / unit;
  const homes = start && free.lower(start);
  const nodeRules: NodeRules = {
    ...tiesOf(request, quotas),
    loads: balance.map(({ amounts }) => amounts),
    homes: free.places.map((place) => homes?.[place] ?? -1),
    prices: base.populations.map((population) => (homes ? price * population : 0)),
    islands: map.zoning.zoneOf,
    regions,
    wholeLayers: map.countyRules.length,
    splitCosts,
  };
  const totals = nodeRules.loads.map((amounts) => sumOf(amounts));
  const slots = islandsOfParts(request, groups).map((island, part): Slot => ({
    ...quotas[part],
    part,
    island,
    loads: balance.map(({ epsilon }, load) =>
      populationBounds(totals[load], frame.allSeats, epsilon, frame.seats[freeParts[part]]),
    ),
  }));
  // Contracting each free node to itself drops the frozen ones, and the regions and ties of one node.
  return {
    graph: { ...graph, rules: contractRules(nodeRules, size, free.places) },
    slots,
    budget,
  };
}
