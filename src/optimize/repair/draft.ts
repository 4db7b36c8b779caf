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
  /** One for each level of `keepWhole`. */
  private readonly ledgers: Int32Array[];
  private readonly search: CutOffSearch;

  constructor(
    readonly task: Task,
    readonly assignment: Int32Array,
  ) {
    const k = task.bounds.length;
    this.populations = new Float64Array(k);
    this.sizes = new Int32Array(k);
    this.ledgers = task.levels.map((pieces) => createLedger(k, task.pieceCount, pieces.length));
    this.search = new CutOffSearch(task.graph);
    assignment.forEach((part, node) => this.#count(node, part, 1));
  }

  /**
   * Gives a node to a part that it touches, along with whatever that cuts off. Returns false and changes nothing if the
   * rules forbid it.
   *
   * @param cellLevel - A level of `keepWhole` at which the node's whole cell goes. At any other it goes alone.
   */
  move(node: number, to: number, cellLevel = Infinity): boolean {
    const { assignment, journal, ledgers } = this;
    const { levels } = this.task;
    const from = assignment[node];
    if (from === to || !this.#touches(node, to)) return false;
    const leaving = cellLevel < levels.length ? this.#cellOf(node, levels[cellLevel]) : [node];
    // Finest first: what a county's cell then loses is whole cells of towns, and so on up to the part.
    for (let level = levels.length - 1; level >= 0; level--)
      if (!this.#addCutOff(leaving, levels[level])) return false;
    if (!this.#addCutOff(leaving) || leaving.length === this.sizes[from]) return false;

    const entered: number[][] = [];
    for (let level = 0; level < levels.length; level++) {
      const pieces = this.#piecesEntered(leaving, to, level);
      if (!pieces) return false;
      entered.push(pieces);
    }
    const mark = journal.length;
    for (const member of leaving) {
      journal.push(member, from);
      this.#put(member, to);
    }
    const closesRing = (ledger: Int32Array, level: number): boolean =>
      entered[level].some((piece) => isSplit(ledger, piece)) && this.#hasRing(ledger);
    if (!ledgers.some(closesRing)) return true;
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
    const { populations, homes, levels } = this.task;
    const people = sign * populations[node];
    this.populations[part] += people;
    this.sizes[part] += sign;
    if (part !== homes[node]) this.moved += people;
    for (let level = 0; level < levels.length; level++)
      countInCell(this.ledgers[level], levels[level][node], part, sign);
  }

  /** Whether a node touches a part, and if `pieces` are given, does so inside its own piece. */
  #touches(node: number, part: number, pieces?: Int32Array): boolean {
    const { offsets, neighbors } = this.task.graph;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const next = neighbors[arc];
      if (this.assignment[next] === part && pieces?.[next] === pieces?.[node]) return true;
    }
    return false;
  }

  /** The pieces of a level in which some nodes give a part its first cell, or undefined if they give it a second. */
  #piecesEntered(nodes: readonly number[], part: number, level: number): number[] | undefined {
    const pieces = this.task.levels[level];
    const [entered, apart] = [new Set<number>(), new Set<number>()];
    for (const node of nodes)
      (hasCell(this.ledgers[level], pieces[node], part) ? apart : entered).add(pieces[node]);
    for (const node of nodes) if (this.#touches(node, part, pieces)) apart.delete(pieces[node]);
    return apart.size > 0 ? undefined : [...entered];
  }

  #hasRing(ledger: Int32Array): boolean {
    const cells = findRing(ledger);
    this.work += Math.abs(cells);
    return cells < 0;
  }

  /** A test of whether a node is in the same part as `first`, and in the same piece if `pieces` are given. */
  #liesWith(first: number, pieces?: Int32Array): (node: number) => boolean {
    const { assignment } = this;
    const [part, piece] = [assignment[first], pieces?.[first]];
    return (node) => assignment[node] === part && pieces?.[node] === piece;
  }

  #cellOf(first: number, pieces: Int32Array): number[] {
    const { offsets, neighbors } = this.task.graph;
    const isInCell = this.#liesWith(first, pieces);
    const cell = new Set([first]);
    for (const node of cell) {
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
        if (isInCell(neighbors[arc])) cell.add(neighbors[arc]);
    }
    return [...cell];
  }

  /** Adds the nodes that those leaving cut off from the rest of their part, or with `pieces`, of the first one's cell. */
  #addCutOff(leaving: number[], pieces?: Int32Array): boolean {
    const { search } = this;
    const workBefore = search.work;
    const isKnown = search.extend(leaving, this.#liesWith(leaving[0], pieces), MOST_SEARCHED);
    this.work += search.work - workBefore;
    return isKnown;
  }
}
