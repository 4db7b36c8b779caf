// Other people's programs, found through the environment:
//   SPECTRAL_RECOM_AUTHORS     a checkout of MaxFlorescence/spectral_redistricting
//   SPECTRAL_RECOM_GERRYCHAIN  the folder that holds the `gerrychain` package, unless Python finds it alone
//   SPECTRAL_RECOM_PYTHON      the interpreter, `python3` if left out
//   SPECTRAL_RECOM_FRCW        the binary of mggg/frcw.rs
//   SPECTRAL_RECOM_GPMETIS     METIS's gpmetis
//   SPECTRAL_RECOM_REDIST      the R library folder that holds alarm-redist/redist; `Rscript` must be on the path
import { execFileSync } from 'node:child_process';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { baselineVersion, hasBaseline } from './builds.js';
import { frcwVersion, hasFrcw } from './frcw.js';
import { hasMetis, metisVersion } from './metis.js';
import { redistVersion } from './redist.js';

const {
  SPECTRAL_RECOM_AUTHORS: authors,
  SPECTRAL_RECOM_GERRYCHAIN: gerrychain,
  SPECTRAL_RECOM_PYTHON: python,
  SPECTRAL_RECOM_REDIST: redist,
} = process.env;

export const hasAuthors = Boolean(authors);
export const hasRedist = Boolean(redist);

/** The first argument of the functions in redist.js. */
export const redistPath = redist;

function runAuthorsDriver(parameters, input = '') {
  const driver = fileURLToPath(new URL('../peers/authors.py', import.meta.url));
  const env = {
    ...process.env,
    PYTHONPATH: [gerrychain, process.env.PYTHONPATH].filter(Boolean).join(delimiter),
    OMP_NUM_THREADS: '1',
    OPENBLAS_NUM_THREADS: '1',
    MKL_NUM_THREADS: '1',
    // Unset, so that OpenBLAS picks the best kernels for this processor.
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const options = { env, input, encoding: 'utf8', stdio: 'pipe' };
  return JSON.parse(execFileSync(python || 'python3', ['-B', driver, ...parameters.map(String)], options));
}

/** Runs one chain of the authors' code, cut off after `seconds`. Returns the `{ steps, seconds }` it took. */
export function timeAuthors(peerJson, { algorithm, steps, seconds }) {
  return runAuthorsDriver(['time', algorithm, steps, seconds], peerJson);
}

/** The versions of the peers, by name. */
export function describePeers() {
  return {
    "Authors' code": hasAuthors ? runAuthorsDriver(['versions']).join(', ') : 'not set',
    METIS: hasMetis ? metisVersion() : 'not set',
    frcw: hasFrcw ? frcwVersion() : 'not set',
    'Earlier release': hasBaseline ? baselineVersion() : 'not set',
    redist: hasRedist ? redistVersion(redist) : 'not set',
  };
}
