import { availableParallelism } from 'node:os';
import { ProgressMeter } from '../../chain/progress.js';
import { checkSignal } from '../../chain/run.js';
import { checkRng } from '../../chain/settings.js';
import { addStats, emptyStats } from '../../chain/stats.js';
import type { Accept, ChainStats, Constraint, Proposal } from '../../chain/types.js';
import { checkChoice, checkFunction, checkInteger, checkOptions } from '../../checks.js';
import { withTarget } from '../../ensemble/chain-target.js';
import { withNotes } from '../../ensemble/cut-tally.js';
import { checkUntil, Rounds } from '../../ensemble/rounds.js';
import { SAMPLING_OPTIONS } from '../../ensemble/sampler.js';
import { Schedule } from '../../ensemble/schedule.js';
import type { Snapshot } from '../../ensemble/snapshot.js';
import { holdsPlans, readStarts } from '../../ensemble/starts.js';
import type {
  Ensemble,
  EnsembleOptions,
  EnsembleRecord,
  ScoreValues,
  WithStarts,
} from '../../ensemble/types.js';
import { InputError } from '../../errors.js';
import { functionOrStandIn, type ModuleExport } from '../../module-export.js';
import { isPartition, type Partition, planOf } from '../../partition/partition.js';
import { type ByRules, RULE_GIVING_OPTIONS, withProposal } from '../../proposals/choose.js';
import { rulesOfProposal } from '../../proposals/plan-proposal.js';
import { bestSampler } from '../../proposals/tempering/tempered-recom.js';
import { drawSeed } from '../../random/rng.js';
import { isAllBuiltIn } from '../../recipe.js';
import { withLiveConstraints } from '../../rules/target.js';
import { toPath } from '../files.js';
import { CHECKPOINT_OPTIONS, CheckpointFile, type CheckpointOptions } from '../runs/checkpoint.js';
import type { Destination } from '../runs/ensemble-file.js';
import { acquireLock } from '../runs/lock.js';
import { runToOutput } from '../runs/output.js';
import { benStorageFor } from '../runs/record-file.js';
import { checkpointPath, type EnsembleCheckpoint } from '../runs/run-files.js';
import { Backlog } from './backlog.js';
import { collect } from './collect.js';
import { type Packed, packOptions } from './packing.js';
import { Pool } from './pool.js';

const WHERE = 'sampleEnsembleParallel';

/** Scores by name, each built in or named by module and export. */
export type ParallelScores<S> = Readonly<Record<string, ((state: S) => unknown) | ModuleExport>>;

/** Options of {@link sampleEnsembleParallel}. Each function is a built-in one, or is named by module and export. */
export interface ParallelOptions<S, T = ParallelScores<S>, I = S>
  extends Omit<EnsembleOptions<S, T, I>, 'proposal' | 'constraints' | 'accept' | 'plans'>, CheckpointOptions {
  /** Suggests the next state. */
  proposal: Proposal<S> | ModuleExport;
  /** What every state must meet. */
  constraints?: readonly (Constraint<NoInfer<S>> | ModuleExport)[];
  /** Left out, every proposed state that meets the constraints is accepted. */
  accept?: Accept<NoInfer<S>> | ModuleExport;
  /** Also records each plan's `assignment`. With `'ben'`, plans go to a BEN file: `output` with `.ben` added. */
  plans?: boolean | 'ben';
  /** The number of threads. Default: one for each core. It never changes the records. */
  workers?: number;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /**
   * A file for the records, as JSON Lines, in place of the result's `records`.
   * A checkpoint is kept beside it, with `.checkpoint.json` added to the name.
   */
  output?: string | URL;
}

/**
 * `sampleEnsemble` on worker threads, with the same result for any number of them. An `onRecord` that returns
 * a promise is awaited. With `output`, the run can be killed at any moment and resumed,
 * also with more `steps` or `chains`.
 *
 * @typeParam S - The state.
 * @typeParam T - The scores, by name.
 * @throws {@link WorkerError} if a chain fails. The chains before it have been delivered by then.
 */
export function sampleEnsembleParallel<S, T extends ParallelScores<S> = ParallelScores<S>>(
  options: ParallelOptions<S, T> | WithStarts<ParallelOptions<S, T>, S>,
): Promise<Ensemble<ScoreValues<T>>>;
/**
 * The same for partitions, where `rules` may take the place of the proposal, and `initial` may be a list of starts.
 *
 * @typeParam T - The scores, by name.
 */
export function sampleEnsembleParallel<T extends ParallelScores<Partition> = ParallelScores<Partition>>(
  options:
    | ByRules<ParallelOptions<Partition, T, Partition | readonly Partition[]>, ModuleExport>
    | ByRules<WithStarts<ParallelOptions<Partition, T>, Partition>, ModuleExport>,
): Promise<Ensemble<ScoreValues<T>>>;
export async function sampleEnsembleParallel<S, T extends ParallelScores<S> = ParallelScores<S>>(
  given: object,
): Promise<Ensemble<ScoreValues<T>>> {
  const own = ['workers', 'signal', 'output', 'until', 'onRecord', 'onProgress'];
  checkOptions(WHERE, given, [...SAMPLING_OPTIONS, ...RULE_GIVING_OPTIONS, ...CHECKPOINT_OPTIONS, ...own]);
  const options = withProposal<ParallelOptions<S, T, unknown> & { starts?: readonly S[] }>(
    WHERE,
    given,
    bestSampler,
  );
  const { initial, until, signal, onRecord, workers = availableParallelism() } = options;
  checkSignal(WHERE, signal);
  checkUntil(WHERE, options);
  checkInteger(WHERE, 'workers', workers, 1);
  if (onRecord !== undefined) checkFunction(WHERE, 'onRecord', onRecord);
  const path = options.output === undefined ? undefined : toPath(WHERE, 'output', options.output);
  if (options.onProgress !== undefined) checkFunction(WHERE, 'onProgress', options.onProgress);
  const idle = CHECKPOINT_OPTIONS.find((name) => options[name as keyof CheckpointOptions]);
  if (!path && idle) throw new InputError(`${WHERE}: ${idle} needs a file to work on. Give output as well.`);
  const plans = checkChoice<boolean | 'ben'>(WHERE, 'plans', options.plans ?? false, [true, false, 'ben']);
  if (!path && plans === 'ben')
    throw new InputError(`${WHERE}: plans: 'ben' needs a file to write. Give output as well.`);
  const starts = readStarts(WHERE, options);
  const listed = starts ?? (holdsPlans(initial) ? initial : [initial]);
  const atMost = new Schedule(WHERE, options, listed.length);

  const sampling = {
    ...options,
    plans: Boolean(plans),
    initial: usedStarts(options, atMost.chains),
    starts: starts?.slice(0, atMost.chains),
  };
  const settings = await packSettings(sampling);
  signal?.throwIfAborted();
  const destination = path === undefined ? undefined : lockOutput(path, options);
  try {
    const pool = new Pool(WHERE, settings, Math.max(1, Math.min(workers, atMost.end - atMost.first)));
    return await pool.use(signal, async () => {
      const { chains, ladder, fingerprint, ...found } = await pool.inspect({
        describes: Boolean(options.shard),
      });
      const target = found.target && withLiveConstraints(found.target, constraintsOf(options));
      if (target)
        withNotes(target, {
          base: planOf(WHERE, listed[0] as Partition).base,
          tallies: pool.tallies,
          ladder,
        });
      const schedule = new Schedule(WHERE, { ...options, chains });
      const identity = {
        ...(target && { target }),
        ...(options.shard && { shard: { ...schedule.shard, fingerprint } }),
      };
      const records: EnsembleRecord<ScoreValues<T>>[] = [];
      const marked = (record: EnsembleRecord): EnsembleRecord<ScoreValues<T>> =>
        withTarget(record as EnsembleRecord<ScoreValues<T>>, target);
      const listener = onRecord && ((record: EnsembleRecord): unknown => onRecord(marked(record)));
      if (destination) {
        const used = listed.slice(0, chains).filter(isPartition) as Partition[];
        const ben = plans === 'ben' ? benStorageFor(used.flatMap(({ labels }) => labels)) : undefined;
        const outcome = await runToOutput(destination, pool, schedule, ben, {
          ...options,
          onRecord: listener,
          target,
        });
        return { records, ...outcome, ...identity };
      }
      const deliver = listener ?? ((record: EnsembleRecord): unknown => records.push(marked(record)));
      const meter = new ProgressMeter(WHERE, options.onProgress, schedule.totalSteps);
      if (!until) {
        const backlog = new Backlog(WHERE, schedule, Boolean(onRecord));
        return { records, stats: await collect(pool, backlog, { meter, signal, deliver }), ...identity };
      }
      const rounds = new Rounds(WHERE, schedule, until, target);
      const stats = await collectInRounds(pool, schedule, rounds, meter, signal);
      for (const record of rounds.records) {
        await deliver(record);
        signal?.throwIfAborted();
      }
      return { records, stats, ...identity, ...rounds.outcome };
    });
  } finally {
    destination?.lock.release();
  }
}

/** The constraints of a chain's target, as this thread has them. It knows none of a proposal that is named by module. */
function constraintsOf({
  proposal,
  constraints = [],
}: {
  proposal: unknown;
  constraints?: readonly unknown[];
}): Constraint<Partition>[] {
  const all = [...(rulesOfProposal(proposal)?.constraints ?? []), ...constraints];
  return all.map((each) => functionOrStandIn(WHERE, 'a constraint', each as Constraint<Partition>));
}

function lockOutput(path: string, options: CheckpointOptions): Destination {
  const checkpoint = new CheckpointFile<EnsembleCheckpoint>(WHERE, checkpointPath(path), 'ensemble', options);
  return { where: WHERE, path, checkpoint, lock: acquireLock(WHERE, path) };
}

/** `initial` without the starts that no chain uses. A user's own proposal might take the whole array as its state. */
function usedStarts({ initial, proposal }: { initial: unknown; proposal: unknown }, chains: number): unknown {
  const isList = holdsPlans(initial) && typeof proposal === 'function' && isAllBuiltIn(proposal);
  return isList ? initial.slice(0, chains) : initial;
}

function packSettings({
  rng,
  ...options
}: Pick<ParallelOptions<unknown>, 'initial' | 'rng' | 'seed'>): Promise<Packed> {
  checkRng(WHERE, rng, options.seed);
  const settings = Object.entries(options).filter(([name]) => SAMPLING_OPTIONS.includes(name));
  return packOptions(WHERE, { ...Object.fromEntries(settings), ...(rng && { seed: drawSeed(rng) }) });
}

/** Brings all chains to each round's length, and returns their statistics after the last. */
async function collectInRounds(
  pool: Pool,
  schedule: Schedule,
  rounds: Rounds,
  meter: ProgressMeter,
  signal: AbortSignal | undefined,
): Promise<ChainStats> {
  const snapshots: Snapshot[] = [];
  let steps = 0;
  for (const stop of rounds.lengths()) {
    const requests = Array.from({ length: schedule.chains }, (_, chain) => ({
      chain,
      snapshot: snapshots[chain],
      stop,
    }));
    for await (const slice of pool.slices(requests.values())) {
      for (const record of slice.records) rounds.add(record);
      snapshots[slice.chain] = slice.snapshot;
      meter.update((steps += slice.taken));
      signal?.throwIfAborted();
    }
  }
  meter.endAt(steps);
  return snapshots.map(({ stats }) => stats).reduce(addStats, emptyStats());
}
