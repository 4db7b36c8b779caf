/** The one reading of the rules among a function's options. */
import { RULE_NAMES } from '../chain/settings.js';
import type { Constraint, Score } from '../chain/types.js';
import { badArgument, checkEpsilon, checkFunction, show } from '../checks.js';
import { InputError } from '../errors.js';
import { functionOrStandIn, isModuleExport, type ModuleExport, unloadedError } from '../module-export.js';
import type { Partition } from '../partition/partition.js';
import type { Label } from '../partition/plan.js';
import { RegionAmounts } from './region-amounts.js';
import type { Rules } from './types.js';

/** The rules, checked as far as they can be without a graph. At most one of `epsilon` and `bounds` is set. */
export interface CheckedRules {
  /** The public function that was given them. */
  readonly where: string;
  readonly epsilon: number | undefined;
  readonly bounds: readonly [number, number] | undefined;
  /** Its attributes, coarsest first. */
  readonly keepWhole: readonly string[];
  readonly within: string | undefined;
  readonly frozen: readonly Label[];
  readonly constraints: readonly Constraint<Partition>[];
  readonly regionWeight: RegionAmounts;
  readonly energy: Score<Partition> | undefined;
}

/** What a function asks of the rules that it is given. */
export interface Reading {
  /** For rules with neither `epsilon` nor `bounds`: the epsilon to take, or that they are refused. */
  readonly tolerance?: number | 'required';
  /** Whether a function may be named by module and export. */
  readonly forWorkers?: boolean;
}

function readAttribute(where: string, name: string, example: string, value: unknown): string | undefined {
  if (value === undefined || (typeof value === 'string' && value !== '')) return value;
  throw badArgument(where, name, `the name of one node attribute, such as '${example}'`, value);
}

function readLevels(where: string, keepWhole: unknown): string[] {
  const levels = Array.isArray(keepWhole) ? [...keepWhole] : keepWhole === undefined ? [] : [keepWhole];
  if (
    levels.every((name, level) => typeof name === 'string' && name !== '' && levels.indexOf(name) === level)
  )
    return levels;
  const expected = "the name of one node attribute, such as 'COUNTY', or different names, coarsest first";
  throw badArgument(where, 'keepWhole', expected, keepWhole);
}

function readBounds(where: string, { bounds, epsilon }: Rules<unknown>): [number, number] | undefined {
  if (bounds === undefined) return undefined;
  if (epsilon !== undefined) throw new InputError(`${where}: give either epsilon or bounds, not both.`);
  const [least, most] = Array.isArray(bounds) && bounds.length === 2 ? bounds : [];
  if (Number.isFinite(least) && least >= 0 && typeof most === 'number' && most >= least && most > 0)
    return [least, most];
  const given = Array.isArray(bounds) ? `[${bounds.map(show).join(', ')}]` : show(bounds);
  throw new InputError(
    `${where}: bounds must be [least, most], the people for each seat, with 0 ≤ least ≤ most and most above 0, but is ${given}.`,
  );
}

function readFrozen(where: string, frozen: unknown = []): Label[] {
  const isLabel = (label: unknown): boolean => typeof label === 'string' || Number.isFinite(label);
  if (Array.isArray(frozen) && frozen.every(isLabel)) return [...frozen];
  throw badArgument(where, 'frozen', 'an array of the labels of parts, such as [1, 4]', frozen);
}

export function readRules(
  where: string,
  options: Rules<ModuleExport>,
  { tolerance, forWorkers }: Reading = {},
): CheckedRules {
  const readFunction = <F extends CallableFunction>(name: string, value: F | ModuleExport): F => {
    if (forWorkers) return functionOrStandIn(where, name, value);
    if (isModuleExport(value)) throw unloadedError(where, name);
    checkFunction(where, name, value);
    return value;
  };
  const { constraints = [], energy } = options;
  const bounds = readBounds(where, options);
  const { epsilon = bounds || tolerance === 'required' ? undefined : tolerance } = options;
  if (epsilon === undefined && !bounds && tolerance === 'required')
    throw badArgument(where, 'epsilon', 'a fraction (0.01 means 1%), unless bounds is given', epsilon);
  if (!Array.isArray(constraints))
    throw badArgument(where, 'constraints', 'an array of functions', constraints);
  return {
    where,
    epsilon: epsilon === undefined ? undefined : checkEpsilon(where, epsilon),
    bounds,
    keepWhole: readLevels(where, options.keepWhole),
    within: readAttribute(where, 'within', 'CLUSTER', options.within),
    frozen: readFrozen(where, options.frozen),
    constraints: Array.from(constraints, (each, place) =>
      readFunction<Constraint<Partition>>(`constraints[${place}]`, each),
    ),
    regionWeight: new RegionAmounts(where, 'regionWeight', options.regionWeight),
    energy: energy === undefined ? undefined : readFunction('energy', energy),
  };
}

/** The rules that some options give, and none of their other options. */
export function pickRules<F>(options: Rules<F>): Rules<F> {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => RULE_NAMES.includes(name) && value !== undefined),
  );
}

/** The options as a recipe records them, with the stand-in of each function that is named by module and export. */
export function withCheckedFunctions<O extends Rules<ModuleExport>>(
  options: O,
  { constraints, energy }: CheckedRules,
): O {
  return { ...options, ...(options.constraints && { constraints }), ...(energy && { energy }) };
}

export function limitsPopulation({ epsilon, bounds }: CheckedRules): boolean {
  return epsilon !== undefined || bounds !== undefined;
}

const HARD_RULES = ['epsilon', 'bounds', 'keepWhole', 'within', 'frozen', 'constraints'] as const;

/** Throws for the first of some hard rules that is given, since the function cannot meet it. */
export function refuseRules(
  rules: CheckedRules,
  fix: string,
  names: readonly (typeof HARD_RULES)[number][] = HARD_RULES,
): void {
  const name = names.find((each) => [rules[each] ?? []].flat().length > 0);
  if (name) throw new InputError(`${rules.where}: it cannot meet the rule ${name}. ${fix}`);
}
