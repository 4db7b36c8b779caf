/** Vote shares by rank, across an ensemble. */
import { badArgument, checkInteger } from '../../checks.js';
import {
  quantileOf,
  readWeights,
  sortValues,
  type SortedValues,
  type WeightOptions,
} from '../../diagnostics/weights.js';
import { drawAxes, LABEL_ROOM, padded, type Frame } from './axes.js';
import {
  drawLine,
  lineStyle,
  readChart,
  type Chart,
  type ChartOptions,
  type ReferenceLine,
} from './chart.js';
import type { Figure } from '../figure.js';
import { drawLegend, type LegendEntry } from '../legend.js';
import { Page } from '../page.js';
import { rangeOf } from './series.js';
import { countPlans } from './series-weights.js';
import { sortedShares, type Shares } from './shares.js';
import { INK, element, pixels } from '../svg.js';

/** How {@link plotDistrictBoxes} draws. */
export interface PlotDistrictBoxesOptions extends ChartOptions, WeightOptions {
  /** The shares of a plan to mark with dots. */
  enacted?: Shares;
  /** What the legend calls that plan. Default: "Enacted plan". */
  enactedName?: string;
  /** CSS colours: the first for the boxes, and the second for the dots. */
  colors?: readonly string[];
  /** Shares to mark with dashed lines, by name. Default: `{ Majority: 0.5 }`. */
  lines?: Readonly<Record<string, number>>;
  /** The most boxes side by side. More go on in further panels, each with its own axis. Default: all in one. */
  perPanel?: number;
}

const WHERE = 'plotDistrictBoxes';
/** In pixels: half the width of the narrowest box that has room for an outline. */
const CROWDED = 2.5;
const LEVELS = [0.01, 0.25, 0.5, 0.75, 0.99];

/** An ensemble as the chart needs it, whatever its size. */
export interface Boxes {
  /** For each rank, its {@link boxOf}. */
  boxes: number[][];
  /** What the legend calls the ensemble. */
  count: string;
}

/** The ends of the whiskers, the quartiles and the median, in ascending order. */
export const boxOf = (shares: SortedValues): number[] => LEVELS.map((level) => quantileOf(shares, level));

/**
 * Sorts each plan's parts by vote share, and draws a box for each rank across the plans. A box spans the
 * quartiles, with a line at the median and whiskers to the 1st and 99th percentiles.
 *
 * @example
 * ```ts
 * const plans = records.map(({ scores }) => scores.vote.shares);
 * plotDistrictBoxes(plans, { enacted: election(initial, ['DEM', 'REP']).shares });
 * ```
 *
 * @throws `InputError` if the plans differ in their number of parts, or a share is not from 0 to 1.
 */
export function plotDistrictBoxes(plans: readonly Shares[], options: PlotDistrictBoxesOptions = {}): Figure {
  const chart = readBoxOptions(options);
  if (!Array.isArray(plans) || plans.length === 0) {
    throw badArgument(WHERE, 'plans', 'an array with the shares of at least one plan', plans);
  }
  const k = sortedShares(WHERE, 'plan 0', plans[0]).length;
  const sorted = Array.from(plans, (plan, index) => sortedShares(WHERE, `plan ${index}`, plan, k));
  const weights =
    options.weights === undefined ? undefined : readWeights(WHERE, options.weights, plans.length);
  const ranks = Array.from({ length: k }, (_, rank) =>
    sortValues(
      Float64Array.from(sorted, (plan) => plan[rank]),
      weights,
    ),
  );
  return drawDistrictBoxes({ boxes: ranks.map(boxOf), count: countPlans(ranks[0]) }, options, chart);
}

function readBoxOptions(options: PlotDistrictBoxesOptions): Chart {
  const own = ['enacted', 'enactedName', 'weights', 'perPanel'];
  const chart = readChart(WHERE, options, own);
  const { lines } = options.lines ? chart : readChart(WHERE, { lines: { Majority: 0.5 } }, own);
  const { enactedName = '', perPanel = 1 } = options;
  if (typeof enactedName !== 'string') throw badArgument(WHERE, 'enactedName', 'a string', enactedName);
  checkInteger(WHERE, 'perPanel', perPanel, 1);
  return { ...chart, lines };
}

/** {@link plotDistrictBoxes} for boxes that are known already. */
export function drawDistrictBoxes(
  { boxes, count }: Boxes,
  options: PlotDistrictBoxesOptions,
  chart: Chart = readBoxOptions(options),
): Figure {
  const k = boxes.length;
  const {
    xLabel = 'Districts in order of share',
    yLabel = 'Vote share',
    enactedName = 'Enacted plan',
    perPanel = k,
  } = options;
  const enacted = options.enacted === undefined ? [] : sortedShares(WHERE, 'enacted', options.enacted, k);
  const size = Math.ceil(k / Math.ceil(k / perPanel));
  const page = new Page(chart.width, options.title);
  const boxColor = chart.colorOf(0);
  const drawn = new Set<ReferenceLine>();
  let dotColor = chart.colorOf(1);
  for (let start = 0; start < k; start += size) {
    const [own, dots] = [boxes.slice(start, start + size), enacted.slice(start, start + size)];
    const [low, high] = rangeOf([...own, dots]);
    // One panel of several would lose its detail by stretching to a far line.
    const reach = size < k ? (high - low) / 5 : Infinity;
    const lines = chart.lines.filter(({ value }) => value >= low - reach && value <= high + reach);
    const isLast = start + size >= k;
    const height = chart.height - (isLast || !xLabel ? 0 : LABEL_ROOM);
    const frame = drawAxes(
      { range: [start + 0.4, start + size + 0.6], label: isLast ? xLabel : undefined, whole: true },
      {
        range: padded(rangeOf([[low, high], lines.map(({ value }) => value)])),
        label: yLabel,
        percent: true,
      },
      { ...page.area, height },
    );
    const half = Math.min(24, 0.36 * (frame.x(1) - frame.x(0)));
    // Among many ranks a dot is no wider than its box, and outlines would cover both.
    const crowded = half < CROWDED;
    if (crowded && !options.colors) dotColor = lineStyle(0).color;
    // In several panels the boxes are small, and a dot of their width would hide them.
    const radius = Math.min(4.5, size < k && !crowded ? Math.max(2, 0.5 * half) : half);
    const dot = { r: radius, fill: dotColor, stroke: INK, 'stroke-width': crowded ? 0 : 0.8 };
    const xOf = (place: number): number => frame.x(start + place + 1);
    const children = [
      frame.markup,
      ...lines.map((line) => drawLine(line, frame, 'y')),
      ...own.map((levels, place) => drawBox(levels, xOf(place), half, boxColor, frame)),
      ...dots.map((share, place) =>
        element('circle', { class: 'enacted', cx: xOf(place), cy: frame.y(share), ...dot }),
      ),
    ];
    page.stack({ markup: element('g', { class: 'panel' }, children), height });
    for (const line of lines) drawn.add(line);
  }

  const entries: LegendEntry[] = [{ name: count, color: boxColor, note: '1, 25, 50, 75, 99%' }];
  if (enacted.length > 0) entries.push({ name: enactedName, color: dotColor, note: '', round: true });
  page.stack(drawLegend([...entries, ...[...drawn].map((line) => ({ ...line, note: '' }))], page.area));
  return page.finish(`Vote shares by rank in ${count}`);
}

function drawBox(
  levels: readonly number[],
  middle: number,
  half: number,
  color: string,
  { y }: Frame,
): string {
  const [low, lower, median, upper, high] = levels.map((level) => pixels(y(level)));
  const [left, center, right] = [middle - half, middle, middle + half].map(pixels);
  const outline =
    `M${center},${low}V${lower}M${left},${lower}H${right}V${upper}H${left}Z` +
    `M${left},${median}H${right}M${center},${upper}V${high}`;
  const stroke = { stroke: half < CROWDED ? color : INK, 'stroke-width': Math.min(1, half / 2) };
  return element('path', { class: 'box', d: outline, fill: color, 'fill-opacity': 0.6, ...stroke });
}
