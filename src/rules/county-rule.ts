/**
 * What `keepWhole` asks of a plan: each part meets each piece in one connected cell at most, and split pieces link no
 * ring of parts. Then at most k - 1 pieces are split. With several levels, such as counties and towns, it asks this of
 * each, and a piece lies within one piece of the level above.
 */
import { show, showList } from '../checks.js';
import { type CompactGraph, tailOf } from '../graph/compact.js';
import { components } from '../graph/components.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import type { Plan } from '../partition/plan.js';
import { regionsOf } from '../partition/regions.js';
import { remembered } from '../remembered.js';
import { admitCell, clearLedger, familyOf, countInCell, ledgerLength } from './ledger.kernel.js';

/** An empty ledger, for the functions of `ledger.kernel.ts`. */
export function createLedger(k: number, pieceCount: number, mostCells: number): Int32Array {
  const ledger = new Int32Array(ledgerLength(k, pieceCount, mostCells));
  clearLedger(ledger, k, pieceCount);
  return ledger;
}

/** For a search that fails under several levels: words to follow "keepWhole", and a fix that ends in a comma. */
export function describeLevels(keepWhole: readonly string[]): { levels: string; fix: string } {
  if (keepWhole.length < 2) return { levels: '', fix: '' };
  return {
    levels: ` for ${keepWhole.map((name) => show(name)).join(' and ')}`,
    fix: `move ${show(keepWhole.at(-1))} from keepWhole to regionWeight, `,
  };
}

/** The pieces that a part meets in several cells, and those that close a ring, each by one of its nodes. */
export interface CountyFaults {
  readonly scattered: number[];
  readonly rings: number[];
}

/** A cell of a split piece, by one of its nodes. */
interface SplitCell {
  readonly node: number;
  readonly part: number;
}

/** The county rule for one level on one graph. It looks only at the pieces that a plan splits. */
export class CountyRule {
  /** The number of each node's piece: a connected piece of a region, or the node alone if it is in none. */
  readonly pieces: Int32Array;
  private readonly arcsByPart = new WeakMap<Part, number[]>();
  private readonly cellsByPart = new WeakMap<Part, number[]>();
  private readonly familiesByPlan = new WeakMap<Plan, Int32Array>();

  /**
   * @param graph - The open edges. They alone hold a piece together, so each frozen node is a piece of its own.
   * @param coarser - The rule for the level above, whose pieces no piece of this one crosses.
   */
  constructor(
    where: string,
    private readonly base: BaseGraph,
    readonly attribute: string,
    graph: CompactGraph,
    private readonly coarser?: CountyRule,
  ) {
    const { numbers, count } = regionsOf(where, base, attribute);
    const firstNodes = new Map<number, number>();
    const groups = numbers.map((region, node) =>
      region < 0 ? node : remembered(firstNodes, region + count * (coarser?.pieces[node] ?? 0), () => node),
    );
    this.pieces = new Int32Array(graph.size);
    components(graph, groups).forEach((nodes, piece) => nodes.forEach((node) => (this.pieces[node] = piece)));
  }

  /** The arcs that leave a part but not their piece. Every cell of a split piece has one. */
  splittingArcs(part: Part): number[] {
    const { pieces, base } = this;
    return remembered(this.arcsByPart, part, ({ members, boundary }) => {
      const { offsets, neighbors } = base.compact;
      const arcs: number[] = [];
      // Both lists ascend, so the node that each arc leaves is found on the way.
      for (let place = 0, member = 0; place < boundary.length; place++) {
        const arc = boundary[place];
        while (offsets[members[member] + 1] <= arc) member++;
        if (pieces[neighbors[arc]] === pieces[members[member]]) arcs.push(arc);
      }
      return arcs;
    });
  }

  findFaults(plan: Plan): CountyFaults {
    const faults: CountyFaults = { scattered: [], rings: [] };
    const cells = plan.parts.flatMap((_, part) =>
      this.#splitCellsOf(plan, part).map((node) => ({ node, part })),
    );
    const { ledger, places } = this.#ledgerFor(plan, cells);
    const seen = new Set<number>();
    cells.forEach(({ node, part }, cell) => {
      const key = places[cell] * plan.parts.length + part;
      if (seen.has(key)) faults.scattered.push(node);
      else if (!admitCell(ledger, places[cell], part)) faults.rings.push(node);
      seen.add(key);
    });
    return faults;
  }

  describe(where: string, { scattered, rings }: CountyFaults): string {
    const nameOf = this.#namer(where);
    const names = (nodes: number[]): string => showList([...new Set(nodes.map(nameOf))], 30);
    return [
      `The plan splits ${show(this.attribute)} more than keepWhole allows.`,
      scattered.length > 0 ? ` One part meets each of these in several pieces: ${names(scattered)}.` : '',
      rings.length > 0
        ? ` These are split between parts that other splits already link: ${names(rings)}.`
        : '',
    ].join('');
  }

  /** The family of each part of an allowed plan: a number that is equal for those that split pieces link. */
  familiesOf(plan: Plan): Int32Array {
    return remembered(this.familiesByPlan, plan, ({ parts }) => {
      const cells: SplitCell[] = [];
      parts.forEach((each, part) => {
        let last = -1;
        for (const arc of this.splittingArcs(each)) {
          const node = this.base.compact.neighbors[arc];
          if (this.pieces[node] !== last) cells.push({ node, part });
          last = this.pieces[node];
        }
      });
      const { ledger, places } = this.#ledgerFor(plan, cells);
      cells.forEach(({ part }, cell) => countInCell(ledger, places[cell], part, 1));
      return new Int32Array(parts.length).map((_, part) => familyOf(ledger, part));
    });
  }

  /** Whether an allowed plan is still allowed once two of its adjacent parts are merged. */
  mayMerge(plan: Plan, first: number, second: number): boolean {
    const families = this.familiesOf(plan);
    const isInSecond = (arc: number): boolean => plan.assignment[this.base.compact.neighbors[arc]] === second;
    return families[first] !== families[second] || this.splittingArcs(plan.parts[first]).some(isInSecond);
  }

  /** Names the region of a node, and those above it, since towns of two counties may have one name. */
  #namer(where: string): (node: number) => unknown {
    const values = this.base.column(where, this.attribute);
    const above = this.coarser && this.coarser.#namer(where);
    return (node) => (above ? `${above(node)} / ${values[node]}` : values[node]);
  }

  /** An empty ledger with room for some cells, and the place of each one's piece in it. */
  #ledgerFor({ parts }: Plan, cells: readonly SplitCell[]): { ledger: Int32Array; places: number[] } {
    const placeOf = new Map<number, number>();
    const places = cells.map(({ node }) => {
      if (!placeOf.has(this.pieces[node])) placeOf.set(this.pieces[node], placeOf.size);
      return placeOf.get(this.pieces[node]) as number;
    });
    return { ledger: createLedger(parts.length, placeOf.size, cells.length), places };
  }

  /** A node of each cell that a part has in a split piece. */
  #splitCellsOf({ parts, assignment }: Plan, number: number): number[] {
    const { pieces } = this;
    const { compact } = this.base;
    return remembered(this.cellsByPart, parts[number], (part) => {
      const seen = new Set<number>();
      return this.splittingArcs(part).flatMap((splitting) => {
        const first = tailOf(compact, splitting);
        if (seen.has(first)) return [];
        seen.add(first);
        for (const queue = [first]; queue.length > 0;) {
          const node = queue.pop() as number;
          for (let arc = compact.offsets[node]; arc < compact.offsets[node + 1]; arc++) {
            const next = compact.neighbors[arc];
            if (assignment[next] !== number || pieces[next] !== pieces[first] || seen.has(next)) continue;
            seen.add(next);
            queue.push(next);
          }
        }
        return [first];
      });
    });
  }
}
