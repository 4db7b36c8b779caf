/** Reads and checks the states that the chains of one ensemble start from. */
import { type ChainSettings, checkStart } from '../chain/settings.js';
import { Walker } from '../chain/walker.js';
import { badArgument } from '../checks.js';
import { ConstraintError, InputError, SpectralRecomError } from '../errors.js';
import { isPartition, Partition } from '../partition/partition.js';
import { createRng } from '../random/rng.js';
import { mapDifferences, zoneDifferences } from '../rules/target-differences.js';
import type { Target } from '../rules/target.js';
import { chainTarget } from './chain-target.js';

/** Enough for a proposal that mostly stays put to have looked at its state. */
const TRIAL_STEPS = 1000;

/** Whether `initial` looks like a list of starts. It may still be the one state of a chain on arrays. */
export function holdsPlans(initial: unknown): initial is readonly Partition[] {
  return Array.isArray(initial) && initial.some(isPartition);
}

/** The option `starts`, checked, if it is given. */
export function readStarts<S>(
  where: string,
  { initial, starts }: { initial?: unknown; starts?: readonly S[] },
): readonly S[] | undefined {
  if (starts === undefined) return undefined;
  if (initial !== undefined) throw new InputError(`${where}: give either initial or starts, not both.`);
  if (Array.isArray(starts) && starts.length > 0) return starts;
  throw badArgument(where, 'starts', 'an array of at least one starting state', starts);
}

/**
 * Whether an array of partitions in `initial` is one state, and not a list of starts. Only the chain's functions can
 * tell, so they are tried on the array. The first property that they read and only an array has, or only a partition,
 * decides. Turning the state into text or JSON suits both, and decides nothing. The seed plays no part.
 *
 * @param record - Makes the record of a state.
 */
export function isOneState<S>(settings: ChainSettings<S>, record: (state: S) => unknown): boolean {
  const array = settings.initial as readonly unknown[];
  const partition = array.find(isPartition) as Partition;
  let verdict: boolean | undefined;
  const initial = new Proxy(array, {
    get(_, key) {
      if (key === 'toJSON') return () => array;
      if (key === 'toString') return () => String(array);
      if (key in array !== key in partition) verdict ??= key in array;
      return Reflect.get(array, key);
    },
  }) as S;
  const walker = new Walker({ ...settings, initial }, createRng(0));
  try {
    checkStart(settings, initial);
    while (verdict === undefined && walker.step < TRIAL_STEPS)
      if (walker.advance() || walker.step === 1) record(walker.state);
  } catch {
    return verdict ?? false;
  }
  return verdict ?? true;
}

/** What keeps two plans from being states of one chain, if anything. Their labels may differ. */
function mismatch(one: Target, other: Target): string | undefined {
  if (one.hashes.order !== other.hashes.order) return 'the nodes of their graphs, or their order';
  const [found] = mapDifferences(one, other);
  return found ?? (one.within === undefined && !one.frozen ? undefined : zoneDifferences(one, other)[0]);
}

/** Throws for the first start that is unfit, naming its place in the list, which is the option `option`. */
export function checkStartList<S>(settings: ChainSettings<S>, starts: readonly S[], option: string): void {
  const { where } = settings;
  const arePlans = holdsPlans(starts);
  let first: Target | undefined;
  for (const [place, initial] of starts.entries()) {
    const name = `${option}[${place}]`;
    if (arePlans && !isPartition(initial))
      throw badArgument(where, name, 'a Partition, like the rest of the list', initial);
    if (initial === undefined || initial === null)
      throw badArgument(where, name, 'a starting state', initial);
    const checked = <T>(check: () => T): T => {
      try {
        return check();
      } catch (cause) {
        const type = cause instanceof ConstraintError ? ConstraintError : InputError;
        const reason = cause instanceof SpectralRecomError ? cause.message.replace(`${where}: `, '') : cause;
        throw new type(`${where}: no chain can start from ${name}: ${String(reason)}`, { cause });
      }
    };
    const target = checked(() => chainTarget({ ...settings, initial }));
    const differing = target && mismatch(target, (first ??= target));
    if (differing) {
      throw new InputError(
        `${where}: ${name} and ${option}[0] differ in ${differing}. Make all starts on one graph, with the same options.`,
      );
    }
    checked(() => checkStart(settings, initial));
  }
}
