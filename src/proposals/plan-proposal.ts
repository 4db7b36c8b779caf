import type { Proposal, Reporter } from '../chain/types.js';
import { ConstraintError } from '../errors.js';
import { BaseGraph } from '../partition/base-graph.js';
import { Partition, planOf } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import type { Rng } from '../random/rng.js';
import { type Recipe, withRecipe } from '../recipe.js';
import { type Breach, findBreaches } from '../rules/breaches.js';
import type { CheckedRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';

/** What a proposal asks of the plans that it is given, and what it promises. */
export interface Traits {
  /** The call that made the proposal. */
  recipe: Required<Recipe>;
  /** Whether it takes plans outside the tolerance. */
  takesImbalance?: boolean;
  /** Throws if the proposal cannot start from a plan for any other reason. */
  check?(plan: Plan): void;
  reversible?: boolean;
}

/** Gives the next plan or the reason for a self-loop. It sees only plans that meet the rules and have a cut edge. */
export type PlanStep = (map: RuledMap, plan: Plan, rng: Rng, report?: Reporter) => Plan | string;

/** A plan that is known to meet the rules. */
interface Visit {
  readonly map: RuledMap;
  readonly plan: Plan;
}

function describeBadStart({ epsilon, keepWhole }: CheckedRules, { rule, describe }: Breach): string {
  if (rule === 'contiguity') return `every part must be connected. ${describe()}`;
  if (rule === 'epsilon') return `the start must be within the tolerance. ${describe()}`;
  const name = JSON.stringify(keepWhole);
  return (
    `${describe()} Mend it with repairPartition(partition, { epsilon: ${epsilon}, keepWhole: ${name} }), ` +
    `start from randomPartition(graph, k, { keepWhole: ${name} }), or use ` +
    `regionWeight: { ${name}: 9 } in place of keepWhole, which takes any start.`
  );
}

/** A proposal from a step on plans. */
export function planProposal(rules: CheckedRules, step: PlanStep, traits: Traits): Proposal<Partition> {
  const { where } = rules;
  const { recipe, takesImbalance, check, reversible = false } = traits;
  // The plan last given on each graph, and the one last proposed. The next step is from one of the two.
  const recent = new WeakMap<BaseGraph, Visit[]>();

  const visit = (partition: Partition): Visit => {
    const plan = planOf(where, partition);
    const known = recent.get(plan.base)?.find((each) => each.plan === plan);
    if (known) return known;
    const map = new RuledMap(rules, plan);
    const breaches = findBreaches(map, plan).filter(({ rule }) => !(takesImbalance && rule === 'epsilon'));
    if (breaches.length > 0) {
      const faults = breaches.map((breach) => describeBadStart(rules, breach));
      throw new ConstraintError(`${where}: ${faults.join('\nBesides, ')}`);
    }
    check?.(plan);
    recent.set(plan.base, [{ map, plan }]);
    return { map, plan };
  };

  const proposal: Proposal<Partition> = (partition, rng, report) => {
    const current = visit(partition);
    const { map, plan } = current;
    const next = plan.cutEdgeCount === 0 ? 'no adjacent parts' : step(map, plan, rng, report);
    if (typeof next === 'string') {
      report?.selfLoop(next);
      return partition;
    }
    recent.set(plan.base, [current, { map, plan: next }]);
    return Partition.wrap(next);
  };
  return Object.assign(withRecipe(proposal, recipe.name, recipe.args), {
    reversible,
    checkStart: (partition: Partition) => void visit(partition),
  });
}
