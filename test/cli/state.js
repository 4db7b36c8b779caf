import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gridGraph } from 'spectral-recom';

/** The file of {@link writeState}, with its people and its plan. */
export const STATE = 'state.json --population POP --assignment CD';

/** Writes a square state with four districts in stripes. Counties are 2 by 2, and the western column has no votes for U. */
export function writeState(folder, side = 8) {
  const graph = gridGraph(side, side);
  graph.updateEachNodeAttributes((_, { x, y }) => ({
    ...{ x, y, EAST: y * y, NORTH: x, POP: 100, VAP: 80, BVAP: x + y < 6 ? 70 : 10, NAME: `n${x}` },
    ...{
      CD: 1 + Math.floor((4 * y) / side),
      BAND: Math.floor((4 * x) / side),
      HALF: y < side / 2 ? 'S' : 'N',
    },
    ...{
      COUNTY: `${x >> 1}-${y >> 1}`,
      TOWN: `${x}-${y >> 1}`,
      D: 20 + 3 * x + 2 * y,
      R: 37,
      U: x === 0 ? 0 : 40,
    },
  }));
  writeFileSync(join(folder, 'state.json'), JSON.stringify(graph));
  return graph;
}
