import { weightedEnergyOf } from '../../chain/metropolis.js';
import { RULE_NAMES } from '../../chain/settings.js';
import { withShortcuts } from '../../chain/shortcuts.js';
import type { Accept } from '../../chain/types.js';
import { badArgument, checkOptions } from '../../checks.js';
import type { ModuleExport } from '../../module-export.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { remembered } from '../../remembered.js';
import { addsUp, type Partwise, partwiseOf, weighMeasures } from '../../rules/partwise.js';
import { type CheckedRules, readRules, withCheckedFunctions } from '../../rules/read.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { planProposal, type RuledProposal, type Traits } from '../plan-proposal.js';
import { Visits } from '../visits.js';
import { MOST_MERGED } from './board.js';
import { BoardMover } from './mover.js';
import { Regrowth } from './regrow.js';
import { checkTreeWeights } from './table.js';

/** The rules of {@link exactRecom}, with `epsilon` as their tolerance. They define its distribution. */
export interface ExactOptions extends Rules {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
}

/** How many parts a step of {@link exactRecom} merges. It changes the pace of a chain, and never its distribution. */
export interface MergerOptions {
  /**
   * Each step draws one of these numbers of parts, from 2 to 8, so `[2, 2, 3]` merges three in every third step.
   * Left out, they are chosen for the rules and the map.
   */
  mergers?: readonly number[];
}

function readMergers(where: string, mergers: readonly number[] | undefined): readonly number[] | undefined {
  if (mergers === undefined) return undefined;
  const isSize = (size: number): boolean => Number.isInteger(size) && size >= 2 && size <= MOST_MERGED;
  if (Array.isArray(mergers) && mergers.length > 0 && [...mergers].every(isSize)) return [...mergers];
  throw badArgument(
    where,
    'mergers',
    `a list of whole numbers from 2 to ${MOST_MERGED}, such as [2, 3]`,
    mergers,
  );
}

/** The proposal whose step weighs some energies that add up over parts, each times its weight. */
function exactProposal(
  rules: CheckedRules,
  traits: Traits & { visits: Visits; mergers: readonly number[] | undefined },
  terms: readonly (readonly [number, Partwise])[],
): RuledProposal {
  const { visits, weighsEnergy, mergers } = traits;
  const regrowths = new WeakMap<RuledMap, Regrowth>();
  const regrowthOn = (map: RuledMap): Regrowth =>
    remembered(regrowths, map, () => {
      const measures = terms.map(([, partwise]) => partwise.on(map.frame));
      const weights = terms.map(([weight]) => weight);
      return new Regrowth(map, terms.length > 0 ? weighMeasures(measures, weights) : undefined, mergers);
    });
  const absorbed = new WeakMap<Accept<Partition>, RuledProposal>();
  const proposal = planProposal(rules, (map, plan, rng) => regrowthOn(map).stepFrom(plan, rng), traits);
  return withShortcuts<Partition, RuledProposal>(proposal, {
    absorb(accept) {
      const [weight = 0, energy] = weightedEnergyOf(accept) ?? [];
      const partwise = energy && partwiseOf(energy);
      if (!addsUp(partwise)) return undefined;
      return remembered(absorbed, accept, () => exactProposal(rules, traits, [...terms, [weight, partwise]]));
    },
    moverFrom(start) {
      if (!weighsEnergy || rules.constraints.length > 0) return undefined;
      const { map, plan } = visits.of(planOf(rules.where, start));
      return new BoardMover(regrowthOn(map), plan, start, (next) => visits.keep({ map, plan: next }));
    },
  });
}

/**
 * A reversible ReCom that moves often and has no bound to guess. A plan's probability is in proportion to the product of its parts'
 * numbers of spanning trees: weighted trees with `regionWeight`, and with `keepWhole` those that span each county
 * by itself. Self-loops are part of the sample: do not drop them.
 *
 * The rules need `epsilon` or `bounds`, and the start must meet them, as those of {@link randomPartition} do. The
 * amounts of `regionWeight` may add up to 10,000, and steps slow down as they grow.
 */
export function exactRecom(options: Rules<ModuleExport> & MergerOptions): RuledProposal {
  const where = 'exactRecom';
  checkOptions(where, options, [...RULE_NAMES, 'mergers']);
  return exactRecomFor(readRules(where, options, { tolerance: 'required', forWorkers: true }), options);
}

/** The same for rules that have been read from some options. */
export function exactRecomFor(
  rules: CheckedRules,
  options: Rules<ModuleExport> & MergerOptions,
): RuledProposal {
  checkTreeWeights(rules);
  const partwise = rules.energy && partwiseOf(rules.energy);
  const traits = {
    ...({
      name: 'exactRecom',
      distribution: 'spanning-tree',
      keepsRules: true,
      usesRegionWeight: true,
    } as const),
    args: [withCheckedFunctions(options, rules)],
    weighsEnergy: !rules.energy || addsUp(partwise),
    visits: new Visits(rules, {}),
    mergers: readMergers(rules.where, options.mergers),
  };
  return exactProposal(rules, traits, addsUp(partwise) ? [[1, partwise]] : []);
}
