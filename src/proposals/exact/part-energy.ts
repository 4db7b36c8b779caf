import { InputError } from '../../errors.js';
import type { PartMeasure } from '../../rules/partwise.js';
import type { NodeList } from '../../trees/tree-cutter.js';
import { MOST_MERGED } from './board.js';
import type { Table } from './table.js';

/** An energy that adds up over parts, as it changes on a board. */
export class PartEnergy {
  /** The term of each slot, and the start of the list for which it is known. */
  private terms = new Float64Array(0);
  private knownFor = new Int32Array(0);
  private era = -1;
  private readonly newTerms = new Float64Array(MOST_MERGED);

  constructor(
    private readonly where: string,
    private readonly table: Table,
    private readonly measure: PartMeasure,
  ) {}

  /** What the board's latest change adds. It is 0 if the energy was infinite and still is. If it throws, the change is undone. */
  rise(): number {
    const { table } = this;
    table.weighedBy = this.where;
    try {
      return this.#rise();
    } catch (error) {
      // The next chain on this map takes the board to hold the plan that was last laid or kept.
      table.board.undo();
      throw error;
    } finally {
      table.weighedBy = undefined;
    }
  }

  #rise(): number {
    const { board } = this.table;
    if (this.era !== board.era) this.#forget();
    let [before, after] = [0, 0];
    for (let place = 0; place < board.changedCount; place++) {
      const slot = board.changed[place];
      const former = board.formerParts[place];
      if (this.knownFor[slot] !== former.start) this.terms[slot] = this.#termOf(former, slot);
      this.knownFor[slot] = former.start;
      before += this.terms[slot];
      after += this.newTerms[place] = this.#termOf(board.parts[slot], slot);
    }
    if (!Number.isNaN(before) && !Number.isNaN(after)) return before === after ? 0 : after - before;
    throw new InputError(
      `${this.where}: the energy of some parts adds Infinity to -Infinity. Keep its terms above -Infinity, also for ` +
        'plans that a constraint rules out, since a step weighs a plan before it checks those.',
    );
  }

  /** Hears that the change is kept. */
  keep(): void {
    const { changed, changedCount, parts } = this.table.board;
    for (let place = 0; place < changedCount; place++) {
      this.terms[changed[place]] = this.newTerms[place];
      this.knownFor[changed[place]] = parts[changed[place]].start;
    }
  }

  #termOf(list: NodeList, slot: number): number {
    const { board, sketch } = this.table;
    return this.measure.termOf(sketch.show(list), board.seats[slot]);
  }

  #forget(): void {
    const { era, parts } = this.table.board;
    if (this.terms.length < parts.length)
      [this.terms, this.knownFor] = [new Float64Array(parts.length), new Int32Array(parts.length)];
    this.knownFor.fill(-1);
    this.era = era;
  }
}
