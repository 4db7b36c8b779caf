/** Makes the particles of a stage from those of the stage before. `docs/sequential.md` gives the weights' proof. */
import { acceptsRise } from '../../chain/metropolis.js';
import { checkScore } from '../../chain/score.js';
import { ConstraintError, InputError } from '../../errors.js';
import { exp } from '../../linalg/portable-math.js';
import { sideRange } from '../../partition/balance.js';
import { lazyPlan } from '../../partition/lazy-plan.js';
import type { Part } from '../../partition/part.js';
import { Partition } from '../../partition/partition.js';
import { type PartNumbers, partNumbersType, type Plan } from '../../partition/plan.js';
import { exactStep } from '../../proposals/exact/exact-recom.js';
import { treeToolsOf } from '../../proposals/exact/tools.js';
import { createRng, type Rng } from '../../random/rng.js';
import { shortfallOf } from '../../rules/gauge.js';
import { describePopulationRule, loosening } from '../../rules/population.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import { sum } from '../../scores/by-part.js';
import { sumOver } from '../../scores/columns.js';
import { type Cut, CutOrder } from './cut-order.js';
import { type Generation, particleAt, rowOf } from './generation.js';
import { PartTotals } from './part-totals.js';
import { stageEnergy, type Temper } from './tempering.js';

/** Asks for the children from `first` up to, but not including, `end`. */
export interface Batch {
  /** Child i draws from stream i of this seed, so it does not depend on who makes it, or when. */
  readonly seed: number;
  /** The cuts that a parent has had. If those are all, nothing is cut off. */
  readonly cutCount: number;
  readonly steps: number;
  readonly temper: Temper;
  readonly parents: Generation;
  readonly children: Generation;
  readonly first: number;
  readonly end: number;
}

/** The trees that a batch drew, and the steps of exact ReCom that moved. */
export interface Effort {
  trees: number;
  moves: number;
  /** Whether the energy adds up over parts. Only whoever runs it can tell, if it is named by module and export. */
  readonly followsEnergy: boolean;
}

/** A plan whose parts are measured only if something asks for them, with its entries of a `Generation`. */
interface Particle {
  readonly plan: Plan;
  readonly labels: Int32Array;
  readonly totals: Float64Array;
  readonly guide: number;
  readonly energy: number;
  readonly shortfall: number;
  readonly broken: number;
}

/** A particle before its steps, and what it owes to its parent. */
interface Child {
  readonly particle: Particle;
  readonly parent: number;
  readonly weight: number;
  readonly rise: number;
}

/** Keeps an infinite shortfall from hiding the others. */
const MOST_SHORTFALL = 1e9;

export class Breeder {
  private readonly order: CutOrder;
  private readonly partTotals: PartTotals;
  private readonly startTotals: Float64Array;
  private readonly scratch: Int32Array;

  constructor(private readonly map: RuledMap) {
    const order = (this.order = new CutOrder(map));
    const { parts, seats } = order.start;
    const zones = order.shares.length;
    const partTotals = (this.partTotals = new PartTotals(
      map,
      parts.slice(zones).map((part, place) => [part, seats[zones + place]]),
    ));
    this.startTotals = partTotals.ofFrozen.slice();
    for (let zone = 0; zone < zones; zone++) {
      if (!order.isFinished(zone, 0)) continue;
      partTotals.count(this.startTotals, parts[zone], seats[zone]);
      const broken = partTotals.findBroken(this.startTotals);
      if (!broken) continue;
      throw new ConstraintError(
        `${map.rules.where}: ${map.describeZoneOf(parts[zone].members[0])} is one part, so no plan has ${broken}. Loosen that rule.`,
      );
    }
    this.scratch = new Int32Array(map.base.nodes.length + 1);
  }

  breed(batch: Batch, onChild?: () => void): Effort {
    const { parents, children, cutCount } = batch;
    const cut = this.order.cuts.at(cutCount);
    const effort = { trees: 0, moves: 0, followsEnergy: this.partTotals.followsEnergy };
    for (let number = batch.first; number < batch.end; number++) {
      const rng = createRng(batch.seed, number);
      const child = cut ? this.cutOff(batch, cut, rng, effort) : this.copy(batch, rng);
      const { plan, labels, totals, ...entries } = this.move(child.particle, batch, rng, effort);
      children.assignments.set(plan.assignment, number * plan.assignment.length);
      children.labels.set(labels, number * labels.length);
      children.totals.set(totals, number * totals.length);
      children.weights[number] = child.weight;
      children.rises[number] = child.rise;
      children.guides[number] = entries.guide;
      children.energies[number] = entries.energy;
      children.shortfalls[number] = entries.shortfall;
      children.broken[number] = entries.broken;
      children.ancestors[number] = cutCount === 0 ? number : parents.ancestors[child.parent];
      children.cutEdgeCounts[number] = plan.cutEdgeCount;
      onChild?.();
    }
    return effort;
  }

  /** A parent's rows. Before the first cut, every parent is the start. */
  private rowsOf(
    { parents, cutCount }: Batch,
    parent: number,
  ): Pick<Particle, 'labels' | 'totals'> & Pick<Plan, 'assignment' | 'cutEdgeCount'> {
    const { start, startLabels } = this.order;
    if (cutCount === 0) return { ...start, labels: startLabels.slice(), totals: this.startTotals };
    return {
      assignment: rowOf(parents.assignments, parent, start.assignment.length),
      cutEdgeCount: parents.cutEdgeCounts[parent],
      labels: rowOf(parents.labels, parent, startLabels.length).slice(),
      totals: rowOf(parents.totals, parent, this.startTotals.length),
    };
  }

  /** Draws a parent and a tree of its remainder until that has a cut which the rules allow, and cuts off one part. */
  private cutOff(batch: Batch, cut: Cut, rng: Rng, effort: Effort): Child {
    const { parents, cutCount } = batch;
    const { map, order, partTotals } = this;
    const { base, frame } = map;
    const { cutter } = treeToolsOf(map);
    const { zone, place, end } = cut;
    const mostTrees = Math.max(2000, Math.ceil(5e7 / (base.nodes.length + 200)));
    let broken: string | undefined;
    for (let tree = 0; tree < mostTrees; tree++) {
      const parent = particleAt(parents, rng.float());
      const { assignment, cutEdgeCount, labels, totals: before } = this.rowsOf(batch, parent);
      // Any of the labels left may be next, since no fixed order of unequal seats reaches every plan.
      const chosen = place + rng.int(end - place);
      [labels[place], labels[chosen]] = [labels[chosen], labels[place]];
      const [own, ...rest] = Array.from(labels.subarray(place, end), (label) => frame.seats[label]);
      const members = this.membersOf(assignment, zone);
      const { low, high } = sideRange(
        sumOver(members, base.populations),
        map.boundsOf(own),
        map.boundsOf(sum(rest)),
      );
      effort.trees++;
      const cuts = cutter.load(members).draw(rng, low, high);
      if (cuts === 0) continue;

      const [part, left] = cutter.cut(rng.int(cuts));
      if (left.length < rest.length) continue;
      const remainder = base.workbench.measure(left, true);
      const totals = before.slice();
      if (!partTotals.isEmpty) {
        partTotals.count(totals, base.workbench.measure(part, true), own);
        if (rest.length === 1) partTotals.count(totals, remainder, rest[0]);
        const refusal = partTotals.findBroken(totals);
        broken = refusal ?? broken;
        if (refusal) continue;
      }
      const numbers = new (partNumbersType(labels.length))(assignment.length);
      numbers.set(assignment);
      for (let node = 0; node < part.length; node++) numbers[part[node]] = cut.part;
      const seam = remainder.boundary.filter(
        (arc) => numbers[base.compact.neighbors[arc]] === cut.part,
      ).length;
      const plan = lazyPlan(order.frameAfter(cutCount + 1, labels), numbers, cutEdgeCount + seam);
      const particle = this.assess(plan, labels, totals, cutCount + 1, remainder.population);
      const chanceOfSeats = (1 + rest.filter((count) => count === own).length) / (1 + rest.length);
      const weight =
        (cuts * exp(parents.guides[parent] - particle.guide)) /
        (this.jointsBack(plan, cut, remainder) * chanceOfSeats);
      return { particle, parent, weight, rise: particle.energy - parents.energies[parent] };
    }
    const { rules, zoning } = map;
    const from =
      order.shares.length > 1 || zoning.regions
        ? ` from ${map.describeZoneOf(zoning.zones[zone].members[0])}`
        : '';
    throw new ConstraintError(
      `${rules.where}: stage ${cutCount + 1} of ${order.cuts.length} could not cut off a part within ` +
        `${describePopulationRule(rules)}${broken ? ` and with ${broken}` : ''}${from} in ${mostTrees} trees, and gave up. ` +
        `${broken ? 'Loosen that rule' : loosening(rules)}${rules.keepWhole ? ', use regionWeight for keepWhole' : ''}, ` +
        'or use smaller nodes. If an earlier stage left too few ways on, raise count or stepsPerStage.',
    );
  }

  /** The weight of the joints by which a cut could be undone: those of the remainder, or at last all in its zone. */
  private jointsBack(plan: Plan, { zone, part, place, end }: Cut, remainder: Part): number {
    const { zoning } = this.map;
    const { seams } = treeToolsOf(this.map);
    // Where it can, this spares measuring the other parts.
    const isPlain = seams.isPlain && !zoning.regions;
    if (place < end - 2)
      return isPlain ? remainder.boundary.length : seams.weight(zoning.opened(plan), [zone]);
    const { shares } = this.order;
    if (shares.length === 1) return seams.weight(zoning.opened(plan));
    const parts = shares[zone].map((_, back) => (back === 0 ? zone : part + 1 - back));
    return sum(parts.map((each) => seams.weight(zoning.opened(plan), [each])));
  }

  private copy(batch: Batch, rng: Rng): Child {
    const parent = particleAt(batch.parents, rng.float());
    const { assignment, cutEdgeCount, labels, totals } = this.rowsOf(batch, parent);
    const plan = lazyPlan(this.order.frameAfter(batch.cutCount, labels), assignment.slice(), cutEdgeCount);
    return { particle: this.assess(plan, labels, totals, batch.cutCount), parent, weight: 1, rise: 0 };
  }

  /** Takes steps of exact ReCom, which keep the stage's distribution and so leave the weight as it is. */
  private move(start: Particle, { cutCount, steps, temper }: Batch, rng: Rng, effort: Effort): Particle {
    const { map, order, partTotals } = this;
    const cutsMade = Math.min(cutCount + 1, order.cuts.length);
    let current = start;
    for (let step = 0; step < steps; step++) {
      const plan = exactStep(map, current.plan, rng);
      if (typeof plan === 'string') continue;
      const beforeParts = current.plan.parts;
      const totals = current.totals.slice();
      for (let part = 0; !partTotals.isEmpty && part < plan.parts.length; part++) {
        if (plan.parts[part] === beforeParts[part] || !order.isFinished(part, cutsMade)) continue;
        partTotals.count(totals, beforeParts[part], plan.seats[part], -1);
        partTotals.count(totals, plan.parts[part], plan.seats[part]);
      }
      if (partTotals.findBroken(totals)) continue;
      const next = this.assess(plan, current.labels, totals, cutsMade);
      if (!acceptsRise(stageEnergy(current, temper), stageEnergy(next, temper), 1, rng)) continue;
      current = next;
      effort.moves++;
    }
    return current;
  }

  /** @param population - That of the latest cut's remainder, if it is at hand. */
  private assess(
    plan: Plan,
    labels: Int32Array,
    totals: Float64Array,
    cutCount: number,
    population?: number,
  ): Particle {
    const { map, order, partTotals } = this;
    const pace = partTotals.isEmpty ? 0 : partTotals.paceCost(totals, order.finishedAfter(cutCount));
    const particle = { plan, labels, totals, guide: pace, energy: totals[0], shortfall: 0, broken: -1 };
    if (cutCount < order.cuts.length) {
      const cut = order.cuts[cutCount - 1];
      return {
        ...particle,
        guide: pace + this.lookAhead(cut, population ?? plan.parts[cut.zone].population, labels),
      };
    }
    const { rules, frame, constraints } = map;
    if (!rules.energy && constraints.length === 0) return particle;
    const finished = lazyPlan(frame, order.applyLabels(plan.assignment.slice(), labels), plan.cutEdgeCount);
    const energy = partTotals.followsEnergy
      ? checkScore(rules.where, { name: 'energy' }, totals[0])
      : map.energyOf(finished);
    if (energy === -Infinity) {
      throw new InputError(
        `${rules.where}: the energy of a plan is -Infinity, which is no weight. Keep it finite or Infinity.`,
      );
    }
    const partition = Partition.wrap(finished);
    const broken = constraints.findIndex((constraint) => !constraint(partition));
    // Rounding in the totals must not cost a plan that meets the constraints anything.
    if (broken < 0) return { ...particle, energy, guide: 0 };
    const shortfall = Math.min(
      MOST_SHORTFALL,
      Math.max(Number.MIN_VALUE, shortfallOf(constraints, partition)),
    );
    return { ...particle, energy, shortfall, broken };
  }

  /**
   * An energy against a remainder whose population has drifted so far that the parts left can hardly all be within
   * their bounds. They must make up its surplus, and their deviations are roughly uniform; the variance is widened to
   * be safe. It is 0 for a finished zone, so it changes how particles are spent and not what they estimate.
   */
  private lookAhead({ place, end }: Cut, remainder: number, labels: Int32Array): number {
    const { rules, frame, base } = this.map;
    const left = Array.from(labels.subarray(place + 1, end), (label) => frame.seats[label]);
    const inIdeals = (population: number): number => (population * frame.allSeats) / base.totalPopulation;
    const [least, most] = rules.bounds?.map(inIdeals) ?? [1, 1];
    const reach = rules.epsilon ?? (most - least) / 2;
    if (left.length === 1 || reach === 0 || reach === Infinity) return 0;
    const surplus = (inIdeals(remainder) - (sum(left) * (least + most)) / 2) / reach;
    return (surplus * surplus) / sum(left.map((count) => count * count));
  }

  private membersOf(assignment: PartNumbers, part: number): Int32Array {
    const { scratch } = this;
    let count = 0;
    for (let node = 0; node < assignment.length; node++) {
      scratch[count] = node;
      count += +(assignment[node] === part);
    }
    return scratch.slice(0, count);
  }
}
