import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { installedProject, root } from './support/consumer.js';
import { jupyterLack, runNotebook } from './support/jupyter.js';
import { skipIfLacking } from './support/needs.js';
import { toolBinary } from './support/tools.js';

const KERNELS = {
  deno: () => [toolBinary('deno'), 'jupyter', '--kernel', '--conn'],
  tslab: (project) => [
    process.execPath,
    `${project}/node_modules/tslab/bin/tslab`,
    'kernel',
    '--config-path',
  ],
};

/** Cells that a reader might add at the end of either notebook. */
const ADDED = {
  results: 'console.log(JSON.stringify({ records: records }))',
  bareFigure: "plotTrace(new Map([['Mine', [1, 2, 2, 3]], ['Yours', [3, 2, 2, 1]]]))",
  ownData: `
    import { sampleEnsemble } from 'spectral-recom';
    const halves = new Map(graph.mapNodes((node, { x }) => [node, x < 6 ? 'west' : 'east']));
    const own = sampleEnsemble({
      initial: Partition.from(graph, halves),
      proposal: (plan) => plan,
      steps: 1,
      scores: { own: (plan) => new Map([['cut', [plan.cutEdgeCount]]]) },
    });
    console.log(JSON.stringify(own.records[0].scores));`,
  ownModule: `
    const inWorker = await sampleEnsembleParallel({
      initial: enacted,
      rules: rules,
      steps: 2,
      scores: { parts: { module: './mine.js', export: 'parts' } },
    });
    console.log(JSON.stringify(inWorker.records[0].scores));`,
  // Last, since tslab skips the cells that closely follow a failure.
  mistake: 'randomPartition(graph, 0)',
};

const stored = (kernel) => JSON.parse(readFileSync(join(root, `examples/notebooks/${kernel}.ipynb`), 'utf8'));

function withAddedCells(notebook) {
  const blank = { cell_type: 'code', metadata: {}, execution_count: null, outputs: [] };
  const added = Object.entries(ADDED).map(([id, source]) => ({ ...blank, id, source }));
  return { ...notebook, cells: [...notebook.cells, ...added] };
}

test.each(Object.keys(KERNELS))('the %s notebook is stored without outputs', (kernel) => {
  for (const cell of stored(kernel).cells.filter(({ cell_type }) => cell_type === 'code')) {
    expect(cell).toMatchObject({ execution_count: null, outputs: [] });
  }
});

describe('in Jupyter', () => {
  const lack = jupyterLack();
  const executed = {};
  const cellWith = (kernel, code) => executed[kernel].find(({ source }) => source.includes(code));

  beforeEach((context) => skipIfLacking(context, lack));
  beforeAll(async () => {
    if (lack) return;
    const project = installedProject(['tslab@1']);
    writeFileSync(join(project, 'mine.js'), 'export const parts = (plan) => plan.labels.length;\n');
    for (const [kernel, command] of Object.entries(KERNELS)) {
      executed[kernel] = await runNotebook(project, withAddedCells(stored(kernel)), command(project));
    }
  });

  describe.each(Object.keys(KERNELS))('%s', (kernel) => {
    test('no cell fails or warns but the mistake, whose message shows', () => {
      expect(executed[kernel].filter(({ errors }) => errors)).toMatchObject([
        { source: ADDED.mistake, errors: expect.stringMatching(/InputError: randomPartition: .* but is 0/) },
      ]);
    });

    test('a partition prints as its summary', () => {
      expect(cellWith(kernel, 'const enacted').text.trim()).toBe(
        'Partition(4 parts, 144 nodes, 36 cut edges, population deviation 0%)',
      );
    });

    test.each([
      ['plotPartition(', 'Share of A'],
      ['plotTrace(', 'Cut edges'],
    ])('%s) shows one SVG and no text', (call, caption) => {
      const { text, pictures } = cellWith(kernel, call);
      expect(pictures).toEqual([expect.stringMatching(/^<svg .*<\/svg>\s*$/s)]);
      expect(pictures[0]).toContain(caption);
      expect(text).toBe('');
    });

    test('a parallel ensemble shows its progress in plain lines, and gives every record', () => {
      const { text } = cellWith(kernel, 'progressBar()');
      expect(text).toMatch(/^(\[#+\.+\] +\d+% {2}\d+ \w+ left\n){1,9}\[#+\] 100% {2}done in /);
      const { records } = JSON.parse(cellWith(kernel, ADDED.results).text);
      expect(records).toHaveLength((4 * (6200 - 200)) / 10);
    });

    test('the diagnostics pass', () => {
      expect(cellWith(kernel, 'judgeEnsemble(').text).toContain('The ensemble is usable');
    });

    test('the report shows inline, with its maps and no text', () => {
      const { text, pages } = cellWith(kernel, 'ensembleReport(');
      expect(pages).toEqual([expect.stringMatching(/^<div .*Enacted.*<svg .*<\/div>\s*$/s)]);
      expect(pages[0]).not.toContain('outside the ensemble');
      expect(text).toBe('');
    });

    test('Maps, arrays and functions from a cell work', () => {
      expect(JSON.parse(cellWith(kernel, ADDED.ownData).text)).toEqual({ own: { cut: [12] } });
    });

    test('workers find a module beside the notebook', () => {
      expect(JSON.parse(cellWith(kernel, ADDED.ownModule).text)).toEqual({ parts: 4 });
    });
  });

  test('a bare figure shows in Deno, and says how to show it in tslab', () => {
    expect(cellWith('deno', ADDED.bareFigure).pictures).toEqual([expect.stringContaining('Mine')]);
    expect(cellWith('tslab', ADDED.bareFigure).text).toContain('display.svg(figure.svg)');
  });

  test('one seed gives the same records, pictures and report in both kernels', () => {
    const [deno, tslab] = Object.keys(KERNELS).map((kernel) => ({
      ...JSON.parse(cellWith(kernel, ADDED.results).text),
      shown: executed[kernel]
        .slice(0, -Object.keys(ADDED).length)
        .flatMap(({ pictures, pages }) => [...pictures, ...pages]),
    }));
    expect(deno.shown).toHaveLength(3);
    expect(tslab).toEqual(deno);
  });
});
