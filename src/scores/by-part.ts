import { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { Partition, planOf } from '../partition/partition.js';
import type { Frame, Label, Plan } from '../partition/plan.js';
import { builtIn } from '../recipe.js';
import { remembered } from '../remembered.js';
import { type PartMeasure, type Partwise, partwiseOf, withPartwise } from '../rules/partwise.js';

function knownParts<T>(base: BaseGraph, key: object): WeakMap<Part, T> {
  const measures = base.memo(knownParts, () => new WeakMap<object, WeakMap<Part, unknown>>());
  return remembered(measures, key, () => new WeakMap()) as WeakMap<Part, T>;
}

/**
 * A measure of a part, which must depend on that part and `key` alone. Plans share the parts that a move left
 * alone, so only the changed ones are measured. A value is kept for as long as both its part and its key are.
 */
export function partMemo<T>(base: BaseGraph, key: object, measure: (part: Part) => T): (part: Part) => T {
  const known = knownParts<T>(base, key);
  return (part) => (part.sketch ? measure(part) : remembered(known, part, measure));
}

/**
 * A built-in score that is made of one term for each part. Mark the call as pure.
 *
 * @param measure - Checks the score's further arguments, and gives the terms for them.
 */
export function partwiseScore<K extends Partwise['kind'], A extends unknown[]>(
  name: string,
  kind: K,
  measure: (frame: Frame, ...args: A) => PartMeasure,
): (partition: Partition, ...args: A) => K extends 'each' ? Map<Label, number> : number {
  const score = (partition: Partition, ...args: A): unknown => {
    const plan = planOf(name, partition);
    const { termOf } = measure(plan, ...args);
    const terms = plan.parts.map((part, number) => termOf(part, plan.seats[number]));
    // Counts add up exactly in any order. Stored runs hold logSpanningTrees as added in this one, to the last bit.
    return kind === 'each' ? byLabel(plan, terms) : sum(terms);
  };
  return withTerms(builtIn(name, score), kind, measure) as never;
}

/** Gives its terms to a built-in score that has a quicker or more exact way to its result. Mark the call as pure. */
export function withTerms<F extends CallableFunction, A extends unknown[]>(
  score: F,
  kind: Partwise['kind'],
  measure: (frame: Frame, ...args: A) => PartMeasure,
): F {
  return withPartwise(score, (args, field) =>
    field === undefined ? { kind, on: (frame) => measure(frame, ...(args as A)) } : undefined,
  );
}

/** Gives its terms to a score that adds up `termOf` each value of another's `Map`, if that one has terms. */
export function withSumOfEach<F extends CallableFunction>(
  score: F,
  each: CallableFunction,
  termOf: (value: number, frame: Frame) => number,
): F {
  const partwise = partwiseOf(each);
  if (partwise?.kind !== 'each') return score;
  return withTerms(score, 'sum', (frame) => {
    const measure = partwise.on(frame);
    return { termOf: (part, seats) => termOf(measure.termOf(part, seats), frame) };
  });
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function byLabel({ labels }: Plan, values: readonly number[]): Map<Label, number> {
  const map = new Map<Label, number>();
  for (let part = 0; part < labels.length; part++) map.set(labels[part], values[part]);
  return map;
}
