/** Reads the user's map or graph. */
import type { UndirectedGraph } from 'graphology';
import { loadGraph } from 'spectral-recom/node';
import type { MapSettings } from './arguments.js';
import { count, showPairs } from './wording.js';

/** The map's graph, and the lines to print about it. */
export async function readMap(map: MapSettings): Promise<{ graph: UndirectedGraph; notes: string[] }> {
  const { file, table, key, exclude, id, adjacency, layer, encoding, format } = map;
  const graph = await loadGraph(file, { table, key, exclude, id, adjacency, layer, encoding, format });
  const overlaps: unknown = graph.getAttribute('overlaps');
  if (!Array.isArray(overlaps) || !overlaps.every(Array.isArray)) return { graph, notes: [] };
  const found = `${count(overlaps, 'pair')} of nodes, taken as neighbours: ${showPairs(overlaps)}`;
  return { graph, notes: [`Overlaps: ${overlaps.length > 0 ? found : 'none'}.`] };
}
