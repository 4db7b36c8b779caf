/** Where on the map some chains disagree. */
import { show } from '../checks.js';
import type { CutTally } from '../ensemble/cut-tally.js';
import { fillAscending, findRoot, unite } from '../graph/components.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { regionsOf } from '../partition/regions.js';

/** A place that one chain mostly cuts, and another mostly does not. */
export interface StuckPlace {
  /** The ends of the edge there on which the chains differ most. */
  nodes: [string, string];
  /** The one or two regions of those nodes, by the first attribute that the rules name, if they name any. */
  regions?: unknown[];
  /** The least and the most that one chain cuts that edge, as shares of its plans. */
  cutShares: [least: number, most: number];
}

/** With fewer plans of a chain, its shares say little. */
const FEWEST_PLANS = 10;
/** Chains that had mixed would need fewer than about 30 effective plans each to differ by this much anywhere. */
const LEAST_GAP = 0.4;
const MOST_PLACES = 10;

/**
 * The places where the chains' shares of cuts differ most. A place is a region, the line between two regions, or where
 * there are no regions a connected set of such edges. It is undefined unless two chains have enough plans.
 */
export function findStuckPlaces(
  where: string,
  base: BaseGraph,
  tallies: readonly CutTally[],
  attribute: string | undefined,
): StuckPlace[] | undefined {
  const used = tallies.filter(({ plans }) => plans >= FEWEST_PLANS);
  if (used.length < 2) return undefined;
  const { sources, targets, size } = base.compact;
  const roots = fillAscending(new Int32Array(size));
  const stuck = Array.from(sources, (source, edge) => {
    const shares = used.map(({ plans, cuts }) => cuts[edge] / plans);
    return { ends: [source, targets[edge]], least: Math.min(...shares), most: Math.max(...shares) };
  }).filter(({ least, most }) => most - least >= LEAST_GAP);
  for (const { ends } of stuck) unite(roots, ends[0], ends[1]);
  stuck.sort((one, other) => other.most - other.least - (one.most - one.least));

  const regions = attribute === undefined ? undefined : regionsOf(where, base, attribute).numbers;
  const values = attribute === undefined ? [] : base.column(where, attribute);
  const places = new Map<string, StuckPlace>();
  for (const { ends, least, most } of stuck) {
    if (places.size === MOST_PLACES) break;
    const named = regions && ends.every((node) => regions[node] >= 0);
    const key = named ? `regions ${ends.map((node) => regions[node]).sort()}` : `${findRoot(roots, ends[0])}`;
    if (places.has(key)) continue;
    places.set(key, {
      nodes: [base.nodes[ends[0]], base.nodes[ends[1]]],
      ...(named && {
        regions: ends.slice(regions[ends[0]] === regions[ends[1]] ? 1 : 0).map((node) => values[node]),
      }),
      cutShares: [least, most],
    });
  }
  return [...places.values()];
}

function describePlace({ nodes, regions }: StuckPlace, attribute: string | undefined): string {
  if (!regions) return `between the nodes ${nodes.map(show).join(' and ')}`;
  return `${regions.length > 1 ? 'between' : 'inside'} ${attribute} ${regions.map(show).join(' and ')}`;
}

export function describeStuckPlaces(places: readonly StuckPlace[], attribute: string | undefined): string {
  if (places.length === 0) return 'No one place on the map stands out as stuck.';
  const [first, ...others] = places.slice(0, 4).map((place) => describePlace(place, attribute));
  const [least, most] = places[0].cutShares.map((share) => Math.round(100 * share));
  return (
    `The chains disagree most ${first}, where one has a boundary in ${most}% of its plans and another in ${least}%.` +
    (others.length > 0 ? ` They are also stuck ${others.join('; ')}.` : '')
  );
}
