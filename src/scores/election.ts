import { badArgument } from '../checks.js';
import type { Part } from '../partition/part.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Label } from '../partition/plan.js';
import { builtIn } from '../recipe.js';
import { type Partwise, withPartwise } from '../rules/partwise.js';
import { byLabel, partwiseScore } from './by-part.js';
import { exactSum } from './exact-sum.js';
import { partisanGiniOf } from './symmetry.js';
import { countVotes, type Parties, sideOf, voteShare, votesOfPart } from './votes.js';

/** How a plan treats two parties. Positive values favour the first. */
export interface ElectionResult {
  /** The first party's share of the two-party vote in each part. A part with no votes counts as a tie, 0.5. */
  shares: Map<Label, number>;
  /** The parts in which the first party has strictly more votes. A tie is a seat for neither. */
  seats: number;
  /** The second party's wasted votes less the first's, over all votes. In a tie both waste the same. */
  efficiencyGap: number;
  /** The median of the shares less their mean. */
  meanMedian: number;
  /**
   * The fraction of parts whose share is above the mean of the parts' shares, less one half. A part at the mean counts
   * half. {@link statewideBias} measures from the whole map's share instead.
   */
  partisanBias: number;
  /** The area between the seats-votes curve under uniform swing and its reflection; 0 if they coincide. */
  partisanGini: number;
}

/** The terms of the two fields of an election that have some. */
function termsOfField(parties: Parties, field: string | undefined): Partwise | undefined {
  if (field !== 'seats' && field !== 'shares') return undefined;
  return {
    kind: field === 'seats' ? 'count' : 'each',
    on(frame) {
      const [first, second] = votesOfPart('election', frame, parties);
      const shareOf = (part: Part): number => voteShare(first(part), second(part));
      if (field === 'shares') return { termOf: shareOf };
      return {
        termOf: (part) => +(first(part) > second(part)),
        marginOf: (part) => Math.abs(shareOf(part) - 0.5),
      };
    },
  };
}

/**
 * The partisan scores of a plan, defined as in GerryChain except that ties favour neither party.
 *
 * @param parties - The node attributes that hold the votes of the two parties.
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const election = /* @__PURE__ */ withPartwise(
  /* @__PURE__ */ builtIn('election', (partition: Partition, parties: Parties): ElectionResult => {
    const plan = planOf('election', partition);
    const { first, second, turnout, shares, overall } = countVotes('election', plan, parties);
    const k = first.length;
    const sorted = [...shares].sort((one, other) => one - other);
    const mean = exactSum(shares) / k;
    // The loser wastes all its votes, and the winner those above one half.
    const wasteGaps = turnout.map((votes, part) => {
      const lead = first[part] - second[part];
      return (Math.sign(lead) * votes) / 2 - lead;
    });
    return {
      shares: byLabel(plan, shares),
      seats: first.filter((votes, part) => votes > second[part]).length,
      efficiencyGap: exactSum(wasteGaps) / exactSum(turnout),
      meanMedian: (sorted[(k - 1) >> 1] + sorted[k >> 1]) / 2 - mean,
      partisanBias: exactSum(shares.map((share) => sideOf(share, mean))) / (2 * k),
      partisanGini: partisanGiniOf(sorted, overall),
    };
  }),
  ([parties], field) => termsOfField(parties as Parties, field),
);

/**
 * The number of parts in which the two-party share is within `margin` of one half, ends included.
 * The default margin, 0.05, counts shares from 45% to 55%. A part with no votes is not competitive.
 *
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const competitiveDistricts = /* @__PURE__ */ partwiseScore(
  'competitiveDistricts',
  'count',
  (frame, parties: Parties, margin: number = 0.05) => {
    const where = 'competitiveDistricts';
    if (!(typeof margin === 'number' && margin >= 0 && margin <= 0.5)) {
      throw badArgument(where, 'margin', 'a fraction from 0 to 0.5', margin);
    }
    const [first, second] = votesOfPart(where, frame, parties);
    const leadOf = (part: Part): number =>
      Math.abs(first(part) - second(part)) / (2 * (first(part) + second(part)));
    // The lead is NaN in a part with no votes.
    return {
      termOf: (part) => +(leadOf(part) <= margin),
      marginOf: (part) => Math.abs(leadOf(part) - margin) || 0,
    };
  },
);
