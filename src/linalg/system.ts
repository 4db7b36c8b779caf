import type { EdgeList } from '../graph/compact.js';
import { createSpace, grown, type Space } from '../wasm/space.js';
import { cutPanels, eliminate, permuteEdges } from './elimination.kernel.js';
import type { Laplacian } from './laplacian.js';
import type { Ordering } from './ordering.js';
import { sampledFactor, sampledPositions } from './sampled-elimination.js';
import { solveByColumns, solveByPanels } from './solve.kernel.js';
import { CORNER, type SystemSpace } from './system-space.kernel.js';
import { centerSlot, combineSlots, dotSlots, listByNode, multiplySlot, startSlot } from './vectors.kernel.js';

const KERNELS = {
  cutPanels,
  eliminate,
  permuteEdges,
  startSlot,
  listByNode,
  centerSlot,
  combineSlots,
  dotSlots,
  multiplySlot,
  solveByColumns,
  solveByPanels,
};

/** The slot on which `solve` and every operator act. */
export const WORK = 0;

/** The last panel may reach this many numbers past the last node. They are multiplied by 0, so they must be finite. */
const OVERHANG = 3;

/**
 * A factored Laplacian, with numbered slots for vectors in elimination order.
 * Its memory is kept from one `load` to the next, and no result depends on what was there before.
 */
export class System {
  size = 0;
  private edgeCount = 0;
  /** 0 if the factor is sampled. */
  private panelCount = 0;
  private capacity = { nodes: 0, edges: 0, entries: 0, values: 0, numbers: 0 };
  private space!: Space<SystemSpace, typeof KERNELS>;

  /** Factors a connected graph with positive weights: exactly in the given order, or without one approximately. */
  load(graph: EdgeList, weights: Float64Array, ordering: Ordering | null, slots: number): this {
    const { size } = graph;
    const edgeCount = graph.sources.length;
    this.size = size;
    this.edgeCount = edgeCount;
    this.panelCount = 0;
    const positions = ordering?.positions ?? sampledPositions(graph);
    const copyIn = (entries: number): void => {
      this.#reserve(entries, ordering ? 4 : 1, slots * size + OVERHANG);
      const { arrays, run } = this.space;
      arrays.sources.set(graph.sources);
      arrays.targets.set(graph.targets);
      arrays.weights.set(weights.subarray(0, edgeCount));
      arrays.positions.set(positions.subarray(0, size));
      run.permuteEdges(edgeCount);
    };

    if (ordering) {
      // The room doubles each time, and a factor has fewer than size² entries, so this ends.
      copyIn((ordering.entries ?? 2 * edgeCount) + size + 1);
      while (!this.#eliminate(ordering)) copyIn(this.capacity.entries + 1);
    } else {
      copyIn(0);
      const factor = sampledFactor(this.laplacian);
      if (factor.rows.length > this.capacity.entries) copyIn(factor.rows.length);
      for (const name of ['starts', 'rows', 'values', 'pivots'] as const)
        this.space.arrays[name].set(factor[name]);
    }
    return this;
  }

  /** The Laplacian, in elimination order. */
  get laplacian(): Laplacian {
    const { sources, targets, weights } = this.space.arrays;
    const count = this.edgeCount;
    return {
      size: this.size,
      sources: sources.subarray(0, count),
      targets: targets.subarray(0, count),
      weights,
    };
  }

  /** The rows of all the panels of an exact factor, without their padding. */
  get entryCount(): number {
    const { starts, ends } = this.space.arrays;
    return ends.subarray(0, this.panelCount).reduce((count, end, panel) => count + end - starts[panel], 0);
  }

  vector(slot: number): Float64Array {
    return this.space.arrays.vectors.subarray(slot * this.size, (slot + 1) * this.size);
  }

  /** Applies the pseudo-inverse, up to a constant vector, to the work slot, whose entries must sum to 0. */
  solve(): void {
    if (this.panelCount > 0) this.space.run.solveByPanels(this.panelCount);
    else this.space.run.solveByColumns(this.size);
  }

  multiply(source: number, target: number): void {
    this.space.run.multiplySlot(this.size, this.edgeCount, source, target);
  }

  copy(source: number, target: number): void {
    this.space.arrays.vectors.copyWithin(target * this.size, source * this.size, (source + 1) * this.size);
  }

  dot(one: number, other: number): number {
    return this.space.run.dotSlots(this.size, one, other);
  }

  /** `target = keep × target + factor × source`. */
  combine(target: number, keep: number, source: number, factor: number): void {
    this.space.run.combineSlots(this.size, target, keep, source, factor);
  }

  /** Scales a vector to length 1, unless it is zero, and returns the length it had. */
  normalize(slot: number): number {
    const length = Math.sqrt(this.dot(slot, slot));
    if (length > 0) this.combine(slot, 1 / length, slot, 0);
    return length;
  }

  /** Removes a vector's component along the unit vector `direction`, and returns it. */
  removeComponent(slot: number, direction: number): number {
    const component = this.dot(slot, direction);
    this.combine(slot, 1, direction, -component);
    return component;
  }

  /** Sets the work slot to fixed noise, from -1/4 to 1/4, plus the side of each node of the graph, if any. */
  start(salt: number, sides?: Uint8Array): void {
    const { arrays, run } = this.space;
    if (sides) arrays.sides.set(sides);
    else arrays.sides.fill(0, 0, this.size);
    run.startSlot(this.size, salt);
  }

  /** A copy of the work slot, in the order of the graph's nodes. It overwrites the next slot. */
  byNode(): Float64Array {
    this.space.run.listByNode(this.size);
    return this.vector(WORK + 1).slice();
  }

  removeMean(slot: number): void {
    this.space.run.centerSlot(this.size, slot);
  }

  /** False if the factor might not fit. */
  #eliminate({ groups }: Ordering): boolean {
    const { size } = this;
    const { arrays, run } = this.space;
    arrays.cells.set(groups.subarray(0, size));
    arrays.sums.fill(0, 0, 4 * size + 4);
    arrays.values.fill(0, 0, 4);
    arrays.vectors.fill(0, size, size + OVERHANG);
    this.panelCount = run.cutPanels(size);
    return run.eliminate(this.panelCount, this.edgeCount, this.capacity.entries) === 1;
  }

  #reserve(entryCount: number, valuesPerEntry: number, numberCount: number): void {
    const old = this.capacity;
    const nodes = grown(old.nodes, this.size);
    const edges = grown(old.edges, this.edgeCount);
    const entries = grown(old.entries, entryCount);
    const values = Math.max(old.values, valuesPerEntry * entries);
    const numbers = grown(old.numbers, numberCount);
    // No capacity shrinks, so the sums tell whether any grew.
    if (
      nodes + edges + entries + values + numbers ===
      old.nodes + old.edges + old.entries + old.values + old.numbers
    )
      return;
    const perNode = [Int32Array, nodes + 1] as const;
    const perEdge = [Int32Array, edges] as const;
    this.space = createSpace<SystemSpace, typeof KERNELS>(
      {
        sources: perEdge,
        targets: perEdge,
        weights: [Float64Array, edges],
        positions: perNode,
        sides: [Uint8Array, nodes],
        firstColumns: perNode,
        cells: perNode,
        starts: perNode,
        ends: perNode,
        // `addressRows` takes four at a time.
        rows: [Int32Array, entries + 3],
        values: [Float64Array, values],
        corners: [Float64Array, CORNER * nodes],
        pivots: [Float64Array, nodes],
        vectors: [Float64Array, numbers],
        firstEdge: perNode,
        nextEdge: perEdge,
        firstWaiting: perNode,
        nextWaiting: perNode,
        firstChild: perNode,
        nextChild: perNode,
        reached: perNode,
        blocks: [Int32Array, values >> 2],
        lanes: perNode,
        found: perNode,
        sums: [Float64Array, 4 * nodes + 4],
      },
      KERNELS,
    );
    this.capacity = { nodes, edges, entries, values, numbers };
  }
}
