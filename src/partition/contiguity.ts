import { showList } from '../checks.js';
import { components } from '../graph/components.js';
import { describeParts } from './faults.js';
import type { Part } from './part.js';
import type { Plan } from './plan.js';

function isConnected({ base }: Plan, part: Part): boolean {
  return (part.connected ??= base.workbench.isConnected(part.members));
}

export function isContiguous(plan: Plan): boolean {
  return plan.parts.every((part) => isConnected(plan, part));
}

/** Those of some parts that are not connected. */
export function disconnectedParts(plan: Plan, parts: readonly number[]): number[] {
  return parts.filter((part) => !isConnected(plan, plan.parts[part]));
}

/** Names some disconnected parts, and the nodes outside their largest pieces. */
export function describeDisconnection(plan: Plan, broken: readonly number[]): string {
  const { assignment, base } = plan;
  const all = components(base.compact, assignment);
  const faults = describeParts(plan, broken, 'not connected', (part) => {
    const pieces = all.filter(([node]) => assignment[node] === part);
    const strays = pieces.slice(1).flatMap((piece) => piece.map((node) => base.nodes[node]));
    return `is not connected: it has ${pieces.length} pieces, and these nodes stray from the largest: ${showList(strays)}`;
  });
  return `${faults} Add any missing edges, or reassign the strays with repairPartition.`;
}
