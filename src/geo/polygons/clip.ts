/** Cuts polygons down to a rectangle, keeping what is inside them by the even-odd rule. */
import type { Position } from 'geojson';
import type { Bounds, Ring } from './rings.js';

/** What lies within some rectangle of one polygon of the district numbered `district`. */
export interface Patch {
  readonly district: number;
  readonly rings: readonly Ring[];
  /** Whether an odd number of further rings go round the whole rectangle. */
  readonly filled: boolean;
}

/** The patches that reach into a rectangle, which must lie within the one that they were last cut to. */
export function clipPatches(patches: readonly Patch[], bounds: Bounds): Patch[] {
  const { west, south, east, north } = bounds;
  const middle = (south + north) / 2;
  return patches.flatMap(({ district, rings: whole, filled }) => {
    const rings: Ring[] = [];
    for (const uncut of whole) {
      const ring = cut(cut(cut(cut(uncut, 0, west, 1), 0, east, -1), 1, south, 1), 1, north, -1);
      let enters = false;
      let surrounds = false;
      for (let side = 1; side < ring.length && !enters; side++) {
        const [x, y] = ring[side];
        const from = ring[side - 1];
        if (x === from[0] && x === west) surrounds = surrounds !== (y > middle !== from[1] > middle);
        else enters = !(x === from[0] && x === east) && !(y === from[1] && (y === south || y === north));
      }
      if (enters) rings.push(ring);
      else if (surrounds) filled = !filled;
    }
    return filled || rings.length > 0 ? [{ district, rings, filled }] : [];
  });
}

/** A ring with each stretch beyond a line replaced by one along it (Sutherland and Hodgman). */
function cut(ring: Ring, axis: 0 | 1, limit: number, inward: 1 | -1): Ring {
  const isKept = (point: Position): boolean => inward * (point[axis] - limit) >= 0;
  if (ring.every(isKept)) return ring;
  const kept: Position[] = [];
  for (let side = 1; side < ring.length; side++) {
    const from = ring[side - 1];
    const to = ring[side];
    if (isKept(from) !== isKept(to)) {
      const share = (limit - from[axis]) / (to[axis] - from[axis]);
      const along = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
      kept.push(axis === 0 ? [limit, along] : [along, limit]);
    }
    if (isKept(to)) kept.push(to);
  }
  if (kept.length > 0) kept.push(kept[0]);
  return kept;
}
