/** The distribution that `exactRecom` and `sampleSequential` share. */
import { checkEpsilon } from '../../checks.js';
import { ConstraintError, InputError } from '../../errors.js';
import type { BaseGraph } from '../../partition/base-graph.js';
import type { Plan } from '../../partition/plan.js';
import { piecesOf, checkKeepWhole, describeRegionFaults } from '../../partition/whole-regions.js';
import { valuesByArc } from '../../graph/compact.js';
import { TreeCutter } from '../../trees/tree-cutter.js';
import { RegionAmounts } from '../region-amounts.js';
import { Seams } from './seams.js';

/** Options of {@link exactRecom}. They define its distribution. */
export interface ExactOptions {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
  /**
   * The attribute that names counties or the like. At most k - 1 of them are split, each connected piece counting
   * as one. Nodes with a blank value are in none.
   */
  keepWhole?: string;
  /**
   * Prefers plans that split few counties or towns: `{ COUNTY: 9 }` makes an edge inside a county count 1 + 9
   * times. The amounts may add up to 10,000, and steps slow down as they grow.
   */
  regionWeight?: Readonly<Record<string, number>>;
}

export const TARGET_OPTIONS: readonly string[] = ['epsilon', 'keepWhole', 'regionWeight'];

/** A walk takes about this many times as long to leave a region. */
const MOST_WEIGHT = 10_000;

/** What a target needs on one graph. */
export interface Tools {
  readonly cutter: TreeCutter;
  readonly seams: Seams;
  /** The plans that `keepWhole` is known to allow. */
  readonly allowed: WeakSet<Plan>;
}

/** Checked options. */
export class Target {
  readonly epsilon: number;
  readonly keepWhole: string | undefined;
  private readonly regionWeight: RegionAmounts;
  private readonly key: string;

  constructor(
    readonly where: string,
    { epsilon, keepWhole, regionWeight }: ExactOptions,
  ) {
    this.epsilon = checkEpsilon(where, epsilon);
    this.keepWhole = checkKeepWhole(where, keepWhole);
    this.regionWeight = new RegionAmounts(where, 'regionWeight', regionWeight);
    const total = this.regionWeight.entries.reduce((sum, [, amount]) => sum + amount, 0);
    if (total > MOST_WEIGHT) {
      throw new InputError(
        `${where}: regionWeight adds up to ${total}, and above ${MOST_WEIGHT} a step would take too long. ` +
          'Lower it, or use keepWhole, which is the limit of a large weight.',
      );
    }
    this.key = `target ${JSON.stringify([keepWhole, this.regionWeight.entries])}`;
  }

  tools(base: BaseGraph): Tools {
    return base.memo(this.key, ({ compact, populations }) => {
      const { where, keepWhole, regionWeight } = this;
      const extra = regionWeight.isEmpty ? undefined : regionWeight.byEdge({ base, compact }, 'inside');
      const law = {
        weights: extra && valuesByArc(compact, extra).map((amount) => 1 + amount),
        pieces: keepWhole === undefined ? undefined : piecesOf(where, base, keepWhole),
      };
      return {
        cutter: new TreeCutter(compact, populations, law),
        seams: new Seams(compact, law),
        allowed: new WeakSet(),
      };
    });
  }

  /** Throws if the graph lacks an attribute, or `keepWhole` does not allow the plan. */
  check(plan: Plan): void {
    const { where, keepWhole } = this;
    const { allowed } = this.tools(plan.base);
    if (keepWhole === undefined || allowed.has(plan)) return;
    const faults = describeRegionFaults(where, plan, keepWhole);
    if (faults) {
      const name = JSON.stringify(keepWhole);
      throw new ConstraintError(
        `${where}: ${faults} Mend it with repairPartition(partition, { epsilon: ${this.epsilon}, keepWhole: ${name} }), ` +
          `start from randomPartition(graph, k, { keepWhole: ${name} }), or use ` +
          `regionWeight: { ${name}: 9 } in place of keepWhole, which takes any start.`,
      );
    }
    allowed.add(plan);
  }
}
