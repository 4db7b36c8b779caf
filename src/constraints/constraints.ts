import { numbersOf } from '../chain/score.js';
import type { Constraint } from '../chain/types.js';
import { badArgument, checkEpsilon, isMap } from '../checks.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import { describeDisconnection, disconnectedParts } from '../partition/contiguity.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import type { Label, Plan } from '../partition/plan.js';
import { withName, withRecipe } from '../recipe.js';
import { type Gauge, type Limit, withGauge } from '../rules/gauge.js';
import { partwiseOf } from '../rules/partwise.js';
import { describeImbalance, unbalancedParts } from '../rules/population.js';

/** A constraint before it has its name. */
interface Test<S> extends Omit<Gauge<S>, 'sparing'> {
  holds(state: S): boolean;
  explain(state: S): string;
}

/**
 * The constraint that the function `where` made from `args`, named after that call.
 *
 * @param testOf - Makes the test that asks nothing of the parts with some labels.
 */
function constraint<S>(
  where: string,
  args: unknown[],
  testOf: (spared: ReadonlySet<Label>) => Test<S>,
  spared: ReadonlySet<Label> = new Set(),
): Constraint<S> {
  const { holds, explain, ...gauge } = testOf(spared);
  const shown = args.map((arg) => (typeof arg === 'function' ? arg.name || 'score' : arg)).join(', ');
  const made = Object.assign(withName(holds, shown ? `${where}(${shown})` : where), { explain });
  return withGauge(withRecipe(made, where, args), {
    ...gauge,
    sparing: (labels) => constraint(where, args, testOf, labels),
  });
}

function boundParts({ labels }: Plan, spared: ReadonlySet<Label>): number[] {
  return [...labels.keys()].filter((part) => !spared.has(labels[part]));
}

/** A constraint that some parts break. */
function onEachPart(
  where: string,
  args: unknown[],
  findBroken: (plan: Plan, parts: readonly number[]) => number[],
  describe: (plan: Plan, broken: readonly number[]) => string,
): Constraint<Partition> {
  return constraint(where, args, (spared) => {
    const brokenIn = (plan: Plan): number[] => findBroken(plan, boundParts(plan, spared));
    return {
      holds: (partition) => brokenIn(planOf(where, partition)).length === 0,
      explain: (partition) => describe(planOf(where, partition), brokenIn(planOf(where, partition))),
    };
  });
}

/** Every part is connected. The built-in proposals keep this by themselves, and then it costs next to nothing. */
export function contiguous(): Constraint<Partition> {
  return onEachPart('contiguous', [], disconnectedParts, describeDisconnection);
}

/**
 * Every part's population is within `1 ± epsilon` times its ideal, ends included. The ideal is the total times the
 * part's share of all seats, which is `total / k` when each has one.
 */
export function withinPopulation(epsilon: number): Constraint<Partition> {
  const where = 'withinPopulation';
  const rule = { epsilon: checkEpsilon(where, epsilon) };
  return onEachPart(
    where,
    [epsilon],
    (plan, parts) => unbalancedParts(rule, plan, parts),
    (plan, broken) => describeImbalance(rule, plan, broken),
  );
}

/**
 * A score that gives one number, or a `Map` of them such as `polsbyPopper`'s, in which case each is bounded.
 * The bound is the same for every part, whatever its seats.
 */
export type BoundedScore<S> = (state: S) => number | ReadonlyMap<unknown, number>;

/** What a part that a count lacks adds to the shortfall besides its margin, so that completing one beats nearing two. */
const LACKING_PART = 0.02;
/** The weight of the next nearest part, which gives a search a second way when the nearest can get no further. */
const RUNNER_UP = 0.5;

/** The margins of the parts that are nearest to mending a count which misses its limit by `miss`. */
function countShortfall(
  { partwise, sign }: Limit,
  plan: Plan,
  spared: ReadonlySet<Label>,
  miss: number,
): number | undefined {
  const { termOf, marginOf } = partwise.on(plan);
  if (!marginOf) return undefined;
  const margins = boundParts(plan, spared)
    .filter((part) => termOf(plan.parts[part], plan.seats[part]) === (sign > 0 ? 1 : 0))
    .map((part) => marginOf(plan.parts[part]));
  const lacking = Math.min(Math.ceil(miss), plan.parts.length);
  const nearest = Float64Array.from(margins)
    .sort()
    .subarray(0, lacking + 1);
  return nearest.reduce(
    (sum, margin, place) => sum + (place < lacking ? margin : RUNNER_UP * margin),
    LACKING_PART * lacking,
  );
}

/** A score's result without the spared parts, if it is a `Map` by label. */
function withoutParts(result: unknown, state: unknown, spared: ReadonlySet<Label>): unknown {
  if (!isMap(result) || !isPartition(state) || !state.labels.every((label) => result.has(label)))
    return result;
  return new Map([...result].filter(([label]) => !spared.has(label as Label)));
}

function bounded<S>(
  where: string,
  given: BoundedScore<S> | ModuleExport,
  bound: number,
  sign: 1 | -1,
): Constraint<S> {
  const score = functionOrStandIn(where, 'score', given);
  if (typeof bound !== 'number' || Number.isNaN(bound)) throw badArgument(where, 'bound', 'a number', bound);
  const partwise = partwiseOf(score);
  const limit = partwise && { partwise, bound, sign };
  const scale = Number.isFinite(bound) ? Math.abs(bound) || 1 : 1;
  return constraint<S>(where, [score, bound], (spared) => {
    const sparing = withName((state: S) => withoutParts(score(state), state, spared), score.name);
    const valuesOf = (state: S): number[] => numbersOf(where, spared.size > 0 ? sparing : score, state);
    const worst = (state: S): number =>
      sign * valuesOf(state).reduce((most, value) => Math.max(most, sign * value), -Infinity);
    return {
      limit,
      holds: (state) => sign * worst(state) <= sign * bound,
      explain: (state) => `Its score is ${worst(state)}. Loosen the bound, or start from a state within it.`,
      shortfall(state) {
        const misses = valuesOf(state)
          .filter((value) => sign * value > sign * bound)
          .map((value) => Math.abs(value - bound));
        const isCount = misses.length > 0 && limit?.partwise.kind === 'count';
        const margins = isCount
          ? countShortfall(limit, planOf(where, state as Partition), spared, misses[0])
          : undefined;
        return margins ?? misses.reduce((sum, miss) => sum + miss / scale, 0);
      },
    };
  });
}

/** A score is no greater than `bound`. For workers, it may be named by module and export. */
export function atMost<S>(score: BoundedScore<S> | ModuleExport, bound: number): Constraint<S> {
  return bounded('atMost', score, bound, 1);
}

/** A score is no less than `bound`. For workers, it may be named by module and export. */
export function atLeast<S>(score: BoundedScore<S> | ModuleExport, bound: number): Constraint<S> {
  return bounded('atLeast', score, bound, -1);
}
