import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { gridGraph, stripes } from 'spectral-recom';
import { readSettings } from '../../examples/paper/arguments.ts';
import { loadSubjects } from '../../examples/paper/subjects.ts';
import { tables } from '../../examples/paper/tables.ts';
import { UsageError } from '../../src/cli/errors.ts';
import { dataPath, testWithData } from '../support/data.js';
import { row } from '../support/printed.js';
import { scratch } from '../support/scratch.js';

test('the table counts plans on each side of the start and the baseline', () => {
  const graph = gridGraph(4, 2);
  const subject = {
    name: 'Small',
    initial: stripes(graph, 2, { axis: 'y' }),
    baseline: stripes(graph, 2, { axis: 'x' }),
  };
  const plans = [[1, 0], [2, 0.004], [3, 0.008], [10, 0.5]].map(([cutEdgeCount, populationDeviation]) => ({ cutEdgeCount, populationDeviation })); // prettier-ignore
  const text = tables(subject, [{ algorithm: 'A', plans, stats: { moves: 1, steps: 8 } }]);
  const expected = {
    'Steps that moved': '12.50%',
    'Cut edges, mean': '4.0',
    'Deviation, median': '0.60%',
    'fewer cuts than the start': '75.0%',
    'fewer cuts than SpecKMeans': '25.0%',
    'no deviation': '25.0%',
    'deviation below 0.5%': '50.0%',
    'deviation below SpecKMeans': '0.0%',
    'deviation above SpecKMeans': '75.0%',
  };
  for (const [name, value] of Object.entries(expected))
    expect([name, ...row(text, name)]).toEqual([name, value]);
});

testWithData('Colorado starts from the 2018 plan', () => {
  const [, { initial, baseline }] = loadSubjects(dataPath('colorado-2018.json'));
  expect(initial.cutEdgeCount).toBe(532);
  expect(new Set(baseline.labels.map((label) => baseline.nodesOf(label).length))).toEqual(
    new Set([447, 448]),
  );
});

test('another map is refused', () => {
  const file = scratch()('pair.json');
  writeFileSync(file, JSON.stringify({ a: ['b'], b: ['a'] }));
  expect(() => loadSubjects(file)).toThrow(/is not Colorado's/);
});

test("--full is the paper's size, and resumes", () => {
  expect(readSettings(['map.json', '--full'], 'here')).toMatchObject({
    colorado: resolve('here/map.json'),
    size: 10_000,
    resume: true,
    out: resolve('here/output/paper-10000'),
  });
  expect(readSettings([], 'here')).toMatchObject({ size: 200, resume: false });
});

test.each([
  ['--size 0', /whole number/],
  ['--size 5 --full', /not both/],
  ['--ful', /Unknown option '--ful'\. For the options/],
  ['a.json b.json', /one file/],
])('refuses %s', (commandLine, message) => {
  const read = () => readSettings(commandLine.split(' '), '.');
  expect(read).toThrow(UsageError);
  expect(read).toThrow(message);
});
