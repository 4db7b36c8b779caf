/** The scores that a report is usually made of. */
import type { Scores } from '../ensemble/types.js';
import { badArgument, checkOptions, isPlainObject, show } from '../checks.js';
import { InputError } from '../errors.js';
import { type Partition, planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { bindScore, meanScore } from '../scores/adapters.js';
import { cutEdgeCount, districtsAbove, groupShares } from '../scores/basic.js';
import { competitiveDistricts, election } from '../scores/election.js';
import { polsbyPopper } from '../scores/polsby-popper.js';
import { regionsSplit } from '../scores/regions.js';

/** The node attributes that a report reads. */
export interface ReportColumns {
  /** Those that hold the votes of two parties, as in `['DEM', 'REP']`. */
  votes?: readonly [string, string];
  /** For each group by name, its attribute and that of its total, as in `{ Hispanic: ['HVAP', 'VAP'] }`. */
  groups?: Readonly<Record<string, readonly [string, string]>>;
  /** One or more that name counties, towns or other regions. */
  regions?: string | readonly string[];
}

/** The checked columns. */
export interface Columns {
  votes?: readonly [string, string];
  groups: [name: string, attributes: readonly [string, string]][];
  regions: string[];
}

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');

/** Whether a value is two attributes' names. */
export const isPair = (value: unknown): value is [string, string] => isNames(value) && value.length === 2;

/** Checks the columns' form. */
export function readColumns(where: string, { votes, groups = {}, regions = [] }: ReportColumns): Columns {
  if (votes !== undefined && !(isPair(votes) && votes[0] !== votes[1])) {
    throw badArgument(where, 'votes', "two different attributes, as in ['DEM', 'REP']", votes);
  }
  const pair = "the attributes of a group and its total, as in { Hispanic: ['HVAP', 'VAP'] }";
  if (!isPlainObject(groups)) throw badArgument(where, 'groups', pair, groups);
  for (const [name, attributes] of Object.entries(groups)) {
    if (!isPair(attributes)) throw badArgument(where, `the group ${show(name)}`, pair, attributes);
  }
  const names = [regions].flat();
  if (!isNames(names)) throw badArgument(where, 'regions', "one or more attributes, as in 'COUNTY'", regions);
  return { votes, groups: Object.entries(groups), regions: [...new Set(names)] };
}

/** The result of something that a map may not allow, or else the error that says why. */
export function attempt<T>(compute: () => T): T | InputError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The scores for checked columns. */
export function scoresFor(
  where: string,
  plan: Partition,
  { votes, groups, regions }: Columns,
): Scores<Partition> {
  const singleSeats = !hasSeats(planOf(where, plan));
  const scores: Record<string, (plan: Partition) => unknown> = {};
  if (votes && singleSeats) {
    scores.vote = bindScore(election, votes);
    scores.competitiveDistricts = bindScore(competitiveDistricts, votes);
  }
  for (const [name, attributes] of groups) {
    scores[`majority ${name}`] = bindScore(districtsAbove, ...attributes);
    scores[`shares ${name}`] = bindScore(groupShares, ...attributes);
  }
  for (const region of regions) scores[`split ${region}`] = bindScore(regionsSplit, region);
  scores.cutEdgeCount = cutEdgeCount;
  if (!(attempt(() => polsbyPopper(plan)) instanceof InputError))
    scores.meanPolsbyPopper = meanScore(polsbyPopper);
  // A misspelt attribute fails now, and not after the sampling.
  for (const score of Object.values(scores)) score(plan);
  return scores;
}

/**
 * The scores to record for {@link ensembleReport}: cut edges, the mean Polsby-Popper score if the map has the
 * measures, and those of the votes, groups and regions that you name. They are built in, so they go to workers.
 *
 * @param plan - Any partition of the map.
 * @throws `InputError` if the map lacks an attribute that is named.
 */
export function reportScores(plan: Partition, columns: ReportColumns = {}): Scores<Partition> {
  const where = 'reportScores';
  checkOptions(where, columns, ['votes', 'groups', 'regions']);
  return scoresFor(where, plan, readColumns(where, columns));
}
