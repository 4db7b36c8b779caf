import { checkScore } from '../chain/score.js';
import type { Score } from '../chain/types.js';
import { badArgument } from '../checks.js';
import { InputError } from '../errors.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Frame } from '../partition/plan.js';
import { withName, withRecipe } from '../recipe.js';
import type { PartMeasure } from '../rules/partwise.js';
import { withTerms } from './by-part.js';
import { numberColumn, partSum } from './columns.js';
import { exactSum } from './exact-sum.js';

/** A part's term, from the sum of each attribute over its nodes, in their order, and from its seats. */
export type PartTerm = (sums: readonly number[], seats: number) => number;

/**
 * A score of your own that adds up one term for each part, where a term depends on the part's sums alone. As an
 * energy it is nearly as quick as a built-in one, since a step looks only at the parts that it changes.
 *
 * ```ts
 * const packing = sumOverParts(['BVAP', 'VAP'], ([black, adults]) => Math.max(0, black / adults - 0.6));
 * ```
 *
 * @param attributes - Numeric node attributes.
 * @param term - It must depend on its arguments alone. For workers, it may be named by module and export.
 */
export function sumOverParts(attributes: readonly string[], term: PartTerm | ModuleExport): Score<Partition> {
  const where = 'sumOverParts';
  if (!Array.isArray(attributes) || ![...attributes].every((name) => typeof name === 'string'))
    throw badArgument(where, 'attributes', "a list of node attributes, such as ['BVAP', 'VAP']", attributes);
  const names = [...attributes];
  const checked = functionOrStandIn<PartTerm>(where, 'term', term);
  const measure = ({ base }: Frame): PartMeasure => {
    const sumsOf = names.map((name) => partSum(base, numberColumn(where, base, name, 'number')));
    return {
      termOf(part, seats) {
        const sums = sumsOf.map((sumOf) => sumOf(part));
        const value = checked(sums, seats);
        if (!Number.isNaN(value)) return checkScore(where, checked, value);
        throw new InputError(
          `${where}: the term is NaN for a part with ${names.map((name, place) => `${name} ${sums[place]}`).join(' and ')}. ` +
            'Make it a number for any sums, also those that are 0.',
        );
      },
    };
  };
  const score = (partition: Partition): number => {
    const plan = planOf(where, partition);
    const { termOf } = measure(plan);
    return exactSum(plan.parts.map((part, number) => termOf(part, plan.seats[number])));
  };
  return withTerms(withRecipe(withName(score, where), where, [names, checked]), 'sum', measure);
}
