import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readGraph } from 'spectral-recom/io';
import { test } from 'vitest';

const folder = process.env.SPECTRAL_RECOM_DATA;

/** Like `test`, for tests on the real maps. Without them it skips and says so. */
export function testWithData(name, body) {
  test(name, (context) => {
    context.skip(!folder, 'set SPECTRAL_RECOM_DATA to the folder of real maps');
    return body(context);
  });
}

export const dataPath = (name) => join(folder, name);
export const dataBytes = (name) => readFileSync(dataPath(name));
export const dataText = (name) => readFileSync(dataPath(name), 'utf8');

/** The precincts of a state in 2020, with their table. */
export const readState = (name) =>
  readGraph(dataBytes(`${name}-2020-graph.json`), {
    table: dataBytes(`${name}-2020-data.csv`),
    key: 'GEOID',
    exclude: ['OUT_OF_STATE'],
  });
