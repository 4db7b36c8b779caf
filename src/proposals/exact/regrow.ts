/** The move of exact ReCom. `docs/exact.md` gives its proof, in the same words. */
import { exp } from '../../linalg/portable-math.js';
import { type Bounds, sideRange } from '../../partition/balance.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import type { PartMeasure } from '../../rules/partwise.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import type { NodeList, TreeCutter } from '../../trees/tree-cutter.js';
import { type Board, emptyLists, MOST_MERGED, sizeOf } from './board.js';
import { Joints } from './joints.js';
import { PartEnergy } from './part-energy.js';
import { Table } from './table.js';

/** The trees of the whole union that are drawn before a step gives up. */
const TRIES = 200;
/** The trees whose cuts are pooled for each later part, since an empty pool wastes all the cuts before it. */
const POOL = 2;
/** The largest cost that guides a cut. The step is exact with any, and a larger one could overflow a product of guides. */
const MOST_GUIDE = 20;

/**
 * How many parts to merge. Pairs seldom change which counties a part links, so under `keepWhole` larger mergers are
 * worth about three quarters of the time. An energy refuses more of them, and leaves them worth about a third.
 */
function chooseMergers(hasPieces: boolean, hasEnergy: boolean): number[] {
  if (!hasPieces) return [2];
  return [...Array<number>(hasEnergy ? 40 : 6).fill(2), 3, 3, 3, 4];
}

/**
 * Merges some adjacent parts of a board one by one, and cuts as many new parts off their union one by one.
 * In each array here, place i belongs to the merger, or the cut, between the first i parts and the next.
 */
export class Regrowth {
  /**
   * A merger of more seats than this goes on only with the chance `usualSeats / seats`, so that a very large part does
   * not take up all the time. The way back has the same seats, and so the same chance.
   */
  usualSeats = Infinity;
  private readonly board: Board;
  private readonly cutter: TreeCutter;
  private readonly joints: Joints;
  private readonly energy: PartEnergy | undefined;
  private readonly mergers: readonly number[];
  /** How likely a cut of each level is to be taken. It makes up for what the energy charges for the pieces that it adds. */
  private readonly guides: Float64Array;
  private readonly bounds = new Map<number, Bounds>();

  private size = 0;
  private readonly slots = new Int32Array(MOST_MERGED);
  private readonly newSlots = new Int32Array(MOST_MERGED);
  private readonly jointArcs = new Int32Array(MOST_MERGED);
  private readonly unions = emptyLists(MOST_MERGED);
  private readonly newParts = emptyLists(MOST_MERGED);
  private readonly rests = emptyLists(MOST_MERGED);
  private readonly formerParts = emptyLists(MOST_MERGED);
  private readonly cutLevels = new Int32Array(MOST_MERGED);

  /**
   * @param measure - The terms of an energy that each step weighs.
   * @param mergers - Each step draws its number of parts from these.
   */
  constructor(
    private readonly map: RuledMap,
    measure?: PartMeasure,
    mergers?: readonly number[],
    readonly table: Table = Table.of(map),
  ) {
    const { where, keepWhole } = map.rules;
    const { layers, cutter } = (this.board = table.board);
    this.cutter = cutter;
    this.joints = new Joints(this.board);
    this.energy = measure && new PartEnergy(where, table, measure);
    this.mergers = mergers ?? chooseMergers(layers.depth > 0, measure !== undefined);
    let cost = 0;
    const costs = keepWhole.map((attribute) => (cost += measure?.pieceCosts?.get(attribute) ?? 0));
    this.guides = Float64Array.from([0, ...costs], (each) =>
      exp(-Math.max(-MOST_GUIDE, Math.min(MOST_GUIDE, each))),
    );
  }

  /** One step from a plan that the rules allow: the next plan, or the reason for a self-loop. */
  stepFrom(plan: Plan, rng: Rng): Plan | string {
    this.table.lay(plan);
    return this.step(rng) ?? this.table.keep().take();
  }

  /** A plan that a step would offer, with no regard for the distribution, or the reason why there is none. */
  offerFrom(plan: Plan, rng: Rng): Plan | string {
    this.table.lay(plan);
    const ratio = this.#offer(rng);
    if (typeof ratio === 'string') return ratio;
    this.board.renumber(rng);
    return this.table.keep().take();
  }

  /** One step on the board, which the caller may still undo. It gives the reason for a self-loop, if it is one. */
  step(rng: Rng): string | undefined {
    const { board, energy } = this;
    const ratio = this.#offer(rng);
    if (typeof ratio === 'string') return ratio;
    const rise = energy ? energy.rise() : 0;
    const ticket = rng.float();
    let bound = (rise === 0 ? ratio : ratio * exp(-rise)) / this.#jointWeights();
    // Each present tree has at least one cut, so most refusals need not all be drawn.
    for (let place = 1; place < this.size && ticket < bound; place++) bound /= this.#presentCuts(place);
    if (!(ticket < bound)) {
      board.undo();
      return rise > 0 ? 'not accepted' : 'split not accepted';
    }
    energy?.keep();
    board.renumber(rng);
    return undefined;
  }

  /** Changes the board, and returns the factors of the ratio that are known by then. Or it says why it did not. */
  #offer(rng: Rng): number | string {
    const { board, table, cutter, slots } = this;
    if (table.movable.length === 0) return 'no adjacent parts';
    table.settle();
    let ratio = this.#merge(this.mergers[rng.int(this.mergers.length)], rng);
    let seats = 0;
    for (let place = 0; place < this.size; place++) seats += board.seats[slots[place]];
    if (seats > this.usualSeats && rng.float() * seats >= this.usualSeats) return 'too large';
    cutter.seed(rng);
    const cuts = this.#split(seats, rng);
    if (cuts === 0) return 'no balance edge';
    let firstLevel = board.layers.depth;
    for (let place = 1; place < this.size; place++) {
      firstLevel = Math.min(firstLevel, this.cutLevels[place], board.layers.levels[this.jointArcs[place]]);
      ratio /= this.guides[this.cutLevels[place]];
    }
    for (let place = 0; place < this.size; place++) {
      this.formerParts[place].start = board.parts[slots[place]].start;
      this.formerParts[place].end = board.parts[slots[place]].end;
    }
    return board.replace(this.newSlots, this.newParts, this.size, firstLevel) ? ratio * cuts : 'same split';
  }

  /** Draws up to `most` parts and unites them. Returns the product of the weights among which each joint was drawn. */
  #merge(most: number, rng: Rng): number {
    const { board, joints, slots, unions, jointArcs } = this;
    const { movable } = this.table;
    slots[0] = board.slots[movable[rng.int(movable.length)]];
    joints.clear();
    let product = 1;
    let spare = board.firstSpare;
    for (this.size = 1; this.size < most; this.size++) {
      const place = this.size;
      const weight = joints.add(slots[place - 1]);
      // Parts that no joint leaves are all of their zone, however that is split, so the way back stops there too.
      if (weight === 0) break;
      jointArcs[place] = joints.at(rng.float());
      slots[place] = board.slotOf[board.layers.heads[jointArcs[place]]];
      product *= weight;
      unions[place].start = spare;
      this.cutter.unite(
        place === 1 ? board.parts[slots[0]] : unions[place - 1],
        board.parts[slots[place]],
        unions[place],
      );
      spare = unions[place].end;
    }
    const room = sizeOf(unions[this.size - 1]);
    for (let place = 1; place < this.size; place++) {
      this.newParts[place].start = spare;
      this.rests[place].start = spare + room;
      spare += 2 * room;
    }
    return product;
  }

  /** Cuts the union into new parts. Returns the product of the weights among which each cut was drawn, or 0 if it gave up. */
  #split(allSeats: number, rng: Rng): number {
    const { cutter, size, slots, newSlots, rests } = this;
    const { seats } = this.board;
    let areAlike = true;
    for (let place = 0; place < size; place++) {
      newSlots[place] = slots[place];
      areAlike &&= seats[slots[place]] === seats[slots[0]];
    }
    let population = 0;
    for (let attempt = 0, isLoaded = false; attempt < TRIES; attempt++) {
      for (let place = 1; place < size && !areAlike; place++) {
        const other = rng.int(place + 1);
        [newSlots[place], newSlots[other]] = [newSlots[other], newSlots[place]];
      }
      if (!isLoaded) population = cutter.load(this.unions[size - 1]);
      let restSeats = allSeats - seats[newSlots[size - 1]];
      let product = this.#cutOff(size - 1, population, restSeats, 1, rng);
      isLoaded = product === 0;
      for (let place = size - 2; place > 0 && product > 0; place--) {
        restSeats -= seats[newSlots[place]];
        product *= this.#cutOff(place, cutter.load(rests[place + 1]), restSeats, POOL, rng);
      }
      if (product === 0) continue;
      this.newParts[0].start = rests[1].start;
      this.newParts[0].end = rests[1].end;
      return product;
    }
    return 0;
  }

  /** Draws some trees of what is loaded, and takes one of all their cuts by its weight. Returns their total weight. */
  #cutOff(place: number, population: number, restSeats: number, trees: number, rng: Rng): number {
    const { cutter } = this;
    const { low, high } = this.#range(population, this.board.seats[this.newSlots[place]], restSeats);
    let total = 0;
    for (let tree = 0; tree < trees; tree++) {
      const count = cutter.draw(low, high);
      if (count === 0) continue;
      const weight = this.#weightOfCuts(count);
      total += weight;
      let ticket = count === 1 && total === weight ? 0 : rng.float() * total;
      if (ticket >= weight) continue;
      let cut = 0;
      while (cut < count - 1 && (ticket -= this.guides[cutter.levelOf(cut)]) >= 0) cut++;
      this.cutLevels[place] = cutter.levelOf(cut);
      cutter.take(cut, this.newParts[place], this.rests[place]);
    }
    return total;
  }

  /** The product of the weights among which the new parts would be merged in turn. */
  #jointWeights(): number {
    const { joints } = this;
    joints.clear();
    let product = 1;
    for (let place = 1; place < this.size; place++) product *= joints.add(this.newSlots[place - 1]);
    return product;
  }

  /**
   * The weight of the cuts among which the way back would take a present part, over that of its joint. Their first tree is
   * the joint with fresh trees of its two sides.
   */
  #presentCuts(place: number): number {
    const { board, cutter, slots } = this;
    const [rest, part] = [
      place === 1 ? this.formerParts[0] : this.unions[place - 1],
      this.formerParts[place],
    ];
    const [restPopulation, partPopulation] = [board.populationOf(rest), board.populationOf(part)];
    let restSeats = 0;
    for (let each = 0; each < place; each++) restSeats += board.seats[slots[each]];
    const seats = board.seats[slots[place]];
    const range = this.#range(restPopulation + partPopulation, seats, restSeats);
    const { low, high } = range;
    const arc = this.jointArcs[place];
    const own = this.guides[board.layers.levels[arc]];
    // The joint gives the present split, and perhaps that with its sides swapped.
    let weight = restSeats === seats || (restPopulation >= low && restPopulation <= high) ? 2 * own : own;
    weight += this.#cutsInSide(rest, restPopulation, board.layers.tails[arc], partPopulation, range);
    weight += this.#cutsInSide(part, partPopulation, board.layers.heads[arc], restPopulation, range);
    if (place < this.size - 1) {
      cutter.load(this.unions[place]);
      for (let tree = 1; tree < POOL; tree++) weight += this.#weightOfCuts(cutter.draw(low, high));
    }
    return weight / own;
  }

  #cutsInSide(side: NodeList, population: number, hook: number, load: number, { low, high }: Bounds): number {
    const { cutter } = this;
    const own = cutter.populations[hook];
    // No tree is needed if the side with the joint must be too heavy, and the other too light.
    if (load + own > high && population - own < low) return 0;
    cutter.load(side);
    return this.#weightOfCuts(cutter.draw(low, high, hook, load));
  }

  #weightOfCuts(count: number): number {
    let weight = 0;
    for (let cut = 0; cut < count; cut++) weight += this.guides[this.cutter.levelOf(cut)];
    return weight;
  }

  #range(population: number, seats: number, otherSeats: number): Bounds {
    return sideRange(population, this.#boundsOf(seats), this.#boundsOf(otherSeats));
  }

  #boundsOf(seats: number): Bounds {
    let bounds = this.bounds.get(seats);
    if (!bounds) this.bounds.set(seats, (bounds = this.map.boundsOf(seats)));
    return bounds;
  }
}
