/** The verdict on one score, in figures and in words. */
import { chainDraws } from './chain-draws.js';
import { bulkSize, concatenate, type Draws, meanError, rankRHat, tailSize } from './draws.js';
import { runDraws } from './run-draws.js';
import { moments } from './series.js';
import { areTied, isConstant, mergeTies } from './ties.js';

/** What {@link judgeEnsemble} finds for one score. A figure that cannot be had is null. */
export interface ScoreVerdict {
  /** Whether the score passes every check. */
  usable: boolean;
  /** Why, in plain sentences. */
  reason: string;
  /** As from {@link splitRHat}, or its counterpart between weighted runs. */
  rHat: number | null;
  /** As from {@link bulkEffectiveSize}, or its counterpart between weighted runs. */
  bulkEffectiveSize: number | null;
  /** As from {@link tailEffectiveSize}, or its counterpart between weighted runs. */
  tailEffectiveSize: number | null;
  /** The mean, by the records' weights if they have any. */
  mean: number | null;
  /** The {@link monteCarloError} of the mean. */
  standardError: number | null;
  /** About how many more steps each chain needs: 0 if the score is usable, and null if there is no telling. */
  moreSteps: number | null;
  /** How many records were left out because they hold no finite number for the score. */
  missing: number;
}

/** What all scores of an ensemble share. */
export interface Setting {
  rHat: number;
  effectiveSize: number;
  /** The steps from one record to the next, or 0 if no chain has two. */
  every: number;
  /** Those of each run, in a weighted ensemble. */
  weights?: Float64Array[];
}

/** A verdict, and whether the score hardly varies, so that it passes only beside one that does. */
export type Finding = ScoreVerdict & { still: boolean };

/** Shorter halves have too few lags to show their correlation. */
export const LEAST_RECORDS = 12;

/** Two or three runs agree by luck too often, and on a count such as seats they may do so exactly. */
const LEAST_RUNS = 4;

/** A whole number with its noun, the same in every locale. */
export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

/** Rounds up to two digits, since an estimate of steps is no better. */
function roundUp(steps: number): number {
  let unit = 1;
  while (steps > 100 * unit) unit *= 10;
  return Math.ceil(steps / unit) * unit;
}

function rangeOf(values: Float64Array): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  return { min, max };
}

/** How many values are not `value`. */
function countOthers(values: Float64Array, value: number): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at] !== value) count++;
  return count;
}

function countMissing(values: Float64Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) count++;
  return count;
}

/** Whether some chain lies wholly above another. */
function liesApart(chains: Float64Array[]): boolean {
  const ranges = chains.map(rangeOf);
  const lowestTop = ranges.reduce((least, { max }) => Math.min(least, max), Infinity);
  return ranges.some(({ min }) => min > lowestTop);
}

/** Holds draws against the bounds. `length` is the number of records in each chain. */
function judgeDraws(draws: Draws, setting: Setting, length: number, apart: boolean): Partial<Finding> {
  const { min, max } = rangeOf(draws.values);
  if (areTied(min, max)) {
    const level = areTied(min, 0) ? 0 : Number(min.toPrecision(12));
    const reason = `It stays at ${level}, so it cannot show whether the sampler explores.`;
    return { usable: true, still: true, moreSteps: 0, reason };
  }
  const [rHat, bulk, tail] = [rankRHat(draws), bulkSize(draws), tailSize(draws)];
  const figures = { rHat, bulkEffectiveSize: bulk, tailEffectiveSize: tail, standardError: meanError(draws) };
  const size = Math.min(bulk, tail);
  const [agree, enough] = [rHat <= setting.rHat, size >= setting.effectiveSize];
  const who = setting.weights ? 'runs' : 'chains and their halves';
  const found =
    `The ${who} ${agree ? 'agree' : 'disagree'} (R-hat is ${rHat < Infinity ? rHat.toFixed(3) : 'infinite'}, and may be at most ${setting.rHat}). ` +
    `The records are worth ${enough ? 'about' : 'only about'} ${counted(Math.floor(size), 'independent draw')}` +
    `${tail < bulk ? ' for extreme values' : ''}, and ${setting.effectiveSize} are needed.`;
  if (agree && enough) {
    const others = countOthers(draws.values, draws.median);
    const still = others < Math.min(20, draws.values.length / 20);
    const rare = ` It is nearly constant: it differs from ${draws.median} in only ${counted(others, 'record')}, too few to tell how often that happens.`;
    return { ...figures, usable: true, still, moreSteps: 0, reason: still ? found + rare : found };
  }
  // The effective size grows in proportion to the sample, and R-hat² - 1 falls likewise. A fifth is added for noise.
  const growth =
    1.2 * Math.max(setting.effectiveSize / size, (rHat * rHat - 1) / (setting.rHat * setting.rHat - 1));
  if (setting.weights) {
    const advice = growth < Infinity ? `about ${roundUp(growth)} times as many` : 'far more';
    return { ...figures, reason: `${found} Each run needs ${advice} plans, or else make more runs.` };
  }
  if (apart || growth === Infinity) {
    const stuck =
      'The chains are stuck in different ranges of values, so more steps may not help. Try another proposal or looser constraints.';
    return { ...figures, reason: `${found} ${stuck}` };
  }
  const moreSteps = roundUp((growth - 1) * length * setting.every);
  return {
    ...figures,
    moreSteps,
    reason: `${found} Each chain needs about ${counted(moreSteps, 'more step')}.`,
  };
}

function judgeChains(series: Float64Array[], setting: Setting): Partial<Finding> {
  const chains = series.map((chain) =>
    countMissing(chain) ? chain.filter((value) => !Number.isNaN(value)) : chain,
  );
  const { mean } = moments(concatenate(chains));
  const length = chains.reduce((least, chain) => Math.min(least, chain.length), Infinity);
  if (length >= LEAST_RECORDS) {
    const draws = chainDraws(chains.map((chain) => chain.subarray(0, length)));
    return { mean, ...judgeDraws(draws, setting, length, liesApart(chains)) };
  }
  const few = `There are too few records to judge: a chain has ${length}, and each needs at least ${LEAST_RECORDS}.`;
  if (!setting.every) return { mean, reason: `${few} Record more states with the option "every".` };
  const wanted = Math.max(LEAST_RECORDS, Math.ceil(setting.effectiveSize / chains.length));
  const moreSteps = roundUp((wanted - length) * setting.every);
  return { mean, moreSteps, reason: `${few} Each chain needs ${counted(moreSteps, 'more step')} or more.` };
}

function judgeRuns(runs: Float64Array[], weights: Float64Array[], setting: Setting): Partial<Finding> {
  const draws = runDraws(
    runs,
    weights.map((run, at) => run.map((weight, draw) => (Number.isNaN(runs[at][draw]) ? 0 : weight))),
  );
  if (!draws.runs) return { reason: 'No record with a value has any weight.' };
  const { mean } = draws;
  if (draws.runs === 1) {
    const reason =
      'One run alone cannot be checked, because its plans share ancestors. Make four or more independent runs.';
    return { mean, reason };
  }
  const finding = { mean, ...judgeDraws(draws, setting, 0, false) };
  if (draws.effectiveRuns >= LEAST_RUNS || isConstant(draws.values)) return finding;
  const few =
    draws.runs < LEAST_RUNS
      ? `There are only ${draws.runs} runs`
      : `The weights of the ${draws.runs} runs are so unequal that they count as ${draws.effectiveRuns}`;
  const reason = `${few}, too few to show the error. Make four or more independent runs of like weight.`;
  return { ...finding, usable: false, still: false, moreSteps: null, reason };
}

/** Judges a series for each chain, in which NaN marks a record without a value. */
export function judgeScore(given: Float64Array[], setting: Setting): Finding {
  const series = mergeTies(given);
  const missing = series.reduce((sum, chain) => sum + countMissing(chain), 0);
  const finding: Finding = {
    usable: false,
    reason: 'Nothing is left to judge.',
    rHat: null,
    bulkEffectiveSize: null,
    tailEffectiveSize: null,
    mean: null,
    standardError: null,
    moreSteps: null,
    missing,
    still: false,
    ...(missing < series.reduce((sum, { length }) => sum + length, 0) &&
      (setting.weights ? judgeRuns(series, setting.weights, setting) : judgeChains(series, setting))),
  };
  if (missing)
    finding.reason = `It is not a finite number in ${counted(missing, 'record')}, left out here. ${finding.reason}`;
  return finding;
}
