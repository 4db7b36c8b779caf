/** The package that holds this command. */
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const manifest = require.resolve('spectral-recom/package.json');

/** The package's version. */
export const VERSION: string = require(manifest).version;

/** The path of a file that the package ships. */
export function shipped(file: string): string {
  return join(dirname(manifest), file);
}
