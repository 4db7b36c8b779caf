/** Rounds of annealing, from a plan that breaks the rules to a near one that meets them. */
import type { Rng } from '../../random/rng.js';
import { Balancer } from './anneal.js';
import { connect } from './connect.js';
import { Draft } from './draft.js';
import { buildBridges, sendHome } from './homecoming.js';
import { overshoot, type Repair, type Task } from './task.js';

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

const sweepWorkOf = ({ graph }: Task): number =>
  SWEEP_WORK + SWEEP_WORK_PER_ITEM * (graph.size + graph.sources.length);

/** The nearest repair that the rounds find, or else a node of a part that they left out of balance. */
export function search(task: Task, start: Int32Array, effort: number, rng: Rng): Repair | number {
  const sweepWork = sweepWorkOf(task);
  let draft = new Draft(task, connect(task, start));
  draft.commit();
  buildBridges(draft);
  const connected = draft.assignment.slice();
  let best: Repair | undefined;
  const keepBest = ({ best: found }: Draft): void => {
    if (found && found.moved < (best?.moved ?? Infinity)) best = found;
  };
  const cool = (heat: number, sweeps: number, from?: Int32Array): void => {
    if (from) draft = new Draft(task, from.slice());
    new Balancer(draft, rng).run(heat, effort * sweeps, effort * sweeps * sweepWork);
    const redrawn = !draft.isBalanced() && task.redraw?.(draft.assignment, rng);
    if (redrawn) {
      const finished = new Draft(task, redrawn);
      finished.commit();
      keepBest(finished);
    }
    keepBest(draft);
  };
  for (const [round, { heat, sweeps, isFresh }] of ROUNDS.entries()) {
    cool(heat, sweeps, best && (isFresh ? connected : best.assignment));
    if (!best || round < USUAL_ROUNDS - 1) continue;
    // A hot round moves many people for nothing.
    if (round >= USUAL_ROUNDS) cool(ROUNDS[0].heat, sweeps, best.assignment);
    break;
  }
  return (
    best ?? draft.assignment.findIndex((part) => overshoot(draft.populations[part], task.bounds[part]) !== 0)
  );
}

/** From an assignment that meets the rules, one that does too and moves fewer people. */
export function drawNearer(task: Task, start: Int32Array, effort: number, rng: Rng): Repair {
  let draft = new Draft(task, start.slice());
  draft.commit();
  let best = draft.best as Repair;
  for (const { heat, sweeps } of ROUNDS.slice(0, USUAL_ROUNDS)) {
    draft = new Draft(task, best.assignment.slice());
    new Balancer(draft, rng).run(heat, effort * sweeps, effort * sweeps * sweepWorkOf(task));
    if (draft.best && draft.best.moved < best.moved) best = draft.best;
  }
  return best;
}

/** The repair with every node back home that can go there at no cost, empty ones above all. */
export function tidy(task: Task, { assignment }: Repair): Int32Array {
  const draft = new Draft(task, assignment);
  sendHome(
    draft,
    assignment.keys(),
    (before) => draft.moved <= before && draft.isBalanced() && draft.isAllowed(),
  );
  return assignment;
}
