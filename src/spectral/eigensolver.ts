import type { CompactGraph, EdgeList } from '../graph/compact.js';
import { type EigenEstimate, Lanczos, lanczosSlots, type Operator } from '../linalg/lanczos.js';
import { diagonal } from '../linalg/laplacian.js';
import { minimumDegree } from '../linalg/minimum-degree.js';
import { groupedOrdering, type Ordering } from '../linalg/ordering.js';
import { NORMALIZED_SLOTS, normalizedLaplacian } from '../linalg/normalized.js';
import {
  type Preconditioned,
  PRECONDITIONED_SLOTS,
  smallestPreconditioned,
} from '../linalg/preconditioned.js';
import { System, WORK } from '../linalg/system.js';
import { fixSign } from '../linalg/vectors.js';

/** An eigenvalue with its unit eigenvector, of fixed sign. */
export interface Eigenpair extends EigenEstimate {
  readonly vector: Float64Array;
}

/** The tightest relative residual that rounding reliably allows. */
export const FULL_ACCURACY = 1e-13;
/** The preconditioned iteration converges only linearly, and its eigenvalue's error is the square of this. */
const PRECONDITIONED_ACCURACY = 1e-11;

/**
 * An order in which the graph can be factored exactly, or null if that would take much more memory
 * or time than iterating with an approximate factor. Maps and meshes of millions of nodes pass.
 */
export function affordableOrdering(graph: CompactGraph): Ordering | null {
  const length = graph.size + graph.sources.length;
  const supernodes = minimumDegree(graph, { entries: 1e6 + 24 * length, work: 2e8 + 8000 * length });
  return supernodes && groupedOrdering(supernodes);
}

/**
 * Finds the low eigenpairs of one Laplacian after another, reusing its buffers.
 *
 * They are the top eigenpairs of the pseudo-inverse, where they lie far apart and Lanczos needs few steps.
 * Graphs that fill in badly, and clusters that outlast the Lanczos basis, go to the preconditioned iteration.
 */
export class Eigensolver {
  private readonly system = new System();
  private readonly lanczos = new Lanczos();
  private exact = true;
  /** The eigenvectors found so far fill the slots from `firstFound` on. */
  private firstFound = 0;
  private foundCount = 0;
  /** Set while the matrix is the normalised Laplacian. */
  private normalized: Preconditioned | null = null;

  private readonly inverse: Operator = {
    system: this.system,
    apply: () => this.system.solve(),
    project: (slot) => {
      this.system.removeMean(slot);
      this.#deflate(slot);
    },
  };

  /**
   * Loads a connected graph with positive weights, for up to `pairs` calls of `next`.
   * Without an ordering the factor is approximate.
   */
  load(graph: EdgeList, weights: Float64Array, ordering: Ordering | null, pairs: number = 1): this {
    this.exact = ordering !== null;
    this.firstFound = this.exact ? lanczosSlots(graph.size) : PRECONDITIONED_SLOTS;
    this.foundCount = 0;
    this.normalized = null;
    this.system.load(graph, weights, ordering, this.firstFound + pairs);
    return this;
  }

  /** Like `load`, but `next` then gives the eigenpairs of the normalised Laplacian, D^-½ L D^-½. */
  loadNormalized(graph: EdgeList, weights: Float64Array, ordering: Ordering | null, pairs: number = 1): this {
    this.load(graph, weights, ordering, pairs + NORMALIZED_SLOTS);
    this.normalized = normalizedLaplacian(this.system, this.firstFound + pairs, (slot) =>
      this.#deflate(slot),
    );
    return this;
  }

  /**
   * The lowest nonzero eigenpair that has not been returned since `load`. Each search starts afresh,
   * orthogonal to the earlier ones, so a repeated eigenvalue is found as often as it repeats.
   *
   * @param sides - A split of the nodes, as 0 and 1, that the vector probably resembles.
   */
  next(tolerance: number, sides?: Uint8Array): Eigenpair {
    const { system } = this;
    // Fixed noise gives the start a share of every eigenvector without drawing on the caller's generator.
    system.start(this.foundCount + 1, sides);
    const { value, iterations } = this.#iterate(tolerance);
    system.copy(WORK, this.firstFound + this.foundCount++);
    return { value, vector: fixSign(system.byNode()), iterations };
  }

  #deflate(slot: number): void {
    for (let found = 0; found < this.foundCount; found++)
      this.system.removeComponent(slot, this.firstFound + found);
  }

  #iterate(tolerance: number): EigenEstimate {
    const { system, normalized } = this;
    const inverse = normalized?.inverse ?? this.inverse;
    const first = this.exact ? this.lanczos.largest(inverse, tolerance) : { value: NaN, iterations: 0 };
    if (first.value > 0) return { value: 1 / first.value, iterations: first.iterations };
    const { value, iterations } = smallestPreconditioned(
      normalized ?? {
        inverse,
        multiply: (source, target) => system.multiply(source, target),
        diagonal: diagonal(system.laplacian),
      },
      Math.max(tolerance, PRECONDITIONED_ACCURACY),
    );
    return { value, iterations: first.iterations + iterations };
  }
}
