import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createRng, gridGraph, randomPartition, sampleEnsemble } from 'spectral-recom';
import { ensembleReport, reportScores } from 'spectral-recom/report';
import { NO_EXIT_DEADLOCK } from '../../support/node-flags.js';
import { megabytes, number, printNote, printTable, verdict } from '../support/report.js';

export const title = 'the time and memory of a report, by the number of records';

const COUNTS = [10_000, 100_000, 1_000_000];
const TARGET = { seconds: 30, bytes: 1e9 };
const [PARTS, CHAINS] = [14, 4];

/**
 * Sampling a million plans would take far longer than their report. So each chain jumps now and then among the records
 * of a short run, and moves every number that is not whole a little, so that no two are equal.
 */
function* madeUpRecords(pool, count) {
  const rng = createRng(1);
  const shake = (value) => (Number.isInteger(value) ? value : value * (1 - rng.int(1e9) / 1e12));
  const shakeAll = (fields) => {
    const copy = { ...fields };
    for (const key of Object.keys(copy))
      copy[key] = typeof copy[key] === 'number' ? shake(copy[key]) : shakeAll(copy[key]);
    return copy;
  };
  for (let chain = 0; chain < CHAINS; chain++) {
    for (let step = 1, at = 0; step <= count / CHAINS; step++) {
      if (rng.int(10) === 0) at = rng.int(pool.length);
      // The report checks that the first records' figures fit their shares, which shaken ones do not.
      yield { chain, step, scores: step > 100 ? shakeAll(pool[at].scores) : pool[at].scores };
    }
  }
}

function measure(count) {
  const graph = gridGraph(28, 28);
  graph.updateEachNodeAttributes((_, { x, y }) => {
    return { x, y, COUNTY: `${x >> 2}-${y >> 2}`, D: 30 + x + ((x * y) % 13), R: 50, G: 3 * y, VAP: 99 };
  });
  const plan = randomPartition(graph, PARTS, { epsilon: 0.05, seed: 1 });
  const scores = reportScores(plan, { votes: ['D', 'R'], groups: { G: ['G', 'VAP'] }, regions: 'COUNTY' });
  const settings = { initial: plan, rules: { epsilon: 0.05 }, scores, steps: 5000, every: 10 };
  const { records } = sampleEnsemble(settings);
  const [began, before] = [performance.now(), process.cpuUsage()];
  const report = ensembleReport({ plans: plan, ensemble: madeUpRecords(records, count), settings });
  const { user, system } = process.cpuUsage(before);
  return {
    seconds: (performance.now() - began) / 1000,
    processor: (user + system) / 1e6,
    bytes: 1024 * process.resourceUsage().maxRSS,
    columns: Object.keys(report.verdict.scores).length,
  };
}

const file = fileURLToPath(import.meta.url);
if (process.argv[1] === file) console.log(JSON.stringify(measure(Number(process.argv[2]))));

export function run() {
  printNote(
    `${PARTS} districts, one election, one group and counties. The records come from a generator, whose time is included. ` +
      'Each row is a process of its own.',
  );
  printTable(
    COUNTS.map((count) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, [NO_EXIT_DEADLOCK, file, count], {
        encoding: 'utf8',
      });
      if (status !== 0) throw new Error(stderr);
      const { seconds, processor, bytes, columns } = JSON.parse(stdout);
      return {
        Records: number(count),
        'Figures checked': columns,
        Time: `${number(seconds, 1)} s`,
        'Processor time': `${number(processor, 1)} s`,
        'Peak memory': megabytes(bytes),
        ...(count === COUNTS.at(-1) && {
          Target: `${TARGET.seconds} s, ${megabytes(TARGET.bytes)}`,
          Result: verdict(seconds <= TARGET.seconds && bytes <= TARGET.bytes),
        }),
      };
    }),
  );
}
