/** A made-up state, so that `npm start` has counties and votes to report on without a file. */
import type { UndirectedGraph } from 'graphology';
import { createRng } from 'spectral-recom';
import { dualGraph } from 'spectral-recom/geo';

const SIDE = 16;
const COUNTY_SIDE = 4;
const METRES = 5000;

/** The attributes of {@link generatedMap}, and a tolerance that suits it. */
export const GENERATED = {
  population: 'PEOPLE',
  keepWhole: 'COUNTY',
  votes: ['CITY', 'COUNTRY'],
  epsilon: 0.02,
} as const;

/** 256 precincts in 16 counties. One party is strong in a city, and `STRIP` numbers four strips from west to east. */
export function generatedMap(): UndirectedGraph {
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
        STRIP: column + 1,
      },
      geometry: { type: 'Polygon', coordinates: [ring] },
    };
  });
  return dualGraph(features);
}
