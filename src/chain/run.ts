import { badArgument } from '../checks.js';
import { type Progress, ProgressMeter } from './progress.js';
import { checkChainOptions, readSettings } from './settings.js';
import type { ChainOptions, ChainStats, ChainStep } from './types.js';
import { Walker } from './walker.js';

/** The steps of a chain, taken as they are asked for. */
export interface MarkovChain<S> extends Iterable<ChainStep<S>> {
  /** The statistics of the latest iteration so far. */
  readonly stats: ChainStats;
}

/** Options of {@link runChain}. */
export interface RunOptions<S> extends ChainOptions<S> {
  /** Called at each hundredth of the run, at its end, and every second in between. */
  onProgress?: (progress: Progress) => void;
}

/** Options of {@link runChainAsync}. */
export interface AsyncRunOptions<S> extends RunOptions<S> {
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The end of a run. */
export interface ChainResult<S> {
  /** The last state. */
  state: S;
  /** What happened on the way. */
  stats: ChainStats;
}

/** How long an asynchronous run keeps the event loop to itself. */
const SLICE_MILLISECONDS = 25;

/**
 * A Markov chain on states of any type, as a lazy iterable of `steps` steps. The options and the starting
 * state are checked at once. With `seed`, each iteration gives the same steps again.
 */
export function markovChain<S>(options: ChainOptions<S>): MarkovChain<S> {
  checkChainOptions('markovChain', options, ['rng']);
  const settings = readSettings('markovChain', options);
  let latest = new Walker(settings);
  return {
    get stats(): ChainStats {
      return latest.stats;
    },
    *[Symbol.iterator](): Iterator<ChainStep<S>> {
      const walker = (latest = new Walker(settings));
      while (walker.step < settings.steps) {
        const moved = walker.advance();
        yield { step: walker.step, state: walker.state, moved };
      }
    },
  };
}

/** Runs a chain to its end. */
export function runChain<S>(options: RunOptions<S>): ChainResult<S> {
  checkChainOptions('runChain', options, ['rng', 'onProgress']);
  const walker = new Walker(readSettings('runChain', options));
  const meter = new ProgressMeter('runChain', options.onProgress, walker.settings.steps);
  while (walker.step < walker.settings.steps) {
    walker.advance();
    meter.update(walker.step);
  }
  return { state: walker.state, stats: walker.stats };
}

/** Runs the same chain as {@link runChain}, but lets the event loop turn some 40 times a second. */
export async function runChainAsync<S>(options: AsyncRunOptions<S>): Promise<ChainResult<S>> {
  const where = 'runChainAsync';
  checkChainOptions(where, options, ['rng', 'onProgress', 'signal']);
  checkSignal(where, options.signal);
  return walkAsync(new Walker(readSettings(where, options)), options);
}

/** Takes a chain's remaining steps in slices. `onPause` is called between slices, and before an abort. */
export async function walkAsync<S>(
  walker: Walker<S>,
  { signal, onProgress }: Pick<AsyncRunOptions<S>, 'signal' | 'onProgress'>,
  onPause?: () => void,
): Promise<ChainResult<S>> {
  const { where, steps } = walker.settings;
  const meter = new ProgressMeter(where, onProgress, steps, walker.step);
  let sliceEnd = 0;
  while (walker.step < steps) {
    if (Date.now() >= sliceEnd || signal?.aborted) {
      await new Promise((resolve) => setTimeout(resolve));
      onPause?.();
      signal?.throwIfAborted();
      sliceEnd = Date.now() + SLICE_MILLISECONDS;
    }
    walker.advance();
    meter.update(walker.step);
  }
  return { state: walker.state, stats: walker.stats };
}

/** Throws if `signal` is given and is no signal, or has already been aborted. */
export function checkSignal(where: string, signal: AbortSignal | undefined): void {
  if (signal === undefined) return;
  if (typeof signal?.throwIfAborted !== 'function')
    throw badArgument(where, 'signal', 'an AbortSignal', signal);
  signal.throwIfAborted();
}
