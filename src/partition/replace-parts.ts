import { heaviestPairing } from '../linalg/matching.js';
import type { Rng } from '../random/rng.js';
import { type PartNumbers, type Plan, withParts } from './plan.js';

/** A plan with some new parts, and the number that each of them got. */
export interface Replacement {
  readonly plan: Plan;
  readonly numbers: readonly number[];
}

/**
 * The plan in which connected `groups` replace the parts `numbers`, or undefined if they are the same parts.
 *
 * Group i gets the seats of part `numbers[i]`. Among equal seats the labels go whichever way leaves most nodes in
 * place. Ties are broken at random, or without `rng` the first node keeps its label. Undoing the change then restores
 * the labels with the same chance, which reversible chains rely on.
 */
export function replaceParts(
  plan: Plan,
  numbers: readonly number[],
  groups: readonly Int32Array[],
  rng?: Rng,
): Replacement | undefined {
  const staying = countStaying(plan, numbers, groups);
  const isKept = (counts: number[], row: number): boolean =>
    counts.some(
      (kept, column) => kept === groups[row].length && kept === plan.parts[numbers[column]].members.length,
    );
  if (staying.every(isKept)) return undefined;
  if (!rng) {
    const firsts = groups.map((group) => group[0]);
    const node = Math.min(...firsts);
    staying[firsts.indexOf(node)][numbers.indexOf(plan.assignment[node])] += 0.5;
  }

  const assignment = plan.assignment.slice();
  const parts = plan.parts.slice();
  const given = numbers.slice();
  const rows = chooseLabels(staying, rng);
  for (let column = 0; column < rows.length; column++) {
    const group = groups[rows[column]];
    const number = (given[rows[column]] = numbers[column]);
    for (let place = 0; place < group.length; place++) assignment[group[place]] = number;
    parts[number] = plan.base.workbench.measure(group, true);
  }
  return { plan: withParts(plan, assignment, parts), numbers: given };
}

/** How many nodes of each group each of the parts has now; far below 0 where the seats forbid its label. */
function countStaying(
  { assignment, parts, seats }: Plan,
  numbers: readonly number[],
  groups: readonly Int32Array[],
): number[][] {
  // The last row and column follow from the sizes, so a pair takes one count.
  const last = numbers.length - 1;
  const leftInParts = numbers.map((number) => parts[number].members.length);
  return groups.map((group, row) => {
    let left = group.length;
    return numbers.map((number, column) => {
      const kept =
        row === last ? leftInParts[column] : column === last ? left : countIn(assignment, group, number);
      left -= kept;
      leftInParts[column] -= kept;
      return seats[number] === seats[numbers[row]] ? kept : -1 - assignment.length;
    });
  });
}

function countIn(assignment: PartNumbers, group: Int32Array, number: number): number {
  let count = 0;
  for (let place = 0; place < group.length; place++) count += +(assignment[group[place]] === number);
  return count;
}

/**
 * The new part that gets each former part's label, so that most nodes keep theirs. Ties are broken at random.
 *
 * @param staying - A row for each new part, with its nodes from each former one. It is changed.
 */
export function chooseLabels(staying: readonly (number[] | Float64Array)[], rng?: Rng): ArrayLike<number> {
  const size = staying.length;
  if (size === 2) {
    const lead = staying[0][0] + staying[1][1] - staying[0][1] - staying[1][0];
    return lead > 0 || (lead === 0 && !rng?.int(2)) ? [0, 1] : [1, 0];
  }
  // Mostly each former part has one clear heir, and no two have the same.
  const heirs: number[] = [];
  for (let column = 0; column < size; column++) {
    let [heir, ties] = [0, 0];
    for (let row = 1; row < size; row++) {
      if (staying[row][column] === staying[heir][column]) ties++;
      else if (staying[row][column] > staying[heir][column]) [heir, ties] = [row, 0];
    }
    if (ties === 0 && !heirs.includes(heir)) heirs.push(heir);
  }
  if (heirs.length === size) return heirs;
  for (const counts of rng ? staying : [])
    for (let column = 0; column < size; column++) counts[column] += (rng as Rng).float() / size;
  return heaviestPairing(staying);
}
