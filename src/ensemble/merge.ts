import { addStats, emptyStats } from '../chain/stats.js';
import { badArgument, showList } from '../checks.js';
import { InputError } from '../errors.js';
import { explainTargets } from '../rules/target-differences.js';
import type { Target } from '../rules/target.js';
import { withTarget } from './chain-target.js';
import { differences } from './fingerprint.js';
import type { Ensemble, ShardIdentity } from './types.js';

/** Sorts all the shards of one ensemble by index. Throws if one is missing, doubled or of another ensemble. */
export function orderShards<T extends { shard: ShardIdentity; target?: Target }>(
  where: string,
  shards: readonly T[],
): T[] {
  const { count, fingerprint } = shards[0].shard;
  const found = new Set<number>();
  for (const { shard, target } of shards) {
    const differing = [
      ...differences(fingerprint, shard.fingerprint),
      ...(shard.count === count ? [] : ['shard.count']),
    ];
    if (differing.length > 0) {
      throw new InputError(
        `${where}: shard ${shard.index} belongs to another ensemble than shard ${shards[0].shard.index}. ` +
          `They differ in ${differing.join(', ')}. ${explainTargets(target, shards[0].target)}Run all shards with the same graph and settings.`,
      );
    }
    if (found.has(shard.index))
      throw new InputError(`${where}: shard ${shard.index} is doubled. Pass each shard once.`);
    found.add(shard.index);
  }
  if (found.size < count) {
    const missing = Array.from({ length: count }, (_, index) => index).filter((index) => !found.has(index));
    throw new InputError(
      `${where}: of ${count} shards, these are missing: ${showList(missing, 50)}. Run them, and merge again.`,
    );
  }
  return [...shards].sort((one, other) => one.shard.index - other.shard.index);
}

/**
 * Joins the results of all shards, given in any order, into what one run without `shard` gives.
 *
 * @throws {@link InputError} if a shard is missing or doubled, or had another graph or other settings.
 */
export function mergeShards<V>(shards: readonly Ensemble<V>[]): Ensemble<V> {
  const where = 'mergeShards';
  if (
    !Array.isArray(shards) ||
    shards.length === 0 ||
    !shards.every((result) => result?.shard?.fingerprint)
  ) {
    throw badArgument(where, 'shards', 'an array of the results of runs with the option shard', shards);
  }
  const ordered = orderShards(where, shards as Required<Ensemble<V>>[]);
  const target = ordered.find((each) => each.target)?.target;
  return {
    records: ordered.flatMap(({ records }) => records.map((record) => withTarget(record, target))),
    stats: ordered.map(({ stats }) => stats).reduce(addStats, emptyStats()),
    ...(target && { target }),
  };
}
