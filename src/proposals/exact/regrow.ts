/** The move of exact ReCom. `docs/exact.md` gives its proof, in the same words. */
import { type Bounds, sideRange } from '../../partition/balance.js';
import type { Plan } from '../../partition/plan.js';
import { replaceParts } from '../../partition/replace-parts.js';
import { randomOrder, type Rng } from '../../random/rng.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Joint } from './seams.js';
import { type TreeTools, treeToolsOf } from './tools.js';

/** How often a union is tried before the step stays put. It must not depend on how the union is split now. */
const TRIES = 200;
/** The trees drawn of what is left after a first part has been cut off. */
const TREES_OF_REST = 4;

/** A proposed plan, which is to be accepted with probability min(1, `ratio`). */
export interface Offer {
  readonly plan: Plan;
  readonly ratio: number;
}

/** Connected nodes, ascending, that hold one or more parts. */
export interface Union {
  readonly members: Int32Array;
  readonly population: number;
  readonly seats: number;
}

/** Merges some adjacent parts one by one, and cuts as many new parts off their union one by one. */
export class Regrowth {
  private readonly tools: TreeTools;

  constructor(
    private readonly map: RuledMap,
    private readonly plan: Plan,
    private readonly rng: Rng,
  ) {
    this.tools = treeToolsOf(map);
  }

  /** A plan in which up to `most` parts are new, or the reason why there is none. */
  propose(most: number): Offer | string {
    const { plan, rng } = this;
    const { seams } = this.tools;
    const numbers: number[] = [];
    const joints: Joint[] = [];
    while (numbers.length < most) {
      const joint = seams.draw(this.map.zoning.opened(plan), rng, joints.length > 0 ? numbers : undefined);
      // Parts that no joint leaves are all of their zone, however that is split, so the way back stops there too.
      if (!joint) break;
      if (joints.push(joint) === 1) numbers.push(plan.assignment[joint.inside]);
      numbers.push(plan.assignment[joint.outside]);
    }
    const size = numbers.length;
    if (size === 0) return 'no adjacent parts';
    const parts = numbers.map((number): Union => {
      const { members, population } = plan.parts[number];
      return { members, population, seats: plan.seats[number] };
    });
    const unions: Union[] = [parts[0]];
    for (let level = 1; level < size; level++) unions.push(this.unite(unions[level - 1], parts[level]));

    const split = this.split(unions[size - 1], numbers);
    if (!split) return 'no balance edge';
    const next = replaceParts(plan, split.numbers, split.groups, rng);
    if (!next) return 'same split';

    let ratio = (split.cuts * this.jointWeight(plan, numbers)) / this.jointWeight(next.plan, next.numbers);
    for (let level = 1; level < size; level++) {
      let cuts = this.presentCuts(unions[level], unions[level - 1], parts[level], joints[level - 1]);
      if (level < size - 1) cuts += this.drawTrees(unions[level], parts[level].seats, TREES_OF_REST - 1).cuts;
      ratio /= cuts;
    }
    return { plan: next.plan, ratio };
  }

  /** New parts for the labels `numbers`, in the order in which they would merge, and the product of the cut counts. */
  private split(
    union: Union,
    labels: readonly number[],
  ): { numbers: number[]; groups: Int32Array[]; cuts: number } | undefined {
    const { plan, rng } = this;
    const { populations } = plan.base;
    const numbers = labels.slice();
    const areAlike = labels.every((number) => plan.seats[number] === plan.seats[labels[0]]);
    for (let attempt = 0; attempt < TRIES; attempt++) {
      if (!areAlike)
        randomOrder(labels.length, rng).forEach((from, place) => (numbers[place] = labels[from]));
      const groups: Int32Array[] = [];
      let rest = union;
      let cuts = 1;
      for (let level = labels.length - 1; level > 0; level--) {
        const seats = plan.seats[numbers[level]];
        const drawn = this.drawTrees(rest, seats, rest === union ? 1 : TREES_OF_REST, true);
        if (!drawn.halves) break;
        cuts *= drawn.cuts;
        const [part, members] = drawn.halves;
        groups.unshift(part);
        if (level === 1) return { numbers, groups: [members, ...groups], cuts };
        let population = 0;
        for (let place = 0; place < members.length; place++) population += populations[members[place]];
        rest = { members, population, seats: rest.seats - seats };
      }
    }
    return undefined;
  }

  /** Counts the ways to cut a part off some trees of a group, and if asked takes one of them uniformly. */
  private drawTrees(
    group: Union,
    seats: number,
    trees: number,
    takes = false,
  ): { cuts: number; halves?: [Int32Array, Int32Array] } {
    const { rng } = this;
    const cutter = this.tools.cutter.load(group.members);
    const { low, high } = this.range(group.population, seats, group.seats - seats);
    let cuts = 0;
    let halves: [Int32Array, Int32Array] | undefined;
    for (let tree = 0; tree < trees; tree++) {
      const found = cutter.draw(rng, low, high);
      cuts += found;
      const ticket = takes && found > 0 ? rng.int(cuts) : found;
      if (ticket < found) halves = cutter.cut(ticket);
    }
    return { cuts, halves };
  }

  /** The ways to cut a part like `part` off a tree of `union` that is made of the joint and fresh trees of both sides. */
  private presentCuts(union: Union, rest: Union, part: Union, { inside, outside }: Joint): number {
    const { low, high } = this.range(union.population, part.seats, rest.seats);
    const cutsIn = (side: Union, hook: number, load: number): number => {
      const own = this.plan.base.populations[hook];
      // No tree is needed if the side with the joint must be too heavy, and the other too light.
      if (load + own > high && side.population - own < low) return 0;
      return this.tools.cutter.loadWithin(union.members, side.members).draw(this.rng, low, high, hook, load);
    };
    // The joint gives the present split, and perhaps that with its sides swapped.
    const atJoint = rest.seats === part.seats || (rest.population >= low && rest.population <= high) ? 2 : 1;
    return atJoint + cutsIn(rest, inside, part.population) + cutsIn(part, outside, rest.population);
  }

  /** The product of the weights among which each merger of these parts in turn was drawn. */
  private jointWeight(plan: Plan, numbers: readonly number[]): number {
    const { seams } = this.tools;
    const opened = this.map.zoning.opened(plan);
    let product = seams.weight(opened);
    for (let count = 2; count < numbers.length; count++)
      product *= seams.weight(opened, numbers.slice(0, count));
    return product;
  }

  private range(population: number, seats: number, otherSeats: number): Bounds {
    return sideRange(population, this.map.boundsOf(seats), this.map.boundsOf(otherSeats));
  }

  private unite(one: Union, other: Union): Union {
    return {
      members: this.plan.base.workbench.union(one.members, other.members),
      population: one.population + other.population,
      seats: one.seats + other.seats,
    };
  }
}
