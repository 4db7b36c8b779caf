/** The one reading of the rules among a function's options. */
import type { Constraint } from '../chain/types.js';
import { badArgument, checkEpsilon, checkFunction } from '../checks.js';
import type { Partition } from '../partition/partition.js';
import { RegionAmounts } from './region-amounts.js';
import type { Rules } from './types.js';

/** The rules, checked as far as they can be without a graph. */
export interface CheckedRules {
  /** The public function that was given them. */
  readonly where: string;
  readonly epsilon: number | undefined;
  readonly keepWhole: string | undefined;
  readonly constraints: readonly Constraint<Partition>[];
  readonly regionWeight: RegionAmounts;
}

function readAttribute(where: string, name: string, example: string, value: unknown): string | undefined {
  if (value === undefined || (typeof value === 'string' && value !== '')) return value;
  throw badArgument(where, name, `the name of one node attribute, such as '${example}'`, value);
}

/** @param tolerance - Whether the rules must limit populations, or the epsilon to take if they do not. */
export function readRules(
  where: string,
  options: Rules,
  tolerance: 'required' | 'optional' | number,
): CheckedRules {
  const { constraints = [] } = options;
  const { epsilon = typeof tolerance === 'number' ? tolerance : undefined } = options;
  if (!Array.isArray(constraints))
    throw badArgument(where, 'constraints', 'an array of functions', constraints);
  constraints.forEach((constraint, place) => checkFunction(where, `constraints[${place}]`, constraint));
  return {
    where,
    epsilon: epsilon === undefined && tolerance === 'optional' ? undefined : checkEpsilon(where, epsilon),
    keepWhole: readAttribute(where, 'keepWhole', 'COUNTY', options.keepWhole),
    constraints: [...constraints],
    regionWeight: new RegionAmounts(where, 'regionWeight', options.regionWeight),
  };
}
