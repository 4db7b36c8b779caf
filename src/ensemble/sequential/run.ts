import type { AbstractGraph } from 'graphology-types';
import { ProgressMeter } from '../../chain/progress.js';
import { checkSignal } from '../../chain/run.js';
import { checkInteger } from '../../checks.js';
import { ConstraintError, InputError } from '../../errors.js';
import { components } from '../../graph/components.js';
import { checkPartCount, checkSeats } from '../../initial/common.js';
import { reachableQuotas } from '../../initial/feasibility.js';
import { describeIslands } from '../../initial/islands.js';
import { BaseGraph } from '../../partition/base-graph.js';
import { lazyPlan } from '../../partition/lazy-plan.js';
import { Partition } from '../../partition/partition.js';
import { makeFrame } from '../../partition/plan.js';
import { EXACT_OPTIONS } from '../../proposals/exact/exact-recom.js';
import { checkTreeWeights } from '../../proposals/exact/tools.js';
import { checkSeed, createRng, drawSeed, type Rng } from '../../random/rng.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { applyLabels, type Batch, type Effort } from './breeder.js';
import { createGeneration, type Generation, rowOf } from './generation.js';
import { effectiveSizeOf, nextShare, tilted } from './tempering.js';
import type { SequentialOptions, SequentialSample, Stage } from './types.js';

export const SEQUENTIAL_OPTIONS: readonly string[] = [
  ...['population', ...EXACT_OPTIONS, 'count', 'seats', 'energy', 'stepsPerStage'],
  ...['seed', 'run', 'onProgress', 'signal'],
];

/** The longest typed array that every runtime makes, in bytes. */
const MOST_BYTES = 0x7fff_0000;
/** Up to this many parts, enough ancestors survive without steps. Each further one adds steps to the last stage. */
const FEW_PARTS = 7;
const LAST_STEPS = 16;
/** After this many stages of energy, the rest goes into the weights at once. */
const MOST_SHARES = 100;

/** One run of the sequential sampler. It says which batches to breed, and leaves to its caller where they are bred. */
export class SequentialRun {
  readonly map: RuledMap;
  readonly base: BaseGraph;
  readonly seats: number[];
  readonly count: number;
  private readonly run: number;
  private readonly stepsPerStage: number | undefined;
  private readonly rng: Rng;
  private readonly meter: ProgressMeter;
  private bred = 0;

  constructor(
    where: string,
    graph: AbstractGraph,
    k: number,
    private readonly options: Omit<SequentialOptions, 'energy'>,
  ) {
    const { seed = 0, run = 0, stepsPerStage } = options;
    checkSignal(where, options.signal);
    const rules = readRules(where, options, 'required');
    checkTreeWeights(rules);
    this.count = checkInteger(where, 'count', options.count, 1);
    this.run = checkInteger(where, 'run', run, 0);
    this.stepsPerStage =
      stepsPerStage === undefined ? undefined : checkInteger(where, 'stepsPerStage', stepsPerStage, 0);
    // Streams from the top, far from those of an ensemble's chains, so that starts and chains may share a seed.
    this.rng = createRng(checkSeed(where, seed), Number.MAX_SAFE_INTEGER - 1 - run);
    const base = (this.base = new BaseGraph(where, graph, options.population));
    checkPartCount(where, k, base);
    this.seats = checkSeats(where, k, options.seats);
    this.map = new RuledMap(rules, makeFrame(base, [...this.seats.keys()], this.seats));
    reachableQuotas(this.map);
    const pieces = components(base.compact);
    if (pieces.length > 1)
      throw new ConstraintError(`${where}: the graph is not connected. ${describeIslands(base, pieces)}`);
    const most = Math.floor(MOST_BYTES / Math.max(base.nodes.length * (k > 0x100 ? 4 : 1), 4 * k, 8));
    if (this.count > most) {
      throw new InputError(
        `${where}: count may be at most ${most} on this graph. Make several runs, with the option run.`,
      );
    }
    this.meter = new ProgressMeter(where, options.onProgress, this.count * Math.max(1, k - 1));
  }

  /** Hears that some children have been bred. Throws if the run has been aborted. */
  advance(children: number): void {
    // Stages of energy cannot be foreseen, so progress waits for them just short of its end.
    this.bred = Math.min(this.bred + children, this.count * (this.seats.length - 1) - 1);
    this.meter.update(Math.max(0, this.bred));
    this.options.signal?.throwIfAborted();
  }

  /** Yields a batch of all the children of each stage, and takes what it cost. */
  *stages(allocate: (bytes: number) => ArrayBufferLike): Generator<Batch, SequentialSample, Effort> {
    const { count, base, seats } = this;
    const k = seats.length;
    let [parents, children] = [0, 1].map(() => createGeneration(count, base.nodes.length, k, allocate));
    const stages: Stage[] = [];
    let energyShare = 0;
    for (let stage = 0; stage < k - 1 || (energyShare < 1 && k > 1); stage++) {
      const finished = Math.min(stage, k - 1);
      const steps = this.stepsAt(stage);
      let total = 0;
      parents.weights.forEach((weight, particle) => (parents.running[particle] = total += weight));
      const batch = {
        seed: drawSeed(this.rng),
        finished,
        steps,
        energyShare,
        parents,
        children,
        first: 0,
        end: count,
      };
      const { trees, moves } = yield batch;
      [parents, children] = [children, parents];
      if (stage >= k - 2)
        energyShare = this.addEnergy(
          parents,
          energyShare,
          this.stepsPerStage !== 0 && stage < k + MOST_SHARES,
        );
      stages.push({
        parts: stage < k - 2 ? stage + 1 : k,
        energyShare,
        effectiveSize: effectiveSizeOf(parents.weights),
        acceptance: trees > 0 ? count / trees : 1,
        steps,
        stepAcceptance: steps > 0 ? moves / (steps * count) : 0,
        ancestors: new Set(parents.ancestors).size,
      });
    }
    this.meter.update(count * Math.max(1, k - 1));
    return { ...this.sampleOf(parents), stages, run: this.run };
  }

  private stepsAt(stage: number): number {
    const k = this.seats.length;
    // A stage of energy has nothing but its steps to part the copies of one parent.
    if (stage >= k - 1) return Math.max(this.stepsPerStage ?? 0, 3 * k);
    if (this.stepsPerStage !== undefined) return this.stepsPerStage;
    // Steps are cheapest once no large remainder is left, and only the last ones part the plans of one ancestor.
    return stage === k - 2 ? LAST_STEPS * Math.max(0, k - FEW_PARTS) : +(stage >= FEW_PARTS);
  }

  /** Puts more of the energy into the weights, and returns the share that is then in them. */
  private addEnergy({ weights, energies }: Generation, share: number, inShares: boolean): number {
    if (energies.every((energy) => energy === Infinity)) {
      throw new ConstraintError(
        `${this.map.rules.where}: all ${this.count} plans have an infinite energy. Raise count, or use a finite penalty ` +
          'such as hinge, which leads the sampler to the plans that you want.',
      );
    }
    const added = inShares ? nextShare(weights, energies, 1 - share) : 1 - share;
    weights.set(tilted(weights, energies, added));
    return added === 1 - share ? 1 : share + added;
  }

  private sampleOf({
    assignments,
    labels,
    weights,
    cutEdgeCounts,
  }: Generation): Omit<SequentialSample, 'stages' | 'run'> {
    const { base, seats } = this;
    const frame = makeFrame(
      base,
      seats.map((_, label) => label),
      seats,
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const plans = Array.from(cutEdgeCounts, (cutEdgeCount, particle) => {
      // Each plan has a copy, so that keeping a few does not keep them all.
      const assignment = rowOf(assignments, particle, base.nodes.length).slice();
      return Partition.wrap(
        lazyPlan(frame, applyLabels(assignment, rowOf(labels, particle, seats.length)), cutEdgeCount),
      );
    });
    return {
      plans,
      weights: Array.from(weights, (weight) => weight / total),
      effectiveSize: effectiveSizeOf(weights),
    };
  }
}
