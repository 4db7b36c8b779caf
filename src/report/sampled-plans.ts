/** Keeps a few of the records' plans as they pass, since all would not fit in memory. */
import type { EnsembleRecord } from '../ensemble/types.js';

type WithPlan = EnsembleRecord<object> & Required<Pick<EnsembleRecord, 'assignment'>>;

const MOST_KEPT = 256;

/** Plans at even distances in each chain. Which are kept depends neither on their scores nor on how the chains interleave. */
export class SampledPlans {
  private kept: { record: WithPlan; turn: number }[] = [];
  private readonly turns = new Map<number, number>();
  private stride = 1;

  add(record: EnsembleRecord<object>): void {
    if (!record.assignment || record.weight === 0) return;
    // Counting from the chain's number also thins out many chains of one record each.
    const turn = this.turns.get(record.chain) ?? record.chain;
    this.turns.set(record.chain, turn + 1);
    if (turn % this.stride !== 0) return;
    this.kept.push({ record: record as WithPlan, turn });
    if (this.kept.length <= MOST_KEPT) return;
    const fewer = this.kept.filter((each) => each.turn % (2 * this.stride) === 0);
    this.stride *= 2;
    this.kept = fewer.length > 0 ? fewer : this.kept.slice(0, MOST_KEPT / 2);
  }

  /** Up to `count` of them, at even distances through their weight. */
  spread(count: number): WithPlan[] {
    const records = this.kept.map(({ record }) => record).sort((one, other) => one.chain - other.chain);
    const largest = Math.max(...records.map(({ weight = 1 }) => weight));
    const lengths = records.map(({ weight = 1 }) => weight / largest);
    const distance = lengths.reduce((sum, length) => sum + length, 0) / count;
    let reached = distance / 2;
    return records.filter((_, at) => {
      const before = Math.floor(reached / distance);
      reached += lengths[at];
      return Math.floor(reached / distance) !== before;
    });
  }
}
