import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircle } from './.ci/no-import-circle.js';

/** The folders of src, highest first. A folder imports from its own row and the rows below it. */
const layers = [
  ['io', 'geo', 'plot', 'report', 'node', 'dense', 'testing'],
  ['ensemble', 'optimize', 'diagnostics'],
  ['proposals', 'initial', 'constraints', 'scores'],
  ['rules', 'identity'],
  ['chain'],
  ['partition'],
  ['spectral', 'trees'],
  ['graph', 'linalg', 'random', 'wasm'],
];

function importRules(folder, row) {
  const banned = layers.slice(0, row).flat();
  if (folder === 'chain') banned.push('partition', 'spectral', 'trees', 'graph');
  const patterns = [];
  if (row > 0) {
    patterns.push({
      regex: `^(\\.\\./)+((${banned.join('|')})/|index\\.js)`,
      message: 'Imports point down the layers, never up, and the runner knows no graph.',
    });
  }
  if (folder !== 'node') patterns.push({ regex: '^node:', message: 'Only src/node may need Node.' });
  patterns.push({ regex: '^(commander|zod)|/cli/', message: 'Only the command loads these.' });
  if (folder !== 'dense') {
    patterns.push({ regex: '^ndarray', message: 'ndarray generates code, so it stays in src/dense.' });
  }
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function publicEntriesOnly(files, regex) {
  const patterns = [{ regex, message: 'The command and the examples import public entries, as users must.' }];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const unportable = 'Its last bits differ between runtimes. See src/linalg/portable-math.ts.';

export default defineConfig(
  { ignores: ['dist', 'docs/api', 'output'] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['test/**', 'examples/**', '*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**', 'examples/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'local/no-import-circle': 'error' },
  },
  layers.flatMap((folders, row) => folders.map((folder) => importRules(folder, row))),
  publicEntriesOnly('src/cli/*', '^\\.\\./'),
  publicEntriesOnly('src/cli/*/*', '^\\.\\./\\.\\./'),
  // `npm run paper` shares the command's handling of files and errors.
  publicEntriesOnly('examples/**', '(^|/)(src(?!/cli/)|dist)/'),
  { files: ['src/wasm/compile.ts'], rules: { 'no-restricted-imports': 'off' } },
  {
    files: ['src/**'],
    ignores: ['src/plot/**', 'src/report/**', 'src/cli/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Draw from an Rng.' },
        ...'exp expm1 log log1p log2 log10 pow cbrt hypot sin cos tan asin acos atan atan2 tanh'
          .split(' ')
          .map((property) => ({ object: 'Math', property, message: unportable })),
      ],
      'no-restricted-syntax': ['error', { selector: '[operator="**"]', message: unportable }],
    },
  },
);
