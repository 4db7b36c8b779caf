import { checkScore, scoreOf } from '../chain/score.js';
import { namesOf } from '../chain/settings.js';
import type { Constraint } from '../chain/types.js';
import { show, showList } from '../checks.js';
import { InputError } from '../errors.js';
import { attributeOf } from '../graph/attributes.js';
import type { Bounds } from '../partition/balance.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { Partition } from '../partition/partition.js';
import type { Frame, Label, Plan } from '../partition/plan.js';
import { regionsOf } from '../partition/regions.js';
import { CountyRule } from './county-rule.js';
import { gaugeOf } from './gauge.js';
import { addsUp, partwiseOf } from './partwise.js';
import { boundsFor } from './population.js';
import type { CheckedRules } from './read.js';
import { FROZEN, type Zone, Zoning } from './zoning.js';

/** The number of the part with a label, which also matches as text. It is -1 if there is none. */
export function partWithLabel({ labels, numberOf }: Frame, label: Label): number {
  return numberOf.get(label) ?? labels.map(String).indexOf(String(label));
}

function frozenParts({ where, frozen }: CheckedRules, frame: Frame, start: unknown): Set<number> {
  if (frozen.length > 0 && !start)
    throw new InputError(`${where}: frozen names parts of a plan. Give that plan as initial.`);
  const unknown = frozen.filter((label) => partWithLabel(frame, label) < 0);
  if (unknown.length === 0) return new Set(frozen.map((label) => partWithLabel(frame, label)));
  throw new InputError(
    `${where}: frozen names ${showList(unknown)}, but the plan's labels are ${showList(frame.labels, 70)}.`,
  );
}

/** Some rules as they apply to one graph and one set of parts. Whatever makes or changes plans works from this. */
export class RuledMap {
  readonly base: BaseGraph;
  readonly zoning: Zoning;
  /** The county rule for each level of `keepWhole`, coarsest first. */
  readonly countyRules: readonly CountyRule[];
  /** The numbers of the frozen parts, and of the others in order. */
  readonly frozen: ReadonlySet<number>;
  readonly freeParts: readonly number[];
  /** The constraints, of which those on each part pass over the frozen ones. */
  readonly constraints: readonly Constraint<Partition>[];
  readonly constraintNames: readonly string[];

  /**
   * Throws if the graph lacks an attribute that the rules name.
   *
   * @param start - The part of each node in the plan that gives the frozen parts, if there is one.
   */
  constructor(
    readonly rules: CheckedRules,
    readonly frame: Frame,
    readonly start?: ArrayLike<number>,
  ) {
    const { where, keepWhole, within, regionWeight, constraints } = rules;
    const base = (this.base = frame.base);
    regionWeight.check(base);
    const frozen = (this.frozen = frozenParts(rules, frame, start));
    this.freeParts = [...frame.labels.keys()].filter((part) => !frozen.has(part));
    let regions = within === undefined ? undefined : regionsOf(where, base, within).numbers;
    if (start && frozen.size > 0)
      regions = (regions ?? new Int32Array(start.length)).map((region, node) =>
        frozen.has(start[node]) ? FROZEN : region,
      );
    const zoning = (this.zoning = Zoning.of(base, regions));
    this.countyRules = zoning.memo(`county rules ${JSON.stringify(keepWhole)}`, () =>
      keepWhole.reduce<CountyRule[]>(
        (coarser, attribute) => [
          ...coarser,
          new CountyRule(where, base, attribute, zoning.graph, coarser.at(-1)),
        ],
        [],
      ),
    );
    const spared = new Set([...frozen].map((part) => frame.labels[part]));
    this.constraints = constraints.map((each) => (spared.size > 0 && gaugeOf(each)?.sparing(spared)) || each);
    this.constraintNames = namesOf(constraints);
  }

  /** The rules for the plans that may follow from one. */
  static from(rules: CheckedRules, start: Plan): RuledMap {
    return new RuledMap(rules, start, start.assignment).checkRegions();
  }

  /** Throws if `within` leaves a free node in no region, since only the user knows where that belongs. */
  checkRegions(): this {
    const { where, within } = this.rules;
    const { regions } = this.zoning;
    if (!regions?.includes(-1)) return this;
    const blank = this.base.nodes.filter((_, node) => regions[node] === -1);
    throw new InputError(
      `${where}: within needs a region for every node, but ${show(within)} is blank at ${showList(blank)}. ` +
        'Give those nodes a region, which may be a new one that they share.',
    );
  }

  /** The populations that a part, or several together, may have with so many seats. */
  boundsOf(seats: number): Bounds {
    return boundsFor(this.rules, this.frame, seats);
  }

  /** A plan's energy. Frozen parts are left out where they can be, since an infinite term of theirs would hide the rest. */
  energyOf(plan: Plan): number {
    const { where, energy } = this.rules;
    if (!energy) return 0;
    const partwise = this.frozen.size > 0 ? partwiseOf(energy) : undefined;
    if (!addsUp(partwise)) return scoreOf(where, energy, Partition.wrap(plan));
    const { termOf } = partwise.on(plan);
    const total = this.freeParts.reduce((sum, part) => sum + termOf(plan.parts[part], plan.seats[part]), 0);
    return checkScore(where, energy, total);
  }

  /** The value of `within` in a zone. */
  regionOf({ members: [node] }: Zone): unknown {
    const { within } = this.rules;
    return within === undefined ? undefined : attributeOf(this.base.nodeAttributes[node], within);
  }

  /** How a message names the zone of a free node. */
  describeZoneOf(member: number): string {
    const { regions, zones, zoneOf } = this.zoning;
    const zone = zones[zoneOf[member]];
    const [node] = zone.members;
    const around = `around node ${show(this.base.nodes[node])}`;
    const { within } = this.rules;
    if (within === undefined)
      return regions ? `the area ${around} that frozen leaves free` : `the component ${around}`;
    const region = `region ${show(this.regionOf(zone))} of within: ${show(within)}`;
    const isWhole = zones.every((other) => other === zone || regions?.[other.members[0]] !== regions?.[node]);
    return isWhole ? region : `the piece ${around} of ${region}`;
  }
}
