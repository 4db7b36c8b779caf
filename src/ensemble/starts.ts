/** Checks a list of plans that the chains of one ensemble start from. */
import { type ChainSettings, checkStart } from '../chain/settings.js';
import { badArgument } from '../checks.js';
import { ConstraintError, InputError, SpectralRecomError } from '../errors.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';

/** Whether `initial` looks like a list of starts. It may still be the one state of a chain on arrays. */
export function holdsPlans(initial: unknown): initial is readonly Partition[] {
  return Array.isArray(initial) && initial.some(isPartition);
}

function isEqual(one: ArrayLike<unknown>, other: ArrayLike<unknown>): boolean {
  if (one.length !== other.length) return false;
  for (let place = 0; place < one.length; place++) if (one[place] !== other[place]) return false;
  return true;
}

function edgesOf({ nodes, compact: { sources, targets } }: BaseGraph): Float64Array {
  return Float64Array.from(sources, (source, edge) => {
    const target = targets[edge];
    return Math.min(source, target) * nodes.length + Math.max(source, target);
  }).sort();
}

/** What keeps two plans from being states of one chain, if anything. Their labels may differ. */
function mismatch(one: Plan, other: Plan): string | undefined {
  if (one.base !== other.base) {
    if (!isEqual(one.base.nodes, other.base.nodes)) return 'the nodes of their graphs, or their order';
    if (!isEqual(edgesOf(one.base), edgesOf(other.base))) return 'the edges of their graphs';
    if (!isEqual(one.base.populations, other.base.populations)) return 'the populations of their nodes';
  }
  if (one.labels.length !== other.labels.length) return 'their number of parts';
  return isEqual([...one.seats].sort(), [...other.seats].sort()) ? undefined : 'their seats';
}

/** Throws for the first start that is unfit, naming its place in the list. */
export function checkStartList<S>(settings: ChainSettings<S>, starts: readonly S[]): void {
  const { where } = settings;
  for (const [place, start] of starts.entries()) {
    const name = `initial[${place}]`;
    if (!isPartition(start)) throw badArgument(where, name, 'a Partition, like the rest of the list', start);
    const differing = mismatch(planOf(where, starts[0] as Partition), planOf(where, start));
    if (differing) {
      throw new InputError(
        `${where}: ${name} and initial[0] differ in ${differing}. Make all starts on one graph, with the same options.`,
      );
    }
    try {
      checkStart(settings, start);
    } catch (cause) {
      const type = cause instanceof ConstraintError ? ConstraintError : InputError;
      const reason = cause instanceof SpectralRecomError ? cause.message.replace(`${where}: `, '') : cause;
      throw new type(`${where}: no chain can start from ${name}: ${String(reason)}`, { cause });
    }
  }
}
