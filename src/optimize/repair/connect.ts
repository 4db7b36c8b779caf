/** Makes a plan connected and allowed by `keepWhole`, whatever that does to its balance. */
import { components } from '../../graph/components.js';
import { canHold, type Group } from '../../initial/share-parts.js';
import { createLedger } from '../../rules/county-rule.js';
import { admitCell } from '../../rules/ledger.kernel.js';
import { populationOf, type Task } from './task.js';

const FREE = -1;

/** The fragments of the groups, which are their connected components, the most populous first. */
export function fragmentsOf(
  task: Task,
  groups?: ArrayLike<number>,
): { nodes: number[]; population: number }[] {
  return components(task.graph, groups)
    .map((nodes) => ({ nodes, population: populationOf(task, nodes) }))
    .sort((one, other) => other.population - one.population);
}

/** The homes, changed so that each zone has parts of its own that can hold it. `groups` is one way to share them out. */
export function settleIslands(task: Task, groups: readonly Group[]): Int32Array {
  const quotas = task.bounds;
  const assignment = task.homes.slice();
  const islands = components(task.graph);
  if (islands.length === 1) return assignment;
  const islandOf = new Int32Array(assignment.length);
  islands.forEach((nodes, island) => nodes.forEach((node) => (islandOf[node] = island)));
  const fragments = fragmentsOf(task, assignment);

  /** Each part goes to the island of its heaviest fragment that admits it, or else to the first that does. */
  const share = (admits: (island: number, part: number) => boolean): number[][] => {
    const shares = islands.map((): number[] => []);
    const placed = new Set<number>();
    const offer = (island: number, part: number): void => {
      if (placed.has(part) || !admits(island, part)) return;
      placed.add(part);
      shares[island].push(part);
    };
    for (const { nodes } of fragments) offer(islandOf[nodes[0]], assignment[nodes[0]]);
    islands.forEach((_, island) => quotas.forEach((_, part) => offer(island, part)));
    return shares;
  };
  let shares = share(() => true);
  const holds = (parts: number[], island: number): boolean =>
    canHold(
      groups[island],
      parts.map((part) => quotas[part]),
    );
  if (!shares.every(holds)) {
    const open = groups.map(({ parts }) => parts.map(({ seats }) => seats));
    shares = share((island, part) => {
      const place = open[island].indexOf(quotas[part].seats);
      if (place >= 0) open[island].splice(place, 1);
      return place >= 0;
    });
  }

  islands.forEach((nodes, island) => {
    const parts = shares[island];
    const present = new Set<number>();
    const absent = (): number | undefined => parts.find((part) => !present.has(part));
    const spare = nodes.filter((node) => {
      if (!parts.includes(assignment[node]) || present.has(assignment[node])) return true;
      present.add(assignment[node]);
      return false;
    });
    const heir = absent() ?? parts[0];
    for (const node of spare) if (!parts.includes(assignment[node])) assignment[node] = heir;
    parts.filter((part) => !present.has(part)).forEach((part, place) => (assignment[spare[place]] = part));
  });
  return assignment;
}

/** Spreads the parts over the free nodes, breadth first. A part enters a piece only to take all that is free of it. */
function flood({ graph, levels }: Task, assignment: Int32Array): void {
  const { offsets, neighbors } = graph;
  const queue = [...assignment.keys()].filter((node) => assignment[node] !== FREE);
  // At depth 0 a part spreads along any edge, and at depth d only inside the pieces of level d - 1.
  const doneAt = new Int32Array(levels.length + 1);
  const spread = (depth: number): void => {
    if (depth > levels.length) return;
    const pieces = depth > 0 ? levels[depth - 1] : undefined;
    spread(depth + 1);
    while (doneAt[depth] < queue.length) {
      const node = queue[doneAt[depth]++];
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const next = neighbors[arc];
        if (assignment[next] !== FREE || pieces?.[next] !== pieces?.[node]) continue;
        assignment[next] = assignment[node];
        queue.push(next);
        spread(depth + 1);
      }
    }
  };
  spread(0);
}

/** Keeps the heaviest fragments that the rules allow together, and gives the others to their neighbours. */
export function connect(task: Task, start: Int32Array): Int32Array {
  const { levels, pieceCount } = task;
  const k = task.bounds.length;
  const assignment = start.slice();
  const keepOnly = (groups: ArrayLike<number>, keeps: (node: number) => boolean): void => {
    for (const { nodes } of fragmentsOf(task, groups))
      if (!keeps(nodes[0])) for (const node of nodes) assignment[node] = FREE;
    flood(task, assignment);
  };
  // Mending a level may break those above it, but no finer one, so the last pass goes up. The pass down before it
  // keeps a split town from being kept in a share of a county that must go anyway.
  for (const pieces of [...levels.slice(0, -1), ...[...levels].reverse()]) {
    const ledger = createLedger(k, pieceCount, pieces.length);
    const cells = Float64Array.from(pieces, (piece, node) => piece * k + assignment[node]);
    keepOnly(cells, (node) => admitCell(ledger, pieces[node], assignment[node]));
  }
  const seen = new Uint8Array(k);
  keepOnly(assignment, (node) => !seen[assignment[node]] && (seen[assignment[node]] = 1) === 1);
  return assignment;
}
