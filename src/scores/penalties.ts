/** The pieces of an energy for `metropolis`. Unlike arrow functions, they can be sent to a worker. */
import { checkScore, numbersOf } from '../chain/score.js';
import type { Score } from '../chain/types.js';
import { badArgument, checkChoice, checkInteger, checkOptions, isMap } from '../checks.js';
import type { BoundedScore } from '../constraints/constraints.js';
import { InputError } from '../errors.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import { withName, withRecipe } from '../recipe.js';
import { addsUp, partwiseOf, weighMeasures } from '../rules/partwise.js';
import { withSumOfEach, withTerms } from './by-part.js';
import { exactSum } from './exact-sum.js';

function checkFinite(where: string, name: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw badArgument(where, name, 'a finite number', value);
}

/**
 * The sum of some scores, each times its weight, as in
 * `weightedSum([[0.5, bindScore(regionsSplit, 'COUNTY')], [0.01, cutEdgeCount]])`. In `metropolis`, a positive
 * weight favours low scores and a negative one high scores. A term of weight 0 is never computed.
 *
 * @param terms - Pairs of weight and score. For workers, a score may be named by module and export.
 */
export function weightedSum<S>(terms: readonly (readonly [number, Score<S> | ModuleExport])[]): Score<S> {
  const where = 'weightedSum';
  if (!Array.isArray(terms)) throw badArgument(where, 'terms', 'an array of pairs [weight, score]', terms);
  const checked = Array.from(terms, (term, place): [number, Score<S>] => {
    const name = `terms[${place}]`;
    if (!Array.isArray(term) || term.length !== 2)
      throw badArgument(where, name, 'a pair [weight, score]', term);
    return [
      checkFinite(where, `the weight of ${name}`, term[0]),
      functionOrStandIn<Score<S>>(where, `the score of ${name}`, term[1]),
    ];
  });
  const total = (state: S): number => {
    let result = 0;
    checked.forEach(([weight, score], place) => {
      if (weight === 0) return;
      const value = score(state);
      if (isMap(value)) {
        throw new InputError(
          `${where}: the score of terms[${place}] gives a Map. Make it one number with hinge.`,
        );
      }
      result += weight * checkScore(where, score, value);
    });
    if (!Number.isNaN(result)) return result;
    throw new InputError(
      `${where}: one term is Infinity and another -Infinity, so they have no sum. Rule such states out with a constraint.`,
    );
  };
  const made = withRecipe(withName(total, where), where, [checked]);
  const used = checked.filter(([weight]) => weight !== 0);
  const partwises = used.map(([, score]) => partwiseOf(score));
  if (!partwises.every(addsUp)) return made;
  return withTerms(made, 'sum', (frame) => {
    const measures = partwises.map((partwise) => partwise.on(frame));
    return weighMeasures(
      measures,
      used.map(([weight]) => weight),
    );
  });
}

/** Options of {@link hinge}, which needs `below`, `above` or both. */
export interface HingeOptions {
  /** A value under this target counts by how far it falls short. */
  below?: number;
  /** A value over this target counts by how far it exceeds it. */
  above?: number;
  /** Counts only so many values of a `Map`: those that miss by least. Default: all. */
  best?: number;
  /** Each miss is raised to this power before they are added. Default 1. */
  power?: 0.5 | 1 | 2;
}

const POWERS = { 0.5: Math.sqrt, 1: (miss: number) => miss, 2: (miss: number) => miss * miss };

/**
 * How far a score misses a target, and 0 if it meets it. The misses of a `Map`'s values are added up, so
 * `hinge(bindScore(groupShares, 'BVAP', 'VAP'), { below: 0.5, best: 2 })` is 0 once two parts have a share of half.
 *
 * @param score - For workers, it may be named by module and export.
 */
export function hinge<S>(score: BoundedScore<S> | ModuleExport, options: HingeOptions): Score<S> {
  const where = 'hinge';
  const checked = functionOrStandIn(where, 'score', score);
  checkOptions(where, options, ['below', 'above', 'best', 'power']);
  const { best, power = 1 } = options;
  if (options.below === undefined && options.above === undefined) {
    throw new InputError(`${where}: it has no target. Give below, above or both, as in { below: 0.5 }.`);
  }
  const below = options.below === undefined ? -Infinity : checkFinite(where, 'below', options.below);
  const above = options.above === undefined ? Infinity : checkFinite(where, 'above', options.above);
  if (below > above) {
    throw new InputError(`${where}: every value is below ${below} or above ${above}. Swap the two targets.`);
  }
  if (best !== undefined) checkInteger(where, 'best', best, 1);
  const raise = POWERS[checkChoice(where, 'power', power, [0.5, 1, 2] as const)];

  const missOf = (value: number): number =>
    raise(value < below ? below - value : value > above ? value - above : 0);
  const penalty = (state: S): number => {
    const misses = numbersOf(where, checked, state).map(missOf);
    if (best === undefined) return exactSum(misses);
    if (best > misses.length) {
      throw new InputError(`${where}: best is ${best}, but the score gives only ${misses.length}. Lower it.`);
    }
    return new Float64Array(misses)
      .sort()
      .subarray(0, best)
      .reduce((total, miss) => total + miss);
  };
  const made = withRecipe(withName(penalty, where), where, [checked, options]);
  return best === undefined ? withSumOfEach(made, checked, missOf) : made;
}
