/** The checked input of a report. */
import { RULE_NAMES } from '../chain/settings.js';
import { badArgument, checkOptions, isPlainObject, show } from '../checks.js';
import { recordsByChain } from '../diagnostics/score-series.js';
import { readWeights } from '../diagnostics/weights.js';
import { hashNodes } from '../ensemble/manifest.js';
import { Recorder } from '../ensemble/recorder.js';
import type { EnsembleRecord, Scores } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import type { ModuleExport } from '../module-export.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { entriesOf } from '../plot/charts/series.js';
import { pickRules } from '../rules/read.js';
import type { Target } from '../rules/target.js';
import type { Rules } from '../rules/types.js';
import { populationDeviation } from '../scores/basic.js';
import { callOf, isCallable } from './calls.js';
import { type Provenance, readProvenance } from './provenance.js';
import { type Columns, isPair, readColumns, type ReportColumns, scoresFor } from './report-scores.js';
import { WHERE } from './where.js';

/** What {@link ensembleReport} is made from. Any rules among these options must be the ensemble's. */
export interface ReportOptions extends ReportColumns, Rules<ModuleExport> {
  /** The plan under review, or several by name. */
  plans: Partition | Readonly<Record<string, Partition>> | ReadonlyMap<string, Partition>;
  /** The result of a sampler, or its records, with or without weights. */
  ensemble:
    | {
        /** Its records. */
        readonly records: readonly EnsembleRecord<object>[];
        /** What they were drawn from. For records that were read from a stored run, give that of its manifest. */
        readonly target?: Target;
      }
    | Iterable<EnsembleRecord<object>>;
  /**
   * The options that sampled the ensemble. They give the seed and the schedule, and in `scores` the scores to apply to the plans
   * under review. Without those, the records must use the names of {@link reportScores}.
   */
  settings?: object;
  /** Sampled plans to draw. Default: four of the records, if they hold plans. */
  samples?: readonly Partition[];
  /** The heading of the page. */
  title?: string;
  /** Your own paragraphs for the top of the page, such as the source of the data. They are text, not HTML. */
  notes?: string | readonly string[];
}

/** A plan under review, with its scores as a record would hold them. */
export interface Reviewed {
  name: string;
  partition: Partition;
  scores: Record<string, unknown>;
}

/** What all sections draw on. */
export interface Study extends Columns, Provenance {
  title: string;
  notes: string[];
  plans: Reviewed[];
  records: EnsembleRecord<object>[];
  chains: EnsembleRecord<object>[][];
  /** Those of `records`, if they have any. */
  weights?: Float64Array;
  settings: Record<string, unknown>;
  /** The recorded scores whose functions are known. */
  scores: Scores<Partition>;
  samples?: readonly Partition[];
  /** What the report cannot give, and why. Each section adds its own. */
  omissions: Set<string>;
}

const OPTIONS = ['plans', 'ensemble', 'settings', 'samples', 'votes', 'groups', 'regions', 'title', 'notes'];

function readPlans(plans: unknown): [string, Partition][] {
  const entries = isPartition(plans) ? [['Plan under review', plans]] : entriesOf(plans);
  if (entries?.length && entries.every(([, plan]) => isPartition(plan)))
    return entries as [string, Partition][];
  throw badArgument(WHERE, 'plans', 'a Partition, or several by name, as in { Enacted: plan }', plans);
}

function readRecords(ensemble: ReportOptions['ensemble']): EnsembleRecord<object>[] {
  const given: unknown = Object(ensemble).records ?? ensemble;
  if (typeof given !== 'object' || !(Symbol.iterator in Object(given))) {
    throw badArgument(WHERE, 'ensemble', 'a result with records, or records, as from scoreSample', ensemble);
  }
  const records = [...(given as Iterable<EnsembleRecord<object>>)];
  if (records.length) return records;
  throw new InputError(
    `${WHERE}: the ensemble has no records. If they went to a file, read them from there.`,
  );
}

/** Plans can be compared only if they cut the same people into equally many parts. */
function checkAlike([[firstName, first], ...others]: [string, Partition][]): void {
  const { base } = planOf(WHERE, first);
  for (const [name, plan] of others) {
    const other = planOf(WHERE, plan).base;
    const differ = (what: string): InputError =>
      new InputError(`${WHERE}: ${firstName} and ${name} cannot be compared, since they have ${what}.`);
    if (plan.k !== first.k) throw differ(`${first.k} and ${plan.k} parts`);
    if (other === base) continue;
    if (hashNodes(other) !== hashNodes(base)) throw differ('different nodes. Make both on one graph');
    if (other.populations.some((population, node) => population !== base.populations[node]))
      throw differ('different populations. Give both the same option "population"');
  }
}

/** The same for sampled plans, as far as a record shows its plan. */
function checkSampled({ assignment }: EnsembleRecord<object>, plan: Partition): void {
  if (!assignment) return;
  const [sampled, reviewed] = [
    [assignment.length, new Set(assignment).size],
    [planOf(WHERE, plan).assignment.length, plan.k],
  ].map(([nodes, k]) => `${nodes} nodes in ${k} parts`);
  if (sampled !== reviewed)
    throw new InputError(
      `${WHERE}: the sampled plans have ${sampled}, and the plans under review ${reviewed}. They must agree.`,
    );
}

/** Fills in the columns that were not given from the built-in scores that were recorded. */
function impliedColumns(options: ReportColumns, scores: object): ReportColumns {
  const calls = Object.entries(scores).map(([key, score]) => ({ key, ...callOf(score) }));
  const callsOf = (name: string): typeof calls => calls.filter((call) => call.name === name);
  const groups = callsOf('groupShares').filter(({ args }) => isPair(args));
  const {
    votes = callsOf('election')
      .map(({ args }) => args[0])
      .find(isPair),
    regions = callsOf('regionsSplit').flatMap(({ args: [name] }) => (typeof name === 'string' ? name : [])),
  } = options;
  const named = groups.map(({ key, args }) => [key.replace(/^shares /, ''), args]);
  return { votes, regions, groups: options.groups ?? Object.fromEntries(named) };
}

/** Checks the options, and scores the plans under review. */
export function readStudy(options: ReportOptions): Study {
  checkOptions(WHERE, options, [...OPTIONS, ...RULE_NAMES]);
  const { title = 'Ensemble report', samples, settings = {} } = options;
  const notes = [options.notes ?? []].flat();
  if (typeof title !== 'string') throw badArgument(WHERE, 'title', 'a string', title);
  if (notes.some((note) => typeof note !== 'string'))
    throw badArgument(WHERE, 'notes', 'one or more strings', options.notes);
  if (samples !== undefined && !(Array.isArray(samples) && samples.every(isPartition)))
    throw badArgument(WHERE, 'samples', 'an array of partitions', samples);
  if (!isPlainObject(settings)) throw badArgument(WHERE, 'settings', "the sampler's options", settings);
  if (settings.scores !== undefined && !isPlainObject(settings.scores))
    throw badArgument(WHERE, 'settings.scores', 'an object of functions', settings.scores);

  const plans = readPlans(options.plans);
  checkAlike([
    ...plans.map(([name, plan]): [string, Partition] => [show(name), plan]),
    ...[settings.starts ?? settings.initial]
      .flat()
      .filter(isPartition)
      .map((plan): [string, Partition] => ["the ensemble's start", plan]),
    ...(samples ?? []).map((plan): [string, Partition] => ['one of the samples', plan]),
  ]);
  const records = readRecords(options.ensemble);
  const chains = recordsByChain(WHERE, records);
  checkSampled(records[0], plans[0][1]);
  const weights = records.some(({ weight }) => weight !== undefined)
    ? readWeights(
        WHERE,
        records.map(({ weight }) => weight),
        records.length,
      )
    : undefined;

  const provenance = readProvenance({
    ensemble: options.ensemble,
    records,
    settings,
    rules: pickRules(options),
    plans,
  });

  const columns = readColumns(WHERE, impliedColumns(options, settings.scores ?? {}));
  const known = settings.scores ?? { populationDeviation, ...scoresFor(WHERE, plans[0][1], columns) };
  const scores = Object.fromEntries(
    Object.entries(known).filter(
      ([name, score]) => isCallable(score) && Object.hasOwn(records[0].scores, name),
    ),
  ) as Scores<Partition>;
  const recorder = new Recorder<Partition>(WHERE, { scores });
  return {
    ...{ title, notes, records, chains, weights, settings, scores, samples, ...columns, ...provenance },
    plans: plans.map(([name, partition]) => ({
      name,
      partition,
      scores: recorder.record(0, 0, partition).scores,
    })),
    omissions: new Set(),
  };
}
