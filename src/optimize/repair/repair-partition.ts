import { RULE_NAMES } from '../../chain/settings.js';
import { checkOptions, checkPositive } from '../../checks.js';
import { ConstraintError } from '../../errors.js';
import { startRng } from '../../initial/common.js';
import { reachableQuotas } from '../../initial/feasibility.js';
import { shareParts } from '../../initial/share-parts.js';
import { labelledLikeStart, meetConstraints } from '../../initial/steer.js';
import { Partition, planOf } from '../../partition/partition.js';
import type { Plan } from '../../partition/plan.js';
import { builtInBreaches, checkVerdicts, constraintBreaches, findBreaches } from '../../rules/breaches.js';
import { describeLevels } from '../../rules/county-rule.js';
import { FreeMap } from '../../rules/free-map.js';
import { describePopulationRule, loosening } from '../../rules/population.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Rules } from '../../rules/types.js';
import { UnmetRulesError } from '../../rules/unmet-rules-error.js';
import { settleIslands } from './connect.js';
import { searchAll } from './exhaustive.js';
import { redrawing } from './redraw.js';
import { drawNearer, search, tidy } from './search.js';
import type { Repair, Task } from './task.js';

/** Options of {@link repairPartition}. `bounds` may replace `epsilon`. It cannot use the preferences. */
export interface RepairOptions extends Rules {
  /** Every part ends within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
  /** Any safe integer. Default 0. */
  seed?: number;
  /** Scales the work of the search. Default 1. */
  effort?: number;
}

function taskOf(map: RuledMap, free: FreeMap, plan: Plan): Task {
  const { base, countyRules, freeParts } = map;
  const populations = free.byNode(base.populations);
  return {
    graph: free.graph,
    populations,
    totalPopulation: populations.reduce((sum, population) => sum + population, 0),
    homes: free.lower(plan.assignment),
    bounds: freeParts.map((part) => ({ seats: plan.seats[part], ...map.boundsOf(plan.seats[part]) })),
    levels: countyRules.map(({ pieces }) => free.byNode(pieces)),
    pieceCount: base.nodes.length,
    // Under several levels few single nodes may move, and annealing alone often leaves some parts just out of bounds.
    redraw: countyRules.length > 1 ? redrawing(map, free) : undefined,
  };
}

/** @param node - One in a part that could not be balanced. */
function failure(map: RuledMap, isProven: boolean, node: number | undefined): ConstraintError {
  const { rules, constraintNames, zoning } = map;
  const { levels, fix: fewerLevels } = describeLevels(rules.keepWhole);
  const place = zoning.regions && node !== undefined ? ` in ${map.describeZoneOf(node)}` : '';
  const others = [
    ...(rules.keepWhole.length > 0 ? [`keepWhole${levels}`] : []),
    ...(isProven ? [...(rules.within === undefined ? [] : ['within']), ...constraintNames] : []),
  ];
  const allowed =
    others.length > 0 ? ` that ${others.join(' and ')} allow${others.length > 1 ? '' : 's'}` : '';
  const wanted = `connected parts within ${describePopulationRule(rules)}${allowed}${place}`;
  const fix = `${loosening(rules)}, ${fewerLevels}${others.length > 0 ? `leave out ${others.join(' or ')}, ` : ''}or use a map with smaller nodes.`;
  return new ConstraintError(
    isProven
      ? `${rules.where}: no plan has ${wanted}. ${fix}`
      : `${rules.where}: the search found no plan with ${wanted}. ${fix} Another seed or more effort may also find one.`,
  );
}

/**
 * A plan with the same labels and seats whose parts are connected and meet every hard rule, with as few people moved
 * as the search finds. A plan that needs no repair comes back as it is.
 * {@link movedNodes} lists the changes. Work is counted, not timed, so a seed gives the same plan everywhere.
 *
 * @throws {@link ConstraintError} if islands, a heavy node or whole numbers rule out every plan, or the search finds none.
 */
export function repairPartition(
  partition: Partition,
  options: Omit<RepairOptions, 'epsilon'> & Rules,
): Partition {
  const where = 'repairPartition';
  const plan = planOf(where, partition);
  checkOptions(where, options, [...RULE_NAMES, 'seed', 'effort']);
  const { seed = 0, effort = 1 } = options;
  const rules = readRules(where, options, { tolerance: 'required' });
  checkPositive(where, 'effort', effort);
  const rng = startRng(where, seed);
  const map = RuledMap.from(rules, plan);
  checkVerdicts(map, plan);
  if (findBreaches(map, plan).length === 0) return partition;

  const groups = shareParts(map, reachableQuotas(map));
  const free = new FreeMap(map);
  const task = taskOf(map, free, plan);
  const meetsRules = (assignment: Int32Array): boolean =>
    findBreaches(map, free.planOf(assignment)).length === 0;
  const allows = (assignment: Int32Array): boolean =>
    constraintBreaches(map, free.planOf(assignment)).length === 0;
  const constrained = map.constraints.length > 0 ? { ...task, allows } : task;

  const searchNear = (): Repair | number => {
    const isBroken = builtInBreaches(map, plan).length > 0;
    const found = isBroken
      ? search(task, settleIslands(task, groups), effort, rng)
      : { assignment: task.homes, moved: 0 };
    if (typeof found === 'number' || allows(found.assignment)) return found;
    const balanced = free.planOf(found.assignment);
    const steered = labelledLikeStart(
      map,
      meetConstraints(map, () => balanced, rng, effort),
    );
    return drawNearer(constrained, free.lower(steered.assignment), effort, rng);
  };
  let { best, isComplete } = searchAll(task, meetsRules);
  let found: Repair | number | undefined;
  try {
    found = isComplete ? undefined : searchNear();
  } catch (error) {
    // The search of all plans may have found a repair before it ran out of steps.
    if (!best || !(error instanceof UnmetRulesError)) throw error;
  }
  if (typeof found === 'object' && found.moved < (best?.moved ?? Infinity))
    ({ best, isComplete } = searchAll(task, meetsRules, found));
  const repaired = best && tidy(constrained, best);
  if (repaired && meetsRules(repaired)) return Partition.wrap(free.planOf(repaired));
  throw failure(map, isComplete, typeof found === 'number' ? free.nodes[found] : undefined);
}
