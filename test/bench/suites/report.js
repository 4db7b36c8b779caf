import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NO_EXIT_DEADLOCK } from '../../support/node-flags.js';
import { hasData } from '../support/maps.js';
import { number, printNote, printSkipped, printTable, verdict } from '../support/report.js';

export const title = "from Colorado's file to a report, with 7 districts and whole counties";

const TARGET_SECONDS = 120;
const OPTIONS =
  '--population TOTPOP --assignment CD116FP --votes GOV18D,GOV18R --keep-whole COUNTYFP --workers 2';

/** Runs the command, and then prints the processor time of all its threads. */
const PROGRAM = `import('./src/cli/main.ts').then(() => {
  const { user, system } = process.cpuUsage();
  console.log('Processor seconds:', (user + system) / 1e6);
});`;

export function run() {
  if (!hasData) return printSkipped('this suite', 'SPECTRAL_RECOM_DATA');
  const commandLine = [
    resolve(process.env.SPECTRAL_RECOM_DATA, 'colorado-2018.json'),
    ...OPTIONS.split(' '),
    '--out',
    'output/bench',
  ];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [NO_EXIT_DEADLOCK, '--import', 'tsx', '--eval', PROGRAM, 'start', ...commandLine],
    { cwd: fileURLToPath(new URL('../../..', import.meta.url)), encoding: 'utf8' },
  );
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);

  const [, outcome, steps] = stdout.match(/^The diagnostics (pass|do not pass) after (\d+) steps/m);
  printNote(`npm start -- colorado-2018.json ${OPTIONS}`);
  printNote('The diagnostics ask for 400 effective samples of every score, and an R-hat of at most 1.01.');
  printTable([
    {
      Diagnostics: outcome,
      'Steps of each chain': number(Number(steps)),
      'Processor time': `${number(Number(stdout.match(/^Processor seconds: (.*)/m)[1]))} s`,
      Time: `${number(seconds)} s`,
      Target: `${TARGET_SECONDS} s`,
      Result: verdict(outcome === 'pass' && seconds <= TARGET_SECONDS),
    },
  ]);
}
