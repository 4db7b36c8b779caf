/** What `keepWhole` asks of a plan. */
import { badArgument, show, showList } from '../checks.js';
import { components, fillAscending, unite } from '../graph/components.js';
import type { BaseGraph } from './base-graph.js';
import type { Plan } from './plan.js';
import { regionsOf } from './regions.js';

export function checkKeepWhole(where: string, keepWhole: unknown): string | undefined {
  if (keepWhole === undefined || (typeof keepWhole === 'string' && keepWhole !== '')) return keepWhole;
  throw badArgument(where, 'keepWhole', "the name of one node attribute, such as 'COUNTY'", keepWhole);
}

/** For each node, the number of its piece: a connected piece of a region, or the node alone if it is in none. */
export function piecesOf(where: string, base: BaseGraph, attribute: string): Int32Array {
  const { numbers } = regionsOf(where, base, attribute);
  return base.memo(`pieces ${attribute}`, ({ compact }) => {
    const pieces = new Int32Array(compact.size);
    const groups = numbers.map((region, node) => (region < 0 ? -1 - node : region));
    components(compact, groups).forEach((nodes, piece) => nodes.forEach((node) => (pieces[node] = piece)));
    return pieces;
  });
}

/** A node of each piece that a part meets in several cells, and of each piece that closes a ring of parts. */
export interface RegionFaults {
  readonly scattered: number[];
  readonly rings: number[];
}

/**
 * A plan is allowed if each part meets each piece in one cell, and the graph that links the parts to the pieces
 * that they meet has no cycle. Then at most k - 1 pieces are split.
 */
export function findRegionFaults({ base, assignment, parts }: Plan, pieces: Int32Array): RegionFaults {
  const k = parts.length;
  const cells = Float64Array.from(pieces, (piece, node) => piece * k + assignment[node]);
  const forest = fillAscending(new Int32Array(k + pieces.length));
  const seen = new Set<number>();
  const faults: RegionFaults = { scattered: [], rings: [] };
  for (const [node] of components(base.compact, cells)) {
    if (seen.has(cells[node])) faults.scattered.push(node);
    else if (!unite(forest, assignment[node], k + pieces[node])) faults.rings.push(node);
    seen.add(cells[node]);
  }
  return faults;
}

/** Says which regions keep a plan from being allowed, or gives undefined if it is. */
export function describeRegionFaults(where: string, plan: Plan, attribute: string): string | undefined {
  const { scattered, rings } = findRegionFaults(plan, piecesOf(where, plan.base, attribute));
  if (scattered.length + rings.length === 0) return undefined;
  const values = plan.base.column(where, attribute);
  const names = (nodes: number[]): string => showList([...new Set(nodes.map((node) => values[node]))], 30);
  return [
    `The plan splits ${show(attribute)} more than keepWhole allows.`,
    scattered.length > 0 ? ` One part meets each of these in several pieces: ${names(scattered)}.` : '',
    rings.length > 0 ? ` These are split between parts that other splits already link: ${names(rings)}.` : '',
  ].join('');
}

export function isAllowed(plan: Plan, pieces: Int32Array): boolean {
  const { scattered, rings } = findRegionFaults(plan, pieces);
  return scattered.length + rings.length === 0;
}
