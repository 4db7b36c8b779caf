import { badArgument, checkPositive, isMap, isPlainObject, show, showList } from '../checks.js';
import { InputError } from '../errors.js';
import type { Label } from './plan.js';

/** The seats of each part, any numbers above 0: by label, or as an array in the order of the partition's `labels`. */
export type Seats = ReadonlyMap<Label, number> | Readonly<Record<string, number>> | readonly number[];

function readSeatList(where: string, labels: readonly Label[], seats: ArrayLike<number>): number[] {
  if (seats.length !== labels.length) {
    throw new InputError(
      `${where}: seats has ${seats.length} numbers, but k is ${labels.length}. k counts parts, not seats: give one number for each.`,
    );
  }
  // As text, "10" comes before "2", which nobody who writes such a list has in mind.
  const numbers = labels.map((label) => Number(String(label).match(/\d+/)));
  const shapes = new Set(labels.map((label) => String(label).replace(/\d+/, '0')));
  if (
    typeof labels[0] === 'string' &&
    shapes.size === 1 &&
    numbers.some((number, place) => number < numbers[place - 1])
  ) {
    throw new InputError(
      `${where}: the labels are text, so an array of seats would follow the order ${showList(labels)}. Give seats by label, as an object or a Map.`,
    );
  }
  return Array.from(seats, (count, part) => checkPositive(where, `seats[${part}]`, count));
}

/** The seats of each label in turn. A key also matches as text, since an object has no others. */
export function readSeats(where: string, labels: readonly Label[], seats: Seats): number[] {
  if (Array.isArray(seats) || ArrayBuffer.isView(seats))
    return readSeatList(where, labels, seats as ArrayLike<number>);
  if (!isMap(seats) && !isPlainObject(seats)) {
    throw badArgument(where, 'seats', 'an array, or a Map or an object from label to number', seats);
  }
  const entries = isMap(seats) ? [...seats] : Object.entries(seats);
  const exact = new Map<unknown, unknown>(entries);
  const given = new Map(entries.map(([label, count]) => [String(label), count]));
  const missing = labels.filter((label) => !given.has(String(label)));
  const names = new Set(labels.map(String));
  const unknown = entries.map(([label]) => label).filter((label) => !names.has(String(label)));
  if (missing.length + unknown.length > 0) {
    const faults = [
      ...(missing.length > 0 ? [`lacks the parts ${showList(missing)}`] : []),
      ...(unknown.length > 0 ? [`names ${showList(unknown)}, which no node has`] : []),
    ];
    throw new InputError(
      `${where}: seats ${faults.join(', and ')}. Give a number for each of ${showList(labels, 70)}.`,
    );
  }
  return labels.map((label) =>
    checkPositive(
      where,
      `the seats of part ${show(label)}`,
      exact.has(label) ? exact.get(label) : given.get(String(label)),
    ),
  );
}
