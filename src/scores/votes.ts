/** What the partisan scores share. */
import { badArgument } from '../checks.js';
import { InputError } from '../errors.js';
import { describeAttribute, type NodeAttribute } from '../graph/attributes.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { type Frame, hasSeats, type Plan } from '../partition/plan.js';
import { numberColumn, partSum, totalOf } from './columns.js';

/** The node attributes that hold the votes of two parties. */
export type Parties = readonly [NodeAttribute, NodeAttribute];

/** An election in each part. */
export interface Votes {
  readonly first: number[];
  readonly second: number[];
  readonly turnout: number[];
  /** The first party's shares. */
  readonly shares: number[];
  /** Its share of the whole map's votes, which is the same to the last bit for every plan. */
  readonly overall: number;
}

export function checkParties(where: string, parties: Parties): Parties {
  if (Array.isArray(parties) && parties.length === 2) return parties;
  throw badArgument(
    where,
    'parties',
    "the two attributes that hold the votes, as in ['DEM', 'REP']",
    parties,
  );
}

/** The votes of each party in each node. */
export function voteColumns(where: string, base: BaseGraph, parties: Parties): Float64Array[] {
  const columns = checkParties(where, parties).map((party) => numberColumn(where, base, party, 'amount'));
  if (columns.some((column) => totalOf(column) > 0)) return columns;
  const names = parties.map((party) => (typeof party === 'string' ? party : describeAttribute(party)));
  throw new InputError(`${where}: ${names.join(' and ')} hold no votes at all. Choose other attributes.`);
}

/** The votes of each party in a part, for a score in which the winner of a part takes its one seat. */
export function votesOfPart(where: string, frame: Frame, parties: Parties): ((part: Part) => number)[] {
  if (hasSeats(frame)) {
    throw new InputError(
      `${where}: it assumes that each part has one seat, which its winner takes, and this plan has other seats. ` +
        'Use tally for the votes or groupShares for the shares, and allot the seats by your own rule.',
    );
  }
  return voteColumns(where, frame.base, parties).map((column) => partSum(frame.base, column));
}

/** The first party's share. A part with no votes counts as a tie. */
export const voteShare = (first: number, second: number): number =>
  first + second > 0 ? first / (first + second) : 0.5;

export function countVotes(where: string, plan: Plan, parties: Parties): Votes {
  const [first, second] = votesOfPart(where, plan, parties).map((votesIn) => plan.parts.map(votesIn));
  const turnout = first.map((votes, part) => votes + second[part]);
  const shares = first.map((votes, part) => voteShare(votes, second[part]));
  const [ours, theirs] = voteColumns(where, plan.base, parties).map(totalOf);
  return { first, second, turnout, shares, overall: voteShare(ours, theirs) };
}

/** 1 if a share is above a mark, -1 if below, and 0 if only rounding parts them. */
export function sideOf(share: number, mark: number): number {
  return Math.abs(share - mark) < 1e-14 ? 0 : Math.sign(share - mark);
}
