import { checkOptions, checkPositive } from '../../checks.js';
import { ConstraintError } from '../../errors.js';
import { startRng } from '../../initial/common.js';
import { reachableQuotas } from '../../initial/feasibility.js';
import { Partition, planOf } from '../../partition/partition.js';
import { makePlan, type Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { findBreaches } from '../../rules/breaches.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import { Balancer } from './anneal.js';
import { connect, settleIslands } from './connect.js';
import { Draft } from './draft.js';
import { searchAll } from './exhaustive.js';
import { buildBridges, sendHome } from './homecoming.js';
import type { Repair, Task } from './task.js';

/** Options of {@link repairPartition}. */
export interface RepairOptions {
  /** Every part ends within `(1 ± epsilon) ×` its ideal population. */
  epsilon: number;
  /** Any safe integer. Default 0. */
  seed?: number;
  /** The attribute that names counties or the like. The result is one that {@link exactRecom} allows with it. */
  keepWhole?: string;
  /** Scales the work of the search. Default 1. */
  effort?: number;
}

/**
 * The first temperature of each round, in grains, and its length. Once there is a repair, a round starts from the
 * best one or afresh. Until then it goes on from the last round, and only then do the hot ones run.
 */
const ROUNDS = [
  { heat: 0.02, sweeps: 500 },
  { heat: 0.1, sweeps: 700, isFresh: true },
  { heat: 0.04, sweeps: 700 },
  { heat: 0.01, sweeps: 500 },
  { heat: 0.3, sweeps: 2000 },
  { heat: 1, sweeps: 2000 },
  { heat: 5, sweeps: 3000 },
];
const USUAL_ROUNDS = 4;

/** The work that a sweep may take on average: a fixed amount, and so much for each node and edge. */
const SWEEP_WORK = 1e5;
const SWEEP_WORK_PER_ITEM = 0.4;

function search(task: Task, start: Int32Array, effort: number, rng: Rng): Repair | undefined {
  const sweepWork = SWEEP_WORK + SWEEP_WORK_PER_ITEM * (start.length + task.plan.base.compact.sources.length);
  let draft = new Draft(task, connect(task, start));
  draft.commit();
  buildBridges(draft);
  const connected = draft.assignment.slice();
  let best: Repair | undefined;
  const cool = (heat: number, sweeps: number, from?: Int32Array): void => {
    if (from) draft = new Draft(task, from.slice());
    new Balancer(draft, rng).run(heat, effort * sweeps, effort * sweeps * sweepWork);
    if (draft.best && draft.best.moved < (best?.moved ?? Infinity)) best = draft.best;
  };
  for (const [round, { heat, sweeps, isFresh }] of ROUNDS.entries()) {
    cool(heat, sweeps, best && (isFresh ? connected : best.assignment));
    if (!best || round < USUAL_ROUNDS - 1) continue;
    // A hot round moves many people for nothing.
    if (round >= USUAL_ROUNDS) cool(ROUNDS[0].heat, sweeps, best.assignment);
    break;
  }
  return best;
}

/** The repair with every node back home that can go there at no cost, empty ones above all. */
function tidy(task: Task, { assignment }: Repair): Plan {
  const { base, labels, seats } = task.plan;
  const draft = new Draft(task, assignment);
  sendHome(draft, assignment.keys(), (before) => draft.moved <= before && draft.isBalanced());
  return makePlan(base, labels, assignment, seats);
}

/**
 * A plan with the same labels and seats whose parts are connected, within `epsilon` and allowed by `keepWhole`,
 * with as few people moved as the search finds. A plan that needs no repair comes back as it is.
 * {@link movedNodes} lists the changes. Work is counted, not timed, so a seed gives the same plan everywhere.
 *
 * @throws {@link ConstraintError} if islands, a heavy node or whole numbers rule out every plan, or the search finds none.
 */
export function repairPartition(partition: Partition, options: RepairOptions): Partition {
  const where = 'repairPartition';
  const plan = planOf(where, partition);
  checkOptions(where, options, ['epsilon', 'seed', 'keepWhole', 'effort']);
  const { seed = 0, effort = 1 } = options;
  const rules = readRules(where, options, 'required');
  const { epsilon } = rules;
  checkPositive(where, 'effort', effort);
  const rng = startRng(where, seed);
  const map = new RuledMap(rules, plan);
  const pieces = map.countyRule?.pieces;
  const isValid = (candidate: Plan): boolean => findBreaches(map, candidate).length === 0;
  if (isValid(plan)) return partition;

  const task = { plan, pieces, bounds: plan.seats.map((seats) => map.boundsOf(seats)) };
  reachableQuotas(map);
  const start = settleIslands(where, task);
  const meetsRules = (assignment: Int32Array): boolean =>
    isValid(makePlan(plan.base, plan.labels, assignment, plan.seats));
  let { best, isComplete } = searchAll(task, meetsRules);
  if (!isComplete) {
    const found = search(task, start, effort, rng);
    if (found && found.moved < (best?.moved ?? Infinity))
      ({ best, isComplete } = searchAll(task, meetsRules, found));
  }
  const repaired = best && tidy(task, best);
  if (repaired && isValid(repaired)) return Partition.wrap(repaired);
  const wanted = `connected parts within epsilon ${epsilon}${pieces ? ' that keepWhole allows' : ''}`;
  const fix = `Raise epsilon, ${pieces ? 'leave out keepWhole, ' : ''}or use a map with smaller nodes.`;
  throw new ConstraintError(
    isComplete
      ? `${where}: no plan has ${wanted}. ${fix}`
      : `${where}: the search found no plan with ${wanted}. ${fix} Another seed or more effort may also find one.`,
  );
}
