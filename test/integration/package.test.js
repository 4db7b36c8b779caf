import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { readPage } from '../docs/pages.js';
import { bundle } from './support/bundle.js';
import { packedTarball, repository, root } from './support/consumer.js';
import { outputOf, withPrograms } from './support/programs.js';

const tool = (name) => [process.execPath, join(root, 'node_modules/.bin', name)];

let project;
const installed = (file) => join(project, 'node_modules/spectral-recom', file);
const read = (file) => readFileSync(installed(file), 'utf8');
beforeAll(() => {
  project = withPrograms();
  for (const file of ['types.mts', 'types.cts']) copyFileSync(join(project, 'types.ts'), join(project, file));
});

test.each([
  ['types.mts', 'NodeNext', 'NodeNext'],
  ['types.cts', 'NodeNext', 'NodeNext'],
  ['types.cts', 'Node16', 'Node16'],
  ['types.ts', 'ESNext', 'Bundler'],
])('%s type-checks as %s under %s, declarations included', async (file, module, moduleResolution) => {
  const checks = { strict: true, skipLibCheck: false, noEmit: true, types: [] };
  const compilerOptions = { ...checks, target: 'ES2022', module, moduleResolution };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  expect(await outputOf(project, ...tool('tsc'))).toBe('');
});

test('publint has nothing to say', async () => {
  expect(await outputOf(project, ...tool('publint'), 'run', packedTarball(), '--strict')).toContain(
    'All good',
  );
});

test('are-the-types-wrong finds no problem', async () => {
  const output = await outputOf(project, ...tool('attw'), packedTarball(), '--no-definitely-typed');
  expect(output).toContain('No problems found');
});

test('the tarball holds the notices, the manual, and what package.json leads to', async () => {
  const { bin, exports, imports } = JSON.parse(read('package.json'));
  const reached = new Set(JSON.stringify([bin, exports, imports]).match(/dist\/[^"]+/g));
  for (const file of reached) {
    for (const [, name, kind] of read(file).matchAll(
      /(?:from |import[ (]|require\()['"]\.\/([\w-]+)\.(c?)js['"]/g,
    )) {
      reached.add(file.includes('.d.') ? `dist/${name}.d.${kind}ts` : `dist/${name}.${kind}js`);
    }
  }
  const texts = ['CHANGELOG.md', 'LICENSE', 'README.md', 'package.json', 'dist/THIRD-PARTY-NOTICES.txt'];
  const tracked = (await outputOf(repository(), 'git', 'ls-files', 'docs', 'examples')).trim().split('\n');
  texts.push(
    'CONTRIBUTING.md',
    'study.schema.json',
    ...tracked.filter((file) => !file.startsWith('examples/paper/')),
  );
  const listing = (await outputOf(project, 'tar', '-tzf', packedTarball())).trim().split('\n');
  expect(listing.sort()).toEqual([...texts, ...reached].map((file) => `package/${file}`).sort());
});

test('the links of the README and the manual work in node_modules', () => {
  const pages = ['README.md', ...readdirSync(installed('docs')).map((name) => `docs/${name}`)];
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [
        ...readPage(page)
          .prose.replace(/`[^`\n]*`/g, '')
          .matchAll(/\]\((?![a-z]+:)([^)#\s]+)/g),
      ].map(([, link]) => join(dirname(page), link)),
    );
  expect(links).toContain('docs/command.md');
  expect(links.filter((link) => !existsSync(installed(link)))).toEqual([]);
});

test("only the command loads the command's dependencies", () => {
  const loaders = readdirSync(installed('dist')).filter((file) =>
    /['"](commander|zod)['"]/.test(read(`dist/${file}`)),
  );
  expect(loaders).toEqual(['cli.js']);
});

test('the dependencies are exactly the packages that are imported', () => {
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  const imported = readdirSync(installed('dist')).flatMap((file) => [
    ...read(`dist/${file}`).matchAll(/(?:^import .* from |(?:require|import)\()['"]([a-z][\w.-]*)['"/]/gm),
  ]);
  const declared = ['spectral-recom', ...Object.keys({ ...dependencies, ...peerDependencies })];
  expect(new Set(imported.map(([, name]) => name))).toEqual(
    new Set(declared.map((name) => name.replace('@types/', ''))),
  );
});

test.each(['sql.js', 'flatbush', 'flatqueue', 'd3-delaunay', 'd3-geo', 'delaunator'])(
  '%s is bundled with its licence',
  (name) => {
    const licence = readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8');
    expect(read('dist/THIRD-PARTY-NOTICES.txt')).toContain(licence);
    expect(readdirSync(join(project, 'node_modules'))).not.toContain(name);
  },
);

test('/geo bundles for browsers, and takes SQLite along only for readMap', () => {
  const hasSqlite = (name) =>
    bundle(project, `export { ${name} } from 'spectral-recom/geo';`).includes('sqlite3_');
  expect([hasSqlite('readMap'), hasSqlite('dualGraph')]).toEqual([true, false]);
});

test('/node loads no map reader before it is needed', () => {
  const files = new Set(['node.js']);
  for (const file of files) {
    for (const [, name] of read(`dist/${file}`).matchAll(/(?:from|import) '\.\/([\w-]+\.js)'/g))
      files.add(name);
  }
  const code = [...files].map((file) => read(`dist/${file}`)).join('');
  expect(code).toContain('function readGraph');
  expect(code).not.toMatch(/topojson-client|function readShapefileParts/);
});

/** Minified and gzipped, graphology aside. */
const sizeOf = (names, platform) =>
  gzipSync(
    bundle(project, `export ${names} from 'spectral-recom';`, { platform, external: ['graphology'] }),
    { level: 9 },
  ).length;

test('a browser program that samples an ensemble takes under 64,000 bytes, since bundlers drop the rest', () => {
  const names = '{ balancedSpectralRecom, election, exactRecom, randomPartition, sampleEnsemble }';
  console.log(`An ensemble: ${sizeOf(names, 'browser')} bytes for browsers.`);
  expect(sizeOf(names, 'browser')).toBeLessThan(64_000);
});

test('the whole main entry is under 108,000 bytes in a browser', () => {
  console.log(
    `The main entry: ${sizeOf('*', 'browser')} bytes for browsers, ${sizeOf('*', 'node')} for Node.`,
  );
  expect(sizeOf('*', 'browser')).toBeLessThan(108_000);
});
