import type { Partition } from '../../partition/partition.js';
import type { Label } from '../../partition/plan.js';
import { partMemo, partwiseScore } from '../../scores/by-part.js';
import { type PartShape, shapeMeasureOf } from './part-shapes.js';

function shapeScore(
  name: string,
  scoreOf: (shape: PartShape) => number,
): (partition: Partition) => Map<Label, number> {
  return partwiseScore(name, 'each', ({ base }) => {
    const measure = shapeMeasureOf(name, base);
    return { termOf: partMemo(base, scoreOf, (part) => scoreOf(measure(name, part))) };
  });
}

/**
 * Each part's area over that of the smallest circle round it, by label: 1 for a disc, and near 0 for a long or
 * scattered shape. It needs `geometry` on the nodes. A map in degrees is measured on the globe.
 *
 * @function
 */
export const reock = /* @__PURE__ */ shapeScore('reock', ({ area, circleArea }) =>
  Math.min(1, area / circleArea()),
);

/**
 * Each part's area over that of its convex hull, by label: 1 for a convex shape, and less for one with dents or
 * holes. It needs `geometry` on the nodes. A map in degrees is measured on the globe.
 *
 * @function
 */
export const convexHullRatio = /* @__PURE__ */ shapeScore('convexHullRatio', ({ area, hullArea }) =>
  Math.min(1, area / hullArea()),
);

/**
 * Each part's perimeter over that of a circle of the same area, by label: 1 for a disc, and **higher for a less
 * compact shape**. Some programs give the reciprocal. It needs `geometry` on the nodes, and takes the whole outline,
 * unsimplified. A map in degrees is measured on the globe.
 *
 * @function
 */
export const schwartzberg = /* @__PURE__ */ shapeScore(
  'schwartzberg',
  ({ area, perimeter }) => perimeter / Math.sqrt(4 * Math.PI * area),
);
