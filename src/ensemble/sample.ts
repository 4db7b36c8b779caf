import { ProgressMeter } from '../chain/progress.js';
import { addStats, emptyStats } from '../chain/stats.js';
import type { ChainStats } from '../chain/types.js';
import { checkFunction, checkOptions } from '../checks.js';
import type { Partition } from '../partition/partition.js';
import { type ByRules, RULE_GIVING_OPTIONS, withProposal } from '../proposals/choose.js';
import { bestSampler } from '../proposals/tempering/tempered-recom.js';
import { withTarget } from './chain-target.js';
import { withNotes } from './cut-tally.js';
import { checkUntil, Rounds } from './rounds.js';
import { Sampler, SAMPLING_OPTIONS } from './sampler.js';
import type { Ensemble, EnsembleOptions, EnsembleRecord, Scores, ScoreValues, WithStarts } from './types.js';

/**
 * Runs independent chains one after another, and records scores of their states.
 * Chain 0 is the chain that {@link runChain} gives for the same seed.
 *
 * @typeParam S - The state.
 * @typeParam T - The scores, by name.
 */
export function sampleEnsemble<S, T extends Scores<S> = Scores<S>>(
  options: EnsembleOptions<S, T> | WithStarts<EnsembleOptions<S, T>, S>,
): Ensemble<ScoreValues<T>>;
/**
 * The same for partitions, where `rules` may take the place of the proposal, and `initial` may be a list of starts.
 *
 * @typeParam T - The scores, by name.
 */
export function sampleEnsemble<T extends Scores<Partition> = Scores<Partition>>(
  options:
    | ByRules<EnsembleOptions<Partition, T, Partition | readonly Partition[]>>
    | ByRules<WithStarts<EnsembleOptions<Partition, T>, Partition>>,
): Ensemble<ScoreValues<T>>;
export function sampleEnsemble<S, T extends Scores<S> = Scores<S>>(given: object): Ensemble<ScoreValues<T>> {
  const where = 'sampleEnsemble';
  checkOptions(where, given, [
    ...SAMPLING_OPTIONS,
    ...RULE_GIVING_OPTIONS,
    'until',
    'onRecord',
    'onProgress',
  ]);
  const options = withProposal<EnsembleOptions<S, T>>(where, given, bestSampler);
  checkUntil(where, options);
  const sampler = new Sampler<S>(where, options);
  sampler.checkStarts();
  const { schedule } = sampler;
  const meter = new ProgressMeter(where, options.onProgress, schedule.totalSteps);
  const records: EnsembleRecord<ScoreValues<T>>[] = [];
  const { until, onRecord = (record) => records.push(record) } = options;
  checkFunction(where, 'onRecord', onRecord);
  const target = sampler.findTarget();
  if (target) withNotes(target, sampler.notes());
  const deliver = (record: EnsembleRecord): void =>
    void onRecord(withTarget(record as EnsembleRecord<ScoreValues<T>>, target));

  if (until) {
    const rounds = new Rounds(where, schedule, until, target);
    const stats = walkInRounds(sampler, rounds, meter);
    for (const record of rounds.records) deliver(record);
    return { records, stats, ...(target && { target }), ...rounds.outcome };
  }
  const stats = walkInTurn(sampler, deliver, meter);
  return {
    records,
    stats,
    ...(target && { target }),
    ...(options.shard && { shard: { ...schedule.shard, fingerprint: sampler.fingerprint() } }),
  };
}

function walkInTurn<S>(
  sampler: Sampler<S>,
  deliver: (record: EnsembleRecord) => void,
  meter: ProgressMeter,
): ChainStats {
  let stats = emptyStats();
  for (let chain = sampler.schedule.first; chain < sampler.schedule.end; chain++) {
    const walker = sampler.start(chain);
    sampler.walk(chain, walker, deliver, () => {
      meter.update(stats.steps + walker.step);
      return false;
    });
    stats = addStats(stats, walker.stats);
  }
  return stats;
}

function walkInRounds<S>(sampler: Sampler<S>, rounds: Rounds, meter: ProgressMeter): ChainStats {
  const walkers = Array.from({ length: sampler.schedule.chains }, (_, chain) => sampler.start(chain));
  const keep = (record: EnsembleRecord): void => rounds.add(record);
  let steps = 0;
  for (const length of rounds.lengths()) {
    for (const [chain, walker] of walkers.entries()) {
      sampler.walk(chain, walker, keep, () => {
        meter.update(++steps);
        return walker.step === length;
      });
    }
  }
  meter.endAt(steps);
  return walkers.map(({ stats }) => stats).reduce(addStats, emptyStats());
}
