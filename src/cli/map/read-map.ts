/** Reads the user's map or graph. */
import type { UndirectedGraph } from 'graphology';
import { loadGraph } from 'spectral-recom/node';
import type { Study } from '../study/schema.js';
import { count, showPairs } from '../wording.js';

/** The map's graph, and the lines to print about it. */
export async function readMap({
  file,
  ...options
}: Study['map']): Promise<{ graph: UndirectedGraph; notes: string[] }> {
  const graph = await loadGraph(file, options);
  const overlaps: unknown = graph.getAttribute('overlaps');
  if (!Array.isArray(overlaps) || !overlaps.every(Array.isArray)) return { graph, notes: [] };
  const found = `${count(overlaps, 'pair')} of nodes, taken as neighbours: ${showPairs(overlaps)}`;
  return { graph, notes: [`Overlaps: ${overlaps.length > 0 ? found : 'none'}.`] };
}
