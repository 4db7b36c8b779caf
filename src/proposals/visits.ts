import { ConstraintError } from '../errors.js';
import type { BaseGraph } from '../partition/base-graph.js';
import type { Plan } from '../partition/plan.js';
import { type Breach, findBreaches } from '../rules/breaches.js';
import type { CheckedRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';

/** A plan that is known to meet the rules. */
export interface Visit {
  readonly map: RuledMap;
  readonly plan: Plan;
  energy?: number;
}

/** What a proposal asks of its start, besides the rules. */
export interface StartTraits {
  /** Whether it takes a start outside the tolerance, which is then an aim and no rule. */
  readonly takesImbalance?: boolean;
  /** Throws if the proposal cannot start from a plan for any other reason. */
  check?(plan: Plan): void;
}

function describeBadStart({ keepWhole }: CheckedRules, { rule, describe }: Breach): string {
  if (rule === 'contiguity') return `every part must be connected. ${describe()}`;
  if (rule === 'epsilon' || rule === 'bounds') return `the start must be within the tolerance. ${describe()}`;
  const fix =
    'Mend it with repairPartition(partition, rules), or start from randomPartition(graph, k, rules).';
  if (rule !== 'keepWhole') return `the start must meet the rule ${rule}. ${describe()} ${fix}`;
  const weights = keepWhole.map((name) => `${JSON.stringify(name)}: 9`).join(', ');
  return `${describe()} ${fix} Or use regionWeight: { ${weights} } in place of keepWhole, which takes any start.`;
}

/** The plans that a proposal knows to meet its rules. Any other is checked, at a cost that grows with the graph. */
export class Visits {
  /** On each graph, the plan last given and the one last proposed. The next step is nearly always from one of the two. */
  private readonly recent = new WeakMap<BaseGraph, Visit[]>();
  private readonly lasting = new WeakMap<Plan, Visit>();

  constructor(
    private readonly rules: CheckedRules,
    private readonly traits: StartTraits,
  ) {}

  /** Throws if the proposal cannot go on from a plan. */
  of(plan: Plan): Visit {
    const { rules, traits } = this;
    const known = this.recent.get(plan.base)?.find((each) => each.plan === plan) ?? this.lasting.get(plan);
    if (known) return known;
    const map = RuledMap.from(rules, plan);
    const faults = findBreaches(map, plan)
      .filter(({ rule }) => !traits.takesImbalance || (rule !== 'epsilon' && rule !== 'bounds'))
      .map((breach) => describeBadStart(rules, breach));
    if (faults.length > 0) throw new ConstraintError(`${rules.where}: ${faults.join('\nBesides, ')}`);
    traits.check?.(plan);
    return this.keep({ map, plan });
  }

  /** Hears of a step. */
  follow(current: Visit, next: Visit): void {
    this.recent.set(next.plan.base, [current, next]);
  }

  /** Remembers a visit for as long as its plan is in use. */
  keep(visit: Visit): Visit {
    this.lasting.set(visit.plan, visit);
    return visit;
  }
}
