/** The diagnostics' verdict. */
import { show } from '../checks.js';
import { counted } from '../diagnostics/judge-score.js';
import type { EnsembleVerdict } from '../ensemble/types.js';

import { list, tag, type Content } from './html.js';
import type { Measure, SortedScore } from './measures.js';
import { thousandths, whole } from './numbers.js';
import type { Study } from './study.js';
import { type Drawn, drawTable, numberColumn, type Row } from './table.js';

type Titled = Pick<Measure, 'path' | 'title'>;

/** The verdict's summary, with the scores' titles in place of their names in the records. */
function summaryOf({ summary }: EnsembleVerdict, measures: Titled[]): string {
  const titles = new Map(measures.map(({ path, title }) => [show(path), `“${title}”`]));
  return summary.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => titles.get(quoted) ?? quoted);
}

/** The warning at the top of the page, if one is due. */
export function drawWarning({ usable, summary, scores }: EnsembleVerdict): Content {
  if (usable) return false;
  const verdicts = Object.values(scores);
  const failed = verdicts.filter((verdict) => !verdict.usable).length;
  const finding = failed
    ? `They failed for ${failed} of ${counted(verdicts.length, 'figure')}, as set out under Checks of the ensemble. Another run of the sampler could give quite different figures, so the percentiles and errors in this report should not be relied on.`
    : summary;
  return tag('div.warning', [tag('h2', 'This ensemble did not pass its checks'), tag('p', finding)]);
}

/** The worst of each figure among the sorted values of one score, since a row for each would fill pages. */
function worstOf(rows: Row[]): Row {
  const worst = (key: string, pick: (...values: number[]) => number): number | null => {
    const values = rows.map((row) => row[key]).filter((value) => typeof value === 'number');
    return values.length > 0 ? pick(...values) : null;
  };
  const failed = rows.filter(({ usable }) => !usable).length;
  return {
    usable: failed === 0,
    extent: `in ${failed} of ${rows.length}`,
    rHat: worst('rHat', Math.max),
    bulkEffectiveSize: worst('bulkEffectiveSize', Math.min),
    tailEffectiveSize: worst('tailEffectiveSize', Math.min),
  };
}

/** A row for each score, and for each place among the sorted values of a score by district. */
export function checkTable(
  { weights }: Study,
  { measures, sorted }: { measures: Measure[]; sorted: SortedScore[] },
  verdict: EnsembleVerdict,
): Drawn {
  const rowOf = (path: string): Row => {
    const { usable, rHat, bulkEffectiveSize, tailEffectiveSize, reason } = verdict.scores[path];
    return { score: path, usable, rHat, bulkEffectiveSize, tailEffectiveSize, reason };
  };
  const places = sorted.flatMap(({ title, paths }) =>
    paths.map((path, place) => ({ path, title: `${title}, place ${place + 1}` })),
  );
  const rows = [...measures, ...places].map(({ path }) => rowOf(path));
  const shownRows = [
    ...measures.map(({ path, title }) => ({ ...rowOf(path), title })),
    ...sorted.map(({ title, paths }) => ({
      ...worstOf(paths.map(rowOf)),
      title: `${title}, worst of ${paths.length} places`,
    })),
  ];
  const resultOf = ({ usable, rHat, extent }: Row): Content =>
    usable
      ? rHat === null
        ? 'Constant'
        : 'Passed'
      : [tag('b.failed', 'Failed'), extent !== undefined && tag('small', String(extent))];
  const content = [
    tag('p', summaryOf(verdict, [...measures, ...places])),
    list([
      `R-hat compares ${weights ? 'independent runs' : 'the chains and their halves'}. It is near 1 if they agree, and may be at most 1.01.`,
      'The effective size is the number of independent plans that would be as informative, for the bulk of a score’s values and for its extremes. Both must reach 400.',
      sorted.length > 0 &&
        'Values by district are put in order within each plan, and each place in that order is checked as a score. That covers every box, and the seats–votes bands, which are drawn from the same values.',
      'Such checks can show that a sampler has not explored the possible plans, but never that it has.',
    ]),
    rows.length > 0 &&
      drawTable<Row>(
        'Checks by score',
        [
          { heading: 'Score', cell: ({ title }) => String(title), style: 'title' },
          { heading: 'Result', cell: resultOf },
          numberColumn('R-hat', 'rHat', thousandths),
          numberColumn('Effective size, bulk', 'bulkEffectiveSize', (size) => whole(Math.floor(size))),
          numberColumn('Effective size, extremes', 'tailEffectiveSize', (size) => whole(Math.floor(size))),
        ],
        shownRows,
      ),
  ];
  return { rows, content };
}
