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
const isElection = (value: unknown): boolean =>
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

/** Records that settle the statewide share, at even distances. */
const WITNESSES = 64;
/** Far above the rounding of a sum of shares, and far below what a step of a chain changes. */
const SAME_SHARE = 1e-12;

/**
 * The statewide share v of a recorded election. It is no field, but `partisanGini` is the mean of |2v − t| over the sums t
 * of the i-th lowest and the i-th highest share. So each record leaves two values for v, and only the true one stays the
 * same from plan to plan. It is undefined if the plans do not differ enough to tell, or the fields do not fit.
 */
function statewideShare(sorted: Column[], gini: Column, rows: Uint32Array): number | undefined {
  const k = sorted.length;
  const ranges = Array.from({ length: WITNESSES }, (_, at) => {
    const row = rows[Math.floor((at * rows.length) / WITNESSES)];
    const sums = Float64Array.from(
      sorted,
      (column, place) => column.get(row) + sorted[k - 1 - place].get(row),
    );
    // The mean of |2v − t| is the highest of k + 1 lines, one for each number of sums that lie below 2v.
    let [low, high, offset] = [-Infinity, Infinity, sums.sort().reduce((all, sum) => all + sum)];
    for (let below = 0; below <= k; offset -= 2 * sums[below++]) {
      const root = (k * gini.get(row) - offset) / (2 * (2 * below - k));
      if (2 * below < k) low = Math.max(low, root);
      if (2 * below > k) high = Math.min(high, root);
    }
    return [low, high];
  }).filter(([low]) => !Number.isNaN(low));
  // Each range holds v, at an end unless the mean is level there.
  const low = Math.max(...ranges.map(([end]) => end));
  const high = Math.min(...ranges.map(([, end]) => end));
  if (Math.abs(high - low) <= SAME_SHARE) return (low + high) / 2;
  const steady = [low, high].filter((end, side) =>
    ranges.every((range) => Math.abs(range[side] - end) <= SAME_SHARE),
  );
  return low < high && steady.length === 1 ? steady[0] : undefined;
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
