/** Shares out the parts among the components of a graph. */
import { showList } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { components } from '../graph/components.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { areAlike, type Quota, totalQuota } from '../rules/quotas.js';

/** Connected nodes, in ascending order, that are to become some parts. */
export interface Group {
  readonly members: Int32Array;
  readonly population: number;
  readonly parts: readonly Quota[];
}

type Component = Omit<Group, 'parts'>;

/** The search for a way to share out unequal parts ends after it has copied this many. */
const MOST_WORK = 2e7;

/** Gives each component the fewest parts that hold it, and each spare part to that whose parts are fullest. */
function shareAlike(islands: readonly Component[], quotas: readonly Quota[]): Quota[][] | undefined {
  const { low, high } = quotas[0];
  const shares = islands.map(({ members, population }) => ({
    population,
    count: Math.max(1, Math.ceil(population / high)),
    most: Math.min(members.length, Math.floor(population / low)),
  }));
  let spare = quotas.length - shares.reduce((sum, { count }) => sum + count, 0);
  for (; spare > 0; spare--) {
    const open = shares.filter(({ count, most }) => count < most);
    if (open.length === 0) break;
    open.reduce((one, other) => (other.population / other.count > one.population / one.count ? other : one))
      .count++;
  }
  if (spare !== 0 || shares.some(({ count, most }) => count > most)) return undefined;
  return shares.map(({ count }) => quotas.slice(0, count));
}

/** Tries every choice of parts for each component from the last, depth first. The first takes those left. */
function shareUnlike(
  islands: readonly Component[],
  quotas: readonly Quota[],
): Quota[][] | 'gave up' | undefined {
  const sorted = [...quotas].sort((one, other) => one.seats - other.seats);
  // The component in hand has `taken`, and may add to it from the first `open` of `left`.
  const stack = [{ shared: [] as Quota[][], taken: [] as Quota[], left: sorted, open: sorted.length }];
  const seen = new Set<string>();
  let work = 0;
  for (let state = stack.pop(); state; state = stack.pop()) {
    if (work > MOST_WORK) return 'gave up';
    const { shared, left, open } = state;
    const { members, population } = islands[islands.length - 1 - shared.length];
    const isFirst = shared.length === islands.length - 1;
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

/** The graph's components, with the parts shared out among them. Throws if islands make that impossible. */
export function componentGroups(where: string, base: BaseGraph, quotas: readonly Quota[]): Group[] {
  const nodeLists = components(base.compact);
  const islands = nodeLists.map((nodes) => ({
    members: Int32Array.from(nodes),
    population: nodes.reduce((sum, node) => sum + base.populations[node], 0),
  }));
  const shares = (areAlike(quotas) ? shareAlike : shareUnlike)(islands, quotas);
  if (Array.isArray(shares)) return islands.map((island, place) => ({ ...island, parts: shares[place] }));
  const fault = shares
    ? `a long search found no way to share out the seats among its ${islands.length} components`
    : `its ${islands.length} components cannot each hold a whole number of balanced parts`;
  throw new ConstraintError(
    `${where}: the graph is not connected, and ${fault}. ${describeIslands(base, nodeLists)}`,
  );
}

/** Names the nodes outside the largest of a graph's components, and the fix. */
export function describeIslands({ nodes }: BaseGraph, nodeLists: readonly number[][]): string {
  const strays = nodeLists.slice(1).flatMap((list) => list.map((node) => nodes[node]));
  return (
    `The nodes on islands are ${showList(strays)}. ` +
    'Join them to the rest first, for instance with connectIslands from spectral-recom/geo.'
  );
}
