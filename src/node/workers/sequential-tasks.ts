/** A worker's task for the sequential sampler: it breeds particles in memory that all threads share. */
import type { Score } from '../../chain/types.js';
import { type Batch, Breeder, type Effort } from '../../ensemble/sequential/breeder.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { makeFrame } from '../../partition/plan.js';
import type { ExactOptions } from '../../proposals/exact/exact-recom.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { type Reply, toReply } from './messages.js';
import { fromOptions } from './unpacking.js';

export interface BreederOptions extends ExactOptions {
  /** Any partition of the graph, which is how a graph travels. */
  whole: Partition;
  seats: number[];
  energy?: Score<Partition>;
}

const load = fromOptions((where, { whole, seats, energy, ...rules }: BreederOptions) => {
  const { base } = planOf(where, whole);
  const map = new RuledMap(readRules(where, rules, 'required'), makeFrame(base, [...seats.keys()], seats));
  return new Breeder({ map, base, seats, energy });
});

export function breed(batch: Batch): Promise<Reply<Effort>> {
  return toReply(async () => (await load()).breed(batch));
}
