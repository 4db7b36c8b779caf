/** Histograms of scores. */
import { badArgument, checkChoice, checkPositive } from '../../checks.js';
import { isUsable } from '../../diagnostics/series.js';
import { quantileOf, type SortedValues, sortValues } from '../../diagnostics/weights.js';
import { InputError } from '../../errors.js';
import { drawAxes, isFlat, padded, showNumber, type Frame } from './axes.js';
import { chooseBins, sharesInBins, type Bins } from './bins.js';
import { drawLine, readChart, type Chart, type ChartOptions } from './chart.js';
import type { Figure } from '../figure.js';
import { drawLegend, type LegendEntry } from '../legend.js';
import { Page } from '../page.js';
import { rangeOf, readChartData, type NamedValues, type Range, type ChartData } from './series.js';
import { effectiveNote, readSeriesWeights } from './series-weights.js';
import { element, pixels, textElement } from '../svg.js';

/** How {@link plotHistogram} draws. */
export interface PlotHistogramOptions extends ChartOptions {
  /** The width of a bin, in the units of the values. By default it follows from their spread and spacing. */
  binWidth?: number;
  /** Whether series of very different spread get panels of their own. Default: true, unless `range` is given. */
  split?: boolean;
  /** The least and greatest value to draw. The legend counts the others. By default it follows from the values. */
  range?: readonly [number, number];
  /** How much each value counts, in the shape of the data. By name, a series that is left out has equal weights. */
  weights?: ChartData;
}

/** A series in ascending order, with the range of its middle 90%. */
interface Sample extends NamedValues, SortedValues {
  color: string;
  bulk: Range;
}

const WHERE = 'plotHistogram';
/** A series that is this many times narrower than its panel would be a mere spike. */
const SPLIT_RATIO = 30;
const MOST_BINS = 10_000;

/**
 * Draws histograms over one another. A bar's height is the share of its own series that lies in the bin,
 * so series may differ in length. Series that would be mere spikes beside the others get a close-up below,
 * which leaves out far outliers and counts them in its legend.
 *
 * @example
 * ```ts
 * plotHistogram({ Spectral: spectral, Tree: tree }, { xLabel: 'Cut edges', lines: { Enacted: 532 } });
 * ```
 *
 * @throws `InputError` if a series is empty or holds anything but finite numbers, or an option cannot be used.
 */
export function plotHistogram(series: ChartData, options: PlotHistogramOptions = {}): Figure {
  const chart = readChart(WHERE, options, ['binWidth', 'split', 'range', 'weights']);
  const { binWidth, range, split = range === undefined } = options;
  if (binWidth !== undefined) checkPositive(WHERE, 'binWidth', binWidth);
  checkChoice(WHERE, 'split', split, [true, false]);
  if (
    range !== undefined &&
    !(Array.isArray(range) && range.length === 2 && range.every(isUsable) && range[0] < range[1])
  ) {
    throw badArgument(WHERE, 'range', 'two finite numbers, the lower first', range);
  }
  const data = readChartData(WHERE, series, 'Series');
  const weights = readSeriesWeights(WHERE, options.weights, data);
  const samples = data.map(({ name, values }, index): Sample => {
    const sorted = sortValues(values, weights[index]);
    const bulk: Range = [quantileOf(sorted, 0.05), quantileOf(sorted, 0.95)];
    return { name, ...sorted, color: chart.colorOf(index), bulk };
  });

  const page = new Page(chart.width, options.title);
  (split ? groupBySpread(samples) : [samples]).forEach((group, index) => {
    const lists = group.map(({ values }) => values);
    const [low, high] = range ?? (index === 0 ? rangeOf(lists) : closeUpRange(group));
    // The first panel stretches to reach every line. Others would lose their detail by it.
    const reach = range ? 0 : index === 0 ? Infinity : (high - low) / 2;
    const lines = chart.lines.filter(({ value }) => value >= low - reach && value <= high + reach);
    stackPanel(page, group, [low, high], { ...chart, lines }, options);
  });
  return page.finish('A histogram');
}

/** The series of each panel. Those that would be spikes on one go on to the next, unless all are constant. */
function groupBySpread(samples: readonly Sample[]): (readonly Sample[])[] {
  const groups: (readonly Sample[])[] = [];
  for (let rest = samples; rest.length > 0;) {
    const [low, high] = rangeOf(rest.map(({ bulk }) => bulk));
    let narrow = rest.filter(({ bulk }) => (bulk[1] - bulk[0]) * SPLIT_RATIO < high - low);
    if (narrow.length === rest.length || narrow.every(({ bulk }) => isFlat(bulk))) narrow = [];
    groups.push(rest.filter((sample) => !narrow.includes(sample)));
    rest = narrow;
  }
  return groups;
}

/** The range of the values without far outliers, one of which would undo a close-up. */
function closeUpRange(samples: readonly Sample[]): Range {
  const [low, high] = rangeOf(samples.map((sample) => [quantileOf(sample, 0.01), quantileOf(sample, 0.99)]));
  const reach = (high - low) / 2;
  return rangeOf(samples.map(({ values }) => within(values, [low - reach, high + reach])));
}

function within(values: Float64Array, [low, high]: Range): Float64Array {
  return values.filter((value) => value >= low && value <= high);
}

function stackPanel(
  page: Page,
  samples: readonly Sample[],
  range: Range,
  { lines, height }: Chart,
  { binWidth, xLabel, yLabel = 'Share of the series' }: PlotHistogramOptions,
): void {
  const bins = chooseBins(samples, range, binWidth);
  if (!(bins.count <= MOST_BINS && isUsable(bins.width))) {
    throw new InputError(
      `${WHERE}: a binWidth of ${binWidth} does not suit values from ${range[0]} to ${range[1]}. ` +
        `Choose one that gives 1 to ${MOST_BINS} bins.`,
    );
  }
  const shares = samples.map((sample) => sharesInBins(sample, range, bins));
  const covered = rangeOf([
    [bins.start, bins.start + bins.count * bins.width],
    lines.map(({ value }) => value),
  ]);
  const frame = drawAxes(
    { range: padded(covered), label: xLabel, whole: bins.whole },
    { range: [0, 1.05 * (rangeOf(shares)[1] || 1)], label: yLabel, percent: true },
    { ...page.area, height },
  );
  const children = [
    frame.markup,
    ...samples.map((sample, index) => drawBars(sample, shares[index], bins, frame)),
    ...lines.map((line) => drawLine(line, frame, 'x')),
  ];
  page.stack({ markup: element('g', { class: 'panel' }, children), height });
  const entries = samples.map((sample): LegendEntry => {
    const { name, color, values } = sample;
    const isInside = values[0] >= range[0] && values[values.length - 1] <= range[1];
    const outside = isInside ? 0 : values.length - within(values, range).length;
    const rest = outside > 0 ? `, ${showNumber(outside, 12)} not shown` : '';
    return {
      name: name || 'Values',
      color,
      note: `n = ${showNumber(values.length, 12)}${effectiveNote(sample)}${rest}`,
    };
  });
  page.stack(drawLegend([...entries, ...lines], page.area));
}

function drawBars({ name, color }: Sample, shares: readonly number[], bins: Bins, { x, y }: Frame): string {
  const edge = (bin: number): string => pixels(x(bins.start + bin * bins.width));
  const bars = shares.map((share, bin) =>
    share > 0 ? `M${edge(bin)},${pixels(y(0))}V${pixels(y(share))}H${edge(bin + 1)}V${pixels(y(0))}Z` : '',
  );
  const style = { fill: color, 'fill-opacity': 0.55, stroke: color };
  return element('path', { class: 'bars', d: bars.join(''), ...style }, [textElement('title', {}, name)]);
}
