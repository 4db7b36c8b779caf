/** The numbers that follow from recorded elections: their averages, and the bias at the statewide vote. */
import { statewideBiasOf } from '../scores/symmetry.js';
import { Column } from './column.js';
import { hasFields, sortedPath } from './score-paths.js';

/** What stands for an election's name in the scores that are averaged over all. */
export const AVERAGE = 'average';

/** The scores that `reportScores` records for each of several elections, as in `vote 2020`. */
const FAMILIES = ['vote', 'competitiveDistricts'];

type Fields = Record<string, unknown>;

/** Whether a recorded value is a result of `election`. */
export const isElection = (value: unknown): boolean =>
  hasFields(value) && hasFields(value.shares) && 'partisanBias' in value && 'partisanGini' in value;

/** The keys that are averaged, by the name of their average. It takes two elections. */
export function findAverages(scores: object): Map<string, string[]> {
  const names = Object.entries(scores)
    .filter(([key, value]) => key.startsWith('vote ') && isElection(value))
    .map(([key]) => key.slice('vote '.length));
  const families = FAMILIES.filter(
    (family) =>
      names.length > 1 &&
      !Object.hasOwn(scores, `${family} ${AVERAGE}`) &&
      names.every((name) => Object.hasOwn(scores, `${family} ${name}`)),
  );
  return new Map(
    families.map((family) => [`${family} ${AVERAGE}`, names.map((name) => `${family} ${name}`)]),
  );
}

/** The mean of some numbers, or of some objects key by key. Shares are thus averaged by label, before any sorting. */
function meanOf(values: unknown[]): unknown {
  const [first] = values;
  if (!hasFields(first))
    return (
      values.reduce<number>((sum, value) => sum + (typeof value === 'number' ? value : NaN), 0) /
      values.length
    );
  const means: Fields = Object.create(null);
  for (const key of Object.keys(first)) means[key] = meanOf(values.map((value) => Object(value)[key]));
  return means;
}

/** The averages of one record. */
export function averagesOf(averages: ReadonlyMap<string, string[]>, scores: object): Fields {
  const means: Fields = {};
  for (const [name, keys] of averages) means[name] = meanOf(keys.map((key) => (scores as Fields)[key]));
  return means;
}

/** Far above the rounding of a sum of shares, and far below what a step of a chain changes. */
const SAME_SHARE = 1e-12;

/**
 * What one plan tells of the statewide share v. Its `partisanGini` is the mean of |2v − t| over the sums t of the i-th
 * lowest and the i-th highest share. That leaves two values for v, `low` and `high`. But if half of the sums lie on each
 * side of 2v, the mean is flat there, and v may be anywhere between the two.
 */
function shareRange(sorted: number[], gini: number): { low: number; high: number; isFlat: boolean } {
  const k = sorted.length;
  const sums = Float64Array.from(sorted, (share, place) => share + sorted[k - 1 - place]).sort();
  const range = { low: -Infinity, high: Infinity, isFlat: false };
  // The mean of |2v − t| is the highest of k + 1 lines, one for each number of sums that lie below 2v.
  let offset = sums.reduce((all, sum) => all + sum);
  for (let below = 0; below <= k; offset -= 2 * sums[below++]) {
    const root = (k * gini - offset) / (2 * (2 * below - k));
    if (2 * below < k) range.low = Math.max(range.low, root);
    else if (2 * below > k) range.high = Math.min(range.high, root);
    else range.isFlat = gini - offset / k <= SAME_SHARE;
  }
  return range;
}

/**
 * The statewide share of a recorded election, which is no field of it: the one value that the ranges of the records
 * leave. It is undefined if the plans do not differ enough to tell, or the fields do not fit.
 */
function statewideShare(sorted: Column[], gini: Column, rows: Uint32Array): number | undefined {
  let [low, high] = [-Infinity, Infinity];
  let candidates: number[] | undefined;
  for (const row of rows) {
    const shares = sorted.map((column) => column.get(row));
    const range = shareRange(shares, gini.get(row));
    if (Number.isNaN(range.low)) continue;
    [low, high] = [Math.max(low, range.low), Math.min(high, range.high)];
    if (Math.abs(high - low) <= SAME_SHARE) return (low + high) / 2;
    if (high < low) return undefined;
    if (!range.isFlat) candidates ??= [range.low, range.high];
    candidates = candidates?.filter((share) => share >= low - SAME_SHARE && share <= high + SAME_SHARE);
    if (candidates && candidates.length < 2) return candidates[0];
  }
  return undefined;
}

function columnOf(rows: Uint32Array, valueAt: (row: number) => number): Column {
  const column = new Column();
  for (let row = 0; row < rows.length; row++) column.set(row, valueAt(row));
  return column;
}

/**
 * The columns, with a `statewideBias` after the `partisanBias` of each election and of their average.
 *
 * @param known - The statewide shares of the elections whose votes are at hand.
 */
export function withStatewideBias(
  columns: Map<string, Column>,
  { scores, rows, known }: { scores: object; rows: Uint32Array; known?: ReadonlyMap<string, number> },
): Map<string, Column> {
  const biases = new Map<string, Column>();
  for (const [key, value] of Object.entries(scores)) {
    if (!isElection(value) || 'statewideBias' in value) continue;
    const sorted = Object.keys(value.shares).map((_, place) =>
      columns.get(sortedPath(`${key}.shares`, place)),
    );
    const gini = columns.get(`${key}.partisanGini`);
    if (!gini || sorted.length === 0 || !sorted.every((column) => column !== undefined)) continue;
    const overall = known?.get(key) ?? statewideShare(sorted, gini, rows);
    if (overall === undefined) continue;
    const biasAt = (row: number): number =>
      statewideBiasOf(
        sorted.map((column) => column.get(row)),
        overall,
      );
    biases.set(key, columnOf(rows, biasAt));
  }
  for (const [name, keys] of findAverages(scores)) {
    const each = keys.map((key) => biases.get(key));
    if (!each.every((column) => column !== undefined)) continue;
    const meanAt = (row: number): number =>
      each.reduce((sum, column) => sum + column.get(row), 0) / each.length;
    biases.set(name, columnOf(rows, meanAt));
  }
  const all = new Map<string, Column>();
  for (const [path, column] of columns) {
    all.set(path, column);
    const key = /^(.*)\.partisanBias$/s.exec(path)?.[1] ?? '';
    const bias = biases.get(key);
    if (bias) all.set(`${key}.statewideBias`, bias);
  }
  return all;
}
