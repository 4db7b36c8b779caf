import type { AbstractGraph } from 'graphology-types';
import { badArgument, checkInteger, checkOptions, checkPositive } from '../checks.js';
import type { NodeAttribute } from '../graph/attributes.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { PartitionOptions } from '../partition/partition.js';
import { regionsOf } from '../partition/regions.js';

/** The options of {@link pseudoCounties}. */
export interface PseudoCountyOptions extends PartitionOptions {
  /** The county of each node. */
  county: NodeAttribute;
  /** The town of each node, which is blank outside every town. */
  town: NodeAttribute;
  /** Counties with more people than this give way to their towns. Default: the total population / k. */
  largerThan?: number;
  /** The attribute to write. Default `'PSEUDO_COUNTY'`. */
  as?: string;
}

/**
 * Gives each node a pseudo-county, as the ALARM Project does, and returns the attribute's name for `keepWhole`.
 * In a county that is larger than one of `k` parts, each town is a pseudo-county, and so are the nodes in no town,
 * together. Any other county is one by itself. A node in no county is in none.
 */
export function pseudoCounties(graph: AbstractGraph, k: number, options: PseudoCountyOptions): string {
  const where = 'pseudoCounties';
  checkOptions(where, options, ['population', 'county', 'town', 'largerThan', 'as']);
  const { county, town, as = 'PSEUDO_COUNTY' } = options;
  for (const [name, value] of Object.entries({ county, town }))
    if (!value) throw badArgument(where, name, 'the name of a node attribute', value);
  if (typeof as !== 'string' || ['', '__proto__', county, town, options.population].includes(as))
    throw badArgument(where, 'as', 'the name of a new attribute', as);
  checkInteger(where, 'k', k, 1);
  const base = new BaseGraph(where, graph, options.population);
  const { largerThan } = options;
  const limit =
    largerThan === undefined ? base.totalPopulation / k : checkPositive(where, 'largerThan', largerThan);
  const [counties, towns] = [county, town].map((attribute) => regionsOf(where, base, attribute).numbers);
  const [countyNames, townNames] = [county, town].map((attribute) => base.column(where, attribute));
  const people = new Map<number, number>();
  counties.forEach((each, node) => people.set(each, (people.get(each) ?? 0) + base.populations[node]));
  base.nodes.forEach((key, node) => {
    const isByTown = towns[node] >= 0 && (people.get(counties[node]) as number) > limit;
    const names = isByTown ? [countyNames[node], townNames[node]] : [countyNames[node]];
    // A slash in a name is doubled, so that no two pseudo-counties share a name.
    const name = names.map((each) => String(each).replaceAll('/', '//')).join(' / ');
    graph.setNodeAttribute(key, as, counties[node] < 0 ? null : name);
  });
  return as;
}
