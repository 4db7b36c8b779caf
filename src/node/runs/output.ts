/** Runs an ensemble into the files of `output`: afresh, from where it stopped, or to a larger size. */
import { ProgressMeter } from '../../chain/progress.js';
import type { ChainStats } from '../../chain/types.js';
import { Rounds } from '../../ensemble/rounds.js';
import { Schedule } from '../../ensemble/schedule.js';
import type { Ensemble, EnsembleOptions, EnsembleRecord, StoppingRule } from '../../ensemble/types.js';
import { InputError } from '../../errors.js';
import type { Target } from '../../rules/target.js';
import { collect } from '../workers/collect.js';
import { type Destination, EnsembleFile } from './ensemble-file.js';
import type { Pool } from '../workers/pool.js';
import { type BenStorage, RecordFile } from './record-file.js';
import type { EnsembleCheckpoint } from './run-files.js';

type Options = Pick<EnsembleOptions<unknown>, 'until' | 'onProgress' | 'onRecord'> & {
  signal?: AbortSignal;
  target?: Target;
};

/** Throws unless the stored run is the one that is asked for, or a smaller one that can grow into it. */
async function checkGrowth(
  { where, path, checkpoint }: Destination,
  pool: Pool,
  schedule: Schedule,
  ben: BenStorage | undefined,
  stored: EnsembleCheckpoint,
): Promise<void> {
  const { steps, chains, shard } = stored.schedule;
  for (const name of ['steps', 'chains'] as const) {
    if (schedule[name] >= stored.schedule[name]) continue;
    throw new InputError(
      `${where}: ${name} is ${schedule[name]}, but the run in ${path} has ${stored.schedule[name]}, and can only grow. ` +
        'Ask for at least as many, or use another file.',
    );
  }
  const { fingerprint, target } = await pool.inspect({ describes: true, size: { steps, chains } });
  checkpoint.checkSame(stored.fingerprint, fingerprint, [stored.manifest?.target, target]);
  if (shard.index !== schedule.shard.index || shard.count !== schedule.shard.count) {
    throw new InputError(
      `${where}: ${path} holds shard ${shard.index} of ${shard.count}. Give each shard an output of its own.`,
    );
  }
  if (!ben !== !stored.ben) {
    const plans = stored.ben ? "'ben'" : 'true';
    throw new InputError(
      `${where}: ${path} was written with plans: ${plans}. Keep that, or use another file.`,
    );
  }
  if (ben?.labels && !stored.ben?.labels) {
    throw new InputError(
      `${where}: the plans of ${path} are stored with their own labels, and BEN cannot hold those of the new starts. ` +
        'Label them with whole numbers from 0 to 65,535.',
    );
  }
}

/** Stands for the releases that wrote version 1, which did not name themselves. */
const UNKNOWN_VERSION = 'unknown';

/** The releases other than `version` that worked on some stored runs, if any did. */
export function versionsBefore(
  runs: readonly EnsembleCheckpoint[],
  version: string | undefined,
): string[] | undefined {
  const all = runs.flatMap((run) => [
    ...(run.earlierVersions ?? []),
    run.manifest?.version ?? UNKNOWN_VERSION,
  ]);
  const others = [...new Set(all)].filter((each) => each !== version);
  return others.length > 0 ? others : undefined;
}

/** Brings the files to the size of `schedule`, or with `until` to the first length at which the rule is content. */
export async function runToOutput(
  to: Destination,
  pool: Pool,
  schedule: Schedule,
  ben: BenStorage | undefined,
  { until, signal, onProgress, onRecord, target }: Options,
): Promise<Pick<Ensemble, 'stats' | 'steps' | 'verdict'>> {
  const { where, path } = to;
  const file = new RecordFile(where, path, ben);
  let stored = to.checkpoint.open(file.paths);
  if (stored) await checkGrowth(to, pool, schedule, ben, stored);
  let meter: ProgressMeter | undefined;

  async function growTo(steps: number, deliver: Options['onRecord']): Promise<ChainStats> {
    const size = { steps, chains: schedule.chains };
    const { fingerprint, manifest } = await pool.inspect({ describes: true, size });
    const earlierVersions = versionsBefore(stored ? [stored] : [], manifest?.version);
    const identity = { ben, manifest, earlierVersions, fingerprint };
    const run = new EnsembleFile(to, new Schedule(where, { ...schedule, steps }), identity, stored);
    meter ??= new ProgressMeter(where, onProgress, schedule.totalSteps, run.stepsBefore);
    const stats = await collect(pool, run, { meter, signal, deliver });
    stored = run.content;
    return stats;
  }

  async function growUntil(rule: StoppingRule): ReturnType<typeof runToOutput> {
    const withoutPlans = (): EnsembleRecord[] =>
      Array.from(file.entries(), (entry) => {
        const { chain, step, scores } = file.decode({ ...entry, frame: undefined });
        return { chain, step, scores };
      });
    const rounds = new Rounds(where, schedule, rule, target);
    let stats!: ChainStats;
    for (const steps of rounds.lengths(stored?.schedule.steps, withoutPlans))
      stats = await growTo(steps, undefined);
    meter?.endAt(stats.steps);
    for (const entry of onRecord ? file.entries() : []) {
      await onRecord?.(file.decode(entry));
      signal?.throwIfAborted();
    }
    return { stats, ...rounds.outcome };
  }

  return until ? growUntil(until) : { stats: await growTo(schedule.steps, onRecord) };
}
