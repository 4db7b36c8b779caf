/** Shares out the free parts among the zones. */
import { show, showList } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { describePopulationRule, loosening } from '../rules/population.js';
import { areAlike, type PartQuota, type Quota, totalQuota } from '../rules/quotas.js';
import { RuledMap } from '../rules/ruled-map.js';
import { partsByZone } from '../rules/target.js';
import type { Zone } from '../rules/zoning.js';

/** Connected nodes, in ascending order, that are to become some parts. */
export interface Group extends Zone {
  readonly parts: readonly PartQuota[];
}

/** The search for a way to share out unequal parts ends after it has copied this many. */
const MOST_WORK = 2e7;
/** The most zones whose failure a message tells. */
const MOST_NAMED = 5;

/** The fewest and the most parts of one quota that a zone can hold. */
function countRange({ members, population }: Zone, { low, high }: Quota): { count: number; most: number } {
  return {
    count: Math.max(1, Math.ceil(population / high) || 0),
    most: Math.min(members.length, low > 0 ? Math.floor(population / low) : Infinity),
  };
}

/** Gives each zone the fewest parts that hold it, and each spare part to that whose parts are fullest. */
function shareAlike(zones: readonly Zone[], quotas: readonly PartQuota[]): PartQuota[][] | undefined {
  const shares = zones.map((zone) => ({ population: zone.population, ...countRange(zone, quotas[0]) }));
  let spare = quotas.length - shares.reduce((sum, { count }) => sum + count, 0);
  for (; spare > 0; spare--) {
    const open = shares.filter(({ count, most }) => count < most);
    if (open.length === 0) break;
    open.reduce((one, other) => (other.population / other.count > one.population / one.count ? other : one))
      .count++;
  }
  if (spare !== 0 || shares.some(({ count, most }) => count > most)) return undefined;
  const left = [...quotas];
  return shares.map(({ count }) => left.splice(0, count));
}

/** Tries every choice of parts for each zone from the last, depth first. The first takes those left. */
function shareUnlike(
  zones: readonly Zone[],
  quotas: readonly PartQuota[],
): PartQuota[][] | 'gave up' | undefined {
  const sorted = [...quotas].sort((one, other) => one.seats - other.seats);
  // The zone in hand has `taken`, and may add to it from the first `open` of `left`.
  const stack = [
    { shared: [] as PartQuota[][], taken: [] as PartQuota[], left: sorted, open: sorted.length },
  ];
  const seen = new Set<string>();
  let work = 0;
  for (let state = stack.pop(); state; state = stack.pop()) {
    if (work > MOST_WORK) return 'gave up';
    const { shared, left, open } = state;
    const { members, population } = zones[zones.length - 1 - shared.length];
    const isFirst = shared.length === zones.length - 1;
    const taken = isFirst ? left : state.taken;
    const { low, high } = totalQuota(taken);
    if (low > population || taken.length > members.length) continue;
    for (let place = 0; place < open && !isFirst; place++) {
      if (place + 1 < open && left[place + 1].seats === left[place].seats) continue;
      const rest = left.filter((_, other) => other !== place);
      stack.push({ shared, taken: [...taken, left[place]], left: rest, open: place });
      work += quotas.length;
    }
    if (high < population || taken.length === 0) continue;
    if (isFirst) return [taken, ...shared];
    const key = `${shared.length}:${left.map(({ seats }) => seats).join()}`;
    if (!seen.has(key)) stack.push({ shared: [taken, ...shared], taken: [], left, open: left.length });
    seen.add(key);
  }
  return undefined;
}

export function canHold({ members, population }: Zone, parts: readonly Quota[]): boolean {
  const { low, high } = totalQuota(parts);
  return parts.length > 0 && parts.length <= members.length && low <= population && population <= high;
}

/** The parts that the map's start has in each zone, if it keeps to the zones and they can be balanced. */
function shareLikeStart(map: RuledMap, quotas: readonly PartQuota[]): PartQuota[][] | undefined {
  const quotaOf = new Map(quotas.map((quota) => [quota.part, quota]));
  const shares = partsByZone(map)?.map((parts) => parts.map((part) => quotaOf.get(part) as PartQuota));
  return shares?.every((parts, zone) => canHold(map.zoning.zones[zone], parts)) ? shares : undefined;
}

/** Whether no choice of the parts suits a zone. With unequal seats, only a zone too small for any is found. */
function isHopeless(zone: Zone, quotas: readonly Quota[]): boolean {
  if (!areAlike(quotas)) return quotas.every(({ low }) => low > zone.population);
  const { count, most } = countRange(zone, quotas[0]);
  return count > most;
}

function describeFailure(map: RuledMap, quotas: readonly Quota[], gaveUp: boolean): string {
  const { base, frame, rules, zoning } = map;
  const { zones } = zoning;
  if (!zoning.regions && zones.length > 1) {
    const strays = zones.slice(1).flatMap(({ members }) => Array.from(members, (node) => base.nodes[node]));
    const fault = gaveUp
      ? `a long search found no way to share out the seats among its ${zones.length} components`
      : `its ${zones.length} components cannot each hold a whole number of balanced parts`;
    return (
      `the graph is not connected, and ${fault}. The nodes on islands are ${showList(strays)}. ` +
      'Join them to the rest first, for instance with connectIslands from spectral-recom/geo.'
    );
  }
  const tolerance = describePopulationRule(rules);
  const fix = `${loosening(rules)}, or ${rules.within === undefined ? 'freeze other parts' : 'change the regions'}.`;
  // The smallest come first, since a stray piece is the likeliest cause, and leaves the rest of its region short too.
  const hopeless = zones.filter((zone) => isHopeless(zone, quotas)).reverse();
  const faults = hopeless.slice(0, MOST_NAMED).map((zone) => {
    const seats = +((zone.population * frame.allSeats) / base.totalPopulation).toPrecision(4);
    return `${map.describeZoneOf(zone.members[0])} has population ${zone.population}, enough for ${seats} seats`;
  });
  if (hopeless.length > MOST_NAMED) faults.push(`and ${hopeless.length - MOST_NAMED} more fail too`);
  if (faults.length > 0)
    return `${faults.join('; ')}. No whole number of parts within ${tolerance} makes that. ${fix}`;
  const areas =
    rules.within === undefined ? 'areas that frozen leaves free' : `regions of within: ${show(rules.within)}`;
  const fault = gaveUp ? 'a long search found no way' : 'there is no way';
  return `${fault} to share out ${quotas.length} parts within ${tolerance} among the ${zones.length} ${areas}. ${fix}`;
}

/** The zones, each with its parts: those of the start, or else as the populations suit. Throws if none do. */
export function shareParts(map: RuledMap, quotas: readonly PartQuota[]): Group[] {
  const { zones } = map.zoning;
  if (zones.length === 0) return [];
  const shares = shareLikeStart(map, quotas) ?? (areAlike(quotas) ? shareAlike : shareUnlike)(zones, quotas);
  if (Array.isArray(shares)) return zones.map((zone, place) => ({ ...zone, parts: shares[place] }));
  throw new ConstraintError(`${map.rules.where}: ${describeFailure(map, quotas, shares === 'gave up')}`);
}
