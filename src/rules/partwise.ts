/** Scores that can be worked out one part at a time, which lets a sampler weigh a part before the plan is finished. */
import type { Part } from '../partition/part.js';
import type { Frame } from '../partition/plan.js';

/** A score's term for one part, which depends on that part and its seats alone. */
export interface PartMeasure {
  readonly termOf: (part: Part, seats: number) => number;
  /** For a count: how far a part is from changing its term, as a share. It leads a search towards the next one. */
  readonly marginOf?: (part: Part) => number;
  /** What the terms add up to for each further piece of the regions that an attribute names. It guides the cuts. */
  readonly pieceCosts?: ReadonlyMap<unknown, number>;
}

export interface Partwise {
  /** The score is the `Map` of the terms by label, or their sum, or the sum of terms that are 0 or 1. */
  readonly kind: 'each' | 'sum' | 'count';
  /** The measure for finished plans with this graph and these parts. */
  on(frame: Frame): PartMeasure;
}

/** Gives the terms of a score for its further arguments, or those of one field of its result, if it has such terms. */
type PartwiseFor = (args: readonly unknown[], field: string | undefined) => Partwise | undefined;

const PARTWISE = Symbol.for('spectral-recom.partwise');

/** Says how a score follows from its parts. Mark the call as pure, so that bundlers can drop it when unused. */
export function withPartwise<F extends CallableFunction>(score: F, partwiseFor: PartwiseFor): F {
  return Object.defineProperty(score, PARTWISE, { value: partwiseFor });
}

export function partwiseOf(
  score: CallableFunction,
  args: readonly unknown[] = [],
  field?: string,
): Partwise | undefined {
  return (score as { [PARTWISE]?: PartwiseFor })[PARTWISE]?.(args, field);
}

/** Whether a score is the sum of its terms. */
export const addsUp = (partwise: Partwise | undefined): partwise is Partwise =>
  partwise !== undefined && partwise.kind !== 'each';

/** The measure whose terms are the sum of some others', each times its weight. */
export function weighMeasures(measures: readonly PartMeasure[], weights: readonly number[]): PartMeasure {
  const pieceCosts = new Map<unknown, number>();
  measures.forEach((measure, place) =>
    measure.pieceCosts?.forEach((cost, attribute) =>
      pieceCosts.set(attribute, (pieceCosts.get(attribute) ?? 0) + weights[place] * cost),
    ),
  );
  const termOf = (part: Part, seats: number): number => {
    let result = 0;
    for (let place = 0; place < measures.length; place++)
      result += weights[place] * measures[place].termOf(part, seats);
    return result;
  };
  return { termOf, pieceCosts };
}
