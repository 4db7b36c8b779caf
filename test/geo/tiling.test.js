import fc from 'fast-check';
import { union, xor } from 'polyclip-ts';
import { expect, test } from 'vitest';
import { joinTiles } from '../../src/geo/polygons/tiling.js';
import { box, ring } from './shapes.js';

const areaOf = (points) =>
  points.slice(1).reduce((sum, [x, y], i) => sum + (points[i][0] * y - x * points[i][1]) / 2, 0);
/** The signed area of each ring of each polygon, in a fixed order. */
const outline = (polygons) =>
  polygons.map(([outer, ...holes]) => `${areaOf(outer)}: ${holes.map(areaOf).sort()}`).sort();

function expectUnion(joined, shape) {
  const exact = union(shape);
  expect(outline(joined)).toEqual(outline(exact));
  expect(xor(joined, exact)).toEqual([]);
}

test('triangles of a grid, wound either way, join as an exact clipper joins them', () => {
  const choices = fc.array(fc.constantFrom(0, 1, 1, -1), { minLength: 32, maxLength: 32 });
  const property = fc.property(choices, (windings) => {
    const shape = windings.flatMap((winding, place) => {
      const [x, y] = [(place >> 1) % 4, place >> 3];
      const points = ring(x, y, ...(place % 2 ? [x + 1, y] : [x, y + 1]), x + 1, y + 1);
      return winding === 0 ? [] : [[winding > 0 ? points : points.reverse()]];
    });
    fc.pre(shape.length > 0);
    expectUnion(joinTiles(shape), shape);
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
});

test('rectangles are joined unless they overlap, whether or not they share corners', () => {
  const [corner, side] = [fc.nat(4), fc.integer({ min: 1, max: 3 })];
  const rectangles = fc.array(fc.tuple(corner, corner, side, side), { minLength: 2, maxLength: 4 });
  const property = fc.property(rectangles, (list) => {
    const overlaps = list.some(([x, y, w, h], place) =>
      list.slice(0, place).some(([X, Y, W, H]) => x < X + W && X < x + w && y < Y + H && Y < y + h),
    );
    const shape = list.map(([x, y, w, h]) => [box(x, y, x + w, y + h)]);
    if (overlaps) expect(joinTiles(shape)).toBeUndefined();
    else expectUnion(joinTiles(shape), shape);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test('a hole goes to the nearest ring round it, and one that is filled goes away', () => {
  const frame = (margin) =>
    [0, 1].map((inset) => box(margin + inset, margin + inset, 9 - margin - inset, 9 - margin - inset));
  expect(outline(joinTiles([frame(2), frame(0).reverse()]))).toEqual(['25: -9', '81: -49']);
  expect(outline(joinTiles([frame(2), frame(0), frame(1)]))).toEqual(['81: -9']);
});

test.each([
  ['a bow tie', [[ring(0, 0, 3, 3, 3, 0, 0, 1)]]],
  ['a bow tie with a point at its knot', [[ring(0, 0, 1, 1, 3, 3, 3, -1, 1, 1, 0, 2)]]],
  [
    'polygons that cross at their own points',
    [[box(0, 0, 2, 2)], [ring(1, 1, 2, 1, 3, 1, 3, 3, 1, 3, 1, 2)]],
  ],
  ['a bow tie whose lobe lies on a neighbour', [[ring(2, 2, 2, 3, 0, 1)], [ring(1, 2, 0, 0, 2, 2, 0, 1)]]],
  ['a polygon inside another', [[box(0, 0, 3, 3)], [box(1, 1, 2, 2)]]],
  ['a hole outside its polygon', [[box(0, 0, 3, 3), box(5, 5, 6, 6)]]],
  ['a ring without area', [[ring(0, 0, 1, 0, 2, 0)]]],
])('%s is left to the clipper', (_, shape) => {
  expect(joinTiles(shape)).toBeUndefined();
});
