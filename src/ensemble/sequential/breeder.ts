/** Makes the particles of a stage from those of the stage before. `docs/sequential.md` gives the weights' proof. */
import { acceptsRise } from '../../chain/metropolis.js';
import { scoreOf } from '../../chain/score.js';
import type { Score } from '../../chain/types.js';
import { ConstraintError, InputError } from '../../errors.js';
import { numberedPartition } from '../../initial/common.js';
import { exp } from '../../linalg/portable-math.js';
import { sideRange } from '../../partition/balance.js';
import type { BaseGraph } from '../../partition/base-graph.js';
import { lazyPlan } from '../../partition/lazy-plan.js';
import type { Partition } from '../../partition/partition.js';
import { type Frame, makeFrame, type PartNumbers, type Plan } from '../../partition/plan.js';
import { exactStep } from '../../proposals/exact/exact-recom.js';
import { treeToolsOf } from '../../proposals/exact/tools.js';
import { createRng, type Rng } from '../../random/rng.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { sum, sumOver } from '../../scores/columns.js';
import { type Generation, particleAt, rowOf } from './generation.js';

/** What decides the particles. */
export interface Breeding {
  readonly map: RuledMap;
  readonly base: BaseGraph;
  readonly seats: readonly number[];
  readonly energy: Score<Partition> | undefined;
}

/** Asks for the children from `first` up to, but not including, `end`. */
export interface Batch {
  /** Child i draws from stream i of this seed, so it does not depend on who makes it, or when. */
  readonly seed: number;
  /** The finished parts of a parent. With k - 1 the remainder is the last part, and nothing is cut off. */
  readonly finished: number;
  readonly steps: number;
  readonly energyShare: number;
  readonly parents: Generation;
  readonly children: Generation;
  readonly first: number;
  readonly end: number;
}

/** The trees that a batch drew, and the steps of exact ReCom that moved. */
export interface Effort {
  trees: number;
  moves: number;
}

/** A particle, as a plan whose part 0 is the remainder. Its parts are measured only if something asks for them. */
interface Child {
  readonly parent: number;
  readonly plan: Plan;
  readonly labels: Int32Array;
  readonly weight: number;
  readonly lookAhead: number;
}

/** Renumbers the parts of a finished particle, in place, by their labels. */
export function applyLabels(assignment: PartNumbers, labels: Int32Array): PartNumbers {
  const k = labels.length;
  for (let node = 0; node < assignment.length; node++) assignment[node] = labels[(assignment[node] || k) - 1];
  return assignment;
}

export class Breeder {
  private readonly size: number;
  private readonly k: number;
  private readonly scratch: Int32Array;

  constructor(private readonly breeding: Breeding) {
    this.size = breeding.base.nodes.length;
    this.k = breeding.seats.length;
    this.scratch = new Int32Array(this.size + 1);
  }

  breed(batch: Batch, onChild?: () => void): Effort {
    const { parents, children, finished } = batch;
    const effort = { trees: 0, moves: 0 };
    for (let number = batch.first; number < batch.end; number++) {
      const rng = createRng(batch.seed, number);
      const child = finished < this.k - 1 ? this.cutOff(batch, rng, effort) : this.copy(parents, rng);
      const { plan, energy } = this.move(child, batch, rng, effort);
      children.assignments.set(plan.assignment, number * this.size);
      children.labels.set(child.labels, number * this.k);
      children.weights[number] = child.weight;
      children.energies[number] = energy;
      children.ancestors[number] = finished === 0 ? number : parents.ancestors[child.parent];
      children.cutEdgeCounts[number] = plan.cutEdgeCount;
      onChild?.();
    }
    return effort;
  }

  /** Draws a parent and a tree of its remainder until that has a cut, and cuts off one part. */
  private cutOff({ parents, finished }: Batch, rng: Rng, effort: Effort): Child {
    const { map, base, seats } = this.breeding;
    const { where, epsilon, keepWhole } = map.rules;
    const { cutter, seams } = treeToolsOf(map);
    const mostTrees = Math.max(2000, Math.ceil(5e7 / (this.size + 200)));
    for (let tree = 0; tree < mostTrees; tree++) {
      const parent = particleAt(parents, rng.float());
      const assignment = rowOf(parents.assignments, parent, this.size);
      const labels = rowOf(parents.labels, parent, this.k).slice();
      // Any of the labels left may be next, since no fixed order of unequal seats reaches every plan.
      const chosen = finished + rng.int(this.k - finished);
      [labels[finished], labels[chosen]] = [labels[chosen], labels[finished]];
      const [own, ...rest] = Array.from(labels.subarray(finished), (label) => seats[label]);
      const members = this.remainderOf(assignment);
      const population = sumOver(members, base.populations);
      const { low, high } = sideRange(population, map.boundsOf(own), map.boundsOf(sum(rest)));
      effort.trees++;
      const cuts = cutter.load(members).draw(rng, low, high);
      if (cuts === 0) continue;

      const numbers = assignment.slice();
      const [part, left] = cutter.cut(rng.int(cuts));
      for (let place = 0; place < part.length; place++) numbers[part[place]] = finished + 1;
      const remainder = base.workbench.measure(left);
      const seam = remainder.boundary.filter((arc) => numbers[base.compact.neighbors[arc]] > finished).length;
      const plan = lazyPlan(
        this.frameOf(labels, finished + 1),
        numbers,
        parents.cutEdgeCounts[parent] + seam,
      );
      const chanceOfSeats = (1 + rest.filter((count) => count === own).length) / (1 + rest.length);
      const group = rest.length > 1 ? [0] : undefined;
      const joints = group && seams.isPlain ? remainder.boundary.length : seams.weight(plan, group);
      const lookAhead = this.lookAhead(plan, remainder.population, labels);
      const weight = (cuts * exp(parents.energies[parent] - lookAhead)) / (joints * chanceOfSeats);
      return { parent, plan, labels, weight, lookAhead };
    }
    throw new ConstraintError(
      `${where}: stage ${finished + 1} of ${this.k - 1} could not cut off a part within epsilon ${epsilon} ` +
        `in ${mostTrees} trees, and gave up. Raise epsilon${keepWhole ? ', use regionWeight for keepWhole' : ''}, ` +
        'or use smaller nodes. If an earlier stage left too few ways on, raise count or stepsPerStage.',
    );
  }

  private copy(parents: Generation, rng: Rng): Child {
    const parent = particleAt(parents, rng.float());
    const labels = rowOf(parents.labels, parent, this.k);
    return {
      parent,
      labels,
      weight: 1,
      lookAhead: 0,
      plan: lazyPlan(
        this.frameOf(labels, this.k - 1),
        rowOf(parents.assignments, parent, this.size).slice(),
        parents.cutEdgeCounts[parent],
      ),
    };
  }

  /** Takes steps of exact ReCom, which keep the stage's distribution and so leave the weight as it is. */
  private move(
    { plan, labels, lookAhead }: Child,
    { steps, energyShare }: Batch,
    rng: Rng,
    effort: Effort,
  ): { plan: Plan; energy: number } {
    const isFinished = plan.labels.length === this.k;
    const share = isFinished ? energyShare : 1;
    const energyOf = (state: Plan): number =>
      isFinished ? this.energy(state, labels) : this.lookAhead(state, state.parts[0].population, labels);
    let energy = isFinished && share > 0 ? energyOf(plan) : lookAhead;
    for (let step = 0; step < steps; step++) {
      const next = exactStep(this.breeding.map, plan, rng);
      if (typeof next === 'string') continue;
      const nextEnergy = share > 0 ? energyOf(next) : 0;
      if (!acceptsRise(energy, nextEnergy, 1 / share, rng)) continue;
      [plan, energy] = [next, nextEnergy];
      effort.moves++;
    }
    return { plan, energy: share > 0 ? energy : energyOf(plan) };
  }

  /**
   * An energy against a remainder that has drifted to the edge of its range, where it could only die. The parts left
   * must make up its surplus, and their deviations are roughly uniform; the variance is widened to be safe.
   * It is 0 for a finished plan, so it changes how particles are spent and not what they estimate.
   */
  private lookAhead({ seats, allSeats, base }: Frame, remainder: number, labels: Int32Array): number {
    const left = Array.from(labels.subarray(seats.length - 1), (label) => this.breeding.seats[label]);
    const { epsilon = 0 } = this.breeding.map.rules;
    if (left.length === 1 || epsilon === 0) return 0;
    const surplus = ((remainder * allSeats) / base.totalPopulation - seats[0]) / epsilon;
    return (surplus * surplus) / sum(left.map((count) => count * count));
  }

  private energy(plan: Plan, labels: Int32Array): number {
    const { energy, base, seats, map } = this.breeding;
    const { where } = map.rules;
    if (!energy) return 0;
    const partition = numberedPartition(base, this.k, applyLabels(plan.assignment.slice(), labels), seats);
    const value = scoreOf(where, energy, partition);
    if (value > -Infinity) return value;
    throw new InputError(
      `${where}: the energy of a plan is -Infinity, which is no weight. Keep it finite or Infinity.`,
    );
  }

  private frameOf(labels: Int32Array, finished: number): Frame {
    const seats = Array.from(labels, (label) => this.breeding.seats[label]);
    const parts = [sum(seats.slice(finished)), ...seats.slice(0, finished)];
    return makeFrame(
      this.breeding.base,
      parts.map((_, number) => number),
      parts,
    );
  }

  private remainderOf(assignment: PartNumbers): Int32Array {
    const { scratch } = this;
    let count = 0;
    for (let node = 0; node < assignment.length; node++) {
      scratch[count] = node;
      count += +(assignment[node] === 0);
    }
    return scratch.slice(0, count);
  }
}
