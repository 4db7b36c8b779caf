/** The command line of `npm run paper`. */
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { UsageError } from '../../src/cli/errors.js';

/** The plans in each of the paper's ensembles. */
export const FULL_SIZE = 10_000;
const DEFAULT_SIZE = 200;

/** What `--help` prints. */
export const USAGE = `Runs the paper's Table 1: SpecReCom, BalSpecReCom and RevReCom. Prints the results and draws their histograms.

  npm run paper                            on the 56 × 56 grid
  npm run paper -- colorado.json           and on Colorado: graph JSON with TOTPOP and CD116FP
  npm run paper -- colorado.json --full    at the paper's size

  --size N      plans in each ensemble (default: ${DEFAULT_SIZE})
  --resume      keep the records and checkpoints, so that the same command goes on after a stop
  --full        the same as --size ${FULL_SIZE} --resume
  --out FOLDER  where the files go (default: output/paper-SIZE)
  -h, --help    print this text`;

/** The user's choices, with absolute paths. */
export interface Settings {
  help: boolean;
  /** Left out for the grid alone. */
  colorado?: string;
  size: number;
  resume: boolean;
  out: string;
}

const OPTIONS = {
  size: { type: 'string' },
  resume: { type: 'boolean', default: false },
  full: { type: 'boolean', default: false },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h', default: false },
} as const;

const ADVICE = 'For the options, run: npm run paper -- --help';

/** Reads the arguments. Relative paths start from `folder`. */
export function readSettings(commandLine: string[], folder: string): Settings {
  let parsed;
  try {
    parsed = parseArgs({ args: commandLine, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Only the first sentence, as the rest of Node's advice is wrong under npm.
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}. ${ADVICE}`);
  }
  const { values, positionals } = parsed;
  if (positionals.length > 1) {
    throw new UsageError(`Expected one file, but got ${positionals.join(', ')}. ${ADVICE}`);
  }
  if (values.full && values.size !== undefined) throw new UsageError('Give --full or --size, not both.');
  if (values.size !== undefined && !/^[1-9]\d{0,5}$/.test(values.size)) {
    throw new UsageError(`--size must be a whole number from 1 to 999999, but is "${values.size}".`);
  }
  const size = values.full ? FULL_SIZE : Number(values.size ?? DEFAULT_SIZE);
  return {
    help: values.help,
    colorado: positionals.length > 0 ? resolve(folder, positionals[0]) : undefined,
    size,
    resume: values.resume || values.full,
    out: resolve(folder, values.out ?? `output/paper-${size}`),
  };
}
