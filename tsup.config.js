import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

const entries = {
  index: 'src/index.ts',
  io: 'src/io/index.ts',
  geo: 'src/geo/index.ts',
  plot: 'src/plot/index.ts',
  report: 'src/report/index.ts',
  node: 'src/node/index.ts',
  diagnostics: 'src/diagnostics/index.ts',
  testing: 'src/testing/index.ts',
  dense: 'src/dense/index.ts',
};

// By entry. For sql.js, see its plugin. The others are ES modules only, which the CommonJS build could not require.
const bundled = {
  geo: ['sql.js', 'flatbush', 'flatqueue'],
  plot: [
    'd3-array',
    'd3-color',
    'd3-delaunay',
    'd3-geo',
    'd3-interpolate',
    'd3-scale-chromatic',
    'delaunator',
    'internmap',
    'robust-predicates',
  ],
};

function writeNotices() {
  const notices = Object.entries(bundled).flatMap(([entry, names]) =>
    names.map((name) => {
      const licence = readFileSync(`node_modules/${name}/LICENSE`, 'utf8');
      return `spectral-recom/${entry} includes ${name}, under this licence:\n\n${licence}`;
    }),
  );
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join('\n\n'));
}

export default defineConfig({
  // The command is the "bin" of package.json, and the last three are reached through its "imports".
  entry: {
    ...entries,
    cli: 'src/cli/bin.ts',
    worker: 'src/node/workers/worker.ts',
    binary: 'src/wasm/binary.ts',
    'no-binary': 'src/wasm/no-binary.ts',
  },
  esbuildPlugins: [
    {
      // The command imports the entries by name, as any program would, so they share no chunk with it.
      name: 'own-entries',
      setup: (build) =>
        build.onResolve({ filter: /^spectral-recom(\/|$)/ }, ({ path }) => ({ path, external: true })),
    },
    {
      // Lets the user's runtime or bundler choose between binary and no-binary.
      name: 'conditional-binary',
      setup: (build) =>
        build.onResolve({ filter: /^\.\/binary\.js$/ }, () => ({ path: '#binary', external: true })),
    },
    {
      // Its branch for Node would stop bundlers for browsers, and the branch for browsers runs everywhere.
      name: 'portable-sqlite',
      setup: (build) =>
        build.onLoad({ filter: /sql-wasm-inline\.js$/ }, ({ path }) => ({
          contents: readFileSync(path, 'utf8')
            .replaceAll('globalThis.process', 'undefined')
            .replace(/require\("node:\w+"\)/g, 'undefined'),
        })),
    },
  ],
  format: ['esm', 'cjs'],
  target: 'es2022',
  // Shared chunks give all entries one Partition class and one set of error classes, in CommonJS too.
  splitting: true,
  // Makes Rollup write the CommonJS. Sucrase, the default, turns every `?.` and `??` into closures.
  treeshake: true,
  removeNodeProtocol: false,
  noExternal: Object.values(bundled).flat(),
  esbuildOptions(options, { format }) {
    // Only createRequire reads it. tsup's own shim would put Node imports into every entry.
    if (format === 'cjs') options.define = { ...options.define, 'import.meta.url': '__filename' };
  },
  dts: { entry: entries },
  clean: true,
  async onSuccess() {
    writeNotices();
    // The command is an ES module, and both builds start the worker as one.
    for (const name of ['cli', 'worker']) rmSync(`dist/${name}.cjs`);
  },
});
