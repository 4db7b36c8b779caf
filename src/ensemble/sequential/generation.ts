import { type PartNumbers, partNumbersType } from '../../partition/plan.js';
import { RuledMap } from '../../rules/ruled-map.js';

/** The particles of one stage, in flat arrays that threads can share. `CutOrder` says how their parts are numbered. */
export interface Generation {
  /** A row for each particle, with the part of each node. */
  readonly assignments: PartNumbers;
  /** A row of all k labels for each particle. */
  readonly labels: Int32Array;
  /** A row for each particle, of what `PartTotals` adds up. */
  readonly totals: Float64Array;
  readonly weights: Float64Array;
  /** The sum of the weights up to each particle. */
  readonly running: Float64Array;
  /** The energy that only guides the sampler, and is 0 for a finished plan that meets the rules. */
  readonly guides: Float64Array;
  /** The energy of a finished plan. Before that, of the finished parts, if it adds up over parts. */
  readonly energies: Float64Array;
  /** What the latest cut added to the energy, which is not yet in the weights. */
  readonly rises: Float64Array;
  /** How far a finished plan is from meeting the constraints, and the place of the first that it breaks. */
  readonly shortfalls: Float64Array;
  readonly broken: Int32Array;
  readonly ancestors: Int32Array;
}

/** Room for some particles, each of weight 1. */
export function createGeneration(
  count: number,
  { base, frame, constraints }: RuledMap,
  allocate: (bytes: number) => ArrayBufferLike,
): Generation {
  const ints = (length: number = count): Int32Array => new Int32Array(allocate(4 * length));
  const floats = (length: number = count): Float64Array => new Float64Array(allocate(8 * length));
  const k = frame.labels.length;
  const Numbers = partNumbersType(k);
  return {
    assignments: new Numbers(allocate(Numbers.BYTES_PER_ELEMENT * count * base.nodes.length) as ArrayBuffer),
    labels: ints(count * k),
    totals: floats(count * (1 + constraints.length)),
    weights: floats().fill(1),
    running: floats(),
    guides: floats(),
    energies: floats(),
    rises: floats(),
    shortfalls: floats(),
    broken: ints(),
    ancestors: ints(),
  };
}

export function rowOf<T extends PartNumbers | Float64Array>(rows: T, particle: number, length: number): T {
  return rows.subarray(particle * length, (particle + 1) * length) as T;
}

/** The particle whose share of the running weights holds `fraction`. */
export function particleAt({ running }: Generation, fraction: number): number {
  const ticket = fraction * running[running.length - 1];
  let [low, high] = [0, running.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (running[middle] <= ticket) low = middle + 1;
    else high = middle;
  }
  return low;
}
