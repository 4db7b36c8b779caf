/** The names and meanings of the built-in scores, in plain words. */
import type { Parties } from '../scores/votes.js';
import { callOf } from './calls.js';
import { type Election, electionOf, nameInKey, partyNames } from './elections.js';
import { groupName } from './names.js';
import { exactPercent, type Format, general, percent, signedPercent, thousandths } from './numbers.js';
import type { Study } from './study.js';

/** How the page speaks of a score. */
export interface Wording {
  title: string;
  format: Format;
  meaning?: string;
  /** The name of the election that it is of, where there are several. */
  election?: string;
}

const count = (title: string, meaning: string): Wording => ({ title, format: general, meaning });

/** A field of `election`, or a score of two parties. `args` are those after the parties. */
export function partisanWording(
  { names }: Study,
  elections: Election[],
  measure: string,
  args: readonly unknown[] = [],
): Wording | undefined {
  const [first, second] = partyNames(names, elections);
  const signed = (title: string, meaning: string, format: Format = signedPercent): Wording => ({
    title,
    format,
    meaning: `${meaning} Positive values favour ${first}, and negative ones ${second}.`,
  });
  const swung = `The share of the districts won by ${first}, less one half, if all districts swung alike until`;
  switch (measure) {
    case 'shares':
      return { title: `Two-party vote share of ${first}`, format: percent };
    case 'seats':
      return count(
        `Districts won by ${first}`,
        `The districts with more votes for ${first} than for ${second}.`,
      );
    case 'efficiencyGap':
      return signed(
        'Efficiency gap',
        `The wasted votes of ${second} less those of ${first}, as a share of both parties’ votes. A vote is wasted if it is for the loser, or beyond the half that the winner needs.`,
      );
    case 'meanMedian':
      return signed(
        'Mean–median difference',
        `The median of the districts’ vote shares for ${first}, less their mean.`,
      );
    case 'partisanBias':
      return signed(
        'Partisan bias from the mean district share',
        `${swung} the mean of their shares was 50%.`,
      );
    case 'statewideBias':
      return signed(
        'Partisan bias from the statewide share',
        `${swung} the whole map’s vote was tied, as in the chart of seats and votes. The two biases can differ where turnout is uneven.`,
      );
    case 'partisanGini':
      return {
        title: 'Partisan Gini',
        format: thousandths,
        meaning: 'The area between the two parties’ seats–votes curves. It is 0 if they coincide.',
      };
    case 'declination':
      return signed(
        'Declination',
        'The angle between the lines that lead to each party’s mean win, from −1 to 1.',
        thousandths,
      );
    case 'lopsidedMargins':
      return signed('Lopsided margins', `The mean winning share of ${second}, less that of ${first}.`);
    case 'competitiveDistricts':
      return count(
        'Competitive districts',
        `The districts in which the share of the two-party vote is within ${general(100 * Number(args[0] ?? 0.05))} points of one half.`,
      );
    default:
      return undefined;
  }
}

/** The wording of a built-in score that was recorded as `key`, or of one field of its result. */
export function wordingOf(study: Study, key: string, score: unknown, field: string): Wording | undefined {
  const { name, args } = callOf(score);
  const { names } = study;
  const partisan = (
    election: string,
    parties: unknown,
    measure: string,
    rest: readonly unknown[],
  ): Wording | undefined => {
    const wording = partisanWording(study, [electionOf(election, parties as Parties)], measure, rest);
    return wording && { ...wording, ...(election && { election }) };
  };
  switch (name) {
    case 'pickScore':
      return wordingOf(study, key, args[0], String(args[1]));
    case 'election':
      return partisan(nameInKey(key), args[0], field, []);
    case 'competitiveDistricts':
    case 'statewideBias':
    case 'declination':
    case 'lopsidedMargins':
      return partisan(nameInKey(key), args[0], name, args.slice(1));
    case 'byElection': {
      const [elections, measure, ...rest] = args;
      const inner = typeof measure === 'string' ? measure : callOf(measure).name;
      if (!Object.hasOwn(Object(elections), field)) return undefined;
      return (
        partisan(field, Object(elections)[field], inner, rest) ?? {
          title: key,
          format: general,
          election: field,
        }
      );
    }
    case 'cutEdgeCount':
      return count(
        'Cut edges',
        'The pairs of neighbouring map units that lie in different districts. Fewer means more compact.',
      );
    case 'populationDeviation':
      return { title: 'Largest population deviation', format: percent };
    case 'regionsSplit':
      return count(
        `Regions split (${names.of(args[0])})`,
        `The regions by ${names.of(args[0])} that lie in more than one district.`,
      );
    case 'groupShares':
      return {
        title: `${groupName(study, args[0], args[1])} share of ${names.of(args[1])}`,
        format: percent,
      };
    case 'districtsAbove': {
      const mark = exactPercent(Number(args[2] ?? 0.5));
      return count(
        `Districts over ${mark} ${groupName(study, args[0], args[1])}`,
        `The districts in which ${names.of(args[0])} is more than ${mark} of ${names.of(args[1])}.`,
      );
    }
    case 'meanScore':
      if (callOf(args[0]).name !== 'polsbyPopper') return undefined;
      return {
        title: 'Mean Polsby–Popper',
        format: thousandths,
        meaning:
          'A district’s area over that of a circle with the same perimeter, averaged over the districts. Higher means more compact.',
      };
    default:
      return undefined;
  }
}
