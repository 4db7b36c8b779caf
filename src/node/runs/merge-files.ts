import { existsSync, rmSync } from 'node:fs';
import { addStats, emptyStats } from '../../chain/stats.js';
import type { ChainStats } from '../../chain/types.js';
import { badArgument, checkChoice, checkOptions } from '../../checks.js';
import { orderShards } from '../../ensemble/merge.js';
import { Schedule } from '../../ensemble/schedule.js';
import { InputError } from '../../errors.js';
import { readCheckpoint, writeCheckpoint } from './checkpoint.js';
import { FileError } from '../errors.js';
import { onFile, toPath } from '../files.js';
import { acquireLock, type Lock } from './lock.js';
import { versionsBefore } from './output.js';
import { inBatches, RecordFile } from './record-file.js';
import { checkpointPath, type EnsembleCheckpoint, RunFiles, spoolPath } from './run-files.js';

const where = 'mergeShardFiles';

/** Options of {@link mergeShardFiles}. */
export interface MergeOptions {
  /** Replaces the output if it exists. */
  overwrite?: boolean;
}

/**
 * Joins the `output` files of all shards, given in any order, into the very bytes that one run without `shard`
 * writes, with a checkpoint beside them. Each shard's other files must lie beside it.
 *
 * @returns The statistics of all chains together.
 * @throws `InputError` if a shard is missing, doubled, unfinished or of another ensemble. Nothing is written then.
 */
export function mergeShardFiles(
  inputs: readonly (string | URL)[],
  output: string | URL,
  options: MergeOptions = {},
): ChainStats {
  checkOptions(where, options, ['overwrite']);
  if (!Array.isArray(inputs) || inputs.length === 0)
    throw badArgument(where, 'inputs', 'an array of paths, not empty', inputs);
  const target = toPath(where, 'output', output);
  const overwrite = checkChoice(where, 'overwrite', options.overwrite ?? false, [true, false]);
  const paths = inputs.map((input, place) => toPath(where, `inputs[${place}]`, input));
  if (paths.includes(target))
    throw new InputError(`${where}: ${target} is both an input and the output. Choose another output.`);
  const lock = acquireLock(where, target);
  try {
    return merge(paths, target, overwrite, lock);
  } finally {
    lock.release();
  }
}

function merge(paths: readonly string[], target: string, overwrite: boolean, lock: Lock): ChainStats {
  const shards = orderShards(
    where,
    paths.map((path) => {
      const stored = readCheckpoint<EnsembleCheckpoint>(where, checkpointPath(path), 'ensemble');
      return {
        path,
        stored,
        target: stored.manifest?.target,
        shard: { ...stored.schedule.shard, fingerprint: stored.fingerprint },
      };
    }),
  );
  const runs = shards.map(({ stored }) => stored);
  const [{ schedule, fingerprint, ben }] = runs;
  if (runs.some((run) => !run.ben !== !ben))
    throw new InputError(`${where}: only some shards have plans: 'ben'. Run all with the same settings.`);
  const existing = new RecordFile(where, target, ben).paths.find((path) => existsSync(path));
  if (existing && !overwrite)
    throw new FileError(`${where}: ${existing} already exists. Use overwrite: true to replace it.`);

  const merged = new RunFiles(where, `${target}.partial`, ben);
  try {
    merged.create();
    for (const { path, stored } of shards) appendShard(merged, path, stored);
    merged.sync();
    lock.check();
    // No crash may leave these records beside the checkpoint of an earlier run.
    for (const path of [checkpointPath(target), spoolPath(target)])
      onFile(where, path, () => rmSync(path, { recursive: true, force: true }));
    merged.moveTo(target);
  } finally {
    merged.remove();
  }

  const stats = runs.map((run) => run.stats).reduce(addStats, emptyStats());
  const manifest = runs.find((run) => run.manifest)?.manifest;
  const whole: EnsembleCheckpoint = {
    schedule: { ...schedule, shard: { index: 0, count: 1 } },
    finished: schedule.chains,
    stats,
    ben,
    manifest,
    earlierVersions: versionsBefore(runs, manifest?.version),
    fingerprint,
  };
  writeCheckpoint(where, checkpointPath(target), 'ensemble', whole);
  return stats;
}

function appendShard(merged: RunFiles, path: string, stored: EnsembleCheckpoint): void {
  const schedule = new Schedule(where, stored.schedule);
  const unfinished = (): InputError =>
    new InputError(
      `${where}: shard ${schedule.shard.index} (${path}) is unfinished. Run it again with resume: true.`,
    );
  if (stored.finished < schedule.end) throw unfinished();
  const { records, states } = new RunFiles(where, path, stored.ben);
  let missing = (schedule.end - schedule.first) * schedule.recordsPerChain;
  for (const batch of inBatches(records.checked(schedule))) {
    merged.records.append(batch);
    missing -= batch.length;
  }
  if (missing > 0) throw unfinished();
  for (const { chain, snapshot } of states.read()) merged.states.add(chain, snapshot);
}
