/** Where the plans under review stand in the ensemble. */
import { monteCarloError } from '../diagnostics/monte-carlo-error.js';
import { scoreAt } from '../diagnostics/score-paths.js';
import { isUsable } from '../diagnostics/series.js';
import { rankOf, summarize } from '../diagnostics/summary.js';
import { counted } from '../diagnostics/judge-score.js';
import { InputError } from '../errors.js';
import { plotHistogram } from '../plot/charts/plot-histogram.js';
import { type Content, picture, tag } from './html.js';
import type { Measure } from './measures.js';
import { outOf100, tenths } from './numbers.js';
import { attempt } from './report-scores.js';
import type { Study } from './study.js';
import { type Column, drawTable, shown } from './table.js';

/** One plan on one score. `below`, `tied` and `above` are shares of the ensemble. */
export interface RankRow {
  plan: string;
  score: string;
  value: number | null;
  p5: number;
  median: number;
  p95: number;
  below: number | null;
  tied: number | null;
  above: number | null;
  percentile: number | null;
  /** The Monte Carlo error of the percentile. */
  error: number | null;
  /** Why there is no percentile or no error. */
  remark: string;
}

/** A measure's finite values in each chain, and their weights if there are any. */
export interface Sampled extends Measure {
  values: number[][];
  weights?: number[][];
}

/** Reads the measures. One that no record gives any weight is left out. */
export function sampleMeasures(study: Study, measures: Measure[]): Sampled[] {
  return measures.flatMap((measure) => {
    const { path, title } = measure;
    const weighty = study.chains.map((chain) => chain.filter(({ weight }) => weight !== 0));
    const kept = weighty
      .map((chain) => chain.filter(({ scores }) => isUsable(scoreAt(scores, path))))
      .filter(({ length }) => length > 0);
    const missing = weighty.flat().length - kept.flat().length;
    if (missing)
      study.omissions.add(
        `${title} is not defined in ${counted(missing, 'sampled plan')}, which its ranks leave out.`,
      );
    if (!kept.length) return [];
    const values = kept.map((chain) => chain.map(({ scores }) => scoreAt(scores, path) as number));
    const weights = study.weights && kept.map((chain) => chain.map(({ weight }) => weight as number));
    return { ...measure, values, weights };
  });
}

/** The error of a percentile is that of the mean of 100 for a lower value, 50 for a tie and 0 for a higher one. */
function errorOf(sides: number[][], weights: number[][] | undefined): Pick<RankRow, 'error' | 'remark'> {
  const [first] = sides[0];
  if (sides.every((chain) => chain.every((side) => side === first)))
    return { error: null, remark: `${['above', 'equal to', 'below'][first + 1]} every sampled plan` };
  if (weights?.length === 1) return { error: null, remark: 'one run gives no error' };
  const length = weights ? Infinity : sides.reduce((least, chain) => Math.min(least, chain.length), Infinity);
  const series = sides.map((chain) => chain.slice(0, length).map((side) => 50 - 50 * side));
  const error = attempt(() => monteCarloError(series, { weights }));
  return error instanceof InputError
    ? { error: null, remark: 'too few plans for an error' }
    : { error, remark: '' };
}

/** A row for each plan and measure. */
export function rankRows({ plans, omissions }: Study, measures: Sampled[]): RankRow[] {
  return plans.flatMap(({ name, scores }) =>
    measures.map(({ path, title, values, weights }): RankRow => {
      const options = { weights: weights?.flat() };
      const { p5, median, p95 } = summarize(values.flat(), options);
      const value = scoreAt(scores, path);
      const head = { plan: name, score: path, value: isUsable(value) ? value : null, p5, median, p95 };
      if (!isUsable(value)) {
        if (value === undefined)
          omissions.add(
            `No plan is ranked on ${title}: the function that computes it was not given in the settings.`,
          );
        const remark = value === undefined ? 'not computed' : 'not defined for this plan';
        return { ...head, below: null, tied: null, above: null, percentile: null, error: null, remark };
      }
      // Sums taken in another order differ in their last bits, and the same plan must tie with itself.
      const sides = values.map((chain) =>
        chain.map((other) =>
          Math.abs(other - value) <= 1e-12 * Math.abs(value) ? 0 : Math.sign(other - value),
        ),
      );
      const { below, tied, above, percentile } = rankOf(sides.flat(), 0, options);
      const all = below + tied + above;
      return {
        ...head,
        below: below / all,
        tied: tied / all,
        above: above / all,
        percentile,
        ...errorOf(sides, weights),
      };
    }),
  );
}

/** A table for each plan. */
export function drawRanks({ plans }: Study, measures: Measure[], rows: RankRow[]): Content {
  const measureOf = ({ score }: RankRow): Measure => measures.find(({ path }) => path === score) as Measure;
  const valueOf = (row: RankRow, key: keyof RankRow): string => shown(row[key], measureOf(row).format);
  const share = (heading: string, key: keyof RankRow): Column<RankRow> => ({
    heading,
    cell: (row) => shown(row[key], (value) => `${outOf100(100 * value)}%`),
  });
  const columns: Column<RankRow>[] = [
    { heading: 'Score', cell: (row) => measureOf(row).title, style: 'title' },
    { heading: 'This plan', cell: (row) => tag('b', valueOf(row, 'value')) },
    {
      heading: 'Percentile ± error',
      cell: ({ percentile, error, remark }) => [
        tag('b', shown(percentile, outOf100)),
        error === null ? tag('small', remark) : ` ± ${tenths(Math.max(0.1, error))}`,
      ],
    },
    { heading: 'Sampled median', cell: (row) => valueOf(row, 'median') },
    {
      heading: 'Middle 90% of sample',
      cell: (row) => tag('span.range', `${valueOf(row, 'p5')} to\u00A0${valueOf(row, 'p95')}`),
    },
    share('Sample lower', 'below'),
    share('Sample equal', 'tied'),
    share('Sample higher', 'above'),
  ];
  return plans.map(({ name }) =>
    drawTable(
      name,
      columns,
      rows.filter(({ plan }) => plan === name),
    ),
  );
}

/** A histogram of each measure, with a line for each plan. */
export function drawHistograms(measures: Sampled[], rows: RankRow[]): Content {
  const figures = measures.map(({ path, title, meaning, format, values, weights }) => {
    const marked = rows.filter(({ score, value }) => score === path && value !== null);
    // The axis is in the units of the table.
    const scale = format(0).endsWith('%') ? 100 : 1;
    const figure = plotHistogram(
      { Sample: values.flat().map((value) => scale * value) },
      {
        width: 360,
        height: 160,
        yLabel: 'Share of plans',
        lines: Object.fromEntries(marked.map(({ plan, value }) => [plan, scale * (value as number)])),
        weights: weights && { Sample: weights.flat() },
      },
    );
    return tag('figure', [
      tag('h3', scale > 1 ? `${title}, in percent` : title),
      picture(figure),
      meaning && tag('figcaption', meaning),
    ]);
  });
  return tag('div.grid', figures);
}
