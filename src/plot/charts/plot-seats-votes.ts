/** Seats against votes, across an ensemble. */
import { badArgument, show } from '../../checks.js';
import { quantileOf, readWeights, sortValues, type WeightOptions } from '../../diagnostics/weights.js';
import { InputError } from '../../errors.js';
import { sideOf } from '../../scores/votes.js';
import type { Figure } from '../figure.js';
import { drawLegend, type LegendEntry } from '../legend.js';
import { Page } from '../page.js';
import { element, pixels, textElement } from '../svg.js';
import { drawAxes } from './axes.js';
import { drawLine, lineStyle, readChart, type ChartOptions } from './chart.js';
import { entriesOf, type Range } from './series.js';
import { countPlans } from './series-weights.js';
import { isFraction, sortedShares, type Shares } from './shares.js';

/** How {@link plotSeatsVotes} draws. */
export interface PlotSeatsVotesOptions extends ChartOptions, WeightOptions {
  /**
   * The party's share of the whole map's two-party vote. Give it if, and only if, the plans are given by their
   * parts' shares, which are swung from there.
   */
  voteShare?: number;
  /** Plans to draw as lines over the band, by name, in the same form as the ensemble's. */
  reviewed?: Readonly<Record<string, Shares>> | ReadonlyMap<string, Shares>;
  /** The vote shares to show. Default: `[0.3, 0.7]`, or wider so as to hold `voteShare`. */
  range?: readonly [low: number, high: number];
  /** CSS colours: the first for the band, and the others for the plans under review. */
  colors?: readonly string[];
  /** Vote shares to mark with dashed lines, by name. Default: `voteShare`, if it is given. */
  lines?: Readonly<Record<string, number>>;
}

const WHERE = 'plotSeatsVotes';

/** The vote shares at which a plan's shares are swung: about one to the pixel. */
const SWINGS = 400;

/** The quantiles at the edges and in the middle of the bands. */
export const BAND_LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

/** An ensemble as the chart needs it, whatever its size. */
interface Bands {
  /** For each of {@link BAND_LEVELS}, the share of the seats at each vote share. */
  levels: number[][];
  /** What the legend calls the ensemble. */
  count: string;
}

/**
 * Draws the share of the seats that a party would win at each share of the vote, if every part swung by the same
 * amount: the ensemble's median, its middle 50% and 90%, and a line for each plan under review.
 *
 * @param plans - Each plan's `seatsVotesCurve`, as a Map or as a record holds it. With `voteShare`, its shares.
 *
 * @example
 * ```ts
 * const curves = records.map(({ scores }) => scores.curve);
 * plotSeatsVotes(curves, { reviewed: { Enacted: seatsVotesCurve(initial, ['DEM', 'REP']) } });
 * ```
 *
 * @throws `InputError` if a plan is not in the form that `voteShare` calls for, or an option cannot be used.
 */
export function plotSeatsVotes(plans: readonly Shares[], options: PlotSeatsVotesOptions = {}): Figure {
  return drawSeatsVotes(plans, options, ({ votes, seatsOf }) => {
    const curves = Array.from(plans, (plan, index) => seatsOf(`plan ${index}`, plan));
    const weights =
      options.weights === undefined ? undefined : readWeights(WHERE, options.weights, plans.length);
    const samples = votes.map((_vote, place) =>
      sortValues(
        Float64Array.from(curves, (curve) => curve[place]),
        weights,
      ),
    );
    const levels = BAND_LEVELS.map((p) => samples.map((sample) => quantileOf(sample, p)));
    return { levels, count: countPlans(samples[0]) };
  });
}

/**
 * The same from the quantiles of the sorted shares. A plan wins j seats if it wins its j-th best district, so the curve of
 * the quantiles is the quantile of the curves.
 *
 * @param quantiles - For each of {@link BAND_LEVELS}, that quantile of the share at each rank.
 */
export function plotSwungQuantiles(
  quantiles: number[][],
  count: string,
  options: PlotSeatsVotesOptions,
): Figure {
  return drawSeatsVotes(quantiles, options, ({ seatsOf }) => ({
    levels: quantiles.map((shares) => seatsOf('a quantile', shares)),
    count,
  }));
}

function drawSeatsVotes(
  plans: readonly Shares[],
  options: PlotSeatsVotesOptions,
  bandsOf: (reader: Reader) => Bands,
): Figure {
  const own = ['voteShare', 'reviewed', 'range', 'weights'];
  const chart = readChart(WHERE, options, own);
  const { voteShare, xLabel = 'Share of the vote', yLabel = 'Share of the seats', colors = [] } = options;
  if (voteShare !== undefined && !isFraction(voteShare)) {
    throw badArgument(WHERE, 'voteShare', 'a fraction from 0 to 1', voteShare);
  }
  const { lines } =
    options.lines || voteShare === undefined
      ? chart
      : readChart(WHERE, { lines: { 'Actual vote': voteShare } }, own);
  if (!Array.isArray(plans) || plans.length === 0) {
    throw badArgument(WHERE, 'plans', 'an array with the curve or the shares of at least one plan', plans);
  }
  const named = entriesOf(options.reviewed ?? {});
  if (!named) throw badArgument(WHERE, 'reviewed', 'plans by name, as in { Enacted: … }', options.reviewed);
  const range = readRange(options.range, voteShare);
  const { votes, seatsOf } =
    voteShare === undefined ? curveReader(plans[0], range) : sharesReader(plans[0], range, voteShare);
  const { levels, count } = bandsOf({ votes, seatsOf });

  const page = new Page(chart.width, options.title);
  const frame = drawAxes(
    { range, label: xLabel, percent: true },
    { range: [0, 1], label: yLabel, percent: true },
    { ...page.area, height: chart.height },
  );
  const corners = (seats: readonly number[]): string[] =>
    seats.map((share, place) => `${pixels(frame.x(votes[place]))},${pixels(frame.y(share))}`);
  const level = (p: number): string[] => corners(levels[BAND_LEVELS.indexOf(p)]);
  const color = chart.colorOf(0);
  const band = (low: number, high: number): string => {
    const d = `M${[...level(low), ...level(high).reverse()].join(' ')}Z`;
    return element('path', { class: 'band', d, fill: color, 'fill-opacity': 0.3 });
  };
  const reviewed = named.map(([name, plan], index) => {
    const entry = { name, note: '', color: colors[index + 1] ?? lineStyle(index).color };
    // The first is solid, and the others let it show through where they coincide.
    const dash = index === 0 ? 'none' : lineStyle(index - 1).dash;
    const d = `M${corners(seatsOf(`the plan ${show(name)}`, plan)).join(' ')}`;
    const style = { fill: 'none', stroke: entry.color, 'stroke-width': 1.8, 'stroke-dasharray': dash };
    const markup = element('path', { class: 'reviewed', d, ...style }, [textElement('title', {}, name)]);
    return { ...entry, dash, markup };
  });
  const marks = lines
    .filter(({ value }) => value >= range[0] && value <= range[1])
    .map((line) => ({ ...line, color: '#5a6068', note: `${+(100 * line.value).toFixed(1)}%` }));
  const median = { d: `M${level(0.5).join(' ')}`, fill: 'none', stroke: color, 'stroke-width': 2.5 };
  const children = [
    frame.markup,
    band(0.05, 0.95),
    band(0.25, 0.75),
    element('path', { class: 'median', ...median }),
    ...marks.map((line) => drawLine(line, frame, 'x')),
    ...reviewed.map(({ markup }) => markup),
  ];
  page.stack({ markup: element('g', { class: 'panel' }, children), height: chart.height });
  const ensemble: LegendEntry = { name: count, color, note: '5, 25, 50, 75, 95%' };
  page.stack(drawLegend([ensemble, ...reviewed, ...marks], page.area));
  return page.finish(`Seats against votes in ${count}`);
}

function readRange(range: unknown, voteShare = 0.5): Range {
  if (range === undefined) {
    return [Math.max(0, Math.min(0.3, voteShare - 0.05)), Math.min(1, Math.max(0.7, voteShare + 0.05))];
  }
  if (Array.isArray(range) && range.length === 2 && range.every(isFraction) && range[0] < range[1]) {
    return [range[0], range[1]];
  }
  throw badArgument(WHERE, 'range', 'two rising fractions from 0 to 1, as in [0.4, 0.6]', range);
}

/** Gives each plan's share of the seats at the same `votes`. */
interface Reader {
  votes: number[];
  seatsOf(name: string, plan: unknown): number[];
}

function sharesReader(first: unknown, [low, high]: Range, voteShare: number): Reader {
  const k = sortedShares(WHERE, 'plan 0', first).length;
  const votes = Array.from({ length: SWINGS + 1 }, (_, step) => low + ((high - low) * step) / SWINGS);
  const seatsOf = (name: string, plan: unknown): number[] => {
    if (entriesOf(plan)?.some(([key]) => Number(key) > 0 && Number(key) < 1)) {
      throw new InputError(
        `${WHERE}: ${name} is a curve. Leave out voteShare, and mark it with lines instead.`,
      );
    }
    const shares = sortedShares(WHERE, name, plan, k);
    return votes.map(
      (vote) => shares.reduce((sum, share) => sum + sideOf(share + (vote - voteShare), 0.5), k) / (2 * k),
    );
  };
  return { votes, seatsOf };
}

function curveReader(first: unknown, [low, high]: Range): Reader {
  const votes = [...readCurve('plan 0', first).keys()].filter((vote) => vote >= low && vote <= high);
  if (votes.length < 2) {
    throw new InputError(
      `${WHERE}: the curve of plan 0 has under two vote shares from ${low} to ${high}. ` +
        "Widen the range, or give the option voteShare if these are the parts' shares.",
    );
  }
  votes.sort((one, other) => one - other);
  const seatsOf = (name: string, plan: unknown): number[] => {
    const curve = readCurve(name, plan);
    return votes.map((vote) => {
      const seats = curve.get(vote);
      if (seats !== undefined) return seats;
      throw new InputError(`${WHERE}: ${name} lacks the vote share ${vote}. Give all curves the same ones.`);
    });
  };
  return { votes, seatsOf };
}

function readCurve(name: string, plan: unknown): Map<number, number> {
  const points = entriesOf(plan)?.map(([vote, seats]): [number, number] => [Number(vote), seats as number]);
  if (points?.every((point) => point.every(isFraction))) return new Map(points);
  throw new InputError(
    `${WHERE}: ${name} is not a result of seatsVotesCurve. If it holds the parts' shares, give the option voteShare.`,
  );
}
