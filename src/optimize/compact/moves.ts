/** What the last passes need to move nodes and keep parts connected. */
import { log } from '../../linalg/portable-math.js';
import type { Level } from './level.js';
import { searchRound } from './way-round.kernel.js';

/** Makes a test of whether a short search shows that a node's part is connected, and not empty, without it. */
export function leaveTest({ size, offsets, neighbors }: Level): (parts: Int32Array, node: number) => boolean {
  const marks = new Int32Array(size);
  const queue = new Int32Array(size);
  let wanted = 0;
  return (parts, node) => searchRound(offsets, neighbors, parts, marks, queue, node, (wanted += 2)) > 0;
}

/** The nodes of each fragment: a connected component of a part. */
export function fragmentsOf({ size, offsets, neighbors }: Level, parts: Int32Array): number[][] {
  const seen = new Uint8Array(size);
  const fragments: number[][] = [];
  for (let root = 0; root < size; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    const fragment = [root];
    for (const node of fragment) {
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const other = neighbors[arc];
        if (seen[other] || parts[other] !== parts[root]) continue;
        seen[other] = 1;
        fragment.push(other);
      }
    }
    fragments.push(fragment);
  }
  return fragments;
}

/** Evenly spaced quantiles of the exponential distribution. A move is taken if its cost over the temperature is below a random one. */
export function exponentialQuantiles(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, place) => -log((place + 0.5) / count));
}
