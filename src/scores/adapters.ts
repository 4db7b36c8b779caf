import { numbersOf } from '../chain/score.js';
import type { Score } from '../chain/types.js';
import { badArgument, isPlainObject, show, showList } from '../checks.js';
import type { BoundedScore } from '../constraints/constraints.js';
import { InputError } from '../errors.js';
import { functionOrStandIn, isModuleExport, type ModuleExport, standInFor } from '../module-export.js';
import { recordedRecipe, withName, withRecipe } from '../recipe.js';
import { partwiseOf, withPartwise } from '../rules/partwise.js';
import { withSumOfEach } from './by-part.js';
import { exactSum } from './exact-sum.js';

/** An argument of a built-in score, with a stand-in for each function in it that is named by module and export. */
function withStandIns(value: unknown): unknown {
  if (isModuleExport(value)) return standInFor('bindScore', 'an argument', value);
  if (Array.isArray(value)) return value.map(withStandIns);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withStandIns(item)]));
}

/**
 * Fixes a score's further arguments, as in `bindScore(regionsSplit, 'COUNTY')`.
 * Unlike an arrow function, the result can be sent to a worker. There, a function among the arguments of a built-in
 * score is `{ module, export }`.
 */
export function bindScore<S, A extends unknown[], R>(
  score: (state: S, ...args: A) => R,
  ...args: A
): (state: S) => R;
/** Fixes the further arguments of a score that is named by module and export, for workers. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the module knows what its score gives.
export function bindScore<S, R = any>(score: ModuleExport, ...args: unknown[]): (state: S) => R;
// Being overloaded also lets TypeScript infer `pickScore(bindScore(…), field)`: it would put off a lone signature's call.
export function bindScore<S, A extends unknown[], R>(
  given: ((state: S, ...args: A) => R) | ModuleExport,
  ...args: A
): (state: S) => R {
  const score = functionOrStandIn('bindScore', 'score', given);
  const bound = recordedRecipe(score) ? (withStandIns(args) as A) : args;
  const made = withName((state: S) => score(state, ...bound), score.name);
  return withPartwise(withRecipe(made, 'bindScore', [score, ...bound]), (_, field) =>
    partwiseOf(score, bound, field),
  );
}

/**
 * One field of a score's result, as in `pickScore(bindScore(election, ['D', 'R']), 'seats')`.
 * Unlike an arrow function, the result can be sent to a worker.
 */
export function pickScore<S, R, F extends keyof R & string>(
  score: (state: S) => R,
  field: F,
): (state: S) => R[F];
/** One field of the result of a score that is named by module and export, for workers. */
export function pickScore<S, V = number>(score: ModuleExport, field: string): (state: S) => V;
export function pickScore<S, R, F extends keyof R & string>(
  given: ((state: S) => R) | ModuleExport,
  field: F,
): (state: S) => R[F] {
  const score = functionOrStandIn('pickScore', 'score', given);
  if (typeof field !== 'string') throw badArgument('pickScore', 'field', 'a name', field);
  const picked = (state: S): R[F] => {
    const result = Object(score(state)) as R & object;
    if (Object.hasOwn(result, field)) return result[field];
    throw new InputError(
      `pickScore: the result has no field ${show(field)}. It has: ${showList(Object.keys(result))}.`,
    );
  };
  return withPartwise(withRecipe(withName(picked, field), 'pickScore', [score, field]), (_, inner) =>
    inner === undefined ? partwiseOf(score, [], field) : undefined,
  );
}

/**
 * The mean of the values in a score's `Map`, as in `meanScore(polsbyPopper)`.
 *
 * @param score - For workers, it may be named by module and export.
 */
export function meanScore<S>(score: BoundedScore<S> | ModuleExport): Score<S> {
  const where = 'meanScore';
  const checked = functionOrStandIn(where, 'score', score);
  const mean = (state: S): number => {
    const values = numbersOf(where, checked, state);
    return exactSum(values) / values.length;
  };
  const made = withRecipe(withName(mean, where), where, [checked]);
  return withSumOfEach(made, checked, (value, { labels }) => value / labels.length);
}
