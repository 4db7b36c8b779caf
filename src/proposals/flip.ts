import { RULE_NAMES } from '../chain/settings.js';
import { checkOptions } from '../checks.js';
import { CutOffSearch } from '../graph/cut-off.js';
import type { ModuleExport } from '../module-export.js';
import { movePlan } from '../partition/move-plan.js';
import { randomCutArc } from '../partition/pairs.js';
import type { Plan } from '../partition/plan.js';
import type { Rng } from '../random/rng.js';
import { pickRules, readRules, withCheckedFunctions } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import type { Rules } from '../rules/types.js';
import { planProposal, type RuledProposal } from './plan-proposal.js';

function flipStep({ zoning }: RuledMap, plan: Plan, rng: Rng): Plan | string {
  const opened = zoning.opened(plan);
  const { assignment, base, cutEdgeCount } = opened;
  const { offsets, neighbors } = base.compact;
  const { part: to, outsider: node } = randomCutArc(opened, rng);
  const from = assignment[node];
  if (plan.parts[from].members.length === 1) return 'empty part';
  let edgesFrom = 0;
  let edgesTo = 0;
  for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
    if (assignment[neighbors[arc]] === from) edgesFrom++;
    else if (assignment[neighbors[arc]] === to) edgesTo++;
  }
  // Hastings's rule: this flip had the chance edgesTo / cut edges now, and its reverse edgesFrom / cut edges then.
  const nextCutEdgeCount = cutEdgeCount + edgesFrom - edgesTo;
  if (rng.float() * edgesTo * nextCutEdgeCount >= edgesFrom * cutEdgeCount) return 'flip not accepted';

  const leaving = [node];
  const search = base.memo(CutOffSearch, ({ compact }) => new CutOffSearch(compact));
  search.extend(leaving, (other) => assignment[other] === from);
  if (leaving.length > 1) return 'disconnected part';

  const next = movePlan(plan, new Map([[node, to]]));
  next.parts[from].connected = next.parts[to].connected = true;
  return next;
}

/**
 * Moves one node across a random cut edge, unless that would empty or disconnect its part. It is reversible
 * for the uniform distribution on the connected plans that meet the rules. Without `epsilon` or `bounds` it ignores
 * population. Most such plans are far from compact, so bound that too, with {@link atMost}. It cannot use `regionWeight`.
 */
export function boundaryFlip(options?: Rules<ModuleExport>): RuledProposal {
  const name = 'boundaryFlip';
  const given = options ?? {};
  checkOptions(name, given, RULE_NAMES);
  const rules = readRules(name, given, { forWorkers: true });
  // With no rules the recipe is that of a call with no argument, which is how stored runs know it.
  const args = Object.keys(pickRules(given)).length > 0 ? [withCheckedFunctions(given, rules)] : [];
  return planProposal(rules, flipStep, { name, args, distribution: 'uniform' });
}
