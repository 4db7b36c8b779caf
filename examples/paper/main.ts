/** `npm run paper`: the paper's Table 1 and its histograms. */
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { writeText } from '../../src/cli/files.js';
import { runScript } from '../../src/cli/script.js';
import { FULL_SIZE, USAGE, readSettings, type Settings } from './arguments.js';
import { REVERSIBLE_STEPS, SPECTRAL_STEPS, runExperiments } from './experiments.js';
import { saveFigures } from './figures.js';
import { SEED, loadSubjects } from './subjects.js';
import { tables } from './tables.js';

async function run(settings: Settings): Promise<void> {
  const { size, out } = settings;
  const subjects = loadSubjects(settings.colorado);
  const heading =
    `SpecReCom and BalSpecReCom: ${size} chains of ${SPECTRAL_STEPS} steps. ` +
    `RevReCom: one chain, sampled ${size} times, every ${REVERSIBLE_STEPS} steps. Seed ${SEED}.`;
  // Written now, so that a bad folder shows before the long wait.
  const tablePath = join(out, 'table.txt');
  writeText(tablePath, `${heading}\n`);
  console.log(heading);
  if (settings.resume) console.log('Stop at any time. The same command goes on from there.');

  const { results, secondsPerPlan } = await runExperiments(subjects, settings);
  const texts = subjects.map((subject) => {
    const own = results.filter((result) => result.subject === subject);
    saveFigures(subject, own, out);
    return tables(subject, own);
  });
  writeText(tablePath, `${[heading, ...texts].join('\n\n')}\n`);
  console.log(`\n${texts.join('\n\n')}\n`);
  console.log(`Table and figures: ${out}`);
  console.log(`This run took ${duration(performance.now() / 1000)} on ${availableParallelism()} cores.`);
  if (Number.isFinite(secondsPerPlan)) {
    const graphs = settings.colorado ? 'both graphs' : 'the grid alone';
    const time = duration(secondsPerPlan * FULL_SIZE);
    console.log(`The full experiment on ${graphs} would take about ${time}, extrapolated from this run.`);
  }
}

function duration(seconds: number): string {
  return seconds < 600 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

await runScript(async (commandLine, folder) => {
  const settings = readSettings(commandLine, folder);
  if (settings.help) console.log(USAGE);
  else await run(settings);
});
