/** Moves that bring nodes back to their own parts. */
import { TransferQueue } from '../../initial/transfer-queue.js';
import { fragmentsOf } from './connect.js';
import type { Draft } from './draft.js';

/** The search for a bridge looks at no more nodes than this, besides those of the fragment. */
const MOST_SEARCHED = 500;

/** Sends these nodes home where they can go and `keeps` agrees, and then their neighbours. */
export function sendHome(
  draft: Draft,
  nodes: Iterable<number>,
  keeps: (movedBefore: number) => boolean,
): void {
  const { homes, graph } = draft.task;
  const { offsets, neighbors } = graph;
  const queue = [...nodes];
  const most = 20 * queue.length;
  for (let place = 0; place < queue.length && place < most; place++) {
    const node = queue[place];
    const [mark, before] = [draft.journal.length, draft.moved];
    if (!draft.move(node, homes[node])) continue;
    if (!keeps(before)) draft.undo(mark);
    else for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) queue.push(neighbors[arc]);
  }
}

/** The least populous path from a part to a fragment, if it holds fewer people than `limit`. */
function findBridge(draft: Draft, fragment: readonly number[], part: number, limit: number): number[] {
  const { graph, populations } = draft.task;
  const cameFrom = new Map(fragment.map((node) => [node, -1]));
  const queue = new TransferQueue();
  for (const node of fragment) queue.add(node, 0);
  while (queue.cost < limit && cameFrom.size < 3 * fragment.length + MOST_SEARCHED) {
    const { point, cost } = queue;
    queue.removeCheapest();
    for (const next of graph.neighbors.subarray(graph.offsets[point], graph.offsets[point + 1])) {
      if (draft.assignment[next] === part) {
        const path: number[] = [];
        for (let node = point; node >= 0; node = cameFrom.get(node) as number) path.push(node);
        return path;
      }
      if (cameFrom.has(next)) continue;
      cameFrom.set(next, point);
      // The small toll makes the shortest of several empty paths win.
      queue.add(next, cost + populations[next] + limit * 1e-6);
    }
  }
  return [];
}

/** Wins back each stray fragment for which a bridge to its part moves fewer people than giving it away. */
export function buildBridges(draft: Draft): void {
  const { task } = draft;
  for (const { nodes, population } of fragmentsOf(task, task.homes)) {
    const home = task.homes[nodes[0]];
    if (nodes.some((node) => draft.assignment[node] === home)) continue;
    const before = draft.moved;
    const bridge = findBridge(draft, nodes, home, population);
    if (
      bridge.length > 0 &&
      bridge.every((node) => draft.assignment[node] === home || draft.move(node, home))
    )
      sendHome(draft, nodes, () => true);
    if (draft.moved < before) draft.commit();
    else draft.undo();
  }
}
