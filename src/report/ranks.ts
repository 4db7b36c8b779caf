/** Where the plans under review stand in the ensemble. */
import { counted } from '../diagnostics/judge-score.js';
import { scoreAt } from '../diagnostics/score-paths.js';
import { errorOfMean } from '../diagnostics/score-summary.js';
import { isUsable } from '../diagnostics/series.js';
import { areTied, compareScores } from '../diagnostics/ties.js';
import { quantileOf, type SortedValues } from '../diagnostics/weights.js';
import { plotHistogram } from '../plot/charts/plot-histogram.js';
import { type Content, picture, tag } from './html.js';
import type { Measure } from './measures.js';
import { outOf100, tenths } from './numbers.js';
import { readSample, type Sample } from './sample.js';
import type { Reviewed, Study } from './study.js';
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

/** A measure with a row for each plan, and its histogram. */
export interface Ranked extends Measure {
  rows: RankRow[];
  /** For each plan, the error of the share by which it is called unusual or not. */
  tailErrors: (number | null)[];
  /** Whether some sampled plans have no value. */
  hasGaps: boolean;
  figure: Content;
}

/** Each half of a chain needs a variance. */
const LEAST_FOR_HALVES = 4;

type Standing = Omit<RankRow, 'plan' | 'score' | 'value' | 'p5' | 'median' | 'p95'>;

/** The error of a percentile is that of the mean of `points`: 100 for a lower value, 50 for a tie and 0 for a higher one. */
function errorOf(
  points: Float64Array[],
  weights: Float64Array[] | undefined,
): Pick<RankRow, 'error' | 'remark'> {
  const [first] = points[0];
  if (points.every((chain) => chain.every((point) => point === first)))
    return { error: null, remark: `${['below', 'equal to', 'above'][first / 50]} every sampled plan` };
  if (weights?.length === 1) return { error: null, remark: 'one run gives no error' };
  const error = errorOfMean(points, weights, LEAST_FOR_HALVES);
  return { error, remark: error === null ? 'too few plans for an error' : '' };
}

/** The error, out of 100, of the share that ties with the plan or lies beyond it on its rarer side. A percentile counts ties only half. */
function tailErrorOf(
  { values, weights }: Sample,
  { value, below, tied, above, error }: RankRow,
): number | null {
  if (error === null || tied === 0) return error;
  const far = Number(below) < Number(above) ? 1 : -1;
  const points = values.map((chain) =>
    chain.map((other) => (compareScores(other, value as number) === far ? 0 : 100)),
  );
  return errorOfMean(points, weights, LEAST_FOR_HALVES);
}

function standingOf({ values, weights }: Sample, value: number): Standing {
  const totals = [0, 0, 0];
  const points = values.map((chain, at) =>
    chain.map((other, place) => {
      const side = compareScores(other, value);
      totals[side + 1] += weights ? weights[at][place] : 1;
      return 50 - 50 * side;
    }),
  );
  const all = totals[0] + totals[1] + totals[2];
  const [below, tied, above] = totals.map((total) => total / all);
  const percentile = Math.min(100, (100 * (totals[0] + totals[1] / 2)) / all);
  return { below, tied, above, percentile, ...errorOf(points, weights) };
}

function rankRow(
  { omissions }: Study,
  { name, scores }: Reviewed,
  { path, title }: Measure,
  sample: Sample,
): RankRow {
  const [p5, median, p95] = [0.05, 0.5, 0.95].map((p) => quantileOf(sample.sorted, p));
  const value = scoreAt(scores, path);
  const head = { plan: name, score: path, value: isUsable(value) ? value : null, p5, median, p95 };
  if (isUsable(value)) return { ...head, ...standingOf(sample, value) };
  if (value === undefined)
    omissions.add(
      `No plan is ranked on ${title}: the function that computes it was not given in the settings.`,
    );
  const remark = value === undefined ? 'not computed' : 'not defined for this plan';
  return { ...head, below: null, tied: null, above: null, percentile: null, error: null, remark };
}

/** A histogram with a line for each plan. */
function drawHistogram(
  { title, meaning, format }: Measure,
  { values, weights }: SortedValues,
  rows: RankRow[],
): Content {
  const marked = rows.filter(({ value }) => value !== null);
  // The axis is in the units of the table.
  const scale = format(0).endsWith('%') ? 100 : 1;
  // Values that differ only by rounding get one bar.
  const scaled = new Float64Array(values.length);
  for (let at = 0, least = values[0]; at < values.length; at++) {
    if (!areTied(least, values[at])) least = values[at];
    scaled[at] = scale * least;
  }
  const figure = plotHistogram(
    { Sample: scaled },
    {
      width: 360,
      height: 160,
      yLabel: 'Share of plans',
      lines: Object.fromEntries(marked.map(({ plan, value }) => [plan, scale * (value as number)])),
      weights: weights && { Sample: weights },
    },
  );
  return tag('figure', [
    tag('h3', scale > 1 ? `${title}, in percent` : title),
    picture(figure),
    meaning && tag('figcaption', meaning),
  ]);
}

/** Ranks the plans on one measure after another, so that the copies of only one are in memory. */
export function rankMeasures(study: Study, measures: Measure[]): Ranked[] {
  return measures.flatMap((measure) => {
    const sample = readSample(study, measure.path);
    if (sample.missing)
      study.omissions.add(
        `${measure.title} is not defined in ${counted(sample.missing, 'sampled plan')}, which its ranks leave out.`,
      );
    if (sample.values.length === 0) return [];
    const rows = study.plans.map((plan) => rankRow(study, plan, measure, sample));
    const tailErrors = rows.map((row) => tailErrorOf(sample, row));
    const figure = drawHistogram(measure, sample.sorted, rows);
    return { ...measure, rows, tailErrors, hasGaps: sample.missing > 0, figure };
  });
}

/** For each plan a table, and one more for each named election. */
export function drawRanks({ plans, names }: Study, ranked: Ranked[]): Content {
  const measureOf = ({ score }: RankRow): Measure => ranked.find(({ path }) => path === score) as Measure;
  const valueOf = (row: RankRow, key: keyof RankRow): string => shown(row[key], measureOf(row).format);
  const share = (heading: string, key: keyof RankRow): Column<RankRow> => ({
    heading,
    cell: (row) => shown(row[key], (value) => `${outOf100(100 * value)}%`),
  });
  const columns: Column<RankRow>[] = [
    { heading: 'Score', cell: (row) => measureOf(row).brief, style: 'title' },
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
  const elections = new Set([undefined, ...ranked.map(({ election }) => election)]);
  return plans.map(({ name }, plan) =>
    [...elections].map((election) => {
      const rows = ranked.filter((each) => each.election === election).map(({ rows }) => rows[plan]);
      return rows.length > 0 && drawTable(election ? `${name}: ${names.of(election)}` : name, columns, rows);
    }),
  );
}

/** The histograms of all measures. */
export const drawHistograms = (ranked: Ranked[]): Content =>
  tag(
    'div.grid',
    ranked.map(({ figure }) => figure),
  );
