import { InputError } from '../errors.js';
import { heaviestMatching } from '../linalg/matching.js';
import { log } from '../linalg/portable-math.js';
import { heaviestSparseMatching, type SparseRow } from '../linalg/sparse-matching.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { assignmentOn } from '../partition/compare.js';
import type { Part } from '../partition/part.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import { builtIn } from '../recipe.js';
import { remembered } from '../remembered.js';
import { partMemo, sum } from './by-part.js';

const MOST_PAIRS = 1e7;

/** How many other plans keep their measures. With no limit, comparing all pairs of an ensemble would fill memory. */
const MOST_REMEMBERED = 4;

/** Measures the population that a part of `base` shares with each part of another plan. Nodes are looked up once. */
function measureAgainst(where: string, base: BaseGraph, other: Plan): (part: Part) => SparseRow {
  // Its parts are numbered by their first nodes, so that no result depends on their labels.
  const numbers = new Map<number, number>();
  const theirs = Int32Array.from(assignmentOn(where, base, other), (part) =>
    remembered(numbers, part, () => numbers.size),
  );
  // All zero between calls.
  const sums = new Float64Array(other.parts.length);
  return ({ members }) => {
    for (let place = 0; place < members.length; place++)
      sums[theirs[members[place]]] += base.populations[members[place]];
    const shared = { columns: [] as number[], weights: [] as number[] };
    for (let part = 0; part < sums.length; part++) {
      if (sums[part] === 0) continue;
      shared.columns.push(part);
      shared.weights.push(sums[part]);
    }
    sums.fill(0);
    return shared;
  };
}

/** A row for each part, in the order of their first nodes, which does not depend on labels. */
function sharedByPart(where: string, plan: Plan, other: Plan): SparseRow[] {
  const recent = plan.base.memo(measureAgainst, () => new Map<Plan, (part: Part) => SparseRow>());
  const measure = recent.get(other) ?? measureAgainst(where, plan.base, other);
  recent.delete(other);
  recent.set(other, measure);
  if (recent.size > MOST_REMEMBERED) recent.delete([...recent.keys()][0]);
  const parts = [...plan.parts].sort((one, next) => one.members[0] - next.members[0]);
  return parts.map(partMemo(plan.base, measure, measure));
}

/** Whether no sum of populations is rounded, with room for the sums that a matching forms. */
function addsExactly({ populations, totalPopulation }: BaseGraph): boolean {
  return populations.every(Number.isInteger) && Number.isSafeInteger(8 * totalPopulation);
}

/** The population that stays together under the best pairing with the other plan's `count` parts. */
function keptTogether(base: BaseGraph, shared: readonly SparseRow[], count: number): number {
  if (base.memo(addsExactly, addsExactly)) return heaviestSparseMatching(shared, count);
  // The sparse method relies on sums that are not rounded.
  const [rows, columns] = [Math.min(shared.length, count), Math.max(shared.length, count)];
  const cells = new Float64Array(rows * columns);
  shared.forEach((row, ours) =>
    row.columns.forEach((theirs, place) => {
      cells[shared.length === rows ? ours * columns + theirs : theirs * columns + ours] = row.weights[place];
    }),
  );
  return heaviestMatching(
    Array.from({ length: rows }, (_, row) => cells.subarray(row * columns, (row + 1) * columns)),
  );
}

/**
 * The share of the population that two plans keep together, when their parts are paired off one to one in the
 * best way: 1 if they differ in labels only. They need the same nodes, but not the same number of parts.
 * Populations are the first plan's.
 *
 * @function
 */
export const overlap = /* @__PURE__ */ builtIn(
  'overlap',
  (partition: Partition, other: Partition): number => {
    const where = 'overlap';
    const plan = planOf(where, partition);
    const { base, parts } = plan;
    const second = planOf(where, other);
    if (parts.length * second.parts.length > MOST_PAIRS) {
      throw new InputError(`${where}: the product of the two numbers of parts may be at most ${MOST_PAIRS}.`);
    }
    return Math.min(
      1,
      keptTogether(base, sharedByPart(where, plan, second), second.parts.length) / base.totalPopulation,
    );
  },
);

/**
 * Meilă's variation of information between two plans, in nats: H(one | other) + H(other | one), for the parts of a
 * person drawn at random. It is 0 if they differ in labels only. They need the same nodes, but not the same number of
 * parts. Populations are the first plan's.
 *
 * @function
 */
export const variationOfInformation = /* @__PURE__ */ builtIn(
  'variationOfInformation',
  (partition: Partition, other: Partition): number => {
    const where = 'variationOfInformation';
    const [plan, second] = [planOf(where, partition), planOf(where, other)];
    const shared = sharedByPart(where, plan, second);
    const theirs = new Float64Array(second.parts.length);
    for (const { columns, weights } of shared)
      columns.forEach((part, place) => (theirs[part] += weights[place]));
    let total = 0;
    for (const { columns, weights } of shared) {
      const ours = sum(weights);
      weights.forEach(
        (both, place) => (total += both * log((ours / both) * (theirs[columns[place]] / both))),
      );
    }
    return total / plan.base.totalPopulation;
  },
);
