import * as lib from 'spectral-recom';
import { compactPartitionParallel } from 'spectral-recom/node';
import { ensembleReport } from 'spectral-recom/report';
import { describe, expect, test } from 'vitest';
import { TreeSplitting } from '../../src/initial/tree-splitting.js';
import { connect } from '../../src/optimize/repair/connect.js';
import { Draft } from '../../src/optimize/repair/draft.js';
import { Partition, planOf } from '../../src/partition/partition.js';
import { readRules } from '../../src/rules/read.js';
import { RuledMap } from '../../src/rules/ruled-map.js';
import { readState, testWithData } from '../support/data.js';
import { connectedPlans, mappingOf, partsOf, planKey } from '../support/enumeration.js';
import { range } from '../support/graphs.js';
import { reportMap } from '../support/report-map.js';

const { ConstraintError, InputError, compactPartition, randomPartition, repairPartition } = lib;
const keepWhole = ['COUNTY', 'TOWN'];

/** A name for each node, equal where some edges link them, and how many of the edges closed a ring. */
function linkUp(nodes, edges) {
  const parents = new Map(nodes.map((node) => [node, node]));
  const nameOf = (node) => (parents.get(node) === node ? node : nameOf(parents.get(node)));
  let rings = 0;
  for (const [one, other] of edges) {
    if (nameOf(one) === nameOf(other)) rings++;
    else parents.set(nameOf(one), nameOf(other));
  }
  return { nameOf, rings, count: new Set(nodes.map(nameOf)).size };
}

const edgesOf = (graph) => graph.mapEdges((_edge, _attributes, one, other) => [one, other]);

/** For the whole map and then each level, those of some edges that lie inside a piece. */
function edgesByLevel(graph, edges, levels) {
  const lists = [edges];
  for (const name of levels) {
    const valueOf = (node) => graph.getNodeAttribute(node, name);
    lists.push(lists.at(-1).filter(([one, other]) => valueOf(one) !== '' && valueOf(one) === valueOf(other)));
  }
  return lists;
}

/** Every plan that comes of cutting k - 1 edges of a tree that spans each piece by itself. */
function plansOfTrees(graph, k, levels) {
  const nodes = graph.nodes();
  const choices = (items, count) =>
    count === 0
      ? [[]]
      : items.flatMap((item, place) =>
          choices(items.slice(place + 1), count - 1).map((rest) => [item, ...rest]),
        );
  const piecesOf = (edges) =>
    String(edgesByLevel(graph, edges, levels).map((each) => linkUp(nodes, each).count));
  const pieces = piecesOf(edgesOf(graph));
  const keys = new Set();
  for (const tree of choices(edgesOf(graph), nodes.length - 1).filter(
    (edges) => piecesOf(edges) === pieces,
  )) {
    for (const kept of choices(tree, nodes.length - k)) {
      const { nameOf } = linkUp(nodes, kept);
      const names = [...new Set(nodes.map(nameOf))];
      keys.add(planKey(names.map((name) => nodes.filter((node) => nameOf(node) === name))));
    }
  }
  return keys;
}

/** Whether parts are connected, and at each level the graph of parts and pieces, with an edge for each cell, is a forest. */
function isAllowed(graph, partOf, levels, isOpen = () => true) {
  const nodes = graph.nodes();
  const labels = [...new Set(nodes.map(partOf))].map((label) => `part ${label}`);
  const isUncut = ([one, other]) => partOf(one) === partOf(other);
  const [open, ...inside] = edgesByLevel(graph, edgesOf(graph).filter(isOpen), levels);
  return (
    linkUp(nodes, open.filter(isUncut)).count === labels.length &&
    inside.every((edges) => {
      const [pieces, cells] = [linkUp(nodes, edges), linkUp(nodes, edges.filter(isUncut))];
      const links = [...new Set(nodes.map(cells.nameOf))].map((node) => [
        pieces.nameOf(node),
        `part ${partOf(node)}`,
      ]);
      return linkUp([...nodes, ...labels], links).rings === 0;
    })
  );
}

function expectValid(plan, { epsilon, keepWhole: levels }, isOpen) {
  expect(isAllowed(plan.graph, (node) => plan.partOf(node), levels, isOpen)).toBe(true);
  expect(plan.populationDeviation).toBeLessThanOrEqual(epsilon + 1e-9);
}

/** A grid whose towns cross county lines, with some nodes in no town, and wards that cross towns. */
function townMap(side = 12) {
  const graph = lib.gridGraph(side, side);
  graph.updateEachNodeAttributes((_, { x, y }) => ({
    ...{ x, y, pop: 10 + ((x * y) % 5), SIDE: x < side / 2 ? 'west' : 'east' },
    COUNTY: `${Math.floor(x / 5)}-${Math.floor(y / 6)}`,
    TOWN: (x + 2 * y) % 11 === 0 ? '' : `${Math.floor(x / 3)}-${y >> 2}`,
    WARD: `${x >> 1}-${y >> 1}`,
  }));
  return graph;
}

describe('on a map small enough to list every tree', () => {
  const graph = lib.gridGraph(3, 3);
  const [counties, towns] = ['AAAAAAABB', ['x', 'x', 'x', 'y', 'y', 'y', '', 'y', 'y']];
  graph.updateEachNodeAttributes((node) => ({ COUNTY: counties[node], TOWN: towns[node] }));
  const allowed = plansOfTrees(graph, 3, keepWhole);
  const plans = connectedPlans(graph, 3);
  const rules = { keepWhole, bounds: [0, Infinity] };

  test('a start is taken just if cutting a tree gives it', () => {
    expect(allowed.size).toBeLessThan(plansOfTrees(graph, 3, ['COUNTY']).size);
    const proposal = lib.boundaryFlip(rules);
    for (const parts of plans) {
      const mapping = mappingOf(parts);
      const check = () => proposal.checkStart(lib.Partition.from(graph, mapping));
      expect(isAllowed(graph, (node) => mapping[node], keepWhole)).toBe(allowed.has(planKey(parts)));
      if (allowed.has(planKey(parts))) check();
      else expect(check).toThrow(ConstraintError);
    }
  });

  test.each([
    ['uniform treeRecom', lib.treeRecom({ ...rules, tree: 'uniform' })],
    ['boundaryFlip', lib.boundaryFlip(rules)],
  ])('%s visits only those plans, and many of them', (_, proposal) => {
    const seen = new Set();
    const initial = randomPartition(graph, 3, rules);
    for (const { state } of lib.markovChain({ initial, proposal, steps: 2000 }))
      seen.add(planKey(partsOf(state)));
    expect([...seen].filter((key) => !allowed.has(key))).toEqual([]);
    expect(seen.size).toBeGreaterThan(allowed.size / 4);
  });

  test('compactPartition finds the least cut among them', () => {
    const cuts = plans
      .filter(
        (parts) => allowed.has(planKey(parts)) && parts.every(({ length }) => length >= 2 && length <= 4),
      )
      .map((parts) => lib.Partition.from(graph, mappingOf(parts)).cutEdgeCount);
    const plan = compactPartition(graph, 3, { keepWhole, bounds: [2, 4], effort: 0.05 });
    expect(allowed.has(planKey(partsOf(plan)))).toBe(true);
    expect(plan.cutEdgeCount).toBe(Math.min(...cuts));
  });
});

describe.each([[keepWhole], [[...keepWhole, 'WARD']]])('keepWhole %j', (levels) => {
  const graph = townMap();
  const rules = { epsilon: 0.05, keepWhole: levels };
  const options = { ...rules, population: 'pop' };
  const broken = lib.Partition.from(graph, (_, { x, y }) => (y >> 2) * 2 + +(x + (y % 2) > 5), {
    population: 'pop',
  });

  test('holds in starts, and along chains of treeRecom', () => {
    for (const seed of range(4)) {
      const more = seed % 2 ? { regionWeight: { SIDE: 50 } } : {};
      const initial = randomPartition(graph, 4 + 2 * seed, { ...options, ...more, seed });
      const proposal = lib.treeRecom({ ...rules, ...more, regionSurcharge: { WARD: seed } });
      expectValid(initial, rules);
      for (const { state } of lib.markovChain({ initial, proposal, steps: 15, seed }))
        expectValid(state, rules);
    }
  });

  test('holds after repairPartition and compactPartition', () => {
    expect(isAllowed(graph, (node) => broken.partOf(node), levels)).toBe(false);
    expectValid(repairPartition(broken, { ...rules, effort: 0.03 }), rules);
    const compact = compactPartition(graph, 6, { ...options, effort: 0.1 });
    expectValid(compact, rules);
    expect(compact.cutEdgeCount).toBeLessThan(randomPartition(graph, 6, options).cutEdgeCount);
  });

  test('holds in each zone of within, and beside a frozen part', () => {
    const zoned = { ...rules, epsilon: 0.1, within: 'SIDE' };
    const sideOf = (node) => graph.getNodeAttribute(node, 'SIDE');
    const initial = randomPartition(graph, 6, { epsilon: 0.05, within: 'SIDE', population: 'pop' });
    const isFrozen = (node) => initial.partOf(node) === 0;
    const isOpen = ([one, other]) => sideOf(one) === sideOf(other) && isFrozen(one) === isFrozen(other);
    const frozen = { ...zoned, frozen: [0] };
    for (const plan of [
      randomPartition(graph, 6, { ...frozen, initial }),
      repairPartition(initial, { ...frozen, effort: 0.02 }),
      compactPartition(graph, 6, { ...frozen, initial, effort: 0.05 }),
    ]) {
      expectValid(plan, zoned, isOpen);
      expect(plan.nodesOf(0)).toEqual(initial.nodesOf(0));
    }
  });

  test('holds at each stage of a repair: connecting, every move, and rebalancing', () => {
    const rng = lib.createRng(1);
    const start = planOf(
      'test',
      Partition.from(graph, (node) => broken.partOf(node), { population: 'pop' }),
    );
    const map = RuledMap.from(readRules('test', rules), start);
    const { compact, populations } = map.base;
    const task = {
      ...{ graph: compact, populations, homes: start.assignment, pieceCount: graph.order },
      ...{ bounds: range(6).map(() => map.boundsOf(1)), levels: map.countyRules.map(({ pieces }) => pieces) },
    };
    const partitionOf = (parts) => Partition.from(graph, (node) => parts[node], { population: 'pop' });
    for (let round = 0; round < 4; round++) {
      const noisy = Int32Array.from(start.assignment, (part) => (rng.int(4) < round ? rng.int(6) : part));
      const draft = new Draft(task, connect(task, noisy));
      for (let moves = 0; moves < 40;) {
        const arc = rng.int(compact.sources.length);
        const [node, other] = [compact.sources[arc], compact.targets[arc]][
          rng.int(2) ? 'reverse' : 'slice'
        ]();
        if (moves > 0 && !draft.move(node, draft.assignment[other], rng.int(8))) continue;
        expect(isAllowed(graph, (each) => draft.assignment[each], levels)).toBe(true);
        moves++;
      }
      const balanced = new TreeSplitting(map).rebalance(planOf('test', partitionOf(draft.assignment)), rng);
      expectValid(partitionOf(balanced), rules);
    }
  });
});

test('compactPartitionParallel gives the plan of compactPartition', async () => {
  const [graph, options] = [townMap(), { epsilon: 0.05, keepWhole, population: 'pop', effort: 0.05 }];
  const plan = await compactPartitionParallel(graph, 5, { ...options, workers: 2 });
  expect(partsOf(plan)).toEqual(partsOf(compactPartition(graph, 5, options)));
});

test('a list of one attribute gives the plans of that attribute', () => {
  const planWith = (keepWhole) => partsOf(randomPartition(townMap(), 5, { epsilon: 0.05, keepWhole }));
  expect(planWith(['COUNTY'])).toEqual(planWith('COUNTY'));
});

describe('errors', () => {
  // One county, whose two towns are the rows. Its only balanced plan of 2 parts is the columns, which split both.
  const graph = lib.gridGraph(2, 2);
  graph.updateEachNodeAttributes((_, { x, y }) => ({ x, COUNTY: 'c', TOWN: `t${y}`, pop: 1 + 2 * y }));
  const columns = lib.Partition.from(graph, 'x', { population: 'pop' });
  const rules = { epsilon: 0.01, keepWhole };

  test('name the level that a start breaks, and the town with its county', () => {
    const check = () => lib.treeRecom(rules).checkStart(columns);
    expect(check).toThrow(/splits "TOWN" more than keepWhole allows.*"c \/ t1".*repairPartition/);
    expect(check).not.toThrow(/splits "COUNTY"/);
  });

  test.each([
    ['randomPartition', () => randomPartition(graph, 2, { ...rules, population: 'pop' })],
    ['repairPartition', () => repairPartition(columns, rules)],
    ['compactPartition', () => compactPartition(graph, 2, { ...rules, population: 'pop', effort: 0.01 })],
  ])('of %s say which level to give up', (_, make) => {
    let error;
    try {
      make();
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toBeInstanceOf(ConstraintError);
    expect(error.message).toMatch(/move "TOWN" from keepWhole to regionWeight/);
  });

  test('refuse the rule by name where it cannot be met', () => {
    for (const make of [lib.reversibleRecom, lib.spectralRecom, lib.balancedSpectralRecom]) {
      expect(() => make(rules)).toThrow(InputError);
      expect(() => make(rules)).toThrow(/cannot meet the rule keepWhole/);
    }
  });
});

describe('a report', () => {
  const mapWith = (hasTowns) => {
    const graph = reportMap();
    if (hasTowns)
      graph.forEachNode((node, { x, y }) => graph.setNodeAttribute(node, 'TOWN', `${x >> 2}-${y >> 1}`));
    return graph;
  };
  // Two parts divide one county, and both of its towns.
  const reviewed = (graph) =>
    lib.Partition.from(graph, (_, { x, y }) => +(x < 2 && y < 4), { population: 'POP' });
  const graph = mapWith(true);
  const rules = { epsilon: 0.9, keepWhole };
  const initial = randomPartition(graph, 2, { ...rules, population: 'POP' });
  const scores = { cutEdgeCount: lib.cutEdgeCount };
  const ensemble = lib.sampleEnsemble({ initial, proposal: lib.treeRecom(rules), steps: 20, scores });
  const textOf = (options) =>
    ensembleReport({ plans: reviewed(graph), ensemble, samples: [], ...options }).html;

  test('states every level, and names the one that a plan breaks', () => {
    expect(JSON.parse(JSON.stringify(ensemble.target)).keepWhole).toEqual(keepWhole);
    expect(Object.keys(ensemble.target.hashes.regions)).toEqual(keepWhole);
    const text = textOf(rules);
    expect(text).toContain('at most 1 of the regions by COUNTY and at most 1 of the regions by TOWN');
    expect(text).toContain('It splits the regions by TOWN more often');
  });

  test('says which level it could not check', () => {
    const text = textOf({ plans: reviewed(mapWith(false)) });
    expect(text).toContain('not held against keepWhole for TOWN, since their map has no TOWN');
  });

  test('refuses other levels than those that were sampled', () => {
    for (const other of ['COUNTY', ['TOWN', 'COUNTY']])
      expect(() => textOf({ keepWhole: other })).toThrow(
        /differ in keepWhole \(.* against \[.COUNTY., .TOWN.\]\)/,
      );
  });
});

testWithData('Pennsylvania has starts that keep counties and towns whole', () => {
  const graph = readState('pennsylvania');
  for (const [k, epsilon] of [
    [17, 0.005],
    [203, 0.05],
  ])
    expectValid(randomPartition(graph, k, { epsilon, keepWhole, population: 'TOTAL_POP' }), {
      epsilon,
      keepWhole,
    });
});
