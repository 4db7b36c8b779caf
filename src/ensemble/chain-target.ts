/** The target of a chain, and how records keep it. */
import type { ChainSettings } from '../chain/settings.js';
import type { Constraint } from '../chain/types.js';
import { describeSetting } from '../identity/describe-setting.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { type RuledProposal, rulesOfProposal } from '../proposals/plan-proposal.js';
import { recordedRecipe } from '../recipe.js';
import { isSame } from '../rules/target-differences.js';
import { plainTarget, type Target, withConstraints } from '../rules/target.js';

type Deciding<S> = Pick<ChainSettings<S>, 'where' | 'initial' | 'constraints' | 'accept' | 'onInvalid'> & {
  proposal: unknown;
};

/** The proposal's target, with what the chain adds to it. It is undefined unless the states are partitions. */
export function chainTarget<S>({
  where,
  initial,
  proposal,
  constraints,
  accept,
  onInvalid,
}: Deciding<S>): Target | undefined {
  if (!isPartition(initial)) return undefined;
  // Nothing is known of where a user's own proposal goes, not even that its parts stay in their zones.
  const own = rulesOfProposal(proposal)
    ? (proposal as RuledProposal).target(initial)
    : plainTarget(where, planOf(where, initial));
  const retries = onInvalid === 'retry' && (constraints.length > 0 || own.distribution !== 'unknown');
  const isDistorted = retries || (accept !== undefined && recordedRecipe(accept)?.name !== 'metropolis');
  return withConstraints(own, constraints as readonly unknown[] as Constraint<Partition>[], {
    ...(isDistorted && { distribution: 'unknown' }),
    ...(accept && { accept: describeSetting(accept) }),
    ...(retries && { retries }),
  });
}

/** The target of chains that differ only in their starts. It leaves out what depends on the start and is not shared. */
export function sharedTarget([first, ...others]: readonly (Target | undefined)[]): Target | undefined {
  for (const name of ['zones', 'epsilon', 'bounds'] as const)
    if (others.some((other) => !isSame(other?.[name], first?.[name]))) delete first?.[name];
  return first;
}

const TARGET = Symbol.for('spectral-recom.target');

/**
 * Marks a record with its target, so that it is still known once records have been joined or filtered. The mark is not
 * enumerable, so no copy and no file has it.
 */
export function withTarget<R extends object>(record: R, target: Target | undefined): R {
  if (target) Reflect.defineProperty(record, TARGET, { value: target, configurable: true });
  return record;
}

export function targetOfRecord(record: object): Target | undefined {
  return (record as { [TARGET]?: Target })[TARGET];
}
