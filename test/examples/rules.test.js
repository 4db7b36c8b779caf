import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../docs/pages.js';
import { project } from '../docs/project.js';

const folder = join(root, 'examples/rules');

/** Goes on from an example: it samples the same chains again, and saves their plans beside the example's scores. */
const EPILOGUE = `
  const { records } = sampleEnsemble({ ...settings, steps: ensemble.steps, plans: true });
  writeFileSync('plans.json', JSON.stringify({
    nodes: graph.mapNodes((_, attributes) => attributes),
    edges: graph.mapEdges((_edge, _attributes, source, target) => [source, target]),
    plans: records.map(({ assignment }) => assignment),
    cuts: ensemble.records.map(({ scores }) => scores.cutEdgeCount),
  }));`;

/** The labels that a plan has in each region. */
function partsByRegion(nodes, plan, attribute) {
  const regions = new Map(nodes.map((node) => [node[attribute], new Set()]));
  nodes.forEach((node, place) => regions.get(node[attribute]).add(plan[place]));
  return [...regions.values()];
}

/** Runs an example, checks without the library what all of them promise, and gives its plans and its page. */
function runExample(name, column, k) {
  const source = readFileSync(join(folder, `${name}.js`), 'utf8');
  expect(source.trimEnd().split('\n').length).toBeLessThanOrEqual(15);
  const { at, run } = project();
  writeFileSync(at('package.json'), '{ "type": "module" }');
  copyFileSync(join(folder, 'state.js'), at('state.js'));
  writeFileSync(at('example.js'), source + EPILOGUE);
  run('example.js');
  const { nodes, edges, plans, cuts } = JSON.parse(readFileSync(at('plans.json'), 'utf8'));
  const page = readFileSync(at(`${name}.html`), 'utf8')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');

  const ideal = nodes.reduce((sum, { POP }) => sum + POP, 0) / k;
  for (const plan of plans) {
    const people = new Map();
    nodes.forEach(({ POP }, node) => people.set(plan[node], (people.get(plan[node]) ?? 0) + POP));
    expect(people.size).toBe(k);
    expect([...people.values()].filter((count) => Math.abs(count / ideal - 1) > 0.05)).toEqual([]);
  }
  expect(new Set(plans.map(String)).size).toBeGreaterThan(0.9 * plans.length);

  // Cut edges are those of the whole map, so the fixed boundaries count for sampled plans as for the enacted one.
  const cutOf = (plan) => edges.filter(([one, other]) => plan[one] !== plan[other]).length;
  expect(cuts).toEqual(plans.map(cutOf));
  const enacted = cutOf(nodes.map((node) => node[column]));
  const rank = cuts.reduce((sum, cut) => sum + (1 + Math.sign(enacted - cut)) / 2, 0);
  expect(page).toContain(`Cut edges ${enacted} ${((100 * rank) / cuts.length).toFixed(1)} `);
  expect(page).toContain('The ensemble passed its checks.');
  expect(page).toContain('the spanning-tree distribution');
  expect(page).not.toMatch(/outside the ensemble’s rules|on trust/);
  return { nodes, plans, page };
}

test('the remedy redraws three districts under the statewide ideal, and its report says so', () => {
  const { nodes, plans, page } = runExample('remedy', 'CD', 6);
  for (const plan of plans) {
    expect(nodes.every(({ CD }, node) => (CD > 3 ? plan[node] === CD : plan[node] <= 3))).toBe(true);
  }
  expect(page).toMatch(/same in every sampled plan[^.]*4, 5, 6/);
  expect(page).toContain('within 5% of the ideal, which is that of the whole map');
});

test('the Senate keeps to its clusters and splits at most one county in each, and its report says so', () => {
  const { nodes, plans, page } = runExample('clusters', 'SD', 6);
  for (const plan of plans) {
    expect(partsByRegion(nodes, plan, 'CLUSTER').map(({ size }) => size)).toEqual([2, 2, 2]);
    expect(partsByRegion(nodes, plan, 'COUNTY').filter(({ size }) => size > 1).length).toBeLessThanOrEqual(3);
  }
  expect(page).toContain('crosses the regions by CLUSTER');
  expect(page).toContain('east: 2; north: 2; west: 2');
  expect(page).toContain('at most 3 of the regions by COUNTY');
});

test('the House has two districts in each of the Senate, and its report says so', () => {
  const { nodes, plans, page } = runExample('nested', 'HD', 12);
  for (const plan of plans) {
    expect(partsByRegion(nodes, plan, 'SD').map(({ size }) => size)).toEqual([2, 2, 2, 2, 2, 2]);
  }
  expect(page).toContain('crosses the regions by SENATE');
});
