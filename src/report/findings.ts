/** A few plain sentences on where a plan is and is not unusual. */
import { AVERAGE } from '../diagnostics/election-columns.js';
import { compareScores } from '../diagnostics/ties.js';
import type { EnsembleVerdict } from '../ensemble/types.js';
import { averagedElections, recordedElections } from './elections.js';
import { type Content, list, tag } from './html.js';
import type { Measure } from './measures.js';
import { outOf100 } from './numbers.js';
import type { Ranked, RankRow } from './ranks.js';
import type { ShareSummary } from './shares.js';
import type { Study } from './study.js';

/** A plan is unusual if under this share of the sample is as low, or as high. */
const TAIL = 0.05;

/** -1 if a plan is unusually low, 1 if unusually high, and otherwise 0. Ties count against its being unusual. */
function sideOf({ below, tied, above }: RankRow): number {
  const isRare = (beyond: number | null): boolean => compareScores(Number(beyond) + Number(tied), TAIL) < 0;
  return isRare(below) ? -1 : Number(isRare(above));
}

/** Whether two errors of the tail's share reach the line between usual and unusual. */
function isClose({ below, tied, above }: RankRow, error: number | null): boolean {
  const tail = Math.min(Number(below), Number(above)) + Number(tied);
  return error !== null && 100 * Math.abs(tail - TAIL) < 2 * error;
}

/** One sentence says what is averaged, so a title need not, unless another score has the same without it. */
function shorten<M extends Measure>(measures: M[]): M[] {
  return measures.map((each) =>
    each.election === AVERAGE && !measures.some(({ title }) => title === each.brief)
      ? { ...each, title: each.brief }
      : each,
  );
}

function describeUnusual(measure: Ranked, row: RankRow): Content {
  const { format } = measure;
  const [word, share] = sideOf(row) < 0 ? ['lower', Number(row.above)] : ['higher', Number(row.below)];
  const extent = share === 1 ? 'every sampled plan' : `${outOf100(100 * share)}% of the sampled plans`;
  return [
    tag('b', measure.title),
    `: ${format(row.value as number)}, ${word} than in ${extent}${measure.hasGaps ? ' in which it is defined' : ''}. Their median is ${format(row.median)}.`,
  ];
}

function describeBoxes(summary: ShareSummary, plan: number): string {
  const { boxes, reviewed } = summary;
  const shares = reviewed[plan];
  const low = shares.filter((share, place) => compareScores(share, boxes[place][0]) < 0).length;
  const high = shares.filter((share, place) => compareScores(share, boxes[place][4]) > 0).length;
  const finding =
    low + high === 0
      ? `all ${shares.length} lie within`
      : `${low + high} of the ${shares.length} ${low + high === 1 ? 'lies' : 'lie'} outside`;
  return `${summary.title}: with the districts in order of share, ${finding} the middle 98% of the sampled plans${low + high > 0 ? ` (${low} below and ${high} above)` : ''}.`;
}

const titlesOf = (measures: Ranked[]): string => measures.map(({ title }) => title).join('; ');

/** @param plan - The plan's place among those under review. */
export function drawFindings(
  study: Study,
  plan: number,
  { ranked, shares, verdict }: { ranked: Ranked[]; shares: ShareSummary[]; verdict: EnsembleVerdict },
): Content {
  const averaged = averagedElections(study).map(({ name }) => name);
  // An average speaks for its elections, or else the sentences would not be few.
  const isSingle = ({ path }: { path: string }): boolean =>
    [...study.averages.values()].flat().some((key) => path === key || path.startsWith(`${key}.`));
  const unaveraged = Object.entries(study.scores).filter(([path]) => !isSingle({ path }));
  const isAllAveraged = recordedElections(Object.fromEntries(unaveraged)).length === 0;
  const titled = <M extends Measure>(measures: M[]): M[] => (isAllAveraged ? shorten(measures) : measures);
  const isRanked = ({ rows }: Ranked): boolean => rows[plan].percentile !== null;
  const [all, unranked] = [titled(ranked).filter(isRanked), ranked.filter((each) => !isRanked(each))];
  const [main, singles] = [all.filter((each) => !isSingle(each)), all.filter(isSingle)];
  const isUnusual = ({ rows }: Ranked): boolean => sideOf(rows[plan]) !== 0;
  const [unusual, usual] = [main.filter(isUnusual), main.filter((each) => !isUnusual(each))];
  const close = main.filter(({ rows, tailErrors }) => isClose(rows[plan], tailErrors[plan]));
  if (all.length === 0) return false;
  const scores = main.length === 1 ? 'the one score' : `the ${main.length} scores`;
  return [
    tag('p.lead', [
      !verdict.usable && tag('b', 'The ensemble failed its checks, so what follows is provisional. '),
      unusual.length === 0
        ? `This plan is not unusual on ${main.length === 1 ? '' : 'any of '}${scores}.`
        : `This plan is unusual on ${main.length === 1 ? '' : `${unusual.length} of `}${scores}:`,
    ]),
    list(unusual.map((each) => describeUnusual(each, each.rows[plan]))),
    usual.length > 0 &&
      tag('p', `${unusual.length > 0 ? 'It is not unusual on' : 'Those are'}: ${titlesOf(usual)}.`),
    close.length > 0 &&
      tag('p', `Within the sampling error, the finding could go either way on: ${titlesOf(close)}.`),
    unranked.length > 0 && tag('p', `It could not be ranked on: ${titlesOf(unranked)}.`),
    singles.length > 0 &&
      tag(
        'p',
        `${isAllAveraged ? 'The partisan figures are averaged' : 'The averages are'} over ${averaged.length} elections, each counting alike: ${averaged.map(study.names.of).join('; ')}. ` +
          `Taking them one by one, the plan is unusual on ${singles.filter(isUnusual).length} of ${singles.length} scores.`,
      ),
    titled(shares)
      .filter((each) => !isSingle(each))
      .map((each) => tag('p', describeBoxes(each, plan))),
    tag(
      'p.note',
      'A plan is called unusual on a score if under 5% of the sampled plans are as low, or under 5% as high. On average, a sampled plan would itself be unusual on up to one score in ten, and outside the middle 98% in one district in fifty. Many of these scores move together.',
    ),
  ];
}
