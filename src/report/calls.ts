/** Reads how built-in functions were made. */
import { describeSetting, writeDescribed } from '../identity/describe-setting.js';
import { recordedRecipe } from '../recipe.js';

/** A built-in and its arguments. Anything else has the empty name. */
export interface Call {
  name: string;
  args: readonly unknown[];
}

/** The call that made a function. That of a bound score is the score's own. */
export function callOf(made: unknown): Call {
  const builtIn = typeof made === 'function' && Object(describeSetting(made)).kind === 'built-in';
  const { name = '', args = [] } = (builtIn && recordedRecipe(made)) || {};
  if (name !== 'bindScore') return { name, args };
  const inner = callOf(args[0]);
  return { name: inner.name, args: [...inner.args, ...args.slice(1)] };
}

/** Whether a value is a function that runs here. One that names a module anywhere in it runs only on workers. */
export function isCallable(value: unknown): boolean {
  const namesModule = (item: unknown): boolean =>
    typeof item === 'object' && item !== null && ('module' in item || Object.values(item).some(namesModule));
  return typeof value === 'function' && !namesModule(describeSetting(value));
}

/** A setting, much as a program would give it. */
export const writeSetting = (value: unknown): string => writeDescribed(describeSetting(value));
