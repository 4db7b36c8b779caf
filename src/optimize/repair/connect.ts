/** Makes a plan connected and allowed by `keepWhole`, whatever that does to its balance. */
import { components } from '../../graph/components.js';
import { componentGroups } from '../../initial/islands.js';
import type { Plan } from '../../partition/plan.js';
import { createLedger } from '../../rules/county-rule.js';
import { admitCell } from '../../rules/ledger.kernel.js';
import { totalQuota } from '../../rules/quotas.js';
import { overshoot, populationOf, type Task } from './task.js';

const FREE = -1;

/** The fragments of the groups, which are their connected components, the most populous first. */
export function fragmentsOf(
  plan: Plan,
  groups?: ArrayLike<number>,
): { nodes: number[]; population: number }[] {
  return components(plan.base.compact, groups)
    .map((nodes) => ({ nodes, population: populationOf(plan, nodes) }))
    .sort((one, other) => other.population - one.population);
}

/** The plan's assignment, changed so that each component of the graph has parts of its own that can hold it. */
export function settleIslands(where: string, { plan, bounds }: Task): Int32Array {
  const assignment = Int32Array.from(plan.assignment);
  const islands = components(plan.base.compact);
  if (islands.length === 1) return assignment;
  const quotas = bounds.map((range, part) => ({ ...range, seats: plan.seats[part] }));
  const groups = componentGroups(where, plan.base, quotas);
  const islandOf = new Int32Array(assignment.length);
  islands.forEach((nodes, island) => nodes.forEach((node) => (islandOf[node] = island)));
  const fragments = fragmentsOf(plan, assignment);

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
    parts.length > 0 && !overshoot(groups[island].population, totalQuota(parts.map((part) => quotas[part])));
  if (!shares.every(holds)) {
    const open = groups.map(({ parts }) => parts.map(({ seats }) => seats));
    shares = share((island, part) => {
      const place = open[island].indexOf(plan.seats[part]);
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
function flood({ plan, pieces }: Task, assignment: Int32Array): void {
  const { offsets, neighbors } = plan.base.compact;
  const queue = [...assignment.keys()].filter((node) => assignment[node] !== FREE);
  const claim = (node: number, isInside: boolean): void => {
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const next = neighbors[arc];
      if (assignment[next] !== FREE || (isInside && pieces?.[next] !== pieces?.[node])) continue;
      assignment[next] = assignment[node];
      queue.push(next);
      if (!isInside) fillPieces();
    }
  };
  let filled = 0;
  const fillPieces = (): void => {
    while (filled < queue.length) claim(queue[filled++], true);
  };
  fillPieces();
  for (let place = 0; place < queue.length; place++) claim(queue[place], false);
}

/** Keeps the heaviest fragments that the rules allow together, and gives the others to their neighbours. */
export function connect(task: Task, start: Int32Array): Int32Array {
  const { plan, pieces } = task;
  const k = plan.parts.length;
  const assignment = start.slice();
  const keepOnly = (groups: ArrayLike<number>, keeps: (node: number) => boolean): void => {
    for (const { nodes } of fragmentsOf(plan, groups))
      if (!keeps(nodes[0])) for (const node of nodes) assignment[node] = FREE;
    flood(task, assignment);
  };
  if (pieces) {
    const ledger = createLedger(k, pieces.length, pieces.length);
    const cells = Float64Array.from(pieces, (piece, node) => piece * k + assignment[node]);
    keepOnly(cells, (node) => admitCell(ledger, pieces[node], assignment[node]));
  }
  const seen = new Uint8Array(k);
  keepOnly(assignment, (node) => !seen[assignment[node]] && (seen[assignment[node]] = 1) === 1);
  return assignment;
}
