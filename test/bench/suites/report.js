import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NO_EXIT_DEADLOCK } from '../../support/node-flags.js';
import { hasData } from '../support/maps.js';
import { number, printNote, printSkipped, printTable, verdict } from '../support/report.js';

export const title = 'from a file to a report, with whole counties';

const CASES = [
  {
    name: 'Colorado, 7 districts',
    flags:
      'colorado-2018.json --population TOTPOP --assignment CD116FP --votes GOV18D,GOV18R --keep-whole COUNTYFP',
    targetSeconds: 120,
  },
  {
    name: 'Georgia, 14 districts',
    flags:
      'georgia-2020-graph.json --table georgia-2020-data.csv --exclude OUT_OF_STATE --population TOTAL_POP --parts 14 ' +
      '--votes DEM_VOTES,REP_VOTES --groups BLACK_VAP --group-total TOTAL_VAP --keep-whole COUNTY',
    targetSeconds: 60,
  },
];

const inCheckout = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** Prints the processor time of all the command's threads as it ends. */
const CLOCK = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  console.log('Processor seconds:', (user + system) / 1e6);
});`;

function measure({ name, flags, targetSeconds }) {
  const node = [NO_EXIT_DEADLOCK, '--import', `data:text/javascript,${encodeURIComponent(CLOCK)}`];
  const command = [inCheckout('dist/cli.js'), 'report', ...flags.split(' '), '--workers', '2'];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...node, ...command, '--fresh', '--out', inCheckout('output/bench')],
    {
      cwd: resolve(process.env.SPECTRAL_RECOM_DATA),
      encoding: 'utf8',
    },
  );
  const seconds = (performance.now() - began) / 1000;
  const [, outcome, steps] = stdout.match(/^The diagnostics (pass|do not pass) after (\d+) steps/m) ?? [];
  if (!outcome) throw new Error(`The command exited with ${status}. ${stderr}`);
  return {
    Map: name,
    Diagnostics: outcome,
    'Steps of each chain': number(Number(steps)),
    'Processor time': `${number(Number(stdout.match(/^Processor seconds: (.*)/m)[1]))} s`,
    Time: `${number(seconds)} s`,
    Target: `${targetSeconds} s`,
    Result: verdict(outcome === 'pass' && seconds <= targetSeconds),
  };
}

export function run() {
  if (!hasData) return printSkipped('this suite', 'SPECTRAL_RECOM_DATA');
  for (const { flags } of CASES) printNote(`spectral-recom report ${flags} --workers 2`);
  printNote('The diagnostics ask for 400 effective samples of every score, and an R-hat of at most 1.01.');
  printTable(CASES.map(measure));
}
