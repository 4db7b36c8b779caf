/** The first, rough partition of an attempt. */
import { randomOrder, type Rng } from '../../random/rng.js';
import { createLedger } from '../../rules/county-rule.js';
import { countInCell, mayEnter } from '../../rules/ledger.kernel.js';
import type { Level } from './level.js';
import type { Slot } from './node-rules.js';

/** A node for each part to grow from: one pinned to it, else a heavy one of its own if `fromHomes`, else any. */
function chooseSeeds(
  { size, populations, rules }: Level,
  slots: readonly Slot[],
  fromHomes: boolean,
  rng: Rng,
): number[] {
  const order = randomOrder(size, rng);
  if (!rules) return [...order.subarray(0, slots.length)];
  const { pins, homes, islands } = rules;
  const seeds = slots.map(({ part }) => pins.indexOf(part as number));
  const taken = new Set(seeds);
  const choose = (rate: (node: number, slot: Slot) => number): void =>
    slots.forEach((slot, place) => {
      if (seeds[place] >= 0) return;
      let best = 0;
      for (const node of order) {
        const rating = rate(node, slot);
        if (rating > best && !taken.has(node)) [seeds[place], best] = [node, rating];
      }
      taken.add(seeds[place]);
    });
  if (fromHomes) {
    choose((node, { part, island }) =>
      homes[node] === part && islands[node] === island ? populations[node] * (1 + rng.float()) : 0,
    );
  }
  choose((node, { island }) => (islands[node] === island ? 2 : 1));
  return seeds;
}

/**
 * Grows connected parts, first that with the fewest people to a seat. Under rules it gives a plan that `keepWhole`
 * allows, and most often lets each part take its own former nodes first.
 */
export function growParts(level: Level, slots: readonly Slot[], rng: Rng): Int32Array {
  const { size, offsets, neighbors, populations, rules } = level;
  const parts = new Int32Array(size).fill(-1);
  const homes = rules && rules.homes[0] >= 0 && rng.int(4) > 0 ? rules.homes : undefined;
  let layers = (rules?.regions.slice(0, rules.wholeLayers) ?? []).map((pieces) => ({
    pieces,
    ledger: createLedger(slots.length, rules?.splitCosts.length ?? 0, size),
  }));
  const around = (node: number): Int32Array => neighbors.subarray(offsets[node], offsets[node + 1]);
  const growers = slots.map(({ seats }, part) => ({
    part,
    seats,
    population: 0,
    frontier: [] as number[],
    next: 0,
  }));

  /** Opens the cells that a part needs to take a node, if every level lets it, and tells whether it may. */
  const admit = (part: number, node: number): boolean => {
    const entered = layers.filter(
      ({ pieces }) =>
        pieces[node] >= 0 &&
        !around(node).some((other) => parts[other] === part && pieces[other] === pieces[node]),
    );
    if (!entered.every(({ pieces, ledger }) => mayEnter(ledger, pieces[node], part))) return false;
    for (const { pieces, ledger } of entered) countInCell(ledger, pieces[node], part, 1);
    return true;
  };
  const claim = (grower: (typeof growers)[number], node: number): void => {
    if (layers.length > 0 && !admit(grower.part, node)) return;
    parts[node] = grower.part;
    grower.population += populations[node];
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) grower.frontier.push(neighbors[arc]);
  };
  const grow = (mayTake: (part: number, node: number) => boolean): void => {
    const growing = growers.slice();
    for (const grower of growing) grower.next = 0;
    while (growing.length > 0) {
      const least = growing.reduce((one, other) =>
        other.population * one.seats < one.population * other.seats ? other : one,
      );
      while (parts[least.frontier[least.next]] >= 0) least.next++;
      const node = least.frontier[least.next++];
      if (node === undefined) growing.splice(growing.indexOf(least), 1);
      else if (mayTake(least.part, node)) claim(least, node);
    }
  };
  chooseSeeds(level, slots, homes !== undefined, rng).forEach((seed, part) => claim(growers[part], seed));
  if (homes) grow((part, node) => homes[node] === slots[part].part);
  grow(() => true);
  // A piece may lie apart here, if the parts or ties that joined it are left out. The objective has the last word.
  if (layers.length > 0) {
    layers = [];
    grow(() => true);
  }
  return parts;
}
