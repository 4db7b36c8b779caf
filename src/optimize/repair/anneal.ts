/**
 * Balances a draft by annealing. The energy is the population away from home plus a penalty on each part.
 *
 * The penalty is an augmented Lagrangian: a part that stays too large gets a shift that makes it seem larger
 * still. Shifts spread from part to part like prices, so a surplus crosses full parts to reach one with room.
 * A second term, whose weight grows while a part is out of bounds, forces the last few people.
 */
import { exp, log } from '../../linalg/portable-math.js';
import type { Rng } from '../../random/rng.js';
import type { Draft } from './draft.js';
import { overshoot } from './task.js';

/** The last temperature, as a share of the first. */
const COOLING = 0.03;
/** A swap takes the best of this many partners. */
const PARTNERS = 32;
/** In temperatures, the cost of a cut edge and of a node away from home. They keep empty nodes from drifting. */
const CUT_COST = 0.7;
const AWAY_COST = 0.3;
/** A border lies in empty land if fewer than this share of its nodes have people. One sweep in so many tries to cross. */
const PEOPLED_SHARE = 0.25;
const CROSSING_SWEEPS = 8;

export class Balancer {
  private readonly shifts: Float64Array;
  private readonly weights: Float64Array;
  /** The population of the node that a typical person lives in. */
  private readonly grain: number;
  /** Scales the penalty: in a part this far out of bounds, one more person costs as much as one person moved. */
  private softness = 0;
  private temperature = 0;
  /** For each kind of attempt that moves first and judges after, the level whose cell goes. `Infinity` is for the node alone. */
  private readonly blindMoves: number[];

  constructor(
    private readonly draft: Draft,
    private readonly rng: Rng,
  ) {
    const { populations, totalPopulation, levels } = draft.task;
    this.shifts = new Float64Array(draft.populations.length);
    this.weights = this.shifts.map(() => 0.1);
    this.blindMoves = [0, Infinity, ...[...levels.keys()].slice(1)];
    this.grain = populations.reduce((sum, people) => sum + people * (people / totalPopulation), 0);
  }

  /** Cools from `heat` grains in so many sweeps of the borders, or faster if they would take more than `work`. */
  run(heat: number, sweeps: number, work: number): void {
    const { draft, shifts, weights, grain } = this;
    const { bounds } = draft.task;
    const worst = bounds.reduce(
      (most, range, part) => Math.max(most, Math.abs(overshoot(draft.populations[part], range))),
      2 * grain,
    );
    const start = draft.work;
    for (let sweep = 0, progress = 0; progress < 1; sweep++) {
      this.temperature = heat * grain * exp(progress * log(COOLING));
      const softness = worst * exp(Math.min(1, 1.5 * progress) * log(grain / (3 * worst)));
      const rescale = softness / (this.softness || softness);
      this.softness = softness;
      this.#sweep(sweep % CROSSING_SWEEPS === 0);
      const mostWeight = 0.2 * exp(14 * progress);
      bounds.forEach((range, part) => {
        const population = draft.populations[part];
        shifts[part] = rescale * (0.7 * shifts[part] + 0.3 * overshoot(population + shifts[part], range));
        const factor = overshoot(population, range) === 0 ? 0.99 : 1.15;
        weights[part] = Math.max(0.1, Math.min(mostWeight, weights[part] * factor));
      });
      progress = Math.max(sweep / sweeps, (draft.work - start) / work);
    }
  }

  /** The nodes of part `from` that touch part `to`, once for each edge, under the key `from × k + to`. */
  #borders(): Map<number, number[]> {
    const { assignment, populations, task } = this.draft;
    const { sources, targets } = task.graph;
    const borders = new Map<number, number[]>();
    const add = (node: number, other: number): void => {
      const key = assignment[node] * populations.length + assignment[other];
      if (!borders.get(key)?.push(node)) borders.set(key, [node]);
    };
    for (let edge = 0; edge < sources.length; edge++) {
      if (assignment[sources[edge]] === assignment[targets[edge]]) continue;
      add(sources[edge], targets[edge]);
      add(targets[edge], sources[edge]);
    }
    this.draft.work += 1 + sources.length / 8;
    return borders;
  }

  #sweep(mayCross: boolean): void {
    const { draft, rng } = this;
    const k = draft.populations.length;
    const borders = this.#borders();
    for (const [key, nodes] of borders) {
      const [from, to] = [Math.floor(key / k), key % k];
      const partners = borders.get(to * k + from) as number[];
      for (let count = 0; count < nodes.length; count += 2) {
        const node = nodes[rng.int(nodes.length)];
        if (draft.assignment[node] === from) this.#attempt(node, from, to, partners);
      }
      if (mayCross) this.#crossEmptyLand(nodes, from, to);
    }
  }

  /** Nothing draws a border across empty nodes, so this moves a whole path of them, with the people at its end. */
  #crossEmptyLand(border: readonly number[], from: number, to: number): void {
    const { draft } = this;
    const { assignment, populations } = draft;
    const people = draft.task.populations;
    const { offsets, neighbors } = draft.task.graph;
    const energy = (flow: number): number =>
      draft.moved +
      flow +
      this.#penalty(from, populations[from] - flow) +
      this.#penalty(to, populations[to] + flow);
    const before = energy(0);
    const empty = border.filter((node) => people[node] === 0);
    if (empty.length <= (1 - PEOPLED_SHARE) * border.length || energy(this.grain / 100) >= before) return;

    const cameFrom = new Map(empty.map((node) => [node, -1]));
    for (const node of cameFrom.keys()) {
      draft.work += 20;
      if (assignment[node] !== from) continue;
      if (people[node] === 0) {
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
          if (!cameFrom.has(neighbors[arc])) cameFrom.set(neighbors[arc], node);
      } else if (energy(people[node]) < before && this.rng.int(2) === 0) {
        const path: number[] = [];
        for (let step = node; step >= 0; step = cameFrom.get(step) as number) path.push(step);
        const isMoved = path.reverse().every((step) => assignment[step] === to || draft.move(step, to));
        return isMoved && energy(0) < before ? draft.commit() : draft.undo();
      }
    }
  }

  /** Tries to move a node or its cell, alone or in exchange for one of the partners. */
  #attempt(node: number, from: number, to: number, partners: readonly number[]): void {
    const { draft, rng } = this;
    const { assignment, populations } = draft;
    const people = draft.task.populations;
    const [fromBefore, toBefore, movedBefore] = [populations[from], populations[to], draft.moved];
    const before = this.#penalty(from, fromBefore) + this.#penalty(to, toBefore);
    const rise = (flow: number): number =>
      this.#penalty(from, fromBefore - flow) + this.#penalty(to, toBefore + flow) - before;
    const allowance = -this.temperature * (log(1 - rng.float()) + this.#untidiness(node, to));
    draft.work += 20;

    // Most attempts are judged by the node alone, which spares the search for what goes with it.
    const kind = rng.int(32);
    const isBlind = kind < this.blindMoves.length;
    if (isBlind && !draft.move(node, to, this.blindMoves[kind])) return;
    const flow = isBlind ? populations[to] - toBefore : people[node];
    const cost = isBlind ? draft.moved - movedBefore : this.#away(node, to) * people[node];
    let least = cost + rise(flow);
    let partner = -1;
    if (least > allowance && kind < 16) {
      for (let count = Math.min(PARTNERS, partners.length); count > 0; count--) {
        const other = partners[rng.int(partners.length)];
        if (assignment[other] !== to) continue;
        const change = cost + this.#away(other, from) * people[other] + rise(flow - people[other]);
        if (change < least) [least, partner] = [change, other];
      }
      draft.work += Math.min(PARTNERS, partners.length);
      if (partner >= 0) least += this.temperature * this.#untidiness(partner, from);
    }
    const isDone =
      least <= allowance && (isBlind || draft.move(node, to)) && (partner < 0 || draft.move(partner, from));
    if (isDone && draft.moved - movedBefore + rise(populations[to] - toBefore) <= allowance) draft.commit();
    else draft.undo();
  }

  #penalty(part: number, population: number): number {
    const bounds = this.draft.task.bounds[part];
    const shifted = overshoot(population + this.shifts[part], bounds);
    return (
      (shifted / this.softness) * (shifted / 2) + this.weights[part] * Math.abs(overshoot(population, bounds))
    );
  }

  /** 1 if the move takes a node from its home, -1 if it takes it there, and else 0. */
  #away(node: number, to: number): number {
    const home = this.draft.task.homes[node];
    return home === to ? -1 : home === this.draft.assignment[node] ? 1 : 0;
  }

  #untidiness(node: number, to: number): number {
    const { assignment, task } = this.draft;
    const { offsets, neighbors } = task.graph;
    let cut = 0;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const part = assignment[neighbors[arc]];
      cut += part === assignment[node] ? 1 : part === to ? -1 : 0;
    }
    return CUT_COST * cut + AWAY_COST * this.#away(node, to);
  }
}
