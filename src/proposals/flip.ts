import type { Proposal } from '../chain/types.js';
import { CutOffSearch } from '../graph/cut-off.js';
import { movePlan } from '../partition/move-plan.js';
import { randomCutArc } from '../partition/pairs.js';
import type { Partition } from '../partition/partition.js';
import type { Plan } from '../partition/plan.js';
import type { Rng } from '../random/rng.js';
import { readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import { planProposal } from './plan-proposal.js';

function flipStep(_map: RuledMap, plan: Plan, rng: Rng): Plan | string {
  const { assignment, base, cutEdgeCount } = plan;
  const { offsets, neighbors } = base.compact;
  const { part: to, outsider: node } = randomCutArc(plan, rng);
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
 * for the uniform distribution on the connected plans that meet the chain's constraints. It ignores population
 * and most such plans are far from compact, so bound both, with {@link withinPopulation} and {@link atMost}.
 */
export function boundaryFlip(): Proposal<Partition> {
  const name = 'boundaryFlip';
  return planProposal(readRules(name, {}, 'optional'), flipStep, {
    recipe: { name, args: [] },
    reversible: true,
  });
}
