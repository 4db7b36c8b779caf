/** A worker's task for `compactPartitionParallel`. */
import { type Job, JobRunner, type Outcome, type Problem } from '../../optimize/compact/jobs.js';
import { type Reply, toReply } from './messages.js';
import { fromOptions } from './unpacking.js';

const load = fromOptions((_where, problems: Problem[]) => new JobRunner(problems));

export function runJob(job: Job): Promise<Reply<Outcome>> {
  return toReply(async () => (await load()).run(job));
}
