// This build, and an earlier release to compare it with. SPECTRAL_RECOM_BASELINE is the folder of that installed package.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const baseline = process.env.SPECTRAL_RECOM_BASELINE;

export const hasBaseline = Boolean(baseline);

/** The exports of `'ours'` or of `'baseline'`, with those of the entries for files and diagnostics. */
export async function loadBuild(build) {
  const entries = ['index', 'io', 'diagnostics'].map((entry) => {
    if (build === 'baseline') return import(pathToFileURL(join(baseline, 'dist', `${entry}.js`)).href);
    return import(entry === 'index' ? 'spectral-recom' : `spectral-recom/${entry}`);
  });
  return Object.assign({}, ...(await Promise.all(entries)));
}

export const baselineVersion = () => JSON.parse(readFileSync(join(baseline, 'package.json'), 'utf8')).version;
