import { type Bounds, populationBounds } from '../partition/balance.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Frame } from '../partition/plan.js';
import { CountyRule } from './county-rule.js';
import type { CheckedRules } from './read.js';

/** Some rules as they apply to one graph and one set of parts. Whatever makes or changes plans works from this. */
export class RuledMap {
  readonly base: BaseGraph;
  readonly countyRule: CountyRule | undefined;

  /** Throws if the graph lacks an attribute that the rules name. */
  constructor(
    readonly rules: CheckedRules,
    readonly frame: Frame,
  ) {
    const { where, keepWhole, regionWeight } = rules;
    const base = (this.base = frame.base);
    regionWeight.check(base);
    this.countyRule =
      keepWhole === undefined
        ? undefined
        : base.memo(`county rule ${keepWhole}`, () => new CountyRule(where, base, keepWhole));
  }

  /** The populations that a part, or several together, may have with so many seats. */
  boundsOf(seats: number): Bounds {
    const { epsilon } = this.rules;
    if (epsilon === undefined) return { low: 0, high: Infinity };
    return populationBounds(this.base.totalPopulation, this.frame.allSeats, epsilon, seats);
  }
}
