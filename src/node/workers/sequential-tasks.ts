/** A worker's task for the sequential sampler: it breeds particles in memory that all threads share. */
import type { Score } from '../../chain/types.js';
import { type Batch, Breeder, type Effort } from '../../ensemble/sequential/breeder.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { type ExactOptions, Target } from '../../proposals/exact/target.js';
import { type Reply, toReply } from './messages.js';
import { fromOptions } from './unpacking.js';

export interface BreederOptions extends ExactOptions {
  /** Any partition of the graph, which is how a graph travels. */
  whole: Partition;
  seats: number[];
  energy?: Score<Partition>;
}

const load = fromOptions(
  (where, { whole, seats, energy, ...rules }: BreederOptions) =>
    new Breeder({ target: new Target(where, rules), base: planOf(where, whole).base, seats, energy }),
);

export function breed(batch: Batch): Promise<Reply<Effort>> {
  return toReply(async () => (await load()).breed(batch));
}
