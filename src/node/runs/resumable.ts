import { isDeepStrictEqual } from 'node:util';
import { type AsyncRunOptions, type ChainResult, checkSignal, walkAsync } from '../../chain/run.js';
import { type ChainSettings, checkChainOptions, readSettings } from '../../chain/settings.js';
import { Walker } from '../../chain/walker.js';
import { chainTarget } from '../../ensemble/chain-target.js';
import { type Fingerprint, fingerprintOf } from '../../ensemble/fingerprint.js';
import { decisiveSettings } from '../../ensemble/sampler.js';
import { resumeWalker, type Snapshot, takeSnapshot } from '../../ensemble/snapshot.js';
import { InputError } from '../../errors.js';
import type { Target } from '../../rules/target.js';
import { toPath } from '../files.js';
import { CHECKPOINT_OPTIONS, CheckpointFile, type CheckpointOptions } from './checkpoint.js';
import { acquireLock, type Lock } from './lock.js';

/** Options of {@link runChainResumable}. */
export interface ResumableOptions<S> extends Omit<AsyncRunOptions<S>, 'rng'>, CheckpointOptions {
  /** The file that holds the checkpoint. */
  checkpoint: string | URL;
}

/**
 * Like `runChainAsync`, but saves a checkpoint as it goes, when aborted and at the end. Resuming gives exactly
 * the uninterrupted run, also with more `steps` than before.
 * States must be partitions or JSON data, and functions must keep no state of their own.
 */
export async function runChainResumable<S>(options: ResumableOptions<S>): Promise<ChainResult<S>> {
  const where = 'runChainResumable';
  checkChainOptions(where, options, [...CHECKPOINT_OPTIONS, 'checkpoint', 'onProgress', 'signal']);
  checkSignal(where, options.signal);
  const settings = readSettings(where, options);
  const path = toPath(where, 'checkpoint', options.checkpoint);
  const file = new CheckpointFile<ChainCheckpoint>(where, path, 'chain', options);
  const lock = acquireLock(where, path);
  try {
    return await walkWithCheckpoint(settings, file, lock, options);
  } finally {
    lock.release();
  }
}

type ChainCheckpoint = Snapshot & { fingerprint: Fingerprint; target?: Target };

async function walkWithCheckpoint<S>(
  settings: ChainSettings<S>,
  file: CheckpointFile<ChainCheckpoint>,
  lock: Lock,
  options: ResumableOptions<S>,
): Promise<ChainResult<S>> {
  const { where, steps } = settings;
  const fingerprint = fingerprintOf(decisiveSettings(settings));
  const target = chainTarget(settings);
  const stored = file.open();
  // A chain's first steps do not depend on how many follow.
  if (stored)
    file.checkSame({ ...stored.fingerprint, steps: fingerprint.steps }, fingerprint, [stored.target, target]);
  if (stored && stored.stats.steps > steps) {
    throw new InputError(
      `${where}: steps is ${steps}, but the stored chain has taken ${stored.stats.steps}, and can only grow. ` +
        'Ask for at least as many, or use another file.',
    );
  }
  const walker = stored ? resumeWalker(settings, stored) : new Walker(settings);
  const save = (): void => {
    const snapshot = takeSnapshot(walker);
    if (!isDeepStrictEqual(snapshot.state, JSON.parse(JSON.stringify(snapshot.state) ?? 'null'))) {
      throw new InputError(
        `${where}: the state would not survive JSON. Use plain objects, arrays and finite numbers.`,
      );
    }
    lock.check();
    file.save({ ...snapshot, fingerprint, target });
  };

  save();
  const result = await walkAsync(walker, options, () => {
    if (file.isDue || options.signal?.aborted) save();
  });
  save();
  return result;
}
