/** The numbers in the records, with names and meanings in plain words. */
import { findScores, scoreAt } from '../diagnostics/score-paths.js';
import { isMap } from '../checks.js';
import { callOf } from './calls.js';
import { exactPercent, type Format, general, percent, signedPercent, thousandths } from './numbers.js';
import type { Study } from './study.js';

/** How the page speaks of a score. */
interface Wording {
  title: string;
  format: Format;
  meaning?: string;
}

/** One number of each record. */
export interface Measure extends Wording {
  /** Its name in the records, such as `vote.seats`. */
  path: string;
}

/** An attribute's name, where a function may stand in its place. */
export const nameOf = (attribute: unknown): string =>
  typeof attribute === 'string' ? attribute : 'a computed value';

function electionWording(field: string, parties: unknown): Wording | undefined {
  const [first, second] = (parties as unknown[]).map(nameOf);
  const signed = (title: string, meaning: string): Wording => ({
    title,
    format: signedPercent,
    meaning: `${meaning} Positive values favour ${first}, and negative ones ${second}.`,
  });
  return new Map<string, Wording>(
    Object.entries({
      seats: {
        title: `Districts won by ${first}`,
        format: general,
        meaning: `The districts in which ${first} has more votes than ${second}.`,
      },
      efficiencyGap: signed(
        'Efficiency gap',
        `The wasted votes of ${second} less those of ${first}, as a share of both parties’ votes. A vote is wasted if it is for the loser, or beyond the half that the winner needs.`,
      ),
      meanMedian: signed(
        'Mean–median difference',
        `The median of ${first}’s shares of the districts’ votes, less their mean.`,
      ),
      partisanBias: signed(
        'Partisan bias',
        `The share of districts in which ${first} does better than its mean share, less one half.`,
      ),
      partisanGini: {
        title: 'Partisan Gini',
        format: thousandths,
        meaning: 'The area between the two parties’ seats–votes curves. It is 0 if they coincide.',
      },
    }),
  ).get(field);
}

/** The wording of a built-in score, or of one field of its result. */
function wordingOf(score: unknown, field: string): Wording | undefined {
  const { name, args } = callOf(score);
  const count = (title: string, meaning: string): Wording => ({ title, format: general, meaning });
  const subject = nameOf(args[0]);
  switch (name) {
    case 'pickScore':
      return wordingOf(args[0], String(args[1]));
    case 'election':
      return electionWording(field, args[0]);
    case 'cutEdgeCount':
      return count(
        'Cut edges',
        'The pairs of neighbouring map units that lie in different districts. Fewer means more compact.',
      );
    case 'populationDeviation':
      return { title: 'Largest population deviation', format: percent };
    case 'regionsSplit':
      return count(
        `Regions split (${subject})`,
        `The regions, as ${subject} names them, that lie in more than one district.`,
      );
    case 'competitiveDistricts':
      return count(
        'Competitive districts',
        `The districts in which the share of the two-party vote is within ${general(100 * Number(args[1] ?? 0.05))} points of one half.`,
      );
    case 'districtsAbove': {
      const mark = exactPercent(Number(args[2] ?? 0.5));
      return count(
        `Districts over ${mark} ${subject}`,
        `The districts in which ${subject} is more than ${mark} of ${nameOf(args[1])}.`,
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

/** Every number that can be ranked. Values by label cannot, since labels mean nothing from plan to plan. */
export function findMeasures({ records, scores, plans }: Study): Measure[] {
  const byLabel = Object.keys(scores).filter((key) => isMap(scores[key](plans[0].partition)));
  const measures = findScores(records).numeric.flatMap((path): Measure[] => {
    const key = Object.hasOwn(records[0].scores, path)
      ? path
      : Object.keys(scores).find((name) => path.startsWith(`${name}.`));
    if (key !== undefined && byLabel.includes(key)) return [];
    const wording = key !== undefined && wordingOf(scoreAt(scores, key), path.slice(key.length + 1));
    return [{ path, title: path, format: general, ...wording }];
  });
  // Two elections give each title twice.
  return measures.map((measure) =>
    measures.some((other) => other !== measure && other.title === measure.title)
      ? { ...measure, title: `${measure.title} (${measure.path})` }
      : measure,
  );
}
