import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { gridGraph, Partition, regionsSplit } from 'spectral-recom';
import { readAssignment } from 'spectral-recom/io';
import { afterAll, expect, test } from 'vitest';
import { start as startInProcess } from '../../src/cli/commands/start.ts';
import { UsageError } from '../../src/cli/errors.ts';
import { dataPath, testWithData } from '../support/data.js';
import { NO_EXIT_DEADLOCK } from '../support/node-flags.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'spectral-recom-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Bundled once, since tsx takes over a second for each run. The library stays outside, where its workers are.
mkdirSync(join(folder, 'node_modules'));
symlinkSync(root, join(folder, 'node_modules/spectral-recom'), 'junction');
const program = join(folder, 'main.mjs');
buildSync({
  entryPoints: [join(root, 'src/cli/main.ts')],
  outfile: program,
  bundle: true,
  external: ['spectral-recom'],
  tsconfigRaw: {},
  platform: 'node',
  format: 'esm',
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
});

/** Runs the program as npm does for a user who stands in `folder`. */
const run = (...commandLine) =>
  spawnSync(process.execPath, [NO_EXIT_DEADLOCK, program, ...commandLine], {
    cwd: root,
    env: { ...process.env, INIT_CWD: folder },
    encoding: 'utf8',
    timeout: 100_000,
  });

/** The same without the report. */
const start = (...commandLine) => run('--max-steps=0', ...commandLine);

const row = ({ stdout }, name) =>
  stdout
    .match(new RegExp(`^${name} +(\\d+) +([\\d.]+)%`, 'm'))
    .slice(1)
    .map(Number);

// A path of four nodes with 1, 1, 1 and 3 people. `plan` splits them 1 to 5, and `broken` is not connected.
const nodes = [1, 1, 1, 3].map((people, id) => ({
  id,
  people,
  plan: id > 0 ? 2 : 1,
  broken: id % 2,
  east: id,
  north: 0,
}));
const adjacency = [[1], [0, 2], [1, 3], [2]].map((list) => list.map((id) => ({ id })));
writeFileSync(join(folder, 'path.json'), JSON.stringify({ nodes, adjacency }));
writeFileSync(join(folder, 'damaged.json'), '{"nodes": [');

// Four squares in a block, an island to the east, and a node that overlaps the island.
const features = Object.entries({
  a: [0, 0],
  b: [1, 0],
  c: [0, 1],
  d: [1, 1],
  e: [4, -0.5],
  f: [4.5, -0.5],
}).map(([name, [x, y]]) => ({
  type: 'Feature',
  properties: { name, split: 'af'.includes(name) ? 1 : 2, diagonal: 'ad'.includes(name) ? 1 : 2 },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [x, y],
        [x + 1, y],
        [x + 1, y + 1],
        [x, y + 1],
        [x, y],
      ],
    ],
  },
}));
writeFileSync(join(folder, 'squares.json'), JSON.stringify({ type: 'FeatureCollection', features }));
writeFileSync(join(folder, 'lists.json'), '{"01": ["02", "OUT"], "02": ["01"], "OUT": ["01"]}');
writeFileSync(join(folder, 'lists.csv'), 'people,code\n1,01\n3,02\n');

test("runs the paper's grid experiment and writes four pictures and three plans", () => {
  const result = start('--steps', '20');
  expect([result.status, result.stderr]).toEqual([0, '']);
  expect(row(result, 'Start')).toEqual([6 * 56, 0]);
  expect(row(result, 'SpecReCom')[0]).toBeLessThan(300);
  expect(row(result, 'BalSpecReCom')[0]).toBeLessThan(300);
  expect(readdirSync(join(folder, 'output')).sort()).toEqual([
    'grid-balspecrecom.csv',
    'grid-balspecrecom.svg',
    'grid-exactrecom.csv',
    'grid-exactrecom.svg',
    'grid-specrecom.csv',
    'grid-specrecom.svg',
    'grid-start.svg',
  ]);
});

test('the seed decides the plans, and --steps their number', () => {
  // Without coordinates, so that no time goes to pictures.
  const graph = gridGraph(12, 12);
  graph.updateEachNodeAttributes((_, { y }) => ({ plan: Math.floor(y / 3) }));
  writeFileSync(join(folder, 'bare.json'), JSON.stringify(graph));
  const [first, again, other] = ['1', '1', '2'].map((seed, index) => {
    const { stdout } = start(
      'bare.json',
      '--assignment=plan',
      '--steps=5',
      `--seed=${seed}`,
      `--out=seed/${index}`,
    );
    expect(stdout).toMatch(/^SpecReCom +\d+ +\S+ +[1-5] /m);
    return readFileSync(join(folder, `seed/${index}/bare-specrecom.csv`), 'utf8');
  });
  expect([first === again, first === other]).toEqual([true, false]);
});

test('a map without coordinates runs, and says why there are no pictures', () => {
  const result = start('path.json', '--assignment', 'plan', '--population', 'people', '--out', 'none');
  expect(result.status).toBe(0);
  expect(row(result, 'Start')).toEqual([1, 66.67]);
  expect(row(result, 'BalSpecReCom')).toEqual([1, 0]);
  expect(result.stdout).toMatch(/No pictures.*no coordinates.*--x and --y/);
  expect(readdirSync(join(folder, 'none')).sort()).toEqual([
    'path-balspecrecom.csv',
    'path-exactrecom.csv',
    'path-specrecom.csv',
  ]);
  const again = start(
    'path.json',
    '--assignment=none/path-balspecrecom.csv',
    '--population=people',
    '--steps=0',
  );
  expect(row(again, 'Start')).toEqual([1, 0]);
});

test('--x and --y name the coordinates, and without --population nodes are counted', () => {
  const result = run(
    ...'path.json --assignment plan --x east --y north --steps 2 --workers 1 --out named'.split(' '),
  );
  expect(readFileSync(join(folder, 'named/report.html'), 'utf8')).not.toContain('nor coordinates');
  expect(row(result, 'Start')).toEqual([1, 50]);
  expect(readdirSync(join(folder, 'named'))).toContain('path-start.svg');
});

test('GeoJSON has its overlaps reported and its islands joined', () => {
  const { stdout } = start('squares.json', '--id=name', '--parts=2', '--steps=2', '--out=squares');
  expect(stdout).toContain('6 nodes, 6 edges, 2 parts');
  expect(stdout).toMatch(/Overlaps: 1 pair .*"e"–"f"/);
  expect(stdout).toMatch(/Islands: .* 2 pieces.*1 new edge: "[be]"–"[be]"/);
  expect(readdirSync(join(folder, 'squares'))).toHaveLength(7);
});

test('a part that crosses the sea by another way gets an edge of its own', () => {
  const { stdout } = start('squares.json', '--id=name', '--assignment=split', '--steps=0');
  expect(stdout).toMatch(/6 nodes, 7 edges.*islands of part 1 with 1 more edge: "[af]"–"[af]"/s);
});

test('--adjacency and --exclude change the graph of polygons', () => {
  const { stdout } = start(
    ...'squares.json --adjacency queen --exclude 4 --exclude 5 --parts 2 --steps 0'.split(' '),
  );
  expect(stdout).toMatch(/4 nodes, 6 edges.*\nOverlaps: none.\nIslands: none./);
});

test('neighbour lists join a table, and --epsilon loosens the random start', () => {
  const commandLine =
    'lists.json --table lists.csv --key code --exclude OUT --population people --parts 2'.split(' ');
  expect(start(...commandLine).status).toBe(1);
  expect(row(start(...commandLine, '--epsilon=0.5'), 'Start')).toEqual([1, 50]);
});

test('--keep-whole holds exact ReCom to few split counties, from a random start if need be', () => {
  const graph = gridGraph(12, 12);
  graph.updateEachNodeAttributes((_, { x, y }) => ({
    plan: Math.floor(y / 3),
    county: `${x >> 1} ${y >> 1}`,
  }));
  writeFileSync(join(folder, 'counties.json'), JSON.stringify(graph));
  const outcome = (options) => {
    const result = start(...`counties.json --epsilon 0.05 --steps 50 --out whole ${options}`.split(' '));
    expect(row(result, 'ExactReCom')[1]).toBeLessThanOrEqual(5);
    const plan = readAssignment(readFileSync(join(folder, 'whole/counties-exactrecom.csv')), { graph });
    const fellBack = result.stdout.includes('ExactReCom starts from a random plan');
    return { fellBack, fewSplit: regionsSplit(Partition.from(graph, plan), 'county') <= 3 };
  };
  expect(outcome('--assignment plan')).toEqual({ fellBack: false, fewSplit: false });
  expect(outcome('--assignment plan --keep-whole county')).toEqual({ fellBack: true, fewSplit: true });
  expect(outcome('--parts 4 --keep-whole county')).toEqual({ fellBack: false, fewSplit: true });
});

test('exact ReCom is left out, with a word, where no plan is within --epsilon', () => {
  const { status, stdout } = run('path.json', '--assignment=plan', '--population=plan', '--out=uneven');
  expect(status).toBe(0);
  expect(stdout).toMatch(/--epsilon 0.01, so ExactReCom is left out.*No report/s);
  expect(stdout).not.toMatch(/^ExactReCom/m);
});

test('the report has the votes, groups and counties, and is the same for any number of workers', () => {
  const graph = gridGraph(6, 6);
  graph.updateEachNodeAttributes((_, { x, y }) => ({
    ...{ plan: x < 2 || x === 5 ? 'west' : 'east', county: `${x >> 1} ${y >> 1}` },
    ...{ people: 10, adults: 8, young: y, A: x, B: 3 },
  }));
  writeFileSync(join(folder, 'state.json'), JSON.stringify(graph));
  const commandLine =
    'state.json --assignment plan --population people --votes A,B --keep-whole county ' +
    '--groups young --group-total adults --chains 3 --max-steps 40';
  const [one, two] = [1, 2].map((workers) => {
    const { stdout, stderr } = run(...commandLine.split(' '), `--workers=${workers}`, `--out=on/${workers}`);
    expect(stderr).toBe('');
    expect(stdout).toMatch(/not connected, so the spectral chains are left out.*do not pass after 40 steps/s);
    return (file) => readFileSync(join(folder, `on/${workers}/${file}`), 'utf8');
  });
  expect(one('report.html')).toBe(two('report.html'));
  expect(one('report.html')).toMatch(/did not pass.*Districts won by A.*50% young.*neither polygons nor/s);
  expect(one('report-settings.csv')).toMatch(/from 3 chains.*adults/s);
  // The plan cuts the three eastern counties in two.
  expect(one('report-splits.csv').trim().split('\n')).toHaveLength(1 + 2 * 3);
});

test('with --parts a random plan is reviewed, and --steps is the cap', () => {
  const { stdout } = run(...'squares.json --parts 2 --steps 3 --workers 1 --out random'.split(' '));
  expect(stdout).toContain('after 3 steps');
  expect(readFileSync(join(folder, 'random/report.html'), 'utf8')).toMatch(/No plan was given.*no election/s);
});

test('a second run with other flags in one folder replaces the report, and keeps the first run', () => {
  const pages = [1, 2].map((seed) => {
    const { status, stderr } = run(
      ...`squares.json --parts 2 --steps 3 --workers 1 --out twice --seed ${seed}`.split(' '),
    );
    expect([status, stderr]).toEqual([0, '']);
    return readFileSync(join(folder, 'twice/report.html'), 'utf8');
  });
  expect(pages[0]).not.toBe(pages[1]);
  expect(readdirSync(join(folder, 'twice/runs'))).toHaveLength(2);
});

testWithData('runs on a zipped shapefile', () => {
  const result = start(dataPath('iowa-counties.zip'), '--population=TOTPOP', '--parts=4', '--steps=5');
  expect(result.stdout).toContain('99 nodes, 222 edges, 4 parts');
  expect(row(result, 'Start')[1]).toBeLessThanOrEqual(1);
});

testWithData('runs on Colorado', () => {
  const file = dataPath('colorado-2018.json');
  const result = start(file, '--population=TOTPOP', '--assignment=CD116FP', '--steps=20', '--out=colorado');
  expect(row(result, 'Start')).toEqual([532, 0.02]);
  expect(readdirSync(join(folder, 'colorado'))).toHaveLength(7);
});

test('--help prints the usage', () => {
  expect(start('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--assignment NAME') });
});

test('a misspelt attribute is refused before any chain runs', () => {
  const { status, stdout, stderr } = run('path.json', '--assignment=plan', '--votes=people,votes');
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining('"votes"')]);
});

test.each([
  ['missing.json --assignment plan', /missing\.json.*no such file/],
  ['damaged.json --assignment plan', /cut off/],
  ['path.json --assignment district', /"district".*"plan"/],
  ['path.json --assignment plan --keep-whole county', /"county"/],
  ['path.json --parts 2 --keep-whole county', /"county"/],
  ['path.json --assignment plan.csv', /Cannot read .*plan\.csv/],
  ['path.json --parts 2 --id name', /--id is for a map/],
  ['squares.json --parts 2 --table lists.csv', /join the table.*--id/],
  ['squares.json --parts 2 --layer wards', /no layers.*--layer/],
  ['squares.json --parts 2 --format metis', /--format is for a graph/],
  ['squares.json --parts 2 --encoding none', /encoding must be/],
  ['squares.json --parts 2 --exclude e', /--exclude names "e".*--id/],
  ['lists.json --table lists.csv --key code --parts 2', /"OUT".*--exclude/],
  ['path.json --assignment plan --x east --y north --out path.json', /Cannot write/],
])('%s prints one line and exits with 1', (commandLine, message) => {
  const { status, stdout, stderr } = start(...commandLine.split(' '));
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
});

test.each([
  ['--step 5', /Unknown option --step\./],
  ['--steps', /needs a value/],
  ['--out --steps 5', /--out needs a value/],
  ['--steps -5', /whole number/],
  ['--seed 1.5', /whole number/],
  ['--parts 1', /whole number from 2/],
  ['--parts 2 --epsilon 5%', /fraction/],
  ['--keep-whole COUNTY', /Give its file/],
  ['map.json --parts 2 --assignment CD', /not both/],
  ['map.json --parts 2 --key GEOID', /Give --table/],
  ['map.zip --parts 2 --adjacency king', /rook or queen/],
  ['--x east', /both/],
  ['map.json --parts 2 --votes D', /two attributes/],
  ['map.json --parts 2 --groups A', /--group-total or --population/],
  ['map.json --parts 2 --group-total A', /Give --groups/],
  ['--workers 0', /whole number from 1/],
  ['--population people', /Give its file/],
  ['map.json', /--assignment NAME/],
  ['map.json TOTPOP CD', /follow "--"/],
])('refuses %s', async (commandLine, message) => {
  const error = await startInProcess(commandLine.split(' '), folder).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});
