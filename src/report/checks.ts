/** The diagnostics' verdict. */
import { show } from '../checks.js';
import { judgeEnsemble } from '../diagnostics/judge-ensemble.js';
import { counted } from '../diagnostics/judge-score.js';
import type { EnsembleVerdict } from '../ensemble/types.js';

import { list, tag, type Content } from './html.js';
import type { Measure } from './measures.js';
import { thousandths, whole } from './numbers.js';
import type { Study } from './study.js';
import { type Drawn, drawTable, numberColumn, type Row } from './table.js';

/** Judges the scores that the report ranks. */
export function judge({ records }: Study, measures: Measure[]): EnsembleVerdict {
  return judgeEnsemble(records, measures.length ? { scores: measures.map(({ path }) => path) } : {});
}

/** The verdict's summary, with the scores' titles in place of their names in the records. */
function summaryOf({ summary }: EnsembleVerdict, measures: Measure[]): string {
  const titles = new Map(measures.map(({ path, title }) => [show(path), `“${title}”`]));
  return summary.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => titles.get(quoted) ?? quoted);
}

/** The warning at the top of the page, if one is due. */
export function drawWarning({ usable, summary, scores }: EnsembleVerdict): Content {
  if (usable) return false;
  const verdicts = Object.values(scores);
  const failed = verdicts.filter((verdict) => !verdict.usable).length;
  const finding = failed
    ? `They failed for ${failed} of ${counted(verdicts.length, 'score')}, as set out under Checks of the ensemble. Another run of the sampler could give quite different figures, so the percentiles and errors in this report should not be relied on.`
    : summary;
  return tag('div.warning', [tag('h2', 'This ensemble did not pass its checks'), tag('p', finding)]);
}

/** A row for each score. */
export function checkTable({ weights }: Study, measures: Measure[], verdict: EnsembleVerdict): Drawn {
  const rows = measures.map(({ path }): Row => {
    const { usable, rHat, bulkEffectiveSize, tailEffectiveSize, reason } = verdict.scores[path];
    return { score: path, usable, rHat, bulkEffectiveSize, tailEffectiveSize, reason };
  });
  const titleOf = (row: Row): string => measures[rows.indexOf(row)].title;
  const resultOf = ({ usable, rHat }: Row): Content =>
    usable ? (rHat === null ? 'Constant' : 'Passed') : tag('b.failed', 'Failed');
  const content = [
    tag('p', summaryOf(verdict, measures)),
    list([
      `R-hat compares ${weights ? 'independent runs' : 'the chains and their halves'}. It is near 1 if they agree, and may be at most 1.01.`,
      'The effective size is the number of independent plans that would be as informative, for the bulk of a score’s values and for its extremes. Both must reach 400.',
      'Such checks can show that a sampler has not explored the possible plans, but never that it has.',
    ]),
    rows.length > 0 &&
      drawTable<Row>(
        'Checks by score',
        [
          { heading: 'Score', cell: titleOf, style: 'title' },
          { heading: 'Result', cell: resultOf },
          numberColumn('R-hat', 'rHat', thousandths),
          numberColumn('Effective size, bulk', 'bulkEffectiveSize', (size) => whole(Math.floor(size))),
          numberColumn('Effective size, extremes', 'tailEffectiveSize', (size) => whole(Math.floor(size))),
        ],
        rows,
      ),
  ];
  return { rows, content };
}
