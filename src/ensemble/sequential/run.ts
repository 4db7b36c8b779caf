import type { AbstractGraph } from 'graphology-types';
import { ProgressMeter } from '../../chain/progress.js';
import { checkSignal } from '../../chain/run.js';
import { checkInteger } from '../../checks.js';
import { ConstraintError, InputError } from '../../errors.js';
import { countCut } from '../../graph/compact.js';
import { mapForNewPlan, NEW_PLAN_OPTIONS } from '../../initial/new-plan.js';
import { lazyPlan } from '../../partition/lazy-plan.js';
import { Partition } from '../../partition/partition.js';
import { checkTreeWeights } from '../../proposals/exact/table.js';
import { checkSeed, createRng, drawSeed, type Rng } from '../../random/rng.js';
import type { CheckedRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { targetOf } from '../../rules/target.js';
import type { Rules } from '../../rules/types.js';
import type { Batch, Effort } from './breeder.js';
import { CutOrder } from './cut-order.js';
import { createGeneration, type Generation, rowOf } from './generation.js';
import {
  addEnergy,
  addFirmness,
  effectiveSizeOf,
  type EnergyLevel,
  energyLevel,
  hasFallen,
  type Temper,
  tilted,
} from './tempering.js';
import type { SequentialOptions, SequentialSample, Stage } from './types.js';

export const SEQUENTIAL_OPTIONS: readonly string[] = [
  ...NEW_PLAN_OPTIONS,
  ...['count', 'stepsPerStage', 'seed', 'run', 'onProgress', 'signal'],
];

/** The longest typed array that every runtime makes, in bytes. */
const MOST_BYTES = 0x7fff_0000;
/** Up to this many parts, enough ancestors survive without steps. Each further one adds steps to the last stage. */
const FEW_PARTS = 7;
const LAST_STEPS = 16;
/** After this many stages that only weigh finished plans, the rest goes into the weights at once. */
const MOST_SETTLING = 100;
/** The rest also goes in at once when this many such stages in a row bring no plan nearer to the constraints. */
const PATIENCE = 12;
/** A stage brings a plan nearer if it cuts the least shortfall to this share. */
const NEARER = 0.9;
/** All plans may descend from one that no steps can mend, so a run that loses them all starts afresh, up to this often. */
const MOST_ATTEMPTS = 4;

/** One run of the sequential sampler. It says which batches to breed, and leaves to its caller where they are bred. */
export class SequentialRun {
  readonly map: RuledMap;
  readonly count: number;
  private readonly order: CutOrder;
  private readonly run: number;
  private readonly stepsPerStage: number | undefined;
  private readonly rng: Rng;
  private readonly meter: ProgressMeter;
  private bred = 0;

  constructor(
    rules: CheckedRules,
    graph: AbstractGraph,
    k: number,
    private readonly options: Omit<SequentialOptions, keyof Rules>,
  ) {
    const { where } = rules;
    const { seed = 0, run = 0, stepsPerStage } = options;
    checkSignal(where, options.signal);
    checkTreeWeights(rules);
    this.count = checkInteger(where, 'count', options.count, 1);
    this.run = checkInteger(where, 'run', run, 0);
    this.stepsPerStage =
      stepsPerStage === undefined ? undefined : checkInteger(where, 'stepsPerStage', stepsPerStage, 0);
    // Streams from the top, far from those of an ensemble's chains, so that starts and chains may share a seed.
    this.rng = createRng(checkSeed(where, seed), Number.MAX_SAFE_INTEGER - 1 - run);
    this.map = mapForNewPlan(rules, graph, k, options);
    this.order = new CutOrder(this.map);
    const most = Math.floor(
      MOST_BYTES / Math.max(graph.order * (k > 0x100 ? 4 : 1), 4 * k, 8 + 8 * rules.constraints.length),
    );
    if (this.count > most) {
      throw new InputError(
        `${where}: count may be at most ${most} on this graph. Make several runs, with the option run.`,
      );
    }
    this.meter = new ProgressMeter(where, options.onProgress, this.#allSteps);
  }

  get #allSteps(): number {
    return this.count * Math.max(1, this.order.cuts.length);
  }

  get #mayStep(): boolean {
    return this.stepsPerStage !== 0 && this.order.cuts.length > 0;
  }

  /** Hears that some children have been bred. Throws if the run has been aborted. */
  advance(children: number): void {
    // The stages after the last cut cannot be foreseen, so progress waits for them just short of its end.
    this.bred = Math.min(this.bred + children, this.#allSteps - 1);
    this.meter.update(this.bred);
    this.options.signal?.throwIfAborted();
  }

  /** Yields a batch of all the children of each stage, and takes what it cost. */
  *stages(allocate: (bytes: number) => ArrayBufferLike): Generator<Batch, SequentialSample, Effort> {
    for (let attempt = 1; ; attempt++) {
      const outcome = yield* this.attempt(allocate);
      if (typeof outcome !== 'string') return outcome;
      if (attempt < MOST_ATTEMPTS && this.#mayStep) continue;
      throw new ConstraintError(
        `${this.map.rules.where}: none of the ${this.count} plans meets the constraints, and the nearest breaks ` +
          `${outcome}. Loosen it, or raise count or stepsPerStage.`,
      );
    }
  }

  /** A sample, or if no plan meets the constraints, the name of one that the nearest plan breaks. */
  private *attempt(
    allocate: (bytes: number) => ArrayBufferLike,
  ): Generator<Batch, SequentialSample | string, Effort> {
    const { count, map, order } = this;
    const mayStep = this.#mayStep;
    const cuts = order.cuts.length;
    let [parents, children] = [0, 1].map(() => createGeneration(count, map, allocate));
    const stages: Stage[] = [];
    let temper: Temper = { share: 0, firmness: 0 };
    let lastLevel: EnergyLevel | undefined;
    let nearest = { stage: cuts, shortfall: Infinity };
    for (let stage = 0, isOver = false; !isOver; stage++) {
      const steps = this.stepsAt(stage);
      let total = 0;
      parents.weights.forEach((weight, particle) => (parents.running[particle] = total += weight));
      const cutCount = Math.min(stage, cuts);
      const batch = {
        seed: drawSeed(this.rng),
        cutCount,
        steps,
        temper,
        parents,
        children,
        first: 0,
        end: count,
      };
      const { trees, moves, followsEnergy } = yield batch;
      [parents, children] = [children, parents];
      const { weights, rises, shortfalls } = parents;
      if (temper.share > 0) weights.set(tilted(weights, rises, temper.share));

      if (stage >= cuts - 1) {
        const shortfall = shortfalls.reduce((one, other) => Math.min(one, other));
        // Nothing leads the plans towards the constraints until all the energy is in.
        if (temper.share < 1 || shortfall <= NEARER * nearest.shortfall) nearest = { stage, shortfall };
        const byDegrees = mayStep && stage <= cuts + MOST_SETTLING && stage < nearest.stage + PATIENCE;
        temper = this.settle(parents, temper, byDegrees);
        if (weights.every((weight) => weight === 0)) {
          const least = shortfalls.filter((each) => each > 0).reduce((one, other) => Math.min(one, other));
          return map.constraintNames[parents.broken[shortfalls.indexOf(least)]];
        }
        // Another stage drops the plans that break a constraint, or parts those that an energy made copies of one.
        // It also follows steps that lowered the energy, which shows that the plans had not settled.
        const level = map.rules.energy && temper.share === 1 && byDegrees ? energyLevel(parents) : undefined;
        const isFalling = level && lastLevel && hasFallen(lastLevel, level);
        const needsMore =
          shortfalls.some((each) => each > 0) || (followsEnergy && mayStep && stage < cuts) || isFalling;
        lastLevel = level;
        isOver = temper.share === 1 && !needsMore;
      } else if (stage === 0 && followsEnergy) {
        // The first cut shows how much of the energy each cut can bear. The rest waits for the finished plans.
        temper = { ...temper, share: addEnergy(parents, 0, mayStep) };
      }
      if (cuts === 0) break;
      stages.push({
        parts: order.finishedAfter(Math.min(stage + 1, cuts)),
        energyShare: temper.share,
        effectiveSize: effectiveSizeOf(weights),
        acceptance: trees > 0 ? count / trees : 1,
        steps,
        stepAcceptance: steps > 0 ? moves / (steps * count) : 0,
        ancestors: new Set(parents.ancestors).size,
      });
    }
    this.meter.update(this.#allSteps);
    const target = targetOf(
      map,
      { distribution: 'spanning-tree', sampler: 'sampleSequential' },
      order.shares,
    );
    return { ...this.sampleOf(parents), stages, run: this.run, target };
  }

  private stepsAt(stage: number): number {
    const cuts = this.order.cuts.length;
    const k = this.map.freeParts.length;
    if (cuts === 0 || this.stepsPerStage === 0) return 0;
    // A stage after the last cut has nothing but its steps to part the copies of one parent.
    if (stage >= cuts) return Math.max(this.stepsPerStage ?? 0, 3 * k);
    if (this.stepsPerStage !== undefined) return this.stepsPerStage;
    // Steps are cheapest once no large remainder is left, and only the last ones part the plans of one ancestor.
    return stage === cuts - 1 ? LAST_STEPS * Math.max(0, cuts + 1 - FEW_PARTS) : +(stage >= FEW_PARTS);
  }

  /** Brings the weights of finished plans nearer to the target, or all the way: first the energy, then the constraints. */
  private settle(plans: Generation, { share, firmness }: Temper, byDegrees: boolean): Temper {
    const { weights, energies } = plans;
    const { rules } = this.map;
    if (weights.every((weight, particle) => weight === 0 || energies[particle] === Infinity)) {
      throw new ConstraintError(
        `${rules.where}: all ${this.count} plans have an infinite energy. Raise count, or use a finite penalty ` +
          'such as hinge, which leads the sampler to the plans that you want.',
      );
    }
    const added = share < 1 ? addEnergy(plans, share, byDegrees) : 1;
    if (added < 1 || firmness === Infinity) return { share: added, firmness };
    return { share: 1, firmness: addFirmness(plans, firmness, byDegrees) };
  }

  private sampleOf({
    assignments,
    labels,
    weights,
  }: Generation): Pick<SequentialSample, 'plans' | 'weights' | 'effectiveSize'> {
    const { base, frame } = this.map;
    const total = weights.reduce((sum, weight) => sum + weight);
    const plans = Array.from(weights, (_, particle) => {
      // Each plan has a copy, so that keeping a few does not keep them all.
      const assignment = rowOf(assignments, particle, base.nodes.length).slice();
      this.order.applyLabels(assignment, rowOf(labels, particle, frame.labels.length));
      return Partition.wrap(lazyPlan(frame, assignment, countCut(base.compact, assignment)));
    });
    return {
      plans,
      weights: Array.from(weights, (weight) => weight / total),
      effectiveSize: effectiveSizeOf(weights),
    };
  }
}
