/** Balances what annealing leaves out of bounds, by recombining a few parts along random trees. */
import { ConstraintError } from '../../errors.js';
import { labelledLikeStart } from '../../initial/steer.js';
import { TreeSplitting } from '../../initial/tree-splitting.js';
import { makePlan } from '../../partition/plan.js';
import type { FreeMap } from '../../rules/free-map.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { Task } from './task.js';

/** A task's `redraw`. It pays no heed to constraints, which a repair meets afterwards. */
export function redrawing({ rules, frame, start }: RuledMap, free: FreeMap): Task['redraw'] {
  const map = new RuledMap({ ...rules, constraints: [] }, frame, start);
  const splitting = new TreeSplitting(map);
  return (assignment, rng) => {
    try {
      const parts = splitting.rebalance(free.planOf(assignment), rng);
      const plan = makePlan(frame.base, frame.labels, parts, frame.seats);
      return free.lower(labelledLikeStart(map, plan).assignment);
    } catch (error) {
      if (error instanceof ConstraintError) return undefined;
      throw error;
    }
  };
}
