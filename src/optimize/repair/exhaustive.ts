import type { Repair, Task } from './task.js';

/** Sets of nodes are the bits of one integer, which also bounds the recursion. */
const MOST_NODES = 30;
const MOST_STEPS = 1e6;

/** Branch and bound on a small graph, for a repair better than `known`. If it is complete, there is none better. */
export function searchAll(
  { graph, populations, totalPopulation, homes, bounds }: Task,
  meetsRules: (assignment: Int32Array) => boolean,
  known?: Repair,
): { best?: Repair; isComplete: boolean } {
  const { size, offsets, neighbors } = graph;
  let best = known;
  if (size > MOST_NODES) return { best, isComplete: false };
  const adjacent = Array.from(populations, (_, node) =>
    neighbors.subarray(offsets[node], offsets[node + 1]).reduce((set, next) => set | (1 << next), 0),
  );
  const canConnect = (members: number, free: number): boolean => {
    let reached = members & -members;
    for (let pending = reached; pending !== 0;) {
      const node = 31 - Math.clz32(pending);
      const found = adjacent[node] & (members | free) & ~reached;
      reached |= found;
      pending = (pending ^ (1 << node)) | found;
    }
    return (members & ~reached) === 0;
  };
  const assignment = new Int32Array(size);
  const members = bounds.map(() => 0);
  const held = bounds.map(() => 0);
  let steps = 0;
  const extend = (node: number, moved: number, left: number): void => {
    if (moved >= (best?.moved ?? Infinity) || ++steps > MOST_STEPS) return;
    const lacking = bounds.reduce((sum, { low }, part) => sum + Math.max(0, low - held[part]), 0);
    if (lacking > left + 1e-12 * totalPopulation) return;
    if (!members.every((set) => canConnect(set, (1 << size) - (1 << node)))) return;
    if (node === size) {
      if (bounds.some(({ low }, part) => held[part] < low || members[part] === 0)) return;
      if (meetsRules(assignment)) best = { assignment: assignment.slice(), moved };
      return;
    }
    for (let turn = 0; turn < bounds.length; turn++) {
      const part = (homes[node] + turn) % bounds.length;
      const before = held[part];
      if (before + populations[node] > bounds[part].high) continue;
      assignment[node] = part;
      held[part] += populations[node];
      members[part] ^= 1 << node;
      extend(node + 1, turn === 0 ? moved : moved + populations[node], left - populations[node]);
      members[part] ^= 1 << node;
      held[part] = before;
    }
  };
  extend(0, 0, totalPopulation);
  return { best, isComplete: steps <= MOST_STEPS };
}
