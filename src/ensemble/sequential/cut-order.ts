import { reachableQuotas } from '../../initial/feasibility.js';
import { shareParts } from '../../initial/share-parts.js';
import { makePlan, type PartNumbers, type Plan } from '../../partition/plan.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import { sum } from '../../scores/by-part.js';

/** One stage, which cuts a part off the remainder of a zone. */
export interface Cut {
  /** The number of the zone, which is also that of its remainder in a particle. */
  readonly zone: number;
  /** The number that the new part gets in a particle. */
  readonly part: number;
  /** Its place in a row of labels. The labels left for the remainder follow, up to but not including `end`. */
  readonly place: number;
  readonly end: number;
}

/**
 * The order in which parts are cut off, zone by zone, and how a particle numbers them.
 *
 * A particle's parts are the remainder of each zone, the frozen parts, and then those cut off so far. Its row of labels
 * holds each one's number in the finished plan: for each zone those cut off and then those left, and last the frozen.
 */
export class CutOrder {
  readonly cuts: Cut[] = [];
  /** The parts of the finished plan in each zone. */
  readonly shares: readonly (readonly number[])[];
  /** The particle that all start from, and its row of labels. */
  readonly start: Plan;
  readonly startLabels: Int32Array;
  /** The place in a row of labels of each part of a finished particle. */
  private readonly places: number[];
  private readonly zoneStarts: number[] = [];

  /** Throws if the populations rule out every plan. */
  constructor(private readonly map: RuledMap) {
    const { base, zoning, start = [] } = map;
    const shares = (this.shares = shareParts(map, reachableQuotas(map)).map(({ parts }) =>
      parts.map(({ part }) => part).sort((one, other) => one - other),
    ));
    const frozen = [...map.frozen].sort((one, other) => one - other);
    this.startLabels = Int32Array.from([...shares.flat(), ...frozen]);
    let end = 0;
    const ends = shares.map((parts, zone) => {
      this.zoneStarts.push(end);
      end += parts.length;
      for (let place = end - parts.length; place < end - 1; place++)
        this.cuts.push({ zone, part: shares.length + frozen.length + this.cuts.length, place, end });
      return end;
    });
    this.places = [
      ...ends.map((each) => each - 1),
      ...frozen.map((_, place) => end + place),
      ...this.cuts.map(({ place }) => place),
    ];
    const numbers = zoning.zoneOf.map((zone, node) =>
      zone >= 0 ? zone : shares.length + frozen.indexOf(start[node]),
    );
    const seats = this.seatsAfter(0, this.startLabels);
    this.start = makePlan(base, [...seats.keys()], numbers, seats);
  }

  /** Whether a part of a particle is free, and no remainder with more to be cut off, after so many cuts. */
  isFinished(part: number, cutCount: number): boolean {
    const { length } = this.shares;
    if (part >= length) return part >= length + this.map.frozen.size;
    return this.#placesLeft(part, cutCount) === this.places[part];
  }

  /** The number of parts that are finished after so many cuts, the frozen ones included. */
  finishedAfter(cutCount: number): number {
    const parts = this.places.slice(0, this.places.length - this.cuts.length + cutCount);
    return this.map.frozen.size + parts.filter((_, part) => this.isFinished(part, cutCount)).length;
  }

  /** The seats of a particle's parts after so many cuts. */
  seatsAfter(cutCount: number, labels: Int32Array): number[] {
    const { seats } = this.map.frame;
    const count = this.places.length - this.cuts.length + cutCount;
    return this.places.slice(0, count).map((place, part) => {
      const first = part < this.shares.length ? this.#placesLeft(part, cutCount) : place;
      return first === place
        ? seats[labels[place]]
        : sum(Array.from(labels.subarray(first, place + 1), (label) => seats[label]));
    });
  }

  /** Renumbers the parts of a finished particle, in place, by their labels. */
  applyLabels(assignment: PartNumbers, labels: Int32Array): PartNumbers {
    const numbers = this.places.map((place) => labels[place]);
    for (let node = 0; node < assignment.length; node++) assignment[node] = numbers[assignment[node]];
    return assignment;
  }

  /** The first place of the labels that are left for a zone's remainder after so many cuts. */
  #placesLeft(zone: number, cutCount: number): number {
    // Each earlier zone took one cut fewer than it has places.
    return Math.min(this.places[zone], Math.max(this.zoneStarts[zone], cutCount + zone));
  }
}
