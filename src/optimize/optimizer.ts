import { ProgressMeter } from '../chain/progress.js';
import type { RunOptions } from '../chain/run.js';
import { scoreOf } from '../chain/score.js';
import { readSettings } from '../chain/settings.js';
import type { ChainStats, Score } from '../chain/types.js';
import { Walker } from '../chain/walker.js';
import { checkChoice, checkFunction } from '../checks.js';
import { readScoredChain } from '../proposals/choose.js';
import type { Rng } from '../random/rng.js';

/** What all optimisers take: a chain, and a score to improve. */
export interface OptimizeOptions<S> extends RunOptions<S> {
  /** The number to improve. It is called once for each proposed state that meets the constraints. */
  score: Score<NoInfer<S>>;
  /** Default `'minimize'`. */
  goal?: 'minimize' | 'maximize';
}

/** The outcome of an optimiser. */
export interface OptimizeResult<S> {
  /** The best state seen, the start included; among equals, the latest. */
  state: S;
  /** Its score. */
  score: number;
  /** The score of the chain's state after each step. `trace[0]` is the start's. */
  trace: number[];
  /** What happened in the chain. */
  stats: ChainStats;
}

/** The options of an optimiser that also takes the one named `own`, with any rules turned into a proposal. */
export function readOptimizeOptions<O>(where: string, given: object, own: string): O {
  return readScoredChain<O>(where, given, ['goal', own]);
}

/** What sets one optimiser apart. */
export interface Strategy {
  /** Whether step number `step` takes a move that worsens the score by `loss`, which is above 0. */
  acceptsWorse(loss: number, step: number, rng: Rng): boolean;
  /** The chain goes back to the best state after every so many steps. */
  restartEvery?: number;
}

/** Runs a chain that takes every move that is no worse, and keeps its best state. */
export function optimize<S>(
  where: string,
  options: OptimizeOptions<S>,
  strategy: Strategy,
): OptimizeResult<S> {
  const { score, goal = 'minimize' } = options;
  checkFunction(where, 'score', score);
  const sign = checkChoice(where, 'goal', goal, ['minimize', 'maximize']) === 'minimize' ? 1 : -1;
  const settings = readSettings(where, options);
  const meter = new ProgressMeter(where, options.onProgress, settings.steps);
  let current = scoreOf(where, score, settings.initial);
  let best = { state: settings.initial, score: current };
  const trace = [current];

  const walker: Walker<S> = new Walker({
    ...settings,
    accept(from, proposed, rng) {
      const verdict = settings.accept ? settings.accept(from, proposed, rng) : true;
      if (verdict !== true) return verdict;
      const next = scoreOf(where, score, proposed);
      const loss = sign * (next - current);
      if (loss > 0 && !strategy.acceptsWorse(loss, walker.step + 1, rng)) return false;
      current = next;
      if (sign * next <= sign * best.score) best = { state: proposed, score: next };
      return true;
    },
  });
  while (walker.step < settings.steps) {
    walker.advance();
    trace.push(current);
    if (walker.step % (strategy.restartEvery ?? Infinity) === 0)
      ({ state: walker.state, score: current } = best);
    meter.update(walker.step);
  }
  return { ...best, trace, stats: walker.stats };
}
