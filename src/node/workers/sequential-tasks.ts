/** A worker's task for the sequential sampler: it breeds particles in memory that all threads share. */
import { type Batch, Breeder, type Effort } from '../../ensemble/sequential/breeder.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { type Label, makeFrame } from '../../partition/plan.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { type Reply, toReply } from './messages.js';
import { fromOptions } from './unpacking.js';

/** What it takes to make a `RuledMap` again. */
interface BreederOptions extends Rules {
  /** Any partition of the graph, which is how a graph travels. */
  whole: Partition;
  labels: Label[];
  seats: number[];
  start?: Int32Array;
}

const load = fromOptions((where, { whole, labels, seats, start, ...rules }: BreederOptions) => {
  const frame = makeFrame(planOf(where, whole).base, labels, seats);
  return new Breeder(new RuledMap(readRules(where, rules), frame, start));
});

export function breed(batch: Batch): Promise<Reply<Effort>> {
  return toReply(async () => (await load()).breed(batch));
}
