import { readFileSync } from 'node:fs';
import * as main from 'spectral-recom';
import * as dense from 'spectral-recom/dense';
import * as geo from 'spectral-recom/geo';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/ensemble/fingerprint.js';
import { packOptions } from '../../src/node/workers/packing.js';
import { unpack } from '../../src/node/workers/unpacking.js';
import { planOf } from '../../src/partition/partition.js';
import { recordedRecipe } from '../../src/recipe.js';

const { bindScore, createRng, cutEdgeCount, gridGraph, Partition, stripes } = main;

const graph = gridGraph(4, 6);
graph.updateEachNodeAttributes((_, { x, y }) => {
  const ring = [0, 1, 2, 3, 0].map((corner) => [x + (((corner + 1) >> 1) & 1), y + (corner >> 1)]);
  return { x, y, area: 1, boundary_perim: 1, geometry: { type: 'Polygon', coordinates: [ring] } };
});
graph.updateEachEdgeAttributes(() => ({ shared_perim: 1 }));
const initial = stripes(graph, 2);

/** What a score takes after the partition, and what a factory takes. Each export gets the first that it accepts. */
const SCORE_ARGUMENTS = [[], ['x'], [['x', 'y']], ['x', 'x'], [initial], [{ only: ['x', 'y'] }, 'seats']];
const FACTORY_ARGUMENTS = [
  [],
  [0.5],
  [{ epsilon: 0.5 }],
  [cutEdgeCount],
  [cutEdgeCount, 9],
  [cutEdgeCount, { above: 1 }],
  [bindScore(main.election, ['x', 'y']), 'seats'],
  [[[2, cutEdgeCount]]],
  [{ epsilon: 0.5, energy: cutEdgeCount }],
  [main.exactRecom({ epsilon: 0.5 }), { energy: cutEdgeCount }],
];

function attempt(call) {
  try {
    return call();
  } catch {
    return undefined;
  }
}

const isScore = (result) =>
  typeof result === 'number' || result instanceof Map || result?.constructor === Object;

/** A function for a chain that an export is or makes, if there is one. */
function useOf(exported) {
  const bound = SCORE_ARGUMENTS.find((args) => isScore(attempt(() => exported(initial, ...args))));
  if (bound) return bindScore(exported, ...bound);
  return FACTORY_ARGUMENTS.map((args) => attempt(() => exported(...args))).find(
    (made) => typeof made === 'function',
  );
}

const uses = Object.entries({ ...main, ...dense, ...geo })
  .filter(([, exported]) => typeof exported === 'function' && exported.constructor === Function)
  // These take a user's function, so they are sent with one that is named by module and export.
  .filter(([name]) => name !== 'recombination' && name !== 'sumOverParts')
  // It takes a partition and gives an object, but is no score.
  .filter(([name]) => name !== 'districtFeatures')
  .map(([name, exported]) => [name, useOf(exported)])
  .filter(([, use]) => use);

test('every score, constraint and proposal is among the exports that are tried', () => {
  const lines = readFileSync('src/index.ts', 'utf8').matchAll(
    /export \{([^}]*)\} from '\.\/(?:scores|constraints|proposals)\//g,
  );
  const names = [...lines].flatMap(([, list]) => list.split(',').map((name) => name.trim()));
  const untried = names.filter((name) => name in main && !uses.some(([tried]) => tried === name));
  // The imputations make attributes and no scores. The tests of uncontested races send them to workers.
  expect(untried).toEqual(['recombination', 'imputedVotes', 'imputeUncontested', 'sumOverParts']);
});

test.each(uses)('%s survives packing, and fingerprints know it by name', async (name, use) => {
  const recipe = recordedRecipe(use);
  const own = recipe.name === name ? recipe : recordedRecipe(recipe.args[0]);
  expect(own?.name).toBe(name);

  const sent = await unpack('test', structuredClone(await packOptions('test', { initial, use })));
  expect(fingerprintOf(sent)).toEqual(fingerprintOf({ initial, use }));
  const outcome = ({ initial: state, use: call }) => {
    const result = name === 'metropolis' ? call(state, state, createRng(1)) : call(state, createRng(1));
    return result instanceof Partition ? result.toJSON() : result;
  };
  expect(outcome(sent)).toEqual(outcome({ initial, use }));
});

test.each([main.fiedler, dense.denseFiedler, main.treeRecom])('%o can be an argument', async (exported) => {
  expect(await unpack('test', await packOptions('test', { exported }))).toEqual({ exported });
});

test('partitions of one graph share one copy of it, unless it changed between them', async () => {
  const changed = graph.copy();
  const before = stripes(changed, 3);
  changed.setNodeAttribute(changed.nodes()[0], 'x', 99);
  const plans = {
    initial,
    apart: stripes(graph, 3),
    otherPopulation: stripes(graph, 3, { population: 'area' }),
    before,
    after: stripes(changed, 3),
  };
  const packed = structuredClone(await packOptions('test', plans));
  expect(new Set(packed.entries.map(([, plan]) => plan.graph.serialized)).size).toBe(2);

  const sent = await unpack('test', packed);
  const baseOf = (name) => planOf('test', sent[name]).base;
  expect(baseOf('apart')).toBe(baseOf('initial'));
  expect(baseOf('otherPopulation').populationAttribute).toBe('area');
  for (const name in plans) expect(main.tally(sent[name], 'x')).toEqual(main.tally(plans[name], 'x'));
});
