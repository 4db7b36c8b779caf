import { fillAscending } from '../../graph/components.js';
import { chooseLabels } from '../../partition/replace-parts.js';
import type { Rng } from '../../random/rng.js';
import type { Layers } from '../../trees/layers.js';
import { type NodeList, TreeCutter } from '../../trees/tree-cutter.js';
import { Links } from './links.js';

/** The most parts that one change replaces. */
export const MOST_MERGED = 8;

/**
 * The parts' lists take one graph's length. New ones are added behind them, and a change may add as much again. Once
 * they have passed this many lengths, they are made anew.
 */
const PACKED_AT = 6;

export const sizeOf = ({ start, end }: NodeList): number => end - start;

/** Some lists with no nodes. */
export const emptyLists = (count: number): NodeList[] =>
  Array.from({ length: count }, () => ({ start: 0, end: 0 }));

/**
 * One plan, which changes in place at a cost that depends on the changed parts alone. The latest change can be undone.
 *
 * A part lies in a slot, whose seats never change. Its number in the plan is apart from that, since it is chosen last.
 * Which slot a part has depends on the past, and so must never decide what a step does.
 */
export class Board {
  readonly cutter: TreeCutter;
  /** The slot of each rank. */
  readonly slotOf: Int32Array;
  parts: readonly NodeList[] = [];
  seats: readonly number[] = [];
  /** The number in the plan of each slot's part, and the reverse. */
  numbers: Int32Array = new Int32Array(0);
  slots: Int32Array = new Int32Array(0);
  /**
   * At `level × k + slot`, the slot that stands for the part's family: all the parts that split pieces of that level link
   * to it. The last level is that of nodes, which are never split, so there each part is its own family.
   */
  families: Int32Array = new Int32Array(0);
  /** One for each level that has pieces. */
  private links: readonly Links[] = [];
  /** Counts the times that lists were moved. Until it changes, a list's start tells its part from any other. */
  era = 0;
  /** The slots of the latest change, how many they are, and the parts and numbers that they had. */
  readonly changed = new Int32Array(MOST_MERGED);
  changedCount = 0;
  readonly formerParts = emptyLists(MOST_MERGED);
  readonly formerNumbers = new Int32Array(MOST_MERGED);
  /** For each size of change: how many nodes each new part has from each former one. */
  private readonly overlaps = Array.from({ length: MOST_MERGED + 1 }, (_, size) =>
    Array.from({ length: size }, () => new Float64Array(size)),
  );
  private placeOf: Int32Array = new Int32Array(0);
  private firstSearched = 0;
  private top = 0;

  /** @param populations - Those of the nodes, in the graph's own order. */
  constructor(
    readonly layers: Layers,
    populations: Float64Array,
  ) {
    this.cutter = new TreeCutter(layers, populations, this.firstSpare + 3 * MOST_MERGED * layers.size);
    this.slotOf = new Int32Array(layers.size);
  }

  /** From here on, the cutter's lists have room for three lists of the whole graph for each part of a change. */
  get firstSpare(): number {
    return (PACKED_AT + 1) * this.layers.size;
  }

  /** Takes a plan that the rules allow: the number of each node's part, and the seats of each. */
  load(assignment: ArrayLike<number>, seats: readonly number[]): void {
    const { slotOf, cutter, layers } = this;
    const { nodes } = layers;
    for (let rank = 0; rank < nodes.length; rank++) slotOf[rank] = assignment[nodes[rank]];
    this.seats = seats;
    this.parts = emptyLists(seats.length);
    this.numbers = fillAscending(new Int32Array(seats.length));
    this.slots = this.numbers.slice();
    this.placeOf = new Int32Array(seats.length);
    this.#pack();
    const k = seats.length;
    this.families = new Int32Array((layers.depth + 1) * k);
    this.families.set(this.numbers, layers.depth * k);
    this.links = Array.from(
      { length: layers.depth },
      (_, level) => new Links(cutter, level, this.parts, this.families.subarray(level * k, (level + 1) * k)),
    );
    this.changedCount = 0;
  }

  /** Writes the number of each node's part. */
  store<A extends { [node: number]: number }>(assignment: A): A {
    const { slotOf, numbers } = this;
    const { nodes } = this.layers;
    for (let rank = 0; rank < nodes.length; rank++) assignment[nodes[rank]] = numbers[slotOf[rank]];
    return assignment;
  }

  /** Ends the time in which the latest change can be undone. Call it before any list of a part is read for a change. */
  settle(): void {
    this.changedCount = 0;
    if (this.top > PACKED_AT * this.layers.size) this.#pack();
  }

  populationOf({ start, end }: NodeList): number {
    const { lists, populations } = this.cutter;
    let population = 0;
    for (let place = start; place < end; place++) population += populations[lists[place]];
    return population;
  }

  /**
   * Puts the first `count` of some lists in as many slots, whose nodes they share out. The numbers stay with the slots.
   *
   * @param firstLevel - The coarsest level at which the families may change.
   * @returns False, with nothing changed, if the parts are the same as before.
   */
  replace(slots: ArrayLike<number>, parts: readonly NodeList[], count: number, firstLevel: number): boolean {
    const { slotOf, placeOf, changed, formerParts, links } = this;
    const { lists } = this.cutter;
    for (let place = 0; place < count; place++) {
      const slot = (changed[place] = slots[place]);
      placeOf[slot] = place;
      this.formerNumbers[place] = this.numbers[slot];
      formerParts[place].start = this.parts[slot].start;
      formerParts[place].end = this.parts[slot].end;
    }
    let keptParts = 0;
    for (let place = 0; place < count; place++) {
      const slot = changed[place];
      const overlap = this.overlaps[count][place];
      for (let other = 0; other < count; other++) overlap[other] = 0;
      const { start, end } = parts[place];
      const shift = this.top - start;
      // Nodes mostly come from one part in a row, so they are counted by rows.
      let from = slotOf[lists[start]];
      let rowStart = start;
      for (let at = start; at < end; at++) {
        const rank = (lists[at + shift] = lists[at]);
        if (slotOf[rank] !== from) {
          overlap[placeOf[from]] += at - rowStart;
          from = slotOf[rank];
          rowStart = at;
        }
        slotOf[rank] = slot;
      }
      overlap[placeOf[from]] += end - rowStart;
      const isKept = rowStart === start && end - start === sizeOf(formerParts[placeOf[from]]);
      keptParts += +(isKept && this.seats[from] === this.seats[slot]);
      this.parts[slot].start = this.top;
      this.parts[slot].end = this.top += end - start;
      for (let level = 0; level < links.length; level++) links[level].touch(slot);
    }
    this.changedCount = count;
    this.firstSearched = keptParts === count ? links.length : firstLevel;
    if (keptParts === count) this.undo();
    for (let level = this.firstSearched; level < links.length; level++) links[level].search(changed, count);
    return keptParts < count;
  }

  /** Gives the new parts the numbers of the former ones, as {@link chooseLabels} does. */
  renumber(rng: Rng): void {
    const { changed, changedCount, seats } = this;
    const overlaps = this.overlaps[changedCount];
    for (let place = 0; place < changedCount; place++) {
      for (let other = 0; other < changedCount; other++)
        if (seats[changed[place]] !== seats[changed[other]]) overlaps[place][other] = -1 - this.layers.size;
    }
    const heirs = chooseLabels(overlaps, rng);
    for (let place = 0; place < changedCount; place++)
      this.#number(changed[heirs[place]], this.formerNumbers[place]);
  }

  undo(): void {
    const { slotOf, changed, links } = this;
    const { lists } = this.cutter;
    for (let place = 0; place < this.changedCount; place++) {
      const slot = changed[place];
      const { start, end } = this.formerParts[place];
      for (let at = start; at < end; at++) slotOf[lists[at]] = slot;
      this.parts[slot].start = start;
      this.parts[slot].end = end;
      this.#number(slot, this.formerNumbers[place]);
      for (let level = 0; level < links.length; level++) links[level].touch(slot);
    }
    for (let level = this.firstSearched; level < links.length; level++) links[level].undoSearch();
    this.changedCount = 0;
  }

  #number(slot: number, number: number): void {
    this.numbers[slot] = number;
    this.slots[number] = slot;
  }

  /** Makes the lists of all parts from `slotOf`. */
  #pack(): void {
    const { slotOf, parts } = this;
    const { lists } = this.cutter;
    const ends = this.placeOf.fill(0);
    for (let rank = 0; rank < slotOf.length; rank++) ends[slotOf[rank]]++;
    this.top = 0;
    for (let slot = 0; slot < parts.length; slot++) {
      parts[slot].start = this.top;
      parts[slot].end = this.top += ends[slot];
      ends[slot] = parts[slot].start;
    }
    for (let rank = 0; rank < slotOf.length; rank++) lists[ends[slotOf[rank]]++] = rank;
    this.era++;
  }
}
