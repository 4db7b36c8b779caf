import { badArgument, checkOptions } from '../checks.js';
import { InputError } from '../errors.js';
import { exp, log } from '../linalg/portable-math.js';
import { readDraws } from './convergence.js';
import { type Draws, meanError, placeOf, quantileSize } from './draws.js';
import { runDraws } from './run-draws.js';
import { checkVaries, isUsable, readEachChain, type Series } from './series.js';
import { mergeTies } from './ties.js';

/** Options of {@link monteCarloError}. */
export interface MonteCarloErrorOptions {
  /** Gives the error of this quantile, above 0 and below 1. Left out, it is that of the mean. */
  quantile?: number;
  /** A weight for each value, in the same shape. The series are then independent runs, at least two, of any lengths. */
  weights?: Series;
}

const where = 'monteCarloError';

/** The normal distribution's share below one standard deviation under its mean. */
const ONE_SIGMA = 0.1586553;

/** The central 68% of the distribution Beta(size p + 1, size (1 - p) + 1), by the midpoint rule. */
function shareInterval(p: number, size: number): number[] {
  const cells = 4096;
  const reach = 12 * (Math.sqrt((p * (1 - p)) / size) + 1 / size);
  const start = Math.max(0, p - reach);
  const width = (Math.min(1, p + reach) - start) / cells;
  const upTo = new Float64Array(cells + 1);
  for (let cell = 0; cell < cells; cell++) {
    const x = start + (cell + 0.5) * width;
    upTo[cell + 1] = upTo[cell] + exp(size * (p * log(x / p) + (1 - p) * log((1 - x) / (1 - p))));
  }
  return [ONE_SIGMA, 1 - ONE_SIGMA].map((share) => {
    const mass = share * upTo[cells];
    const end = placeOf(upTo, mass);
    return start + width * (end - (upTo[end] - mass) / (upTo[end] - upTo[end - 1]));
  });
}

function quantileError(draws: Draws, p: number): number {
  const [low, high] = shareInterval(p, quantileSize(draws, p));
  const [from, to] = draws.valuesAround(low, high);
  return (to - from) / 2;
}

function readRuns(values: Series, weights: Series): Draws {
  const runs = readEachChain(where, values, 1);
  const runWeights = readEachChain(where, weights, 1, 'weights');
  if (runs.length !== runWeights.length || runs.some((run, at) => run.length !== runWeights[at].length)) {
    throw new InputError(
      `${where}: weights must have the shape of values, with one weight for each value of each run.`,
    );
  }
  for (const run of runWeights) {
    const negative = run.find((weight) => weight < 0);
    if (negative) throw badArgument(where, 'each weight', 'at least 0', negative);
  }
  const draws = runDraws(mergeTies(runs), runWeights);
  if (draws.runs < 2) {
    throw new InputError(
      `${where}: the error of weighted values shows only between independent runs. Pass a series for each of at least two.`,
    );
  }
  checkVaries(where, draws.variance);
  return draws;
}

/**
 * The standard error that chance leaves in the mean or a quantile of one or more chains, or of weighted runs.
 * Chains need one length, of at least 4. Constant values are an error. The error of weighted runs is widened for how
 * few they are, so that the truth lies within two errors about 95% of the time.
 */
export function monteCarloError(values: Series, options: MonteCarloErrorOptions = {}): number {
  checkOptions(where, options, ['quantile', 'weights']);
  const { quantile, weights } = options;
  if (quantile !== undefined && !(isUsable(quantile) && quantile > 0 && quantile < 1)) {
    throw badArgument(where, 'quantile', 'a fraction above 0 and below 1', quantile);
  }
  const draws = weights === undefined ? readDraws(where, values) : readRuns(values, weights);
  return quantile === undefined ? meanError(draws) : quantileError(draws, quantile);
}
