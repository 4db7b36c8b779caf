/** What the samplers that draw uniform or weighted trees share on one map. */
import { InputError } from '../../errors.js';
import { valuesByArc } from '../../graph/compact.js';
import { measureParts, type Plan, withParts } from '../../partition/plan.js';
import { remembered } from '../../remembered.js';
import type { CheckedRules } from '../../rules/read.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import type { Zoning } from '../../rules/zoning.js';
import { Layers } from '../../trees/layers.js';
import { Board } from './board.js';
import { SketchedPart } from './sketch.js';

/** A walk takes about this many times as long to leave a region. */
const MOST_WEIGHT = 10_000;

/** Throws if `regionWeight` would trap the walks that draw a tree. */
export function checkTreeWeights({ where, regionWeight }: CheckedRules): void {
  const total = regionWeight.entries.reduce((sum, [, amount]) => sum + amount, 0);
  if (total <= MOST_WEIGHT) return;
  throw new InputError(
    `${where}: regionWeight adds up to ${total}, and above ${MOST_WEIGHT} a step would take too long. ` +
      'Lower it, or use keepWhole, which is the limit of a large weight.',
  );
}

/** Whoever keeps a plan on the board between calls. */
export interface Holder {
  /** Called before the board is taken for another plan. */
  release(): void;
}

/** The one board of a map and a law of trees, which all chains take in turn, and the way between it and plans. */
export class Table {
  readonly board: Board;
  readonly sketch: SketchedPart;
  /** The numbers of the parts that share their zone with another. */
  movable: readonly number[] = [];
  holder: Holder | undefined;
  /** The name of the sampler, while it is in the middle of a step and calls the terms of its energy. */
  weighedBy: string | undefined;
  /** The plan that was last laid or taken, the one before its latest change, and the parts that have changed since. */
  private known: Plan | undefined;
  private former: Plan | undefined;
  private readonly changed = new Set<number>();
  private changes = 0;

  private constructor(
    private readonly zoning: Zoning,
    layers: Layers,
  ) {
    this.board = new Board(layers, zoning.base.populations);
    this.sketch = new SketchedPart(zoning.base, this.board);
  }

  static of(map: RuledMap): Table {
    return remembered(tables, map, ({ zoning, rules: { keepWhole, regionWeight } }) =>
      zoning.memo(`table ${JSON.stringify([keepWhole, regionWeight.entries])}`, () => Table.unshared(map)),
    );
  }

  /** A table for a sampler that calls the user's functions, which may run chains, while it needs the board. */
  static unshared({ base, zoning, countyRules, rules }: RuledMap): Table {
    const { graph } = zoning;
    const factors = rules.regionWeight.edgeFactors({ base, compact: graph });
    const law = {
      weights: factors && valuesByArc(graph, factors),
      pieces: countyRules.map(({ pieces }) => pieces),
    };
    return new Table(zoning, new Layers(graph, law));
  }

  /** Takes the board from its holder, whose plan stays on it. */
  #claim(holder?: Holder): void {
    if (this.weighedBy !== undefined) {
      throw new InputError(
        `${this.weighedBy}: a term of the energy runs a chain on the same map. A term of sumOverParts must depend on ` +
          'its arguments alone. Make the energy a plain function of the plan.',
      );
    }
    const last = this.holder;
    this.holder = holder;
    last?.release();
  }

  /** Puts an assignment that the rules allow on the board. */
  layAssignment(assignment: ArrayLike<number>, seats: readonly number[]): void {
    this.#claim();
    this.#load(assignment, seats);
  }

  #load(assignment: ArrayLike<number>, seats: readonly number[]): void {
    const { board } = this;
    board.load(assignment, seats);
    const { zoneOf } = this.zoning;
    const zones = board.parts.map(({ start }) => zoneOf[board.layers.nodes[board.cutter.lists[start]]]);
    const counts = new Map<number, number>();
    for (const zone of zones) counts.set(zone, (counts.get(zone) ?? 0) + 1);
    this.movable = [...zones.keys()].filter((part) => zones[part] >= 0 && counts.get(zones[part]) !== 1);
    this.#know(undefined, undefined);
  }

  /** Puts a plan that the rules allow on the board. That is quick if it was the last to be taken, or the one before a step that was then refused. */
  lay(plan: Plan, holder?: Holder): void {
    this.#claim(holder);
    if (this.changes > 0 || (plan !== this.known && plan !== this.former))
      this.#load(plan.assignment, plan.seats);
    else if (plan === this.former) this.board.undo();
    this.#know(plan, undefined);
  }

  /** Hears that the board's latest change is kept. */
  keep(): this {
    const { changed, changedCount, numbers } = this.board;
    // Once many parts have changed, it is quicker to measure all.
    if (2 * this.changed.size <= numbers.length)
      for (let place = 0; place < changedCount; place++) this.changed.add(numbers[changed[place]]);
    this.changes++;
    return this;
  }

  /** The plan on the board, which must follow from one that was laid. */
  take(): Plan {
    const { board, sketch, changed } = this;
    const known = this.known as Plan;
    if (this.changes === 0) return known;
    const assignment = known.assignment.slice();
    let parts = known.parts.slice();
    if (this.changes > 1 && 2 * changed.size > parts.length)
      parts = measureParts(known.base, parts.length, board.store(assignment));
    else {
      for (const number of changed) {
        const { members } = (parts[number] = sketch.show(board.parts[board.slots[number]]).measure());
        for (let place = 0; place < members.length; place++) assignment[members[place]] = number;
      }
    }
    const plan = withParts(known, assignment, parts);
    this.#know(plan, this.changes === 1 && board.changedCount > 0 ? known : undefined);
    return plan;
  }

  /** Gets the board ready for a change. */
  settle(): void {
    this.former = undefined;
    this.board.settle();
  }

  #know(plan: Plan | undefined, former: Plan | undefined): void {
    [this.known, this.former, this.changes] = [plan, former, 0];
    if (this.changed.size > 0) this.changed.clear();
  }
}

const tables = /* @__PURE__ */ new WeakMap<RuledMap, Table>();
