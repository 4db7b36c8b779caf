/** The part that both spectral proposals share: weigh a merged pair's edges at random, and find its Fiedler vector. */
import type { UndirectedGraph } from 'graphology';
import { badArgument, checkFunction, show } from '../checks.js';
import { InputError } from '../errors.js';
import { fixSign, largestMagnitude, normalize } from '../linalg/vectors.js';
import type { ModuleExport } from '../module-export.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { PairGraph } from '../partition/merged-pair.js';
import type { Rng } from '../random/rng.js';
import { type CheckedRules, readRules, refuseRules } from '../rules/read.js';
import type { Rules } from '../rules/types.js';
import type { Mode } from '../spectral/directions.js';
import { Eigensolver, FULL_ACCURACY } from '../spectral/eigensolver.js';
import { SubgraphOrdering } from '../spectral/subgraph-ordering.js';

/**
 * A function with the shape of {@link fiedler}. It gets the merged pair as a graph whose edges have the
 * attribute `weight`.
 */
export type FiedlerSolver = (
  graph: UndirectedGraph,
  options: { getEdgeWeight: 'weight' },
) => {
  /** A Fiedler vector, of any length and sign. */
  vector: ArrayLike<number>;
  /** The node of each entry. Left out, they are in the graph's order. */
  nodes?: readonly string[];
};

/** Options of the spectral proposals. They take every rule but `keepWhole`. */
export interface SpectralOptions extends Rules<ModuleExport> {
  /** The range from which each edge's weight is drawn uniformly at each step. Default `[1, 2]`, the paper's. */
  weightRange?: readonly [number, number];
  /** Replaces the built-in solver, for instance by `denseFiedler`. */
  solver?: FiedlerSolver;
}

export const SPECTRAL_OPTIONS: readonly string[] = ['weightRange', 'solver'];

/** The most that an amount of `regionWeight` may be. Beyond it, the edges between regions are lost in rounding. */
const MOST_AMOUNT = 1e6;

export function readSpectralRules(where: string, options: SpectralOptions): CheckedRules {
  const rules = readRules(where, options, { forWorkers: true });
  refuseRules(rules, 'Use regionWeight in its place, or use exactRecom.', ['keepWhole']);
  for (const [attribute, amount] of rules.regionWeight.entries) {
    if (amount > MOST_AMOUNT)
      throw badArgument(
        where,
        `regionWeight[${show(attribute)}]`,
        `a number from 0 to ${MOST_AMOUNT}`,
        amount,
      );
  }
  return rules;
}

/** The relative residual of a step's vector. An entry that it leaves in doubt is within 1e-8 of the threshold. */
const STEP_ACCURACY = 1e-8;

interface Workspace {
  readonly solver: Eigensolver;
  readonly ordering: SubgraphOrdering;
}

function workspace({ compact }: BaseGraph): Workspace {
  return { solver: new Eigensolver(), ordering: new SubgraphOrdering(compact) };
}

export class PairSpectrum {
  private readonly low: number;
  private readonly high: number;
  private readonly solver: FiedlerSolver | undefined;

  constructor(
    private readonly where: string,
    { weightRange = [1, 2], solver }: SpectralOptions,
  ) {
    const [low, high] = Array.isArray(weightRange) && weightRange.length === 2 ? weightRange : [NaN, NaN];
    if (!(Number.isFinite(low) && Number.isFinite(high) && low >= 0 && high >= low && high > 0)) {
      const given = Array.isArray(weightRange) ? weightRange.join() : weightRange;
      throw badArgument(where, 'weightRange', '[low, high] with 0 ≤ low ≤ high and high above 0', given);
    }
    if (solver !== undefined) checkFunction(where, 'solver', solver);
    this.low = low;
    this.high = high;
    this.solver = solver;
  }

  /** The merged pair's Fiedler vector under fresh random weights. */
  fiedlerVector(pair: PairGraph, rng: Rng, factors?: Float64Array): Float64Array {
    return this.lowestModes(pair, rng, 1, factors)[0].vector;
  }

  /**
   * The merged pair's lowest nonzero eigenpairs under fresh random weights: `count` of them, or all that a small
   * merged pair has. A user's solver gives only the first.
   *
   * @param factors - Multiplies the weight of each edge.
   */
  lowestModes(pair: PairGraph, rng: Rng, count: number, factors?: Float64Array): Mode[] {
    const { edges, base, size, sides } = pair;
    // Only ratios matter. The built-in solver's are drawn up to 1, so that no range can overflow.
    const unit = this.solver ? 1 : this.high;
    const weights = base.workbench.randomWeights(
      edges.sources.length,
      this.low / unit,
      this.high / unit,
      rng,
    );
    if (factors) for (let edge = 0; edge < factors.length; edge++) weights[edge] *= factors[edge];
    if (this.solver) return [{ value: 1, vector: this.#solveWith(this.solver, pair, weights) }];
    const { solver, ordering } = base.memo(workspace, workspace);
    const pairs = Math.min(count, size - 1);
    const accuracy = this.low === this.high ? FULL_ACCURACY : STEP_ACCURACY;
    solver.load(edges, weights, ordering.of(pair), pairs);
    const modes = [solver.next(accuracy, sides)];
    while (modes.length < pairs) modes.push(solver.next(accuracy));
    return modes;
  }

  /**
   * The difference up to which entries count as equal. Under equal weights, symmetry makes entries
   * equal that rounding then tells apart. Under random weights that does not happen.
   */
  tie(vector: Float64Array): number {
    return this.low === this.high ? 1e-9 * largestMagnitude(vector) : 0;
  }

  #solveWith(solver: FiedlerSolver, pair: PairGraph, weights: Float64Array): Float64Array {
    const result = solver(pair.toGraph(weights), { getEdgeWeight: 'weight' });
    if (result?.vector?.length !== pair.size) {
      throw badArgument(this.where, 'the result of solver', `{ vector } with ${pair.size} entries`, result);
    }
    const entries = new Map((result.nodes ?? pair.nodes).map((node, place) => [node, result.vector[place]]));
    const vector = Float64Array.from(pair.nodes, (node) => {
      const entry = entries.get(node) as number;
      if (Number.isFinite(entry)) return entry;
      throw new InputError(
        `${this.where}: solver gave node ${show(node)} the entry ${show(entry)}, not a number.`,
      );
    });
    normalize(vector);
    return fixSign(vector);
  }
}
