/** The scores that a report is usually made of. */
import type { Scores } from '../ensemble/types.js';
import { badArgument, checkOptions, isPlainObject, show } from '../checks.js';
import { AVERAGE } from '../diagnostics/election-columns.js';
import { InputError } from '../errors.js';
import { type Partition, planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { bindScore, meanScore } from '../scores/adapters.js';
import { cutEdgeCount, districtsAbove, groupShares } from '../scores/basic.js';
import { competitiveDistricts, election } from '../scores/election.js';
import { imputeUncontested } from '../scores/imputation.js';
import { polsbyPopper } from '../scores/polsby-popper.js';
import { regionsSplit } from '../scores/regions.js';

/** The node attributes that a report reads. */
export interface ReportColumns {
  /** Those that hold the votes of two parties, as in `['DEM', 'REP']`. */
  votes?: readonly [string, string];
  /** Several elections by name, as in `{ 'Senate 2020': ['SEN_D', 'SEN_R'] }`, with the same party first in each. They are also averaged. */
  elections?: Readonly<Record<string, readonly string[]>>;
  /** The share of the vote, from 0 to 0.5, to give a party in each node where only the other has votes. By default votes count as cast. */
  impute?: number;
  /** For each group by name, its attribute and that of its total, as in `{ Hispanic: ['HVAP', 'VAP'] }`. */
  groups?: Readonly<Record<string, readonly [string, string]>>;
  /** One or more that name counties, towns or other regions. */
  regions?: string | readonly string[];
}

/** The names of those options. */
export const COLUMN_NAMES = ['votes', 'elections', 'impute', 'groups', 'regions'];

/** The checked columns. */
export interface Columns {
  /** That of the option `votes` has the empty name. */
  elections: [name: string, parties: readonly [string, string]][];
  impute?: number;
  groups: [name: string, attributes: readonly [string, string]][];
  regions: string[];
}

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');

/** Whether a value is two attributes' names. */
export const isPair = (value: unknown): value is [string, string] => isNames(value) && value.length === 2;

/** Checks the columns' form. */
export function readColumns(where: string, columns: ReportColumns): Columns {
  const { votes, elections = {}, impute, groups = {}, regions = [] } = columns;
  if (!isPlainObject(elections))
    throw badArgument(
      where,
      'elections',
      "pairs of attributes by name, as in { Senate: ['D', 'R'] }",
      elections,
    );
  const named = Object.entries(elections) as Columns['elections'];
  for (const [name] of named) {
    if (name === '' || name === AVERAGE)
      throw new InputError(`${where}: an election cannot be named ${show(name)}. Give it another name.`);
  }
  if (votes !== undefined) named.unshift(['', votes]);
  for (const [name, parties] of named) {
    if (isPair(parties) && parties[0] !== parties[1]) continue;
    const subject = name ? `the election ${show(name)}` : 'votes';
    throw badArgument(where, subject, "two different attributes, as in ['DEM', 'REP']", parties);
  }
  if (impute !== undefined && !(typeof impute === 'number' && impute >= 0 && impute <= 0.5))
    throw badArgument(
      where,
      'impute',
      "the absent party's share of the vote, from 0 to 0.5, as in 0.25",
      impute,
    );
  const pair = "the attributes of a group and its total, as in { Hispanic: ['HVAP', 'VAP'] }";
  if (!isPlainObject(groups)) throw badArgument(where, 'groups', pair, groups);
  for (const [name, attributes] of Object.entries(groups)) {
    if (!isPair(attributes)) throw badArgument(where, `the group ${show(name)}`, pair, attributes);
  }
  const names = [regions].flat();
  if (!isNames(names)) throw badArgument(where, 'regions', "one or more attributes, as in 'COUNTY'", regions);
  return { elections: named, impute, groups: Object.entries(groups), regions: [...new Set(names)] };
}

/** Throws if there is a share to impute, and nothing to use it on. */
export function checkImputable(where: string, impute: number | undefined, elections: number): void {
  if (impute !== undefined && elections === 0)
    throw new InputError(`${where}: impute needs an election. Give votes or elections too, or leave it out.`);
}

/** The name of a score or a column for one election, as in `vote 2020`. */
export const forElection = (stem: string, name: string): string => (name ? `${stem} ${name}` : stem);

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
  { elections, impute, groups, regions }: Columns,
): Scores<Partition> {
  const singleSeats = !hasSeats(planOf(where, plan));
  const scores: Record<string, (plan: Partition) => unknown> = {};
  for (const [name, votes] of singleSeats ? elections : []) {
    const parties = impute === undefined ? votes : imputeUncontested(votes, impute);
    scores[forElection('vote', name)] = bindScore(election, parties);
    scores[forElection('competitiveDistricts', name)] = bindScore(competitiveDistricts, parties);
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
 * measures, and those of the elections, groups and regions that you name. They are built in, so they go to workers.
 *
 * @param plan - Any partition of the map.
 * @throws `InputError` if the map lacks an attribute that is named.
 */
export function reportScores(plan: Partition, columns: ReportColumns = {}): Scores<Partition> {
  const where = 'reportScores';
  checkOptions(where, columns, COLUMN_NAMES);
  const checked = readColumns(where, columns);
  checkImputable(where, checked.impute, checked.elections.length);
  return scoresFor(where, plan, checked);
}
