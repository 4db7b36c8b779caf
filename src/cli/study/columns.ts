/** The node attributes that a study names. */
import type { UndirectedGraph } from 'graphology';
import { Partition, tally } from 'spectral-recom';
import { plotPartition } from 'spectral-recom/plot';
import type { ReportColumns } from 'spectral-recom/report';
import { UsageError } from '../errors.js';
import { defined, regionsOfRules, scoreCallsOf } from './rules.js';
import type { Study } from './schema.js';
import { columnsOfScore } from './scores.js';

const MOST_LISTED = 60;

/** The attributes that any node has. */
export function columnsOf(graph: UndirectedGraph): string[] {
  const columns = new Set<string>();
  graph.forEachNode((_node, attributes) => Object.keys(attributes).forEach((name) => columns.add(name)));
  return [...columns];
}

/** The columns that plans are scored by. */
export function scoredColumns({
  votes,
  elections,
  impute,
  groups,
  regions = [],
  rules,
}: Study): ReportColumns {
  return defined({
    votes,
    elections,
    impute,
    groups,
    regions: [...new Set([...regionsOfRules(rules), ...regions])],
  });
}

/** Throws unless the map has every column that the study names, with numbers where those are needed. */
export function checkColumns(graph: UndirectedGraph, study: Study): void {
  const {
    population,
    votes = [],
    elections = {},
    groups = {},
    regions = [],
    rules,
    report: { x, y } = {},
  } = study;
  const counts = [population ?? [], votes, ...Object.values(elections), ...Object.values(groups)].flat();
  const ofRules = [
    regionsOfRules(rules),
    rules?.within ?? [],
    ...scoreCallsOf(rules).map(columnsOfScore),
  ].flat();
  const present = columnsOf(graph);
  const named = new Set([counts, ofRules, regions, x ?? [], y ?? []].flat());
  const missing = [...named].filter((name) => !present.includes(name));
  if (missing.length > 0) {
    const quoted = (names: string[]): string => names.map((name) => JSON.stringify(name)).join(', ');
    const more = present.length > MOST_LISTED ? ', and more, which "spectral-recom graph" lists' : '';
    const choice =
      present.length > 0
        ? `It has ${quoted(present.slice(0, MOST_LISTED))}${more}.`
        : 'It has none. Give them with --table.';
    throw new UsageError(`The map has no column ${quoted(missing)}. ${choice}`);
  }
  // The library's own readers judge the values, and name the node at fault.
  const whole = Partition.from(graph, () => 0, { population });
  for (const name of counts) tally(whole, name);
  if (x !== undefined) plotPartition(whole, { x, y });
}
