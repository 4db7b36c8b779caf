/** From the rules of a study to those of the library. */
import { type Partition, type Rules, type Score, atLeast, atMost, hinge, weightedSum } from 'spectral-recom';
import type { StudyRules } from './schema.js';
import { type ScoreCall, scoreOf } from './scores.js';

/** The tolerance of a study that gives none. */
const EPSILON = 0.01;

/** An object without its undefined fields. */
export function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

/** The same rules with their tolerance spelt out. */
export function withTolerance(rules: StudyRules = {}): StudyRules {
  return rules.bounds ? rules : { epsilon: EPSILON, ...rules };
}

/** The scores that the rules bound or weigh. */
export function scoreCallsOf({ constraints = [], energy = [] }: StudyRules = {}): ScoreCall[] {
  return [...constraints, ...energy];
}

/** The attributes that the rules keep whole or prefer whole, coarsest first. */
export function regionsOfRules(rules: StudyRules = {}): string[] {
  const counted = scoreCallsOf(rules).filter(
    ({ score }) => score === 'regionsSplit' || score === 'regionPieces',
  );
  const attributes = [
    rules.keepWhole ?? [],
    Object.keys(rules.regionWeight ?? {}),
    ...counted.map(({ args = [] }) => args),
  ];
  return [...new Set(attributes.flat().map(String))];
}

/** @param reviewed - The plan whose labels `frozen` names, and with which scores such as `overlap` compare. */
export function rulesOf(given: StudyRules | undefined, reviewed: Partition | undefined): Rules {
  const {
    epsilon,
    bounds,
    keepWhole = [],
    within,
    frozen,
    regionWeight,
    constraints = [],
    energy = [],
  } = withTolerance(given);
  const levels = [keepWhole].flat();
  const bounded = constraints.flatMap((call) => {
    const score = scoreOf(call, reviewed);
    return [
      ...(call.atLeast === undefined ? [] : [atLeast(score, call.atLeast)]),
      ...(call.atMost === undefined ? [] : [atMost(score, call.atMost)]),
    ];
  });
  const terms = energy.map((call): [number, Score<Partition>] => {
    const score = scoreOf(call, reviewed);
    return [call.weight, call.hinge ? hinge(score, call.hinge) : (score as Score<Partition>)];
  });
  return defined({
    epsilon,
    bounds: bounds && [bounds[0], bounds[1] ?? Infinity],
    keepWhole: levels.length > 1 ? levels : levels.at(0),
    within,
    // A flag cannot tell the label 4 from "4".
    frozen: frozen?.map((name) => reviewed?.labels.find((label) => String(label) === String(name)) ?? name),
    regionWeight,
    constraints: bounded.length > 0 ? bounded : undefined,
    energy: terms.length > 0 ? weightedSum(terms) : undefined,
  });
}

/** The hard rules in a few words, as in "--epsilon 0.01 --keep-whole COUNTY". */
export function describeRules(rules: StudyRules | undefined): string {
  const { epsilon, bounds, keepWhole, within, frozen, constraints = [] } = withTolerance(rules);
  const flags = {
    epsilon,
    bounds: bounds?.map((bound) => bound ?? Infinity),
    'keep-whole': keepWhole,
    within,
    frozen,
  };
  const words = Object.entries(defined(flags)).map(([flag, value]) => `--${flag} ${value}`);
  return words.join(' ') + (constraints.length > 0 ? ' and the constraints' : '');
}
