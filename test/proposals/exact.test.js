import fc from 'fast-check';
import {
  ConstraintError,
  createRng,
  exactRecom,
  gridGraph,
  InputError,
  markovChain,
  metropolis,
  Partition,
  randomPartition,
  reversibleRecom,
  runChain,
  stripes,
  sumOverParts,
  treeRecom,
} from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import { testWithData } from '../support/data.js';
import { partsOf, planVisits, totalVariation } from '../support/enumeration.js';
import { chainDistances, guidingEnergy, rulesFor } from '../support/exact-rules.js';
import { connectedGraphs, graphOf, path, range } from '../support/graphs.js';
import { realGraph } from '../support/maps.js';
import {
  regionPiecesOf,
  distributionOf,
  enumerateTarget,
  isAllowed,
  seatedKey,
  smallMap,
} from '../support/targets.js';

const epsilon = 0.3;

describe('over whole plans, against enumeration', () => {
  test.each(rulesFor([1, 1, 1], [2, 1, 1], 9))('%s, and not without the acceptance step', (_, rule) => {
    // Where accepting everything is far off, a short run tells them apart.
    const [steps, bound] = rule.keepWhole
      ? [8000, 0.09]
      : rule.seats[0] > 1
        ? [20_000, 0.06]
        : [30_000, 0.03];
    const { plans, exact, unchecked } = chainDistances(smallMap(), { epsilon, ...rule }, steps);
    expect(plans).toBeGreaterThan(15);
    expect(exact).toBeLessThan(bound);
    expect(unchecked).toBeGreaterThan(bound);
  });

  test('a node with more neighbours than a row of the walk holds', () => {
    // A wheel. An arc of n rim nodes has one tree, and the hub with the other 18 - n has F(2 × (18 - n)).
    const spokes = range(18).flatMap((node) => [
      [node, 18],
      [node, (node + 1) % 18],
    ]);
    const initial = Partition.from(graphOf(19, spokes), (node) => +(node < 9));
    const arcLength = (plan) => 19 - plan.nodesOf(plan.partOf(18)).length;
    const seen = planVisits({ initial, proposal: exactRecom({ epsilon: 0.2 }), steps: 3000 }, arcLength);
    expect(
      totalVariation(
        seen,
        new Map([
          [8, 6765],
          [9, 2584],
          [10, 987],
          [11, 377],
        ]),
      ),
    ).toBeLessThan(0.04);
  });
});

describe('a step in place', () => {
  const graph = gridGraph(12, 12);
  graph.updateEachNodeAttributes((node, { x, y }) => ({
    x,
    y,
    pop: 1,
    group: +(node % 3 === 0),
    county: `${x >> 2} ${y >> 2}`,
    town: `${x >> 1} ${y >> 1}`,
  }));
  const rules = { epsilon: 0.2, keepWhole: ['county', 'town'] };
  const initial = Partition.from(graph, (_, { x, y }) => `${x >> 2} ${y >> 2}`);
  const lastOf = (chain) => runChain({ initial, steps: 400, ...chain }).state.toMapping();

  test('gives the chain of single steps, whatever else uses the map meanwhile', () => {
    const proposal = exactRecom({ ...rules, energy: guidingEnergy });
    const [rng, otherRng] = [createRng(0), createRng(1)];
    let [state, other] = [initial, initial];
    for (let step = 0; step < 400; step++) {
      state = proposal(state, rng);
      if (step % 7 === 0) other = proposal(other, otherRng);
    }
    expect(lastOf({ proposal })).toEqual(state.toMapping());
    expect(lastOf({ proposal: exactRecom(rules), accept: metropolis(guidingEnergy) })).toEqual(
      state.toMapping(),
    );
  });

  test('weighs the energy of metropolis by its temperature, which is 1 if null', () => {
    const lastAt = (temperature) =>
      lastOf({ proposal: exactRecom(rules), accept: metropolis(guidingEnergy, { temperature }), steps: 60 });
    expect(lastAt(null)).toEqual(lastAt(1));
    expect(lastAt(0.1)).not.toEqual(lastAt(1));
  });

  test('leaves nothing behind if the energy throws', () => {
    const after = () => lastOf({ proposal: exactRecom(rules), steps: 20 });
    const expected = after();
    const failing = exactRecom({ ...rules, energy: sumOverParts(['group'], () => NaN) });
    for (const seed of range(6)) {
      expect(() => lastOf({ proposal: failing, seed })).toThrow(/the term is NaN/);
      expect(after()).toEqual(expected);
    }
  });

  test('refuses a term that runs a chain on the same map', () => {
    const energy = sumOverParts([], () => (lastOf({ proposal: exactRecom(rules), steps: 1 }), 0));
    expect(() => lastOf({ proposal: exactRecom({ ...rules, energy }) })).toThrow(
      /runs a chain on the same map/,
    );
  });

  test("asks a user's term about the changed parts alone", () => {
    let calls = 0;
    const energy = sumOverParts(['group'], ([group]) => (calls++, group / 10));
    lastOf({ proposal: exactRecom({ ...rules, energy, mergers: [2] }) });
    expect(calls).toBeGreaterThan(400);
    expect(calls).toBeLessThan(3 * 400);
  });

  test.each([2, 3, 5])('changes up to %i parts, as mergers says', (size) => {
    let [before, most] = [initial, 0];
    for (const { state } of markovChain({
      initial,
      proposal: exactRecom({ ...rules, mergers: [size] }),
      steps: 150,
    })) {
      const changed = state.labels.filter(
        (label) => `${state.nodesOf(label)}` !== `${before.nodesOf(label)}`,
      );
      [before, most] = [state, Math.max(most, changed.length)];
    }
    expect(most).toBe(size);
  });
});

describe('with seats', () => {
  const plans = enumerateTarget(smallMap(), { seats: [2, 1, 1], epsilon });
  const exact = distributionOf(plans);
  const run = (proposal, steps) => planVisits({ initial: plans[0].plan, proposal, steps }, seatedKey);

  test('reversibleRecom has the same distribution', () => {
    const proposal = reversibleRecom({ epsilon, acceptance: 'metropolis', maxBalanceEdges: 8 });
    expect(totalVariation(run(proposal, 250_000), exact)).toBeLessThan(0.06);
  });

  test.each([{}, { tree: 'uniform' }, { regionSurcharge: { county: 0.2 } }])(
    'treeRecom(%j) visits valid plans alone, and most of them',
    (options) => {
      const seen = [...run(treeRecom({ epsilon, ...options }), 4000).keys()];
      expect(seen.filter((key) => !exact.has(key))).toEqual([]);
      expect(seen.length).toBeGreaterThan(exact.size / 2);
    },
  );
});

describe('keepWhole', () => {
  test('accepts as a start exactly the plans that the definition allows', () => {
    const graph = smallMap();
    const pieces = regionPiecesOf(graph, 'county');
    const { checkStart } = exactRecom({ epsilon: 0.6, keepWhole: 'county' });
    const verdicts = enumerateTarget(graph, { seats: [1, 1, 1], epsilon: 0.6 }).map(({ plan }) => {
      const allowed = isAllowed(graph, partsOf(plan), pieces);
      if (allowed) checkStart(plan);
      else expect(() => checkStart(plan)).toThrow(ConstraintError);
      return allowed;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test('a refusal names the counties and both ways out', () => {
    const graph = gridGraph(4, 4);
    graph.updateEachNodeAttributes((_, { x, y }) => ({ x, y, county: x < 2 ? 'West' : 'East' }));
    const start = (initial) => () =>
      markovChain({ initial, proposal: exactRecom({ epsilon: 0.9, keepWhole: 'county' }), steps: 1 });
    expect(start(Partition.from(graph, (_, { y }) => y >> 1))).toThrow(
      /already link: "East".*repairPartition.*randomPartition.*regionWeight/,
    );
    const bay = Partition.from(graph, (_, { x, y }) => +(x < 2 && y === 1));
    expect(start(bay)).toThrow(/several pieces: "West"/);
  });

  test('random starts and their chains stay allowed on any graph, with any counties', () => {
    fc.assert(
      fc.property(
        connectedGraphs(8, 30),
        fc.integer({ min: 2, max: 5 }),
        fc.integer({ min: 1, max: 6 }),
        fc.nat(),
        (graph, k, counties, seed) => {
          const rng = createRng(seed);
          graph.forEachNode((node) => graph.setNodeAttribute(node, 'county', rng.int(counties + 1) || null));
          const options = { epsilon: 0.7, keepWhole: 'county' };
          // Each node counts 1, and a graph too like a star has no plan at all.
          fc.pre(graph.mapNodes((node) => graph.degree(node)).every((degree) => degree < 8));
          const initial = randomPartition(graph, k, { ...options, seed });
          const pieces = regionPiecesOf(graph, 'county');
          for (const { state } of markovChain({ initial, proposal: exactRecom(options), steps: 10, seed }))
            expect([isAllowed(graph, partsOf(state), pieces), state.isContiguous()]).toEqual([true, true]);
        },
      ),
      { numRuns: 30 },
    );
  });

  test('a county larger than three parts, and a map with no county at all', () => {
    const graph = gridGraph(12, 12);
    graph.updateEachNodeAttributes((_, { x, y }) => ({ county: x < 8 ? 'big' : y >> 2, none: '' }));
    for (const keepWhole of ['county', 'none']) {
      const initial = randomPartition(graph, 6, { epsilon: 0.05, keepWhole });
      const { state, stats } = runChain({
        initial,
        proposal: exactRecom({ epsilon: 0.05, keepWhole }),
        steps: 200,
      });
      expect(stats.moves).toBeGreaterThan(40);
      expect(isAllowed(graph, partsOf(state), regionPiecesOf(graph, keepWhole))).toBe(true);
    }
  });

  testWithData('Colorado has 70 pieces of county, and never more than 6 are split', () => {
    const graph = realGraph('colorado-2018.json');
    const pieces = regionPiecesOf(graph, 'COUNTYFP');
    expect(pieces).toHaveLength(70);
    const options = { epsilon: 0.01, keepWhole: 'COUNTYFP' };
    const initial = randomPartition(graph, 7, { population: 'TOTPOP', ...options });
    for (const { state } of markovChain({ initial, proposal: exactRecom(options), steps: 300 })) {
      const split = pieces.filter((block) =>
        block.some((node) => state.partOf(node) !== state.partOf(block[0])),
      );
      expect(split.length).toBeLessThanOrEqual(6);
    }
  });
});

test.each([
  [{}, /epsilon/],
  [{ epsilon, keepwhole: 'county' }, /unknown option "keepwhole"/],
  [{ epsilon, mergers: [2, 9] }, /mergers must be a list of whole numbers from 2 to 8/],
  [{ epsilon, keepWhole: 'parish' }, /"parish"/],
  [{ epsilon, regionWeight: { parish: 1 } }, /"parish"/],
  [{ epsilon, regionWeight: { county: -1 } }, /regionWeight\["county"\]/],
  [{ epsilon, regionWeight: { county: 1e6 } }, /too long.*keepWhole/],
])('the options %j are refused before any step', (options, message) => {
  const initial = stripes(
    path(4, (node) => ({ x: node, y: node, county: 'A' })),
    2,
  );
  const start = () => markovChain({ initial, proposal: exactRecom(options), steps: 1 });
  expect(start).toThrow(InputError);
  expect(start).toThrow(message);
});
