/** The scores that a study may bound or weigh. */
import {
  type BoundedScore,
  type Partition,
  bindScore,
  competitiveDistricts,
  cutEdgeCount,
  declination,
  districtsAbove,
  election,
  groupShares,
  logSpanningTrees,
  lopsidedMargins,
  meanScore,
  overlap,
  pairedIncumbents,
  pickScore,
  polsbyPopper,
  populationDeviation,
  regionPieces,
  regionsSplit,
  tally,
  variationOfInformation,
} from 'spectral-recom';
import { UsageError } from '../errors.js';

interface Known {
  score: (plan: Partition, ...args: never[]) => unknown;
  /** Its arguments after the plan. One that may be left out ends in "?". */
  takes: readonly string[];
  /** Whether it compares a plan with the one under review. */
  compares?: true;
}

const SCORES = {
  cutEdgeCount: { score: cutEdgeCount, takes: [] },
  logSpanningTrees: { score: logSpanningTrees, takes: [] },
  polsbyPopper: { score: polsbyPopper, takes: [] },
  populationDeviation: { score: populationDeviation, takes: [] },
  tally: { score: tally, takes: ['attribute'] },
  groupShares: { score: groupShares, takes: ['group', 'total'] },
  districtsAbove: { score: districtsAbove, takes: ['group', 'total', 'threshold?'] },
  regionsSplit: { score: regionsSplit, takes: ['attribute'] },
  regionPieces: { score: regionPieces, takes: ['attribute'] },
  pairedIncumbents: { score: pairedIncumbents, takes: ['attribute'] },
  election: { score: election, takes: ['[a, b]'] },
  competitiveDistricts: { score: competitiveDistricts, takes: ['[a, b]', 'margin?'] },
  declination: { score: declination, takes: ['[a, b]', 'ifSwept'] },
  lopsidedMargins: { score: lopsidedMargins, takes: ['[a, b]', 'ifSwept'] },
  overlap: { score: overlap, takes: [], compares: true },
  variationOfInformation: { score: variationOfInformation, takes: [], compares: true },
} satisfies Record<string, Known>;

type ScoreName = keyof typeof SCORES;

/** The names that a study may give as `score`. */
export const SCORE_NAMES = Object.keys(SCORES) as [ScoreName, ...ScoreName[]];

/** A score with its arguments, as a study holds it. */
export interface ScoreCall {
  score: ScoreName;
  args?: readonly (string | number | readonly string[])[];
  field?: string;
  mean?: boolean;
}

/** Whether the score depends on the plan under review. */
export function comparesPlans({ score }: ScoreCall): boolean {
  return 'compares' in SCORES[score];
}

/** The node attributes that the score reads. */
export function columnsOfScore({ args = [] }: ScoreCall): string[] {
  return args.flat().filter((argument) => typeof argument === 'string');
}

/** The function for a call. It is built in, so it goes to workers. */
export function scoreOf(call: ScoreCall, reviewed: Partition | undefined): BoundedScore<Partition> {
  const { args = [], field, mean } = call;
  const { score, takes, compares }: Known = SCORES[call.score];
  if (args.length > takes.length || args.length < takes.filter((name) => !name.endsWith('?')).length) {
    const expected = takes.length > 0 ? `the args [${takes.join(', ')}]` : 'no args';
    throw new UsageError(`The score ${call.score} takes ${expected}, but has ${JSON.stringify(args)}.`);
  }
  if (compares && !reviewed)
    throw new UsageError(`The score ${call.score} compares with the plan under review. Give --assignment.`);
  if ((call.score === 'election') !== (field !== undefined))
    throw new UsageError('The score election needs a field, such as "seats", and no other score takes one.');
  const bound = (compares ? [reviewed] : args) as never[];
  const whole = bound.length > 0 ? bindScore(score, ...bound) : score;
  const picked =
    field === undefined ? whole : pickScore(whole as (plan: Partition) => Record<string, unknown>, field);
  return mean ? meanScore(picked as BoundedScore<Partition>) : (picked as BoundedScore<Partition>);
}
