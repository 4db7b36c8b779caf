// A made-up state for the programs in this folder. For your own, use await loadGraph(FILE), from spectral-recom/node.
import { gridGraph } from 'spectral-recom';

export const graph = gridGraph(24, 24);
graph.updateEachNodeAttributes((_, { x, y }) => ({
  x,
  y,
  POP: 100 + (y >> 1),
  D: 38 + x,
  R: 50,
  COUNTY: `${x >> 2}-${y >> 2}`,
  CLUSTER: y < 8 ? 'north' : x < 12 ? 'west' : 'east',
  // The enacted plans: 6 congressional districts, 6 for the Senate and 12 for the House.
  CD: 1 + (y >> 2),
  SD: 1 + 2 * (y >> 3) + Math.floor(x / 12),
  HD: 1 + 4 * (y >> 3) + Math.floor(x / 6),
}));
