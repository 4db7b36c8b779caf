/** The elections of a report, from its options and from the recorded scores. */
import { show } from '../checks.js';
import { AVERAGE, isElection } from '../diagnostics/election-columns.js';
import type { EnsembleRecord, Scores } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import { type Partition, planOf } from '../partition/partition.js';
import { imputeUncontested } from '../scores/imputation.js';
import { partisanGiniOf } from '../scores/symmetry.js';
import { countVotes, type Parties } from '../scores/votes.js';
import { callOf } from './calls.js';
import type { Names } from './names.js';
import { checkImputable, type Columns, forElection, isPair } from './report-scores.js';
import { WHERE } from './where.js';

export interface Election {
  /** Empty for one that needs none. */
  name: string;
  /** The votes as the scores count them. */
  parties: Parties;
  /** The same before any were imputed. */
  cast: Parties;
  /** The share that an absent party was given. */
  impute?: number;
  /** The name of the score, if it is a whole `election`. */
  key?: string;
}

/** The built-in scores whose first argument is two parties. */
const PARTISAN = ['election', 'competitiveDistricts', 'statewideBias', 'declination', 'lopsidedMargins'];

export function electionOf(name: string, parties: Parties): Election {
  const [{ name: maker, args }, rival] = parties.map(callOf);
  // The page states an imputation only if it treats both parties alike.
  const isMirrored = rival.name === maker && [1, 0, 2].every((from, at) => rival.args[at] === args[from]);
  if (maker !== 'imputedVotes' || !isMirrored) return { name, parties, cast: parties };
  return { name, parties, cast: args.slice(0, 2) as unknown as Parties, impute: args[2] as number };
}

/** The election's name in a score such as `vote 2020`. Any other key gives none. */
export const nameInKey = (key: string): string =>
  /^(?:vote|competitiveDistricts) (.*)$/s.exec(key)?.[1] ?? '';

function electionsOf(key: string, score: unknown): Election[] {
  const { name, args } = callOf(score);
  if (name === 'pickScore') return electionsOf(key, args[0]).map((each) => ({ ...each, key: undefined }));
  if (name === 'byElection')
    return Object.entries(args[0] as Record<string, Parties>).map(([own, parties]) =>
      electionOf(own, parties),
    );
  if (!PARTISAN.includes(name)) return [];
  return [{ ...electionOf(nameInKey(key), args[0] as Parties), ...(name === 'election' && { key }) }];
}

/** Every election that some built-in score counts. Several scores may count the same. */
export const recordedElections = (scores: Scores<Partition>): Election[] =>
  Object.entries(scores).flatMap(([key, score]) => electionsOf(key, score));

export const haveSameVotes = (one: Election, other: Election): boolean =>
  one.cast.every((party, at) => party === other.cast[at]);

/** Those of the tables of districts: the ones that were named, or else those of the scores. Each is counted as the scores count it. */
export function readElections({ elections, impute }: Columns, scores: Scores<Partition>): Election[] {
  const recorded = recordedElections(scores);
  checkImputable(WHERE, impute, elections.length + recorded.length);
  const other = impute === undefined ? undefined : recorded.find((each) => each.impute !== impute);
  if (other) {
    throw new InputError(
      `${WHERE}: impute is ${impute}, but the ensemble's scores ${other.impute === undefined ? 'count the votes as cast' : `impute ${show(other.impute)}`}. ` +
        'Give the same impute to reportScores, and score the sampled plans with that.',
    );
  }
  if (elections.length > 0) {
    return elections.map(([name, cast]) => {
      const own = electionOf(name, impute === undefined ? cast : imputeUncontested(cast, impute));
      return { ...(recorded.find((each) => haveSameVotes(each, own)) ?? own), name };
    });
  }
  const found: Election[] = [];
  for (const each of recorded.filter(({ key, name, cast }) => (key ?? name) && isPair(cast))) {
    const name = found.some((earlier) => earlier.name === each.name) ? each.key : each.name;
    const isKnown = each.key === undefined && found.some((earlier) => haveSameVotes(earlier, each));
    if (name !== undefined && !isKnown) found.push({ ...each, name });
  }
  return found;
}

/** The first party's share of the whole map's vote, for each score that is a whole `election`. */
export function statewideShares(scores: Scores<Partition>, plan: Partition): Map<string, number> {
  const shareOf = (parties: Parties): number => countVotes(WHERE, planOf(WHERE, plan), parties).overall;
  return new Map(
    recordedElections(scores).flatMap(({ key, parties }) =>
      key === undefined ? [] : [[key, shareOf(parties)]],
    ),
  );
}

/** Records whose numbers were rounded to six digits still fit. */
const SAME_GINI = 1e-5;

/**
 * Throws if a record's elections were counted from other votes than the report's. A recorded `partisanGini` depends on
 * the statewide share, so it shows another election, swapped parties or another imputation, unless they leave it as it is.
 */
export function checkSameVotes(
  { chain, step, scores }: EnsembleRecord<object>,
  voteShares: ReadonlyMap<string, number>,
): void {
  for (const [key, overall] of voteShares) {
    const result = (scores as Record<string, { shares: Record<string, number>; partisanGini: number }>)[key];
    if (!isElection(result)) continue;
    const sorted = Object.values(result.shares).sort((one, other) => one - other);
    if (Math.abs(partisanGiniOf(sorted, overall) - result.partisanGini) > SAME_GINI) {
      throw new InputError(
        `${WHERE}: ${show(key)} at step ${step} of chain ${chain} was counted from other votes than the plans under review are. ` +
          'Give the report the same map, the same parties in the same order, and the same impute as the scores that were recorded.',
      );
    }
  }
}

/** The elections that the averages are of. */
export function averagedElections({
  averages,
  recorded,
}: {
  averages: ReadonlyMap<string, string[]>;
  recorded: Election[];
}): Election[] {
  const keys = averages.get(forElection('vote', AVERAGE)) ?? [];
  return recorded.filter(({ key }) => key !== undefined && keys.includes(key));
}

/** What the page calls the two parties of one or more elections. */
export function partyNames(names: Names, elections: Election[]): string[] {
  return ['the first party', 'the second party'].map((otherwise, party) => {
    const [name, ...others] = new Set(elections.map(({ cast }) => names.of(cast[party])));
    return others.length > 0 ? otherwise : name;
  });
}
