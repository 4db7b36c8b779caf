import fc from 'fast-check';
import * as lib from 'spectral-recom';
import { describe, expect, test } from 'vitest';
import {
  familyOf,
  countInCell,
  findRing,
  hasCell,
  isSplit,
  mayEnter,
} from '../../src/rules/ledger.kernel.js';
import { createLedger } from '../../src/rules/county-rule.js';
import { readState, testWithData } from '../support/data.js';
import { connectedGraphs, path, range } from '../support/graphs.js';
import { brokenRules, peopleIn } from '../support/rule-map.js';

const { InputError, pseudoCounties } = lib;

/** A number for each of some nodes that is equal where edges link them, and whether the edges hold a ring. */
function linkUp(size, edges) {
  let [numbers, hasRing] = [range(size), false];
  for (const [one, other] of edges) {
    hasRing ||= numbers[one] === numbers[other];
    numbers = numbers.map((number) => (number === numbers[one] ? numbers[other] : number));
  }
  return { numbers, hasRing };
}

test('the ledger knows the links and rings of its cells as nodes come and go', () => {
  const [k, pieces] = [4, 4];
  const changes = fc.array(fc.tuple(fc.nat(pieces - 1), fc.nat(k - 1), fc.boolean()), { size: 'medium' });
  fc.assert(
    fc.property(changes, (list) => {
      const ledger = createLedger(k, pieces, k * pieces);
      const counts = range(pieces).map(() => Array(k).fill(0));
      for (const [piece, part, isAdded] of list) {
        const nodes = isAdded || counts[piece][part] === 0 ? 1 : -counts[piece][part];
        counts[piece][part] += nodes;
        countInCell(ledger, piece, part, nodes);
        const cells = counts.flatMap((row, each) =>
          range(k).flatMap((one) => (row[one] ? [[one, k + each]] : [])),
        );
        const { numbers, hasRing } = linkUp(k + pieces, cells);
        const found = range(k).map((one) => [
          hasCell(ledger, piece, one),
          mayEnter(ledger, piece, one),
          familyOf(ledger, one) === familyOf(ledger, part),
        ]);
        const wanted = range(k).map((one) => [
          counts[piece][one] > 0,
          numbers[one] !== numbers[k + piece],
          numbers[one] === numbers[part],
        ]);
        expect(String([found, isSplit(ledger, piece), findRing(ledger.slice()) < 0])).toBe(
          String([wanted, counts[piece].filter(Boolean).length > 1, hasRing]),
        );
      }
    }),
  );
});

test('keepWhole takes just the starts that its definition allows, also within regions and beside frozen parts', () => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(
      connectedGraphs(8, 16),
      fc.nat(),
      fc.boolean(),
      fc.boolean(),
      (graph, seed, isZoned, freezes) => {
        const rng = lib.createRng(seed);
        const plan = lib.randomPartition(graph, 4, { bounds: [0, Infinity], seed });
        graph.forEachNode((node) => {
          const zone = plan.partOf(node) % 3 === 0 ? 'in' : 'out';
          graph.mergeNodeAttributes(node, { county: ['A', 'A', 'A', 'A', 'B', 'B', ''][rng.int(7)], zone });
        });
        const initial = lib.Partition.from(graph, (node) => plan.partOf(node));
        const rules = {
          keepWhole: 'county',
          within: isZoned ? 'zone' : undefined,
          frozen: freezes ? [1] : [],
        };
        const start = () =>
          lib.runChain({ initial, proposal: lib.boundaryFlip(rules), steps: 20, seed }).state;
        const isAllowed = brokenRules(initial, rules, initial).length === 0;
        verdicts[isAllowed]++;
        if (isAllowed) expect(brokenRules(start(), rules, initial)).toEqual([]);
        else expect(start).toThrow(/more than keepWhole allows/);
      },
    ),
    { numRuns: 200 },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(5);
});

describe('pseudoCounties', () => {
  const mapOf = (rows) =>
    path(rows.length, (node) => ({ C: rows[node][0], T: rows[node][1], pop: rows[node][2] }));
  const rows = [
    ...[
      ['big', 'x', 3],
      ['big', 'x', 1],
      ['big', 'y', 1],
      ['big', '', 1],
      ['big', null, 1],
    ],
    ...[
      ['small', 'x', 2],
      ['small', 'z', 3],
      ['', 'z', 3],
    ],
  ];
  const options = { county: 'C', town: 'T', population: 'pop' };
  const namesWith = (more, k = 3, graph = mapOf(rows)) => {
    const name = pseudoCounties(graph, k, { ...options, ...more });
    return graph.mapNodes((_, attributes) => attributes[name]);
  };

  test('lets towns stand in for the counties that are larger than a part', () => {
    expect(namesWith({})).toEqual(['big / x', 'big / x', 'big / y', 'big', 'big', 'small', 'small', null]);
    expect(new Set(namesWith({}, 2))).toEqual(new Set(['big', 'small', null]));
  });

  test('takes another limit, another population and another name', () => {
    expect(namesWith({ largerThan: 4 }).slice(5, 7)).toEqual(['small / x', 'small / z']);
    expect(namesWith({ population: undefined }, 2)[0]).toBe('big / x');
    const graph = mapOf(rows);
    expect(pseudoCounties(graph, 3, { ...options, as: 'UNIT' })).toBe('UNIT');
    expect(Object.keys(graph.getNodeAttributes(0))).toEqual(['C', 'T', 'pop', 'UNIT']);
  });

  test('gives no two pseudo-counties one name', () => {
    const graph = mapOf([
      ['a', 'b', 9],
      ['a / b', '', 1],
      ['a /', 'b', 9],
      ['a', '/ b', 9],
    ]);
    expect(new Set(namesWith({ largerThan: 2 }, 2, graph)).size).toBe(4);
  });

  test('refuses bad options by name, and then writes nothing', () => {
    const faults = [
      [{ town: undefined }, /town must be/],
      [{ county: 'COUNTY' }, /"COUNTY"/],
      [{ as: 'C' }, /as must be/],
      [{ largerThan: -1 }, /largerThan/],
      [{ towns: 'T' }, /towns/],
    ];
    const graph = mapOf(rows);
    for (const [more, message] of faults) expect(() => namesWith(more, 3, graph)).toThrow(message);
    expect(() => namesWith({}, 0, graph)).toThrow(InputError);
    expect(graph.export().nodes).toEqual(mapOf(rows).export().nodes);
  });

  testWithData('divides the three largest counties of Pennsylvania, and serves keepWhole', () => {
    const graph = readState('pennsylvania');
    const population = 'TOTAL_POP';
    const keepWhole = pseudoCounties(graph, 17, { county: 'COUNTY', town: 'TOWN', population });
    const valuesOf = (nodes, name) => new Set(nodes.map((node) => graph.getNodeAttribute(node, name)));
    const ideal = peopleIn(graph, graph.nodes(), population) / 17;
    let large = 0;
    for (const county of valuesOf(graph.nodes(), 'COUNTY')) {
      const nodes = graph.filterNodes((_, { COUNTY }) => COUNTY === county);
      const isLarge = peopleIn(graph, nodes, population) > ideal;
      expect(valuesOf(nodes, keepWhole).size).toBe(isLarge ? valuesOf(nodes, 'TOWN').size : 1);
      large += isLarge;
    }
    expect(large).toBe(3);
    const plan = lib.randomPartition(graph, 17, { population, epsilon: 0.01, keepWhole });
    expect(brokenRules(plan, { epsilon: 0.01 }, plan, population)).toEqual([]);
  });
});
