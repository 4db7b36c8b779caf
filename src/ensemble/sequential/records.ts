import { badArgument, checkOptions } from '../../checks.js';
import type { Partition } from '../../partition/partition.js';
import { withTarget } from '../chain-target.js';
import { Recorder } from '../recorder.js';
import type { EnsembleOptions, EnsembleRecord, Scores, ScoreValues } from '../types.js';
import type { SequentialSample } from './types.js';

/**
 * The weighted records of a sample from {@link sampleSequential}, for the diagnostics and for score files.
 * Their `chain` is the sample's `run`, and their `step` counts its plans from 1.
 *
 * @typeParam T - The scores, by name.
 */
export function scoreSample<T extends Scores<Partition> = Scores<Partition>>(
  sample: SequentialSample,
  options: Pick<EnsembleOptions<Partition, T>, 'scores' | 'plans'> = {},
): EnsembleRecord<ScoreValues<T>>[] {
  const where = 'scoreSample';
  checkOptions(where, options, ['scores', 'plans']);
  if (!Array.isArray(sample?.plans) || sample.weights?.length !== sample.plans.length) {
    throw badArgument(where, 'sample', 'a result of sampleSequential, with a weight for each plan', sample);
  }
  const recorder = new Recorder<Partition>(where, options);
  const records = sample.plans.map((plan, place) => ({
    ...(recorder.record(sample.run ?? 0, place + 1, plan) as EnsembleRecord<ScoreValues<T>>),
    weight: sample.weights[place],
  }));
  return records.map((record) => withTarget(record, sample.target));
}
