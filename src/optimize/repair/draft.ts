import { CutOffSearch } from '../../graph/cut-off.js';
import { createLedger } from '../../rules/county-rule.js';
import { countInCell, findRing, hasCell, isSplit } from '../../rules/ledger.kernel.js';
import { overshoot, type Repair, type Task } from './task.js';

/** A move is refused if this many nodes do not show what it would cut off. */
const MOST_SEARCHED = 1500;

/**
 * A plan under repair. Its parts are always connected and allowed by `keepWhole`, but may be out of balance.
 * Moves can be undone until they are committed. A cell is what one part has of one piece.
 */
export class Draft {
  readonly populations: Float64Array;
  /** The population away from home. */
  moved = 0;
  /** The nodes and arcs looked at so far. */
  work = 0;
  /** Each uncommitted move of one node: the node, then the part that it left. */
  readonly journal: number[] = [];
  /** The committed, balanced state that moves fewest people. */
  best: { -readonly [Key in keyof Repair]: Repair[Key] } | undefined;
  private readonly changedSinceBest = new Set<number>();
  private readonly sizes: Int32Array;
  private readonly ledger: Int32Array;
  private readonly search: CutOffSearch;

  constructor(
    readonly task: Task,
    readonly assignment: Int32Array,
  ) {
    const k = task.bounds.length;
    this.populations = new Float64Array(k);
    this.sizes = new Int32Array(k);
    this.ledger = createLedger(k, task.pieceCount, task.pieces?.length ?? 0);
    this.search = new CutOffSearch(task.graph);
    assignment.forEach((part, node) => this.#count(node, part, 1));
  }

  /**
   * Gives a node, or with `wholeCell` its cell, to a part that it touches, along with whatever that cuts off.
   * Returns false and changes nothing if the rules forbid it.
   */
  move(node: number, to: number, wholeCell = false): boolean {
    const { assignment, journal } = this;
    const { pieces } = this.task;
    const from = assignment[node];
    if (from === to || !this.#touches(node, to)) return false;
    const leaving = pieces && wholeCell ? this.#cellOf(node) : [node];
    const isKnown = (!pieces || this.#addCutOff(leaving, pieces[node])) && this.#addCutOff(leaving);
    if (!isKnown || leaving.length === this.sizes[from]) return false;

    const entered = new Set<number>();
    if (pieces) {
      const apart = new Set<number>();
      for (const member of leaving)
        (hasCell(this.ledger, pieces[member], to) ? apart : entered).add(pieces[member]);
      for (const member of leaving)
        if (this.#touches(member, to, pieces[member])) apart.delete(pieces[member]);
      if (apart.size > 0) return false;
    }
    const mark = journal.length;
    for (const member of leaving) {
      journal.push(member, from);
      this.#put(member, to);
    }
    if (![...entered].some((piece) => isSplit(this.ledger, piece)) || !this.#hasRing()) return true;
    this.undo(mark);
    return false;
  }

  /** Goes back to when the journal had this length. */
  undo(mark = 0): void {
    const { journal } = this;
    while (journal.length > mark) {
      const part = journal.pop() as number;
      this.#put(journal.pop() as number, part);
    }
  }

  /** Whether the task's constraints, if it has any to keep, allow the moves so far. */
  isAllowed(): boolean {
    if (!this.task.allows) return true;
    this.work += this.assignment.length;
    return this.task.allows(this.assignment);
  }

  /** Makes the moves final, unless a constraint forbids them, and keeps the state if it is the best so far. */
  commit(): void {
    if (!this.isAllowed()) return this.undo();
    const { journal, assignment, changedSinceBest, moved } = this;
    for (let place = 0; place < journal.length; place += 2) changedSinceBest.add(journal[place]);
    journal.length = 0;
    if (moved > (this.best?.moved ?? Infinity) || !this.isBalanced()) return;
    this.best ??= { assignment: assignment.slice(), moved };
    this.best.moved = moved;
    for (const node of changedSinceBest) this.best.assignment[node] = assignment[node];
    changedSinceBest.clear();
  }

  isBalanced(): boolean {
    return this.task.bounds.every((bounds, part) => overshoot(this.populations[part], bounds) === 0);
  }

  #put(node: number, part: number): void {
    this.#count(node, this.assignment[node], -1);
    this.#count(node, part, 1);
    this.assignment[node] = part;
    this.work += 4;
  }

  #count(node: number, part: number, sign: number): void {
    const { populations, homes, pieces } = this.task;
    const people = sign * populations[node];
    this.populations[part] += people;
    this.sizes[part] += sign;
    if (part !== homes[node]) this.moved += people;
    if (pieces) countInCell(this.ledger, pieces[node], part, sign);
  }

  /** Whether a node lies in a part, and in the piece if one is given. */
  #isIn(node: number, part: number, piece?: number): boolean {
    return this.assignment[node] === part && (piece === undefined || this.task.pieces?.[node] === piece);
  }

  #touches(node: number, part: number, piece?: number): boolean {
    const { offsets, neighbors } = this.task.graph;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
      if (this.#isIn(neighbors[arc], part, piece)) return true;
    return false;
  }

  #hasRing(): boolean {
    const cells = findRing(this.ledger);
    this.work += Math.abs(cells);
    return cells < 0;
  }

  #cellOf(first: number): number[] {
    const { offsets, neighbors } = this.task.graph;
    const [part, piece] = [this.assignment[first], this.task.pieces?.[first]];
    const cell = new Set([first]);
    for (const node of cell) {
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
        if (this.#isIn(neighbors[arc], part, piece)) cell.add(neighbors[arc]);
    }
    return [...cell];
  }

  /** Adds the nodes that those leaving cut off from the rest of their part, or of their cell in `piece`. */
  #addCutOff(leaving: number[], piece?: number): boolean {
    const { search } = this;
    const part = this.assignment[leaving[0]];
    const workBefore = search.work;
    const isKnown = search.extend(leaving, (node) => this.#isIn(node, part, piece), MOST_SEARCHED);
    this.work += search.work - workBefore;
    return isKnown;
  }
}
