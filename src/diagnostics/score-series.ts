import { badArgument, show } from '../checks.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import { noSuchScore, scoreAt } from './score-paths.js';
import { badNumber, checkIterable, isUsable } from './series.js';

/** Throws unless a value has the form of a record. */
export function checkRecord(where: string, record: EnsembleRecord<object>): EnsembleRecord<object> {
  if (record?.scores && Number.isInteger(record.chain) && Number.isInteger(record.step)) return record;
  throw badArgument(where, 'each record', '{ chain, step, scores }', record);
}

/** Throws unless a record comes after the `last` step of its chain. Those of a weighted run may share a step. */
export function checkFollows(
  where: string,
  { chain, step, weight }: EnsembleRecord<object>,
  last = -1,
): void {
  if (weight !== undefined || step > last) return;
  throw new InputError(
    `${where}: chain ${chain} has step ${step} after step ${last}. Pass one ensemble, in order.`,
  );
}

/** The records of each chain, in order of chain and step, without their plans, which might not fit in memory. */
export function recordsByChain(
  where: string,
  records: Iterable<EnsembleRecord<object>>,
): EnsembleRecord<object>[][] {
  checkIterable(where, 'records', records);
  const chains = new Map<number, EnsembleRecord<object>[]>();
  for (const record of records) {
    const { chain, step, scores, weight } = checkRecord(where, record);
    const earlier = chains.get(chain) ?? [];
    checkFollows(where, record, earlier.at(-1)?.step);
    earlier.push({ chain, step, scores, weight });
    chains.set(chain, earlier);
  }
  return [...chains].sort(([one], [other]) => one - other).map(([, chain]) => chain);
}

/** The scores that were warned of. A loop would repeat the warning without end. */
const warned = /* @__PURE__ */ new Set<string>();

function warnOfWeights(chains: EnsembleRecord<object>[][], name: string): void {
  const countAlike = chains.every((chain) => chain.every(({ weight }) => weight === chains[0][0].weight));
  if (countAlike || warned.has(name)) return;
  warned.add(name);
  console.warn(
    `scoreSeries: the records have weights, and the series of ${show(name)} leaves them out, so a summary or rank of ` +
      'it alone is wrong. Use summarizeScore or rankScore, or weightedSeries for the values with their weights.',
  );
}

/**
 * One numeric score of an ensemble's records, as a series for each chain, in order of chain and step.
 * It leaves out weights, and warns on the console if the records have unequal ones: see {@link weightedSeries}.
 *
 * @param name - A score, or a path into one such as `'vote.seats'`. A key that itself holds the dot comes first.
 */
export function scoreSeries(records: Iterable<EnsembleRecord<object>>, name: string): number[][] {
  const where = 'scoreSeries';
  const chains = recordsByChain(where, records);
  const values = chains.map((series) =>
    series.map(({ chain, step, scores }) => {
      const value = scoreAt(scores, String(name));
      if (isUsable(value)) return value;
      if (value === undefined) throw noSuchScore(where, name, scores);
      throw badNumber(where, `${show(name)} at step ${step} of chain ${chain}`, value);
    }),
  );
  warnOfWeights(chains, String(name));
  return values;
}
