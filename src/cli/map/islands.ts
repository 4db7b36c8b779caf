/** Joins islands, and says how. */
import type { UndirectedGraph } from 'graphology';
import { connectedComponents } from 'graphology-components';
import type { Partition } from 'spectral-recom';
import { connectIslands } from 'spectral-recom/geo';
import { count, showPairs } from '../wording.js';

/**
 * Connects the graph at the nearest nodes. A part of `plan` may cross the sea elsewhere, as Hawaii's second
 * district passes Honolulu by, so its own islands are joined too. Returns the lines to print.
 */
export function joinIslands(graph: UndirectedGraph, plan?: Partition): string[] {
  const pieces = connectedComponents(graph);
  if (pieces.length <= 1) return ['Islands: none.'];
  const links = connectIslands(graph);
  const notes = [
    `Islands: the map is in ${pieces.length} pieces. Joined them at their nearest nodes ` +
      `with ${count(links, 'new edge')}: ${showPairs(links)}.`,
  ];
  if (!plan) return notes;

  const pieceOf = new Map(pieces.flatMap((nodes, piece) => nodes.map((node) => [node, piece] as const)));
  for (const label of plan.labels) {
    const crossings = connectIslands(subgraph(graph, plan.nodesOf(label))).filter(
      ([one, other]) => pieceOf.get(one) !== pieceOf.get(other),
    );
    for (const [one, other] of crossings) graph.addEdge(one, other, { shared_perim: 0 });
    if (crossings.length > 0) {
      notes.push(
        `Joined the islands of part ${label} with ${count(crossings, 'more edge')}: ${showPairs(crossings)}.`,
      );
    }
  }
  return notes;
}

function subgraph(graph: UndirectedGraph, nodes: readonly string[]): UndirectedGraph {
  const part = graph.nullCopy();
  for (const node of nodes) part.addNode(node, graph.getNodeAttributes(node));
  for (const node of nodes) {
    for (const other of graph.neighbors(node)) if (part.hasNode(other)) part.mergeEdge(node, other);
  }
  return part;
}
