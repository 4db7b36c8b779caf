/** A worker's task for `rescoreEnsemble`: it scores stored plans. */
import { Recorder } from '../../ensemble/recorder.js';
import type { EnsembleRecord, Scores } from '../../ensemble/types.js';
import { planFromLabels } from '../../partition/assignment.js';
import { Partition, planOf } from '../../partition/partition.js';
import type { Label } from '../../partition/plan.js';
import { type Reply, toReply } from '../workers/messages.js';
import { fromOptions } from '../workers/unpacking.js';

/** A record without its old scores. */
export type StoredPlan = Omit<EnsembleRecord, 'scores' | 'assignment'> & { assignment: Label[] };

/** The graph and populations of `like`, and the seats of each label unless all have one. */
export interface PlanModel {
  like: Partition;
  seats?: Map<Label, number>;
}

const load = fromOptions((where, { like, seats, scores }: PlanModel & { scores: Scores<Partition> }) => {
  const recorder = new Recorder(where, { scores });
  const { base } = planOf(where, like);
  return ({ chain, step, weight, assignment }: StoredPlan): EnsembleRecord => {
    const plan = planFromLabels(`${where}, chain ${chain}, step ${step}`, base, assignment, seats);
    return { ...recorder.record(chain, step, Partition.wrap(plan)), ...(weight !== undefined && { weight }) };
  };
});

export function scorePlans(plans: readonly StoredPlan[]): Promise<Reply<EnsembleRecord[]>> {
  return toReply(async () => plans.map(await load()));
}
