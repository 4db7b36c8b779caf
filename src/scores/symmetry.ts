/** Scores of whether a plan treats two parties alike. A tied part counts half for each, so that they mirror. */
import { badArgument } from '../checks.js';
import { arctangent } from '../linalg/arctangent.js';
import { type Partition, planOf } from '../partition/partition.js';
import { builtIn } from '../recipe.js';
import { exactSum } from './exact-sum.js';
import { countVotes, type Parties, sideOf } from './votes.js';

/** The fraction of the parts that a party wins, and its mean share in them, less one half. */
interface Wins {
  readonly fraction: number;
  readonly excess: number;
}

function winsOf(own: readonly number[], rival: readonly number[]): Wins {
  let count = 0;
  const excesses: number[] = [];
  own.forEach((votes, part) => {
    const lead = votes - rival[part];
    count += (1 + Math.sign(lead)) / 2;
    if (lead > 0) excesses.push(lead / (2 * (votes + rival[part])));
  });
  return { fraction: count / own.length, excess: exactSum(excesses) / count };
}

/** A score that is how much more the second party's voters are packed than the first's. */
function packingScore(
  name: string,
  packing: (wins: Wins) => number,
): (partition: Partition, parties: Parties, ifSwept?: number) => number {
  return builtIn(name, (partition: Partition, parties: Parties, ifSwept: number = NaN) => {
    if (typeof ifSwept !== 'number') throw badArgument(name, 'ifSwept', 'a number', ifSwept);
    const { first, second } = countVotes(name, planOf(name, partition), parties);
    const [ours, theirs] = [winsOf(first, second), winsOf(second, first)];
    return ours.fraction > 0 && theirs.fraction > 0 ? packing(theirs) - packing(ours) : ifSwept;
  });
}

/**
 * Warrington's declination, from -1 to 1: 2/π times the angle between the lines that lead to each party's mean win.
 * Positive values favour the first party. If one party wins every part it gives `ifSwept`, by default `NaN`.
 *
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const declination = /* @__PURE__ */ packingScore(
  'declination',
  ({ fraction, excess }) => (2 / Math.PI) * arctangent((2 * excess) / fraction),
);

/**
 * The second party's mean share in the parts that it wins, less the first's in its own. Positive values favour the
 * first party. If one party wins every part it gives `ifSwept`, by default `NaN`.
 *
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const lopsidedMargins = /* @__PURE__ */ packingScore('lopsidedMargins', ({ excess }) => excess);

/** The `partisanGini` of an election, from the first party's shares in ascending order and its share in the whole map. */
export function partisanGiniOf(sorted: readonly number[], overall: number): number {
  const k = sorted.length;
  return exactSum(sorted.map((share, rank) => Math.abs(2 * overall - share - sorted[k - 1 - rank]))) / k;
}

/** The first party's wins less the second's, if every part swung as far as takes the whole map from `overall` to `vote`. */
function leadAfterSwing(shares: readonly number[], overall: number, vote: number): number {
  return shares.reduce((lead, share) => lead + sideOf(share + (vote - overall), 0.5), 0);
}

/** {@link statewideBias} from the first party's share in each part and in the whole map. */
export function statewideBiasOf(shares: readonly number[], overall: number): number {
  return leadAfterSwing(shares, overall, 0.5) / (2 * shares.length);
}

/**
 * The first party's fraction of the parts, less one half, if every part swung by the same amount until the whole map's
 * vote was tied: the height of {@link seatsVotesCurve} at 0.5, less 0.5. The `partisanBias` of {@link election} swings
 * until the mean of the parts' shares is one half, which differs where turnout is uneven.
 *
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const statewideBias = /* @__PURE__ */ builtIn(
  'statewideBias',
  (partition: Partition, parties: Parties): number => {
    const where = 'statewideBias';
    const { shares, overall } = countVotes(where, planOf(where, partition), parties);
    return statewideBiasOf(shares, overall);
  },
);

const PERCENTAGES = /* @__PURE__ */ Array.from({ length: 101 }, (_, percent) => percent / 100);

/**
 * The fraction of the parts that the first party would win, by its share of the whole map's vote, if every part
 * swung by the same amount.
 *
 * @param voteShares - The keys of the result. Default: 0, 0.01, …, 1.
 * @throws {@link InputError} if the whole map has no votes, or a part has other than one seat.
 * @function
 */
export const seatsVotesCurve = /* @__PURE__ */ builtIn(
  'seatsVotesCurve',
  (
    partition: Partition,
    parties: Parties,
    voteShares: readonly number[] = PERCENTAGES,
  ): Map<number, number> => {
    const where = 'seatsVotesCurve';
    const isShare = (share: unknown): boolean => typeof share === 'number' && share >= 0 && share <= 1;
    if (!Array.isArray(voteShares) || voteShares.length === 0 || !voteShares.every(isShare)) {
      throw badArgument(where, 'voteShares', 'an array of fractions from 0 to 1, as in [0.5]', voteShares);
    }
    const { shares, overall } = countVotes(where, planOf(where, partition), parties);
    const seatShareAt = (vote: number): number =>
      (shares.length + leadAfterSwing(shares, overall, vote)) / (2 * shares.length);
    return new Map(voteShares.map((vote) => [vote, seatShareAt(vote)]));
  },
);
