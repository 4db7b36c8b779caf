import { weightedEnergyOf } from '../../chain/metropolis.js';
import { RULE_NAMES } from '../../chain/settings.js';
import { withShortcuts } from '../../chain/shortcuts.js';
import type { Accept } from '../../chain/types.js';
import { checkOptions } from '../../checks.js';
import type { ModuleExport } from '../../module-export.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { remembered } from '../../remembered.js';
import { addsUp, type Partwise, partwiseOf, weighMeasures } from '../../rules/partwise.js';
import { type CheckedRules, readRules, withCheckedFunctions } from '../../rules/read.js';
import type { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { planProposal, type RuledProposal, type Traits } from '../plan-proposal.js';
import { Visits } from '../visits.js';
import { BoardMover } from './mover.js';
import { Regrowth } from './regrow.js';
import { checkTreeWeights } from './table.js';

/** The rules of {@link exactRecom}, with `epsilon` as their tolerance. They define its distribution. */
export interface ExactOptions extends Rules {
  /** Every part is within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
}

/** The proposal whose step weighs some energies that add up over parts, each times its weight. */
function exactProposal(
  rules: CheckedRules,
  traits: Traits & { visits: Visits },
  terms: readonly (readonly [number, Partwise])[],
): RuledProposal {
  const { visits, weighsEnergy } = traits;
  const regrowths = new WeakMap<RuledMap, Regrowth>();
  const regrowthOn = (map: RuledMap): Regrowth =>
    remembered(regrowths, map, () => {
      const measures = terms.map(([, partwise]) => partwise.on(map.frame));
      return new Regrowth(
        map,
        terms.length > 0
          ? weighMeasures(
              measures,
              terms.map(([weight]) => weight),
            )
          : undefined,
      );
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
export function exactRecom(options: Rules<ModuleExport>): RuledProposal {
  const name = 'exactRecom';
  checkOptions(name, options, RULE_NAMES);
  const rules = readRules(name, options, { tolerance: 'required', forWorkers: true });
  checkTreeWeights(rules);
  const args = [withCheckedFunctions(options, rules)];
  const partwise = rules.energy && partwiseOf(rules.energy);
  const traits = {
    ...({ name, args, distribution: 'spanning-tree', keepsRules: true, usesRegionWeight: true } as const),
    weighsEnergy: !rules.energy || addsUp(partwise),
    visits: new Visits(rules, {}),
  };
  return exactProposal(rules, traits, addsUp(partwise) ? [[1, partwise]] : []);
}
