/** An ensemble's numbers, read in one pass. The verdict and the report both work from these. */
import { badArgument } from '../checks.js';
import { targetOfRecord } from '../ensemble/chain-target.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import type { Target } from '../rules/target.js';
import { Column } from './column.js';
import { averagesOf, findAverages, withStatewideBias } from './election-columns.js';
import { hasFields, scoreAt, sortedPath } from './score-paths.js';
import { checkFollows, checkRecord } from './score-series.js';
import { isNamedByPart, type PartHints, ScoreTree } from './score-tree.js';
import { checkIterable, isUsable } from './series.js';
import { isWeight, WEIGHT } from './weights.js';

type AnyRecord = EnsembleRecord<object>;

/** What a reader may know beside the records. */
export interface ColumnOptions extends Pick<PartHints, 'isByPart'> {
  /** The only paths that will be asked for. */
  only?: readonly string[];
  /** Those of some plan of the map. */
  labels?: readonly unknown[];
  /** The first party's statewide share, for each election by its key. */
  voteShares?: ReadonlyMap<string, number>;
  /** Sees each record once. */
  onRecord?(record: AnyRecord): void;
}

/** The records of one chain, or of one weighted run. */
export interface ChainSpan {
  length: number;
  firstStep: number;
  lastStep: number;
}

/** The sets of labels that a record shows, in its plan and in the scores that are known to be by part. */
function labelsIn({ assignment, scores }: AnyRecord): string[][] {
  const within = (object: object): string[][] =>
    Object.entries(object).flatMap(([key, value]) => {
      if (!hasFields(value) || Array.isArray(value)) return [];
      return isNamedByPart(key) ? [Object.keys(value)] : within(value);
    });
  return [...(assignment ? [[...new Set(assignment)].map(String)] : []), ...within(scores)];
}

function hintsOf(record: AnyRecord, { labels, isByPart }: ColumnOptions): PartHints {
  const hints = { k: targetOfRecord(record)?.k ?? labels?.length, labels: labelsIn(record), isByPart };
  // Another plan's labels need not be this record's, so they rule nothing out.
  const own = labels?.map(String);
  const fits = (value: unknown): boolean => hasFields(value) && !!own?.every((label) => label in value);
  if (own && Object.values(record.scores).some(fits)) hints.labels.push(own);
  return hints;
}

/**
 * Every number in some records, as a column in order of chain and step. Values by part are sorted within each record,
 * since labels mean nothing across plans. No record is kept but the first.
 */
export class ScoreColumns {
  first?: AnyRecord;
  count = 0;
  /** In order of their numbers. */
  readonly chains: ChainSpan[];
  /** Those that the records carry, and undefined if some carry none. */
  readonly targets = new Set<Target | undefined>();
  readonly weights?: Float64Array;
  /** How many sorted values each score by part has. */
  readonly byPart: ReadonlyMap<string, number>;
  /** The scores that have no columns, since their keys are many, or differ from record to record. */
  readonly skipped: string[];
  /** Those that have none, since they hold no numbers. */
  readonly unread: string[];
  private readonly columns: Map<string, Column>;
  /** The places at which the records came, in order of chain and step. */
  private readonly rows: Uint32Array;

  constructor(where: string, records: Iterable<AnyRecord>, options: ColumnOptions = {}) {
    checkIterable(where, 'records', records);
    const spans = new Map<number, ChainSpan>();
    const [chainOf, weights] = [new Column(), new Column()];
    let current: AnyRecord;
    const tree = new ScoreTree(() => hintsOf(current, options));
    let [direct, averages]: [[string, Column][], Map<string, string[]>] = [[], new Map()];
    for (current of records) {
      this.enter(where, current, spans);
      const row = this.count++;
      const { chain, scores, weight } = current;
      if (row === 0) {
        const isPlain = (value: unknown): boolean => value === null || typeof value === 'number';
        direct = (options.only ?? []).flatMap((path) =>
          isPlain(scoreAt(scores, path)) ? [[path, new Column()]] : [],
        );
        averages = findAverages(scores);
      }
      options.onRecord?.(current);
      chainOf.set(row, chain);
      if (weight !== undefined) weights.set(row, weight);
      for (const [path, column] of direct) {
        const value = scoreAt(scores, path);
        if (isUsable(value)) column.set(row, value);
      }
      if (direct.length === options.only?.length) continue;
      if (averages.size > 0) tree.add(row, averagesOf(averages, scores));
      tree.add(row, scores);
    }

    const ordered = [...spans].sort(([one], [other]) => one - other);
    this.chains = ordered.map(([, span]) => span);
    let end = 0;
    const next = new Map(ordered.map(([chain, { length }]) => [chain, { at: (end += length) - length }]));
    this.rows = new Uint32Array(this.count);
    for (let row = 0; row < this.count; row++)
      this.rows[(next.get(chainOf.get(row)) as { at: number }).at++] = row;
    if (this.first?.weight !== undefined) this.weights = weights.pick(this.rows);
    const { columns, byPart, skipped, unread } = tree.finish();
    const source = { scores: this.first?.scores ?? {}, rows: this.rows, known: options.voteShares };
    this.columns = new Map([...withStatewideBias(columns, source), ...direct]);
    this.byPart = byPart;
    this.skipped = skipped;
    this.unread = unread;
  }

  /** Checks and counts a record. */
  private enter(where: string, record: AnyRecord, spans: Map<number, ChainSpan>): void {
    const { chain, step, weight } = checkRecord(where, record);
    const first = (this.first ??= record);
    if (weight !== undefined || first.weight !== undefined) {
      const bad = isWeight(first.weight) ? record : first;
      if (!isWeight(bad.weight))
        throw badArgument(where, `the weight at step ${bad.step} of chain ${bad.chain}`, WEIGHT, bad.weight);
    }
    let span = spans.get(chain);
    if (!span) spans.set(chain, (span = { length: 0, firstStep: step, lastStep: -1 }));
    checkFollows(where, record, span.lastStep);
    span.lastStep = step;
    this.targets.add(targetOfRecord(record));
    span.length++;
  }

  /** The names of all columns: the plain numbers, and then the sorted values. */
  get paths(): string[] {
    return [...this.columns.keys()];
  }

  has(path: string): boolean {
    return this.columns.has(path);
  }

  /** The columns of a score by part, from its lowest value to its highest. Any other score has none. */
  sortedPaths(path: string): string[] {
    return Array.from({ length: this.byPart.get(path) ?? 0 }, (_, place) => sortedPath(path, place));
  }

  /** A copy of a column, with NaN for whatever is no finite number. */
  values(path: string): Float64Array {
    return (this.columns.get(path) ?? new Column()).pick(this.rows);
  }

  /** A view of each chain's share of a column. */
  byChain(values: Float64Array): Float64Array[] {
    let end = 0;
    return this.chains.map(({ length }) => values.subarray(end, (end += length)));
  }
}
