/** The checked input of a report. */
import { RULE_NAMES } from '../chain/settings.js';
import { badArgument, checkOptions, isMap, isPlainObject, show } from '../checks.js';
import { AVERAGE, averagesOf, findAverages } from '../diagnostics/election-columns.js';
import { ScoreColumns } from '../diagnostics/score-columns.js';
import { readWeights } from '../diagnostics/weights.js';
import { hashNodes } from '../ensemble/manifest.js';
import { Recorder } from '../ensemble/recorder.js';
import type { EnsembleRecord, Scores } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import type { ModuleExport } from '../module-export.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { entriesOf } from '../plot/charts/series.js';
import { readPoints } from '../plot/maps/coordinates.js';
import { pickRules } from '../rules/read.js';
import type { Target } from '../rules/target.js';
import type { Rules } from '../rules/types.js';
import { populationDeviation } from '../scores/basic.js';
import { statewideBiasOf } from '../scores/symmetry.js';
import { callOf, isCallable } from './calls.js';
import {
  checkSameVotes,
  type Election,
  readElections,
  recordedElections,
  statewideShares,
} from './elections.js';
import { type Names, readNames } from './names.js';
import { type Provenance, readProvenance } from './provenance.js';
import {
  COLUMN_NAMES,
  type Columns,
  isPair,
  readColumns,
  type ReportColumns,
  scoresFor,
} from './report-scores.js';
import { SampledPlans } from './sampled-plans.js';
import { WHERE } from './where.js';

/** What {@link ensembleReport} is made from. Any rules among these options must be the ensemble's. */
export interface ReportOptions extends ReportColumns, Rules<ModuleExport> {
  /** The plan under review, or several by name. */
  plans: Partition | Readonly<Record<string, Partition>> | ReadonlyMap<string, Partition>;
  /** The result of a sampler, or its records, with or without weights. They are read once, so a generator will do. */
  ensemble:
    | {
        /** Its records. */
        readonly records: Iterable<EnsembleRecord<object>>;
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
  /** What the page calls an attribute, a group, an election or a score, as in `{ ndv: 'Democrats' }`. The tables' data keep the plain names. */
  names?: Readonly<Record<string, string>>;
  /** The node attribute by which the maps run to the right, in place of polygons or the usual coordinates. Give `y` too. */
  x?: string;
  /** The one by which they run upwards. */
  y?: string;
  /** The heading of the page. */
  title?: string;
  /** Your own paragraphs for the top of the page, such as the source of the data. They are text, not HTML. */
  notes?: string | readonly string[];
}

/** A plan under review, with its scores as a record would hold them, and those that follow from its elections. */
export interface Reviewed {
  name: string;
  partition: Partition;
  scores: Record<string, unknown>;
}

/** What all sections draw on. */
export interface Study extends Pick<Columns, 'groups' | 'regions'>, Provenance {
  title: string;
  notes: string[];
  plans: Reviewed[];
  columns: ScoreColumns;
  /** Some of the records that hold plans. */
  sampled: SampledPlans;
  /** Those of the tables of districts. */
  elections: Election[];
  /** Those of the scores. */
  recorded: Election[];
  /** The scores that are averages over elections, each with the scores that it averages. */
  averages: Map<string, string[]>;
  /** The first party's share of the whole map's vote, for each recorded `election` and for their average. */
  voteShares: Map<string, number>;
  names: Names;
  coordinates: { x?: string; y?: string };
  /** Those of the records, if they have any. The largest is 1. */
  weights?: Float64Array;
  settings: Record<string, unknown>;
  /** The recorded scores whose functions are known. */
  scores: Scores<Partition>;
  samples?: readonly Partition[];
  /** What the report cannot give, and why. Each section adds its own. */
  omissions: Set<string>;
}

/** A record may fit other votes by chance, but so many will not. */
const RECORDS_CHECKED = 100;

const OPTIONS = [
  'plans',
  'ensemble',
  'settings',
  'samples',
  ...COLUMN_NAMES,
  'names',
  'x',
  'y',
  'title',
  'notes',
];

function readPlans(plans: unknown): [string, Partition][] {
  const entries = isPartition(plans) ? [['Plan under review', plans]] : entriesOf(plans);
  if (entries?.length && entries.every(([, plan]) => isPartition(plan)))
    return entries as [string, Partition][];
  throw badArgument(WHERE, 'plans', 'a Partition, or several by name, as in { Enacted: plan }', plans);
}

function readRecords(ensemble: ReportOptions['ensemble']): Iterable<EnsembleRecord<object>> {
  const given: unknown = Object(ensemble).records ?? ensemble;
  if (typeof given !== 'object' || !(Symbol.iterator in Object(given))) {
    throw badArgument(WHERE, 'ensemble', 'a result with records, or records, as from scoreSample', ensemble);
  }
  return given as Iterable<EnsembleRecord<object>>;
}

/** A map that was asked for by its coordinates must not be left out for a misspelling. */
function readCoordinates({ x, y }: ReportOptions, plan: Partition): Study['coordinates'] {
  if (x === undefined && y === undefined) return {};
  for (const [name, value] of Object.entries({ x, y })) {
    if (typeof value !== 'string')
      throw badArgument(WHERE, name, 'a node attribute, since x and y go together', value);
  }
  const { nodes, nodeAttributes } = planOf(WHERE, plan).base;
  readPoints(WHERE, nodes, nodeAttributes, { x, y }, false);
  return { x, y };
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

/** Fills in the groups and regions that were not given from the built-in scores that were recorded. */
function impliedColumns(options: ReportColumns, scores: object): ReportColumns {
  const calls = Object.entries(scores).map(([key, score]) => ({ key, ...callOf(score) }));
  const callsOf = (name: string): typeof calls => calls.filter((call) => call.name === name);
  const groups = callsOf('groupShares').filter(({ args }) => isPair(args));
  const {
    regions = callsOf('regionsSplit').flatMap(({ args: [name] }) => (typeof name === 'string' ? name : [])),
  } = options;
  const named = groups.map(({ key, args }) => [key.replace(/^shares /, ''), args]);
  const { votes, elections, impute } = options;
  return { votes, elections, impute, regions, groups: options.groups ?? Object.fromEntries(named) };
}

/** Whether a score has a value for each part, where its function tells. Records alone may leave that open. */
function findByPart(scores: Scores<Partition>, plan: Partition): Map<string, boolean> {
  return new Map(
    Object.entries(scores).flatMap(([key, score]): [string, boolean][] => {
      if (callOf(score).name === 'byElection') return [[key, false]];
      const value = score(plan);
      const isByPart =
        isMap(value) && value.size === plan.k && plan.labels.every((label) => value.has(label));
      return isByPart ? [[key, true]] : [];
    }),
  );
}

/** The scores of a plan under review, with the numbers that the ensemble's columns derive from a record's. */
function scorePlan(
  recorder: Recorder<Partition>,
  plan: Partition,
  study: Pick<Study, 'averages' | 'voteShares'>,
): Reviewed['scores'] {
  const scores: Record<string, unknown> = recorder.record(0, 0, plan).scores;
  for (const [key, overall] of study.voteShares) {
    const result = scores[key] as { shares: Record<string, number>; statewideBias?: number } | undefined;
    if (result) result.statewideBias = statewideBiasOf(Object.values(result.shares), overall);
  }
  return { ...scores, ...averagesOf(study.averages, scores) };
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
  const [[, plan]] = plans;
  const records = readRecords(options.ensemble);
  const coordinates = readCoordinates(options, plan);
  const given = readColumns(WHERE, impliedColumns(options, settings.scores ?? {}));
  const known = Object.fromEntries(
    Object.entries(settings.scores ?? { populationDeviation, ...scoresFor(WHERE, plan, given) }).filter(
      ([, score]) => isCallable(score),
    ),
  ) as Scores<Partition>;
  const elections = readElections(given, known);
  const voteShares = statewideShares(known, plan);

  const sampled = new SampledPlans();
  const earliest: EnsembleRecord<object>[] = [];
  const columns = new ScoreColumns(WHERE, records, {
    isByPart: findByPart(known, plan),
    voteShares,
    onRecord(record) {
      sampled.add(record);
      if (earliest.length < RECORDS_CHECKED) earliest.push(record);
    },
  });
  const { first, targets } = columns;
  if (!first)
    throw new InputError(
      `${WHERE}: the ensemble has no records. If they went to a file, read them from there.`,
    );
  checkSampled(first, plan);
  const weights = columns.weights && readWeights(WHERE, columns.weights, columns.count);
  const { ensemble } = options;
  const provenance = readProvenance({ ensemble, first, targets, settings, rules: pickRules(options), plans });
  for (const record of earliest) checkSameVotes(record, voteShares);

  const scores = Object.fromEntries(
    Object.entries(known).filter(([key]) => Object.hasOwn(first.scores, key)),
  );
  const recorded = recordedElections(scores);
  const averages = new Map(
    [...findAverages(first.scores)].filter(([, keys]) => keys.every((key) => Object.hasOwn(scores, key))),
  );
  for (const [name, keys] of averages) {
    if (keys.every((key) => voteShares.has(key)))
      voteShares.set(name, keys.reduce((sum, key) => sum + (voteShares.get(key) as number), 0) / keys.length);
  }
  const { groups, regions } = given;
  const names = readNames(options.names, plan, [
    ...groups.map(([name]) => name),
    ...[...elections, ...recorded].map(({ name }) => name),
    ...(averages.size > 0 ? [AVERAGE] : []),
    ...averages.keys(),
    ...Object.keys(first.scores),
    ...columns.paths,
  ]);
  const recorder = new Recorder<Partition>(WHERE, { scores });
  return {
    ...{ title, notes, columns, sampled, weights, settings, scores, samples, names, coordinates },
    ...{ elections, recorded, averages, voteShares, groups, regions, ...provenance },
    plans: plans.map(([name, partition]) => ({
      name,
      partition,
      scores: scorePlan(recorder, partition, { averages, voteShares }),
    })),
    omissions: new Set(
      Object.keys(settings.scores ?? {})
        .filter((key) => !Object.hasOwn(first.scores, key))
        .map((key) => `The score ${key}: the settings name it, but the records do not hold it.`),
    ),
  };
}
