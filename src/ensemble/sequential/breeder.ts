/** Makes the particles of a stage from those of the stage before. `docs/sequential.md` gives the weights' proof. */
import { acceptsRise } from '../../chain/metropolis.js';
import { checkScore } from '../../chain/score.js';
import { firstBroken } from '../../chain/settings.js';
import { ConstraintError, InputError } from '../../errors.js';
import { exp } from '../../linalg/portable-math.js';
import { sideRange } from '../../partition/balance.js';
import { Partition } from '../../partition/partition.js';
import {
  measureParts,
  type PartNumbers,
  partNumbersType,
  type Plan,
  withParts,
} from '../../partition/plan.js';
import { emptyLists, sizeOf } from '../../proposals/exact/board.js';
import { Joints } from '../../proposals/exact/joints.js';
import { Regrowth } from '../../proposals/exact/regrow.js';
import { Table } from '../../proposals/exact/table.js';
import { createRng, type Rng } from '../../random/rng.js';
import { shortfallOf } from '../../rules/gauge.js';
import { describePopulationRule, loosening } from '../../rules/population.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import { sum } from '../../scores/by-part.js';
import type { NodeList } from '../../trees/tree-cutter.js';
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

/** The entries of a `Generation` for the plan on the board. */
interface Particle {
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

/** Steps that merge a remainder of more parts than this are thinned, so that they cost no more as it grows. */
const USUAL_PARTS = 12;

export class Breeder {
  private readonly order: CutOrder;
  private readonly partTotals: PartTotals;
  private readonly startTotals: Float64Array;
  private readonly regrowth: Regrowth;
  private readonly table: Table;
  private readonly joints: Joints;
  /** Room for the assignment of one particle. */
  private readonly numbers: PartNumbers;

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
    this.table = Table.unshared(map);
    this.regrowth = new Regrowth(map, undefined, undefined, this.table);
    this.regrowth.usualSeats = USUAL_PARTS * map.frame.seats.reduce((most, each) => Math.max(most, each));
    this.joints = new Joints(this.table.board);
    this.numbers = new (partNumbersType(map.frame.labels.length))(map.base.nodes.length);
  }

  breed(batch: Batch, onChild?: () => void): Effort {
    const { parents, children, cutCount } = batch;
    const cut = this.order.cuts.at(cutCount);
    const effort = { trees: 0, moves: 0, followsEnergy: this.partTotals.followsEnergy };
    for (let number = batch.first; number < batch.end; number++) {
      const rng = createRng(batch.seed, number);
      const child = cut ? this.cutOff(batch, cut, rng, effort) : this.copy(batch, rng);
      const { labels, totals, ...entries } = this.move(child.particle, batch, rng, effort);
      this.table.board.store(rowOf(children.assignments, number, this.numbers.length));
      children.labels.set(labels, number * labels.length);
      children.totals.set(totals, number * totals.length);
      children.weights[number] = child.weight;
      children.rises[number] = child.rise;
      children.guides[number] = entries.guide;
      children.energies[number] = entries.energy;
      children.shortfalls[number] = entries.shortfall;
      children.broken[number] = entries.broken;
      children.ancestors[number] = cutCount === 0 ? number : parents.ancestors[child.parent];
      onChild?.();
    }
    return effort;
  }

  /** A parent's rows. Before the first cut, every parent is the start. */
  private rowsOf(
    { parents, cutCount }: Batch,
    parent: number,
  ): Pick<Particle, 'labels' | 'totals'> & { assignment: PartNumbers } {
    const { start, startLabels } = this.order;
    if (cutCount === 0)
      return { assignment: start.assignment, labels: startLabels.slice(), totals: this.startTotals };
    return {
      assignment: rowOf(parents.assignments, parent, start.assignment.length),
      labels: rowOf(parents.labels, parent, startLabels.length).slice(),
      totals: rowOf(parents.totals, parent, this.startTotals.length),
    };
  }

  /** Draws a parent and a tree of its remainder until that has a cut which the rules allow, and cuts off one part. */
  private cutOff(batch: Batch, cut: Cut, rng: Rng, effort: Effort): Child {
    const { parents, cutCount } = batch;
    const { map, order, partTotals } = this;
    const { base, frame } = map;
    const { table, numbers } = this;
    const { cutter, layers, firstSpare } = table.board;
    const [members, part, left] = emptyLists(3);
    [members.start, part.start, left.start] = [0, 1, 2].map((list) => firstSpare + list * (layers.size + 1));
    cutter.seed(rng);
    let [loaded, population] = [-1, 0];
    const { zone, place, end } = cut;
    const mostTrees = Math.max(2000, Math.ceil(5e7 / (base.nodes.length + 200)));
    let broken: string | undefined;
    for (let tree = 0; tree < mostTrees; tree++) {
      const parent = particleAt(parents, rng.float());
      const { assignment, labels, totals: before } = this.rowsOf(batch, parent);
      // Any of the labels left may be next, since no fixed order of unequal seats reaches every plan.
      const chosen = place + rng.int(end - place);
      [labels[place], labels[chosen]] = [labels[chosen], labels[place]];
      const [own, ...rest] = Array.from(labels.subarray(place, end), (label) => frame.seats[label]);
      const source = cutCount === 0 ? 0 : parent;
      if (source !== loaded) population = cutter.load(this.listPart(assignment, zone, members));
      loaded = source;
      const { low, high } = sideRange(population, map.boundsOf(own), map.boundsOf(sum(rest)));
      effort.trees++;
      const cuts = cutter.draw(low, high);
      if (cuts === 0) continue;

      cutter.take(rng.int(cuts), part, left);
      if (sizeOf(left) < rest.length) continue;
      const totals = before.slice();
      if (!partTotals.isEmpty) {
        partTotals.count(totals, table.sketch.show(part), own);
        if (rest.length === 1) partTotals.count(totals, table.sketch.show(left), rest[0]);
        const refusal = partTotals.findBroken(totals);
        broken = refusal ?? broken;
        if (refusal) continue;
      }
      numbers.set(assignment);
      for (let at = part.start; at < part.end; at++) numbers[layers.nodes[cutter.lists[at]]] = cut.part;
      table.layAssignment(numbers, order.seatsAfter(cutCount + 1, labels));
      const particle = this.assess(labels, totals, cutCount + 1);
      const chanceOfSeats = (1 + rest.filter((count) => count === own).length) / (1 + rest.length);
      const weight =
        (cuts * exp(parents.guides[parent] - particle.guide)) / (this.jointsBack(cut) * chanceOfSeats);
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
        `${broken ? 'Loosen that rule' : loosening(rules)}${rules.keepWhole.length > 0 ? ', use regionWeight for keepWhole' : ''}, ` +
        'or use smaller nodes. If an earlier stage left too few ways on, raise count or stepsPerStage.',
    );
  }

  /** The weight of the joints by which a cut could be undone: those of the remainder, or at last all in its zone. */
  private jointsBack({ zone, part, place, end }: Cut): number {
    const { joints } = this;
    const parts =
      place < end - 2
        ? [zone]
        : this.order.shares[zone].map((_, back) => (back === 0 ? zone : part + 1 - back));
    return sum(parts.map((each) => joints.clear().add(this.table.board.slots[each])));
  }

  private copy(batch: Batch, rng: Rng): Child {
    const parent = particleAt(batch.parents, rng.float());
    const { assignment, labels, totals } = this.rowsOf(batch, parent);
    this.table.layAssignment(assignment, this.order.seatsAfter(batch.cutCount, labels));
    return { particle: this.assess(labels, totals, batch.cutCount), parent, weight: 1, rise: 0 };
  }

  /** Takes steps of exact ReCom, which keep the stage's distribution and so leave the weight as it is. */
  private move(start: Particle, { cutCount, steps, temper }: Batch, rng: Rng, effort: Effort): Particle {
    const cutsMade = Math.min(cutCount + 1, this.order.cuts.length);
    let current = start;
    for (let step = 0; step < steps; step++) {
      if (this.regrowth.step(rng) !== undefined) continue;
      const totals = this.totalsAfterStep(current.totals, cutsMade);
      const next = this.partTotals.findBroken(totals)
        ? undefined
        : this.assess(current.labels, totals, cutsMade);
      if (next && acceptsRise(stageEnergy(current, temper), stageEnergy(next, temper), 1, rng)) {
        current = next;
        effort.moves++;
      } else this.table.board.undo();
    }
    return current;
  }

  private totalsAfterStep(before: Float64Array, cutCount: number): Float64Array {
    const { order, partTotals } = this;
    if (partTotals.isEmpty) return before;
    const { board, sketch } = this.table;
    const totals = before.slice();
    for (let place = 0; place < board.changedCount; place++) {
      const slot = board.changed[place];
      if (order.isFinished(board.formerNumbers[place], cutCount))
        partTotals.count(totals, sketch.show(board.formerParts[place]), board.seats[slot], -1);
      if (order.isFinished(board.numbers[slot], cutCount))
        partTotals.count(totals, sketch.show(board.parts[slot]), board.seats[slot]);
    }
    return totals;
  }

  private assess(labels: Int32Array, totals: Float64Array, cutCount: number): Particle {
    const { board } = this.table;
    const { map, order, partTotals } = this;
    const pace = partTotals.isEmpty ? 0 : partTotals.paceCost(totals, order.finishedAfter(cutCount));
    const particle = { labels, totals, guide: pace, energy: totals[0], shortfall: 0, broken: -1 };
    if (cutCount < order.cuts.length) {
      const cut = order.cuts[cutCount - 1];
      const remainder = board.populationOf(board.parts[board.slots[cut.zone]]);
      return { ...particle, guide: pace + this.lookAhead(cut, remainder, labels) };
    }
    const { rules, constraints } = map;
    if (!rules.energy && constraints.length === 0) return particle;
    let finished: Plan | undefined;
    const plan = (): Plan => (finished ??= this.finishedPlan(labels));
    const energy = partTotals.followsEnergy
      ? checkScore(rules.where, { name: 'energy' }, totals[0])
      : rules.energy
        ? map.energyOf(plan())
        : 0;
    if (energy === -Infinity) {
      throw new InputError(
        `${rules.where}: the energy of a plan is -Infinity, which is no weight. Keep it finite or Infinity.`,
      );
    }
    if (constraints.length === 0) return { ...particle, energy };
    const partition = Partition.wrap(plan());
    const broken = firstBroken({ ...map, where: rules.where }, partition);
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

  private finishedPlan(labels: Int32Array): Plan {
    const { frame, base } = this.map;
    const assignment = this.order.applyLabels(this.table.board.store(this.numbers.slice()), labels);
    return withParts(frame, assignment, measureParts(base, frame.labels.length, assignment));
  }

  /** Fills a list, from its start, with one part of an assignment. */
  private listPart(assignment: PartNumbers, part: number, list: NodeList): NodeList {
    const { cutter, layers } = this.table.board;
    const [{ lists }, { nodes }] = [cutter, layers];
    let end = list.start;
    for (let rank = 0; rank < nodes.length; rank++) {
      lists[end] = rank;
      end += +(assignment[nodes[rank]] === part);
    }
    list.end = end;
    return list;
  }
}
