/** Scores stored plans again, on worker threads. */
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import type { AbstractGraph } from 'graphology-types';
import { type Progress, ProgressMeter } from '../../chain/progress.js';
import { checkSignal } from '../../chain/run.js';
import {
  badArgument,
  checkChoice,
  checkFunction,
  checkInteger,
  checkOptions,
  isPlainObject,
} from '../../checks.js';
import { withTarget } from '../../ensemble/chain-target.js';
import { hashNodes, type Manifest } from '../../ensemble/manifest.js';
import type { EnsembleRecord, ScoreValues } from '../../ensemble/types.js';
import { FormatError, InputError } from '../../errors.js';
import { numberedPartition } from '../../initial/common.js';
import { recordLine } from '../../io/scores/record-line.js';
import { BaseGraph, type Population } from '../../partition/base-graph.js';
import { isPartition, type Partition, planOf } from '../../partition/partition.js';
import { hasSeats, type Label } from '../../partition/plan.js';
import { mapDifferences } from '../../rules/target-differences.js';
import { plainTarget, type Target } from '../../rules/target.js';
import { FileError } from '../errors.js';
import { onFile, toPath } from '../files.js';
import { packOptions } from '../workers/packing.js';
import type { ParallelScores } from '../workers/parallel.js';
import { Threads } from '../workers/threads.js';
import type { PlanModel, StoredPlan } from './rescore-tasks.js';
import { checkpointPath } from './run-files.js';
import { countPlans, openPlans, type PlanSource } from './stored-plans.js';

const WHERE = 'rescoreEnsemble';

/** A task ends at either limit: enough to pay for its message, and few enough to keep all workers busy. */
const TASK_NODES = 100_000;
const TASK_PLANS = 64;

/** Options of {@link rescoreEnsemble}. Give either `like` or `graph`. */
export interface RescoreOptions<T = ParallelScores<Partition>> {
  /** A partition whose graph, populations and seats the plans are to have. */
  like?: Partition;
  /** The graph. It may have new attributes, but needs the same nodes in the same order. */
  graph?: AbstractGraph;
  /** With `graph`, the population of each node. Default: as the run's manifest says, and without one, 1 each. */
  population?: Population;
  /** For a plain file of plans, the labels that its numbers 1, 2, … stand for, as given to `writePlans`. */
  labels?: readonly Label[];
  /** What to record of each plan, each built in or named by module and export. */
  scores: T;
  /** A file for the records, as JSON Lines, in place of the result's `records`. It appears whole or not at all. */
  output?: string | URL;
  /** Replaces `output` if it exists. The files of a stored run are never replaced. */
  overwrite?: boolean;
  /** Gets each record in order, and is awaited. The result then holds none, so memory stays flat. */
  onRecord?: (record: EnsembleRecord<ScoreValues<T>>) => unknown;
  /** The number of threads. Default: one for each core. It never changes the records. */
  workers?: number;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Counts plans as steps. A file without a checkpoint is then read twice, first to count them. */
  onProgress?: (progress: Progress) => void;
}

/** The result of {@link rescoreEnsemble}. */
export interface Rescored<V = Record<string, unknown>> {
  /** In the order of the input. Empty if they went to `onRecord` or to a file. */
  records: EnsembleRecord<V>[];
  /** That of the stored run, if it has one. */
  target?: Target;
  /** The number of plans scored. */
  count: number;
  /** False if the input is a run that has not ended, which was scored as far as it is stored. */
  finished: boolean;
}

/**
 * Gives stored plans new scores, on every core and without sampling. `input` is the output of a run that stored its
 * plans, or any file that `readPlans` reads. Each record keeps its chain, step and weight. A plain file of plans
 * counts as chain 0, with its samples as steps.
 *
 * @typeParam T - The scores, by name.
 */
export async function rescoreEnsemble<T extends ParallelScores<Partition> = ParallelScores<Partition>>(
  input: string | URL,
  options: RescoreOptions<T>,
): Promise<Rescored<ScoreValues<T>>> {
  const names = ['like', 'graph', 'population', 'labels', 'scores', 'output', 'overwrite', 'onRecord'];
  checkOptions(WHERE, options, [...names, 'workers', 'signal', 'onProgress']);
  const {
    scores,
    labels,
    onRecord,
    onProgress,
    signal,
    overwrite = false,
    workers = availableParallelism(),
  } = options;
  checkSignal(WHERE, signal);
  checkInteger(WHERE, 'workers', workers, 1);
  checkChoice(WHERE, 'overwrite', overwrite, [true, false]);
  if (onRecord !== undefined) checkFunction(WHERE, 'onRecord', onRecord);
  if (!isPlainObject(scores))
    throw badArgument(WHERE, 'scores', 'an object such as { cutEdgeCount }', scores);
  const path = toPath(WHERE, 'input', input);
  const output = options.output === undefined ? undefined : toPath(WHERE, 'output', options.output);
  const source = openPlans(WHERE, path, labels);
  if (output) checkOutput(path, output, overwrite);
  const model = modelOf(options, source.manifest);
  const { base } = planOf(WHERE, model.like);
  checkNodes(base, source.manifest);
  const target = fittingTarget(options, model, source.manifest?.target);

  const total = source.total ?? (onProgress ? countPlans(WHERE, path) : 0);
  const meter = new ProgressMeter(WHERE, onProgress, total);
  const threads = new Threads(WHERE, await packOptions(WHERE, { ...model, scores }), workers);
  const records: EnsembleRecord<ScoreValues<T>>[] = [];
  let count = 0;
  const scoreAll = async (write?: (text: string) => void): Promise<void> => {
    for await (const batch of scoreInOrder<ScoreValues<T>>(threads, batchesOf(source, path, base))) {
      write?.(batch.map(recordLine).join(''));
      for (const record of batch) withTarget(record, target);
      if (onRecord) for (const record of batch) await onRecord(record);
      else if (!write) records.push(...batch);
      meter.update((count += batch.length));
      signal?.throwIfAborted();
    }
  };
  await threads.use(signal, () => (output ? writeWhole(output, scoreAll) : scoreAll()));
  meter.endAt(count);
  return { records, ...(target && { target }), count, finished: count === (source.total ?? count) };
}

function checkOutput(input: string, output: string, overwrite: boolean): void {
  if (!existsSync(output)) return;
  const real = realpathSync(output);
  const stem = real.replace(/\.(?:checkpoint\.json|ben|states)$/, '');
  if (real === onFile(WHERE, input, () => realpathSync(input)) || existsSync(checkpointPath(stem)))
    throw new FileError(
      `${WHERE}: ${output} is the input, or a file of a stored run. Choose another output.`,
    );
  if (!overwrite)
    throw new FileError(`${WHERE}: ${output} already exists. Use overwrite: true to replace it.`);
}

/** The parts of a partition, as a manifest describes them. */
interface Parts {
  labels: readonly Label[];
  seats?: readonly number[];
}

function modelOf(
  { like, graph, population }: Pick<RescoreOptions, 'like' | 'graph' | 'population'>,
  manifest: Manifest | undefined,
): PlanModel {
  if (like !== undefined && graph === undefined && population === undefined) {
    if (!isPartition(like)) throw badArgument(WHERE, 'like', 'a Partition', like);
    const plan = planOf(WHERE, like);
    return {
      like,
      seats: seatsByLabel({ labels: plan.labels, seats: hasSeats(plan) ? plan.seats : undefined }),
    };
  }
  if (like !== undefined || graph === undefined)
    throw new InputError(
      `${WHERE}: give either like, a partition, or graph, with its population if need be.`,
    );
  const chosen = population ?? (manifest?.graph?.population || undefined);
  if (chosen === true)
    throw new InputError(`${WHERE}: a function gave this run's populations. Pass it as population.`);
  const starts = (manifest
    ? [manifest.settings.initial ?? {}].flat()
    : [{ labels: [] }]) as unknown as Parts[];
  const kinds = new Set(starts.map(({ labels, seats }) => seats && JSON.stringify([labels, seats])));
  if (kinds.size > 1 || !starts[0].labels)
    throw new InputError(
      `${WHERE}: the manifest does not give one set of seats for all plans. Pass like in place of graph.`,
    );
  const base = new BaseGraph(WHERE, graph, chosen);
  return {
    like: numberedPartition(base, 1, new Uint8Array(base.nodes.length)),
    seats: seatsByLabel(starts[0]),
  };
}

function seatsByLabel({ labels, seats }: Parts): PlanModel['seats'] {
  return seats && new Map(labels.map((label, part) => [label, seats[part]]));
}

function checkNodes(base: BaseGraph, manifest: Manifest | undefined): void {
  const stored = manifest?.graph;
  if (!stored || stored.nodesHash === hashNodes(base)) return;
  const problem =
    stored.nodes === base.nodes.length
      ? 'has other nodes than the run had, or has them in another order'
      : `has ${base.nodes.length} nodes, but the run had ${stored.nodes}`;
  throw new InputError(
    `${WHERE}: the graph ${problem}. Add new attributes to the graph that the run was made on.`,
  );
}

/** A run's target, once the map to score it on is found to fit. Populations that are asked for by name may differ. */
function fittingTarget(
  { like, population }: Pick<RescoreOptions, 'like' | 'population'>,
  model: PlanModel,
  target: Target | undefined,
): Target | undefined {
  if (!target) return undefined;
  const given = plainTarget(WHERE, planOf(WHERE, model.like));
  const found = mapDifferences(target, {
    ...given,
    // Without like, the parts are the run's own.
    ...(!like && { k: target.k, seats: target.seats }),
    hashes: { ...given.hashes, ...(population !== undefined && { populations: target.hashes.populations }) },
  });
  if (found.length === 0) return target;
  throw new InputError(
    `${WHERE}: the run and ${like ? 'like' : 'the graph'} differ in ${found.join(', ')}. Use the map that the run was made on. ` +
      'To score other populations, pass graph and population. To score its plans on any map, pass a copy of their file alone.',
  );
}

function* batchesOf({ records }: PlanSource, path: string, { nodes }: BaseGraph): Generator<StoredPlan[]> {
  const size = Math.min(TASK_PLANS, Math.ceil(TASK_NODES / nodes.length));
  const batch: StoredPlan[] = [];
  for (const { chain, step, weight, assignment } of records) {
    if (assignment?.length !== nodes.length) {
      const problem = assignment
        ? `has ${assignment.length} nodes, but the graph has ${nodes.length}. Pass the graph that it was made on.`
        : 'has scores but no plan. Sample with plans: true.';
      throw new FormatError(`${WHERE}: the record of chain ${chain}, step ${step} in ${path} ${problem}`);
    }
    if (batch.push({ chain, step, weight, assignment }) === size) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}

/** Keeps two batches under way for each worker, and no more, so that memory stays flat. */
async function* scoreInOrder<V>(
  threads: Threads,
  batches: Iterable<StoredPlan[]>,
): AsyncGenerator<EnsembleRecord<V>[]> {
  const running: Promise<EnsembleRecord<V>[]>[] = [];
  for (const batch of batches) {
    const task = threads.run<EnsembleRecord<V>[]>('scorePlans', batch);
    // A failure is thrown when its turn comes.
    task.catch(() => undefined);
    if (running.push(task) > 2 * threads.count) yield* running.splice(0, 1);
  }
  yield* running;
}

/** `writeAtomically` for text that comes over time. Each call has its own temporary file, as two may overlap. */
async function writeWhole(
  path: string,
  work: (write: (text: string) => void) => Promise<void>,
): Promise<void> {
  const temporary = `${path}.${randomUUID()}.partial`;
  onFile(WHERE, path, () => mkdirSync(dirname(path), { recursive: true }));
  const file = onFile(WHERE, path, () => openSync(temporary, 'wx'));
  try {
    try {
      await work((text) => onFile(WHERE, path, () => writeFileSync(file, text)));
      onFile(WHERE, path, () => fsyncSync(file));
    } finally {
      closeSync(file);
    }
    onFile(WHERE, path, () => renameSync(temporary, path));
  } finally {
    rmSync(temporary, { force: true });
  }
}
