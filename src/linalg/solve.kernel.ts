/** Each kernel replaces slot 0, whose entries sum to 0, by the solution of L x = slot 0 that is 0 at the last node. */
import type { Int } from '../wasm/types.js';
import { solveBackward, solveForward } from './panel-loops.js';
import type { SystemSpace } from './system-space.kernel.js';

/** With an exact factor. A narrow panel reads and rewrites up to three numbers past its own, even past the slot. */
export function solveByPanels(space: SystemSpace, panelCount: Int): void {
  solveForward(space, panelCount);
  solveBackward(space, panelCount);
}

/** With a sampled factor. */
export function solveByColumns(space: SystemSpace, size: Int): void {
  const { starts, pivots, rows, values, vectors } = space;
  const last = size - 1;
  let entry = 0;
  for (let column = 0; column < last; column++) {
    const flow = vectors[column];
    for (const end = starts[column + 1]; entry < end; entry++) vectors[rows[entry]] += values[entry] * flow;
  }
  vectors[last] = 0;
  entry--;
  for (let column = last - 1; column >= 0; column--) {
    let sum = vectors[column] / pivots[column];
    for (const start = starts[column]; entry >= start; entry--) sum += values[entry] * vectors[rows[entry]];
    vectors[column] = sum;
  }
}
