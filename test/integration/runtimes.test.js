import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { STATE, writeState } from '../cli/state.js';
import { bundle } from './support/bundle.js';
import { chromiumLack, runInChromium } from './support/chromium.js';
import { projectWith, repository, root } from './support/consumer.js';
import { skipIfLacking } from './support/needs.js';
import { outputOf, resultOf, withPrograms } from './support/programs.js';
import { toolBinary } from './support/tools.js';

const node = process.execPath;
const POLICY = "default-src 'none'; connect-src 'self'; script-src 'self'";
const RUNTIMES = {
  [`Node ${process.versions.node}`]: () => [node],
  'Node 24': () => [toolBinary('node24')],
  Deno: () => [toolBinary('deno'), 'run', '--cached-only', '--allow-read=.'],
};

const projects = {};
let results;
beforeAll(async () => {
  projects.tarball = withPrograms();
  ({ results } = await resultOf(projects.tarball, node, 'main.mjs'));
});

test('every chain of the job moves, and the plans depend on the seed', async () => {
  const other = (await resultOf(projects.tarball, node, 'main.mjs', '2')).results;
  const plans = Object.entries(results.plans);
  for (const [name, plan] of plans) {
    expect(plan, name).toMatch(/^\d{480}$/);
    // k-means reaches the same optimum from most starts.
    if (name !== 'spectralKMeans') expect(plan, name).not.toBe(other.plans[name]);
  }
  expect(new Set(Object.values(results.plans)).size).toBe(plans.length);
  expect(results.ensemble.records).toHaveLength(12);
});

describe.each(['tarball', 'git URL'])('from the %s', (source) => {
  beforeAll(() => {
    projects[source] ??= withPrograms(projectWith([`git+${pathToFileURL(repository())}`, 'graphology']));
  });

  test("the README's first example writes its report", async () => {
    const [, example] = readFileSync(join(root, 'README.md'), 'utf8').match(/^```js$(.*?)^```$/ms);
    writeFileSync(join(projects[source], 'readme.mjs'), example);
    await outputOf(projects[source], node, 'readme.mjs');
    expect(readFileSync(join(projects[source], 'report.html'), 'utf8')).toContain('<svg');
  });

  test('the command writes a report that passes, and verifies it', async () => {
    const project = projects[source];
    writeState(project);
    // With --no, npx runs what is installed and fetches nothing.
    const command = (line) => outputOf(project, 'npx', '--no', '--', 'spectral-recom', ...line.split(' '));
    expect(
      await command(`report ${STATE} --epsilon 0.1 --votes D,R --keep-whole COUNTY --chains 4`),
    ).toContain('The diagnostics pass');
    expect(await command('verify --chains 1')).toContain('They agree');
    const { $schema } = JSON.parse(readFileSync(join(project, 'output/report.study.json'), 'utf8'));
    expect(JSON.parse(readFileSync(join(project, 'output', $schema), 'utf8')).required).toEqual(['map']);
  });

  describe.each(['main.mjs', 'main.cjs'])('one seed gives the same bits in %s', (file) => {
    test.each(Object.keys(RUNTIMES))('on %s, with WebAssembly', async (runtime) => {
      const outcome = await resultOf(projects[source], ...RUNTIMES[runtime](), file);
      expect(outcome).toEqual({ results, usedWebAssembly: true });
    });

    test.each([
      ['--no-experimental-require-module', true],
      ['--disallow-code-generation-from-strings', true],
      ['--import=data:text/javascript,delete globalThis.WebAssembly', false],
    ])('under %s', async (flag, usedWebAssembly) => {
      expect(await resultOf(projects[source], node, flag, file)).toEqual({ results, usedWebAssembly });
    });
  });

  test.for([
    { name: 'with no violation of a strict policy', policy: POLICY },
    { name: 'with no WebAssembly unless asked', policy: `${POLICY} 'wasm-unsafe-eval'` },
    {
      name: 'with WebAssembly if asked',
      conditions: ['wasm'],
      policy: `${POLICY} 'wasm-unsafe-eval'`,
      usedWebAssembly: true,
    },
    {
      name: 'after one refusal of WebAssembly',
      conditions: ['wasm'],
      policy: POLICY,
      violations: ['wasm-eval'],
    },
  ])(
    'one seed gives the same bits in Chromium $name',
    async ({ conditions, policy, usedWebAssembly = false, violations = [] }, context) => {
      skipIfLacking(context, chromiumLack());
      const script = bundle(projects[source], "import './page.js';", { conditions });
      // Every WebAssembly binary starts so, in base 64.
      expect(script.includes('AGFzbQ')).toBe(Boolean(conditions));
      expect(await runInChromium(script, policy)).toEqual({ results, usedWebAssembly, violations });
    },
  );
});
