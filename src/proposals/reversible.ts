import { RULE_NAMES } from '../chain/settings.js';
import { checkChoice, checkInteger, checkOptions } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { countCut } from '../graph/compact.js';
import type { ModuleExport } from '../module-export.js';
import type { Bounds } from '../partition/balance.js';
import { PairGraph } from '../partition/merged-pair.js';
import { seamLength } from '../partition/pairs.js';
import type { Part } from '../partition/part.js';
import type { Plan } from '../partition/plan.js';
import { createRng, type Rng } from '../random/rng.js';
import { remembered } from '../remembered.js';
import { readRules, refuseRules, withCheckedFunctions } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import type { Rules } from '../rules/types.js';
import { centralNode, SpanningTrees } from '../trees/spanning-trees.js';
import type { RuledProposal } from './plan-proposal.js';
import { recombine } from './recombination.js';

/** Options of {@link reversibleRecom}. It refuses `keepWhole` and cannot use `regionWeight`. `bounds` may replace `epsilon`. */
export interface ReversibleOptions extends Rules<ModuleExport> {
  /** Every part stays within `(1 ± epsilon) ×` its ideal population, and must start there. */
  epsilon: number;
  /**
   * A bound on the balance edges of any tree. Default 30. Halving it doubles the moves, and a tree that
   * exceeds it stops the chain with an error. `stats.maxima.balanceEdges` is the largest count seen.
   */
  maxBalanceEdges?: number;
  /**
   * `'published'`, the default, accepts a split with probability 1 / new seam, where the seam is the number
   * of edges between the two parts. `'metropolis'` accepts with min(1, old seam / new seam): the same
   * distribution, with many times as many moves.
   */
  acceptance?: 'published' | 'metropolis';
}

/** A merged pair, kept until one of its parts changes, since nearly all steps are self-loops. */
class KeptPair extends PairGraph {
  readonly root: number;
  private readonly parts: readonly Part[];
  private readonly leastSeams = new Map<string, number>();

  constructor(
    plan: Plan,
    first: number,
    second: number,
    readonly seam: number,
  ) {
    super(plan, first, second);
    this.root = centralNode(this.compact, this.sides);
    this.parts = [plan.parts[first], plan.parts[second]];
  }

  isCurrent({ parts }: Plan): boolean {
    return parts[this.first] === this.parts[0] && parts[this.second] === this.parts[1];
  }

  /** The workspace, ready to draw this merged pair's trees. */
  trees(): SpanningTrees {
    const trees = this.base.memo(SpanningTrees, () => new SpanningTrees());
    return trees.loadUniform(this.compact, this.populations, this.root);
  }

  /**
   * A lower bound on the seam of any balanced split. A seam of 1 would be a bridge, and so a balance edge
   * of every tree: one tree without any proves the bound 2. The fixed seed keeps this off the chain's generator.
   */
  leastSeam(bounds: readonly Bounds[]): number {
    const key = `${bounds[0].low} ${bounds[0].high}`;
    let least = this.leastSeams.get(key);
    if (least === undefined) {
      const [trees, rng] = [this.trees(), createRng(0)];
      least = 1;
      for (let attempt = 0; attempt < 4 && least === 1; attempt++) {
        trees.drawUniform(rng);
        if (trees.balancedCuts(bounds, this.isSymmetric).length === 0) least = 2;
      }
      this.leastSeams.set(key, least);
    }
    return least;
  }
}

const partnersByPlan = /* @__PURE__ */ new WeakMap<Plan, [number, number[]][]>();

/** Each part that shares its zone, with all the parts of that zone. No step changes this. */
function partnersOf(plan: Plan, { zoning, freeParts }: RuledMap): [number, number[]][] {
  return remembered(partnersByPlan, plan, () => {
    const zoneOf = (part: number): number => zoning.zoneOf[plan.parts[part].members[0]];
    const byZone = zoning.zones.map((): number[] => []);
    for (const part of freeParts) byZone[zoneOf(part)].push(part);
    return freeParts.flatMap((part) =>
      byZone[zoneOf(part)].length > 1 ? [[part, byZone[zoneOf(part)]]] : [],
    );
  });
}

/** Draws two labels: each uniformly from all k, or under `within` or `frozen` from those of one zone. */
function drawLabels(plan: Plan, rng: Rng, map: RuledMap): [number, number] {
  if (!map.zoning.regions) return [rng.int(plan.parts.length), rng.int(plan.parts.length)];
  const partners = partnersOf(plan, map);
  const [one, others] = partners[rng.int(partners.length)];
  return [one, others[rng.int(others.length)]];
}

/** Draws a pair whether or not it is adjacent, so that its chance does not depend on the plan. */
function anyPair(plan: Plan, rng: Rng, map: RuledMap): KeptPair[] | string {
  const k = plan.parts.length;
  const [one, other] = drawLabels(plan, rng, map);
  if (one === other) return 'pair not adjacent';
  const first = Math.min(one, other);
  const second = Math.max(one, other);
  const kept = plan.base.memo(KeptPair, () => new Map<number, KeptPair>());
  const key = first * k + second;
  let pair = kept.get(key);
  if (!pair?.isCurrent(plan)) {
    const seam = seamLength(plan, first, second);
    if (seam === 0) {
      kept.delete(key);
      return 'pair not adjacent';
    }
    kept.set(key, (pair = new KeptPair(plan, first, second, seam)));
  }
  return [pair];
}

/**
 * RevReCom (Cannon, Duchin, Randall and Rule). It is reversible for the spanning-tree distribution, in which a
 * plan's probability is proportional to the product of its parts' numbers of spanning trees. Most steps are
 * self-loops, and they are part of the sample: do not drop them. {@link exactRecom} samples the same distribution much faster.
 */
export function reversibleRecom(
  options: Omit<ReversibleOptions, 'epsilon'> & Rules<ModuleExport>,
): RuledProposal {
  const where = 'reversibleRecom';
  checkOptions(where, options, [...RULE_NAMES, 'maxBalanceEdges', 'acceptance']);
  const rules = readRules(where, options, { tolerance: 'required', forWorkers: true });
  refuseRules(rules, 'Use exactRecom.', ['keepWhole']);
  const bound = checkInteger(where, 'maxBalanceEdges', options.maxBalanceEdges ?? 30, 1);
  const rule = checkChoice(where, 'acceptance', options.acceptance ?? 'published', [
    'published',
    'metropolis',
  ]);

  return recombine(rules, {
    name: where,
    args: [withCheckedFunctions(options, rules)],
    distribution: 'spanning-tree',
    keepsRules: true,
    connected: true,
    pairs: anyPair,
    split(pair: KeptPair, rng, map, report) {
      const bounds = pair.seats.map((seats) => map.boundsOf(seats));
      // Both rules end by accepting with probability chances / new seam. For the published rule,
      // the part of that coin which needs no tree is tossed first, which halves the trees drawn.
      const chances = rule === 'metropolis' ? pair.seam : pair.leastSeam(bounds);
      if (rule === 'published' && rng.int(chances) > 0) return 'seam not accepted';

      const trees = pair.trees();
      trees.drawUniform(rng);
      const cuts = trees.balancedCuts(bounds, pair.isSymmetric);
      report?.observe('balanceEdges', cuts.length);
      if (cuts.length === 0) return 'no balance edge';
      if (cuts.length > bound) {
        throw new ConstraintError(
          `${where}: a tree has ${cuts.length} balance edges, more than maxBalanceEdges (${bound}), so the chain ` +
            `would leave its distribution. Run it again with maxBalanceEdges of at least ${cuts.length}.`,
        );
      }
      // Each balance edge is cut with probability 1 / bound, however many there are.
      const ticket = rng.int(bound);
      if (ticket >= cuts.length) return 'balance edge not drawn';
      const sides = trees.sides(cuts[ticket]);
      return rng.int(countCut(pair.compact, sides)) < chances ? sides : 'seam not accepted';
    },
  });
}
