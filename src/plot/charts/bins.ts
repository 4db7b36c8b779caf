/** Equal bins for the series of one panel. */
import { tickStep } from 'd3-array';
import { effectiveCount, quantileOf, type SortedValues } from '../../diagnostics/weights.js';
import { isFlat, padded } from './axes.js';
import { rangeOf, type Range } from './series.js';

/** `count` bins of one `width`, from `start` on. Each holds its left edge, and the last holds both. */
export interface Bins {
  start: number;
  width: number;
  count: number;
  /** Whether all values are whole numbers. */
  whole: boolean;
}

const FEWEST_BINS = 10;
const MOST_BINS = 100;
/** In bins. It keeps a value such as 0.3 on the edge that it is meant to be on. */
const SLACK = 1e-9;

/**
 * Bins for sorted series, within `range`. Where the values are evenly spaced, as counts and their ratios are,
 * each bin holds equally many of the possible values, or else the bars would show a false comb.
 */
export function chooseBins(samples: readonly SortedValues[], range: Range, binWidth?: number): Bins {
  const series = samples.map(({ values }) => values);
  const whole =
    series.every((values) => values.every(Number.isSafeInteger)) && !isFlat([range[0], range[0] + 1]);
  const [low, high] = !whole && isFlat(range) ? padded(range) : range;
  const span = high - low;
  // Freedman and Diaconis's rule, for the series that needs the finest bins.
  const widths = samples.map(
    (sample) =>
      (2 * (quantileOf(sample, 0.75) - quantileOf(sample, 0.25))) / Math.cbrt(effectiveCount(sample)),
  );
  const [finest] = rangeOf([widths.filter((width) => width > 0), [span / FEWEST_BINS]]);
  const wanted = Math.max(finest, span / MOST_BINS);

  const spacing = whole ? 1 : spacingOf(series, span);
  if (spacing && (binWidth === undefined || (whole && Number.isInteger(binWidth)))) {
    const width = binWidth ?? spacing * Math.max(1, Math.round(wanted / spacing));
    const anchor = whole ? 0 : series[0][0];
    const start = anchor + Math.floor((low - anchor) / width + SLACK) * width - spacing / 2;
    return { start, width, count: Math.floor((high - start) / width) + 1, whole };
  }
  const width = binWidth ?? tickStep(0, wanted, 1);
  const start = Math.floor(low / width + SLACK) * width;
  return { start, width, count: Math.max(1, Math.ceil((high - start) / width - SLACK)), whole };
}

/** The step of an even ladder on which all values lie, if they repeat often enough to show one. */
function spacingOf(series: readonly Float64Array[], span: number): number | undefined {
  let count = 0;
  let least = Infinity;
  for (const values of series) {
    for (let index = 1; index < values.length; index++) {
      const gap = values[index] - values[index - 1];
      if (gap <= SLACK * span) continue;
      count++;
      if (gap < least) least = gap;
    }
  }
  if (count < 2 || count > 0.9 * series.reduce((sum, { length }) => sum + length, 0)) return undefined;
  const isOnLadder = (value: number): boolean => {
    const rung = (value - series[0][0]) / least;
    return Math.abs(rung - Math.round(rung)) < 1e-6;
  };
  return series.every((values) => values.every(isOnLadder)) ? least : undefined;
}

/** The share of a series in each bin, leaving out what lies beyond the range that the bins were chosen for. */
export function sharesInBins(
  { values, weights }: SortedValues,
  [low, high]: Range,
  { start, width, count }: Bins,
): number[] {
  const totals = new Array<number>(count).fill(0);
  values.forEach((value, index) => {
    if (value < low || value > high) return;
    totals[Math.max(0, Math.min(count - 1, Math.floor((value - start) / width + SLACK)))] +=
      weights?.[index] ?? 1;
  });
  return totals.map((total) => total / values.length);
}
