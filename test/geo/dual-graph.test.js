import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { dualGraph } from 'spectral-recom/geo';
import { readShapefile } from 'spectral-recom/geo';
import { cosine, sine } from '../../src/geo/polygons/surface.js';
import { dataBytes, dataText, testWithData } from '../support/data.js';
import { box, multiPolygon, polygon, rectangle, ring } from './shapes.js';

const planar = (features, options) => dualGraph(features, { degrees: false, ...options });
const borders = (graph) =>
  Object.fromEntries(graph.mapEdges((_, { shared_perim }, one, other) => [`${one}-${other}`, shared_perim]));
const column = (graph, name) => graph.mapNodes((_, attributes) => attributes[name]);
const near = (value, digits = 9) => expect.closeTo(value, digits);
const expectRatio = (value, expected, digits = 9) => expect(value / expected).toBeCloseTo(1, digits);

describe('adjacency', () => {
  const corner = fc.integer({ min: 0, max: 7 });
  const extent = fc.integer({ min: 1, max: 4 });
  const boxes = fc
    .array(fc.tuple(corner, corner, extent, extent), { minLength: 1, maxLength: 8 })
    .map((list) => list.map(([x, y, width, height]) => [x, y, x + width, y + height]));

  test('turned rectangles far from the origin touch and overlap as their intervals say', () => {
    fc.assert(
      fc.property(boxes, fc.integer({ min: 0, max: 359 }), fc.boolean(), (list, angle, queen) => {
        const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
        const turn = ([x, y]) => [5e5 + 100 * (x * cos - y * sin), 4e6 + 100 * (x * sin + y * cos)];
        const rings = list.map((sides, place) =>
          (place % 2 ? box(...sides).reverse() : box(...sides)).map(turn),
        );
        const graph = dualGraph(
          rings.map((points) => polygon(points)),
          { adjacency: queen ? 'queen' : 'rook' },
        );
        const expected = {};
        const overlaps = [];
        list.forEach((one, i) => {
          expectRatio(graph.getNodeAttribute(i, 'area'), 1e4 * (one[2] - one[0]) * (one[3] - one[1]));
          expect(graph.getNodeAttribute(i, 'C_X')).toEqual(
            near(turn([(one[0] + one[2]) / 2, (one[1] + one[3]) / 2])[0], 6),
          );
          list.forEach((other, j) => {
            const [x, y] = [0, 1].map((k) => Math.min(one[k + 2], other[k + 2]) - Math.max(one[k], other[k]));
            if (j <= i || x < 0 || y < 0 || (x + y === 0 && !queen)) return;
            expected[`${i}-${j}`] = x * y > 0 ? expect.any(Number) : near(100 * (x + y), 5);
            if (x * y > 0) overlaps.push([`${i}`, `${j}`]);
          });
        });
        expect(borders(graph)).toEqual(expected);
        expect(graph.getAttribute('overlaps')).toEqual(overlaps);
      }),
    );
  });

  test('a T-junction on a slope survives rounding to six decimals', () => {
    const features = [
      polygon(ring(-93, 42, -92.97, 42.01, -93, 42.03)),
      polygon(ring(-93, 42, -92.99, 41.98, -92.99, 42.003333)),
      polygon(ring(-92.99, 42.003333, -92.99, 41.98, -92.97, 42.01)),
    ];
    expect(Object.keys(borders(dualGraph(features)))).toEqual(['0-1', '0-2', '1-2']);
    expect(dualGraph(features, { tolerance: 0 }).size).toBe(1);
  });

  test('tolerance bridges a gap, but makes no border of a corner', () => {
    const features = [rectangle(0, 0, 10, 10), rectangle(10.1, 0, 20, 10), rectangle(9.9, 10.1, 20, 20)];
    expect(planar(features).getAttribute('islands')).toEqual(['1', '2']);
    const graph = planar(features, { tolerance: 0.2 });
    expect(borders(graph)).toEqual({ '0-1': 10, '1-2': near(9.9) });
    expect(graph.getAttributes()).toEqual({ degrees: false, tolerance: 0.2, overlaps: [], islands: [] });
  });

  test('a side with the same ends is a border, however short', () => {
    const features = [polygon(ring(0, 0, 0, 0.1, -9, 0)), polygon(ring(0, 0, 0, 0.1, 9, 0))];
    expect(planar(features, { tolerance: 1 }).size).toBe(1);
  });

  test('an enclave borders its host, and an empty hole is boundary', () => {
    const graph = planar([
      polygon(box(0, 0, 10, 10), box(1, 1, 3, 3), box(5, 5, 6, 6)),
      rectangle(1, 1, 3, 3),
    ]);
    expect(borders(graph)).toEqual({ '0-1': 8 });
    expect(column(graph, 'area')).toEqual([95, 4]);
    expect(column(graph, 'boundary_perim')).toEqual([44, 0]);
    expect(column(graph, 'boundary_node')).toEqual([true, false]);
    expect(column(graph, 'C_X')).toEqual([near((500 - 8 - 5.5) / 95), 2]);
    expect(graph.getAttribute('overlaps')).toEqual([]);
  });

  test('the parts of a multipolygon add up, and a seam between them is no boundary', () => {
    const graph = planar([
      multiPolygon([box(0, 0, 1, 1)], [box(2, 0, 3, 1)], [box(3, 0, 4, 1)]),
      rectangle(1, 0, 2, 1),
    ]);
    expect(borders(graph)).toEqual({ '0-1': 2 });
    expect(graph.getNodeAttributes(0)).toMatchObject({ area: 3, boundary_perim: 8, C_X: near(6.5 / 3) });
  });

  test('a lake of many short sides borders each of its islands, and the strip that lies across it', () => {
    const islands = Array.from({ length: 100 }, (_, place) => box(3 * place + 1, 1, 3 * place + 2, 2));
    const shore = [...Array.from({ length: 301 }, (_, x) => [x, 0]), [300, 5], [0, 5], [0, 0]];
    const strip = rectangle(100.5, -1, 200.5, 0.5);
    const graph = planar([polygon(shore, ...islands), strip, ...islands.map((island) => polygon(island))]);
    expect(Object.values(borders(graph))).toEqual([near((100 + 101) / 2, 6), ...islands.map(() => 4)]);
    expect(graph.getNodeAttributes(0)).toMatchObject({ area: near(1400), boundary_perim: near(510, 6) });
    expect(graph.getAttribute('overlaps')).toEqual([['0', '1']]);
  });

  test('a property called __proto__ stays a property', () => {
    const properties = JSON.parse('{ "__proto__": { "people": 1 } }');
    const attributes = planar([{ ...rectangle(0, 0, 1, 1), properties }]).getNodeAttributes(0);
    expect(Object.keys(attributes)).toContain('__proto__');
    expect(Object.getPrototypeOf(attributes)).toBe(Object.prototype);
  });

  test('outline inside another unit is shared, and no boundary', () => {
    const circle = Array.from({ length: 1000 }, (_, step) => [
      9 * cosine(0.36 * step),
      9 * sine(0.36 * step),
    ]);
    const graph = planar([polygon(circle), rectangle(0, 0, 1, 1)]);
    expect(graph.getAttribute('overlaps')).toEqual([['0', '1']]);
    expect(borders(graph)).toEqual({ '0-1': 2 });
    expect(column(graph, 'boundary_node')).toEqual([true, false]);
  });
});

test.each([
  ['repeated points', polygon(ring(0, 0, 0, 0, 2, 0, 2, 0, 2, 2, 0, 2)), 4],
  ['an open ring', polygon(box(0, 0, 2, 2).slice(0, 4)), 4],
  ['a spike', polygon(ring(0, 0, 2, 0, 2, 2, 1, 2, 1, 5, 1, 2, 0, 2)), 4],
  ['a bow tie', polygon(ring(0, 0, 2, 2, 2, 0, 0, 2)), 2],
  ['a bow tie through a vertex', polygon(ring(0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2)), 2],
  ['a hole listed first', polygon(box(0.5, 0.5, 1.5, 1.5), box(0, 0, 2, 2)), 3],
  ['an empty hole', polygon(box(0, 0, 2, 2), []), 4],
])('a polygon with %s keeps its area and its neighbour', (_, feature, area) => {
  const graph = planar([feature, rectangle(2, 0, 3, 2)]);
  expect(graph.getNodeAttributes(0)).toMatchObject({ area: near(area), C_X: near(1), C_Y: near(1) });
  expect(borders(graph)).toEqual({ '0-1': 2 });
});

describe('degrees', () => {
  const radius = 6378137;
  const eccentricity = Math.sqrt((2 - 1 / 298.257223563) / 298.257223563);
  /** The area of one degree of longitude, from the equator to a latitude. */
  function zone(latitude) {
    const sin = Math.sin((latitude * Math.PI) / 180);
    const sum = sin / (1 - (eccentricity * sin) ** 2) + Math.atanh(eccentricity * sin) / eccentricity;
    return (radius ** 2 * (1 - eccentricity ** 2) * sum * Math.PI) / 360;
  }

  test('sine and cosine agree with the built-in ones', () => {
    for (let angle = -400; angle < 400; angle += 0.7) {
      expect(cosine(angle)).toBeCloseTo(Math.cos((angle * Math.PI) / 180), 14);
      expect(sine(angle)).toBeCloseTo(Math.sin((angle * Math.PI) / 180), 14);
    }
  });

  test('areas and lengths are those of the ellipsoid', () => {
    const graph = dualGraph([rectangle(0, 0, 10, 90), rectangle(10, 0, 11, 90), rectangle(0, -42, 10, 0)]);
    expect(graph.getAttribute('degrees')).toBe(true);
    expectRatio(graph.getNodeAttribute(0, 'area'), 10 * zone(90));
    expectRatio(graph.getNodeAttribute(2, 'area'), 10 * zone(42));
    expectRatio(borders(graph)['0-1'], 10_001_965.729);
    expectRatio(borders(graph)['0-2'], (10 * radius * Math.PI) / 180);
    expectRatio(column(dualGraph([rectangle(-180, -90, 180, -60)]), 'area')[0], 360 * (zone(90) - zone(60)));
  });

  test.each([
    ['jumps', rectangle(179, 50, -177, 51), -179],
    ['is cut', multiPolygon([box(179, 50, 180, 51)], [box(-180, 50, -177, 51)]), -179],
    ['runs on', rectangle(179, 50, 183, 51), 181],
  ])('a unit that %s at the antimeridian measures as it would elsewhere', (_, feature, centre) => {
    const graph = dualGraph([feature, rectangle(-177, 50, -176, 51)], { degrees: true });
    const moved = dualGraph([rectangle(0, 50, 4, 51), rectangle(4, 50, 5, 51)]);
    for (const name of ['area', 'boundary_perim', 'C_Y']) {
      expectRatio(graph.getNodeAttribute(0, name), moved.getNodeAttribute(0, name));
    }
    expectRatio(borders(graph)['0-1'], borders(moved)['0-1']);
    expect(graph.getNodeAttribute(0, 'C_X')).toBeCloseTo(centre, 9);
  });

  test('the option beats the collection, which beats the guess', () => {
    const collection = { type: 'FeatureCollection', features: [rectangle(0, 0, 1, 1)], degrees: false };
    expect(column(dualGraph(collection), 'area')).toEqual([1]);
    expectRatio(column(dualGraph(collection, { degrees: true }), 'area')[0], zone(1));
  });
});

describe('attributes and bad input', () => {
  const square = rectangle(0, 0, 1, 1);
  const named = (name) => ({ ...square, properties: { name } });

  test('id keys the nodes, and a property in the way is kept', () => {
    const properties = Object.freeze({ name: '007', area: 'north', original_area: 3, C_X: 0.5 });
    expect(planar([{ ...square, properties }], { id: 'name' }).getNodeAttributes('007')).toEqual({
      name: '007',
      original_area: 3,
      original_original_area: 'north',
      geometry: square.geometry,
      area: 1,
      boundary_node: true,
      boundary_perim: 4,
      C_X: 0.5,
      C_Y: 0.5,
    });
  });

  test.each([
    [Promise.resolve(), {}, /FeatureCollection.*a promise/],
    [[], {}, /no features/],
    [[square.geometry], {}, /feature 0 must be a Feature/],
    [[square, { ...named('b'), geometry: null }], {}, /feature 1 has no geometry.*filter it out/],
    [[{ geometry: { type: 'Point', coordinates: [0, 0] } }], {}, /type "Point"/],
    [[polygon([0, 1, 2])], {}, /needs an array/],
    [[rectangle(0, 0, NaN, 1)], {}, /\(NaN, 0\)/],
    [[rectangle(0, 0, 1, 100)], { degrees: true }, /no longitude and latitude/],
    [[polygon(ring(0, 80, 120, 80, -120, 80))], {}, /round a pole/],
    [[named('a')], { id: 'Name' }, /attributes are: "name"/],
    [[named('a'), named('a')], { id: 'name' }, /as is that of feature 0/],
    [[named(null)], { id: 'name' }, /no key/],
    [[named('constructor')], { id: 'name' }, /graphology/],
    [[square], { adjacency: 'king' }, /adjacency/],
    [[square], { tolerance: -1 }, /tolerance/],
    [[square], { degrees: 'yes' }, /degrees/],
    [[square], { key: 'name' }, /unknown option/],
  ])('refuses bad input %#', (features, options, message) => {
    expect(() => dualGraph(features, options)).toThrow(InputError);
    expect(() => dualGraph(features, options)).toThrow(message);
  });
});

testWithData("Iowa has GerryChain's adjacency and the census's areas", async () => {
  const features = await readShapefile(dataBytes('iowa-counties.zip'));
  const graph = dualGraph(features, { id: 'GEOID10' });
  expect([graph.size, dualGraph(features, { adjacency: 'queen' }).size]).toEqual([222, 294]);
  const { nodes, adjacency } = JSON.parse(dataText('iowa-counties.json'));
  const keys = new Map(nodes.map(({ id, GEOID10 }) => [id, `${GEOID10}`]));
  nodes.forEach(({ GEOID10, boundary_node }, place) => {
    expect(graph.neighbors(GEOID10).sort()).toEqual(adjacency[place].map(({ id }) => keys.get(id)).sort());
    expect(graph.getNodeAttribute(GEOID10, 'boundary_node')).toBe(boundary_node);
  });
  // The median, since the table and the polygon of a few counties disagree.
  const errors = graph.mapNodes((_, { area, ALAND10, AWATER10 }) =>
    Math.abs(area / (ALAND10 + AWATER10) - 1),
  );
  expect(errors.sort((one, other) => one - other)[49]).toBeLessThan(1e-6);
});

testWithData("Hawaii has Shapely's edges, and its overlaps at tolerance 0", async () => {
  const features = await readShapefile(dataBytes('hawaii-precincts.zip'));
  expect(dualGraph(features).size).toBe(603);
  expect(dualGraph(features, { tolerance: 0 }).getAttribute('overlaps')).toHaveLength(2);
});
