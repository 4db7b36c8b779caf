/** A made-up state, so that `npm start` has counties and votes to report on without a file. */
import { join } from 'node:path';
import { Partition, createRng, repairPartition } from 'spectral-recom';
import { dualGraph } from 'spectral-recom/geo';
import { writeText } from '../files.js';
import type { Study } from '../study/schema.js';

const SIDE = 16;
const COUNTY_SIDE = 4;
const METRES = 5000;

const POPULATION = 'PEOPLE';
const RULES = { epsilon: 0.02, keepWhole: ['COUNTY'] };

/** 256 precincts in 16 counties, as GeoJSON. One party is strong in a city. `Strips` is a plan that runs north to south. */
function generatedMap(): object {
  const rng = createRng(1);
  const shake = (place: number): number => METRES * (place + 0.5 * (rng.float() - 0.5));
  const corners = Array.from({ length: SIDE + 1 }, (_row, y) =>
    Array.from({ length: SIDE + 1 }, (_corner, x) => [shake(x), shake(y)]),
  );
  const features = Array.from({ length: SIDE * SIDE }, (_feature, node) => {
    const [x, y] = [node % SIDE, Math.floor(node / SIDE)];
    const [column, row] = [x, y].map((place) => Math.floor(place / COUNTY_SIDE));
    const urban = 1 / (1 + ((x - 5) * (x - 5) + (y - 9) * (y - 9)) / 20);
    const people = 800 + Math.floor(400 * rng.float());
    const city = Math.round((people / 2) * (0.3 + 0.5 * urban + 0.05 * rng.float()));
    const ring = [corners[y][x], corners[y][x + 1], corners[y + 1][x + 1], corners[y + 1][x]];
    return {
      type: 'Feature',
      properties: {
        PEOPLE: people,
        COUNTY: `${'ABCD'[column]}${row + 1}`,
        CITY: city,
        COUNTRY: Math.round(people / 2) - city,
        Strips: column + 1,
      },
      geometry: { type: 'Polygon', coordinates: [ring] },
    };
  });
  const strips = Partition.from(dualGraph(features), 'Strips', { population: POPULATION });
  const plan = repairPartition(strips, RULES);
  features.forEach(({ properties }, node) => (properties.Strips = Number(plan.partOf(String(node)))));
  return { type: 'FeatureCollection', features };
}

/** Writes the map to a folder, so that its report can be repeated and verified like any other, and gives its study. */
export function generatedStudy(folder: string): Study {
  const file = join(folder, 'generated-map.geojson');
  writeText(file, JSON.stringify(generatedMap()));
  return {
    map: { file },
    population: POPULATION,
    assignment: 'Strips',
    rules: RULES,
    votes: ['CITY', 'COUNTRY'],
    report: {
      title: 'Ensemble report: a generated map',
      notes: ['The map, its people and their votes are made up.'],
    },
  };
}
