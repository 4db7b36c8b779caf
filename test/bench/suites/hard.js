import { bulkEffectiveSize, monteCarloError, splitRHat } from 'spectral-recom/diagnostics';
import { hasBaseline, loadBuild } from '../support/builds.js';
import { twoAtATime } from '../support/child.js';
import { caseNames, seriesOf, setUp, varies } from '../support/hard-cases.js';
import { hasData } from '../support/maps.js';
import { number, printNote, printSkipped, printTable, verdict } from '../support/report.js';
import { median } from '../support/statistics.js';
import { processorSeconds } from '../support/timing.js';

export const title = 'effective samples per processor second under real rules, beside an earlier release';

const SECONDS = Number(process.env.SPECTRAL_RECOM_HARD_SECONDS ?? 100);
/** Of each chain, after a burn-in of a quarter as many. */
const RECORDS = 600;
const TARGETS = {
  'nc-congress': 2,
  'pa-congress': 3,
  'pa-towns': 10,
  'ga-senate': 3,
  'nc-senate': 5,
  'nc-house': 5,
  'la-house': 5,
};

/** The earlier release cannot keep towns whole, and weighs them instead. */
const baselineOf = (name) => (name === 'pa-towns' ? 'pa-congress' : name);

export async function measure(build, name) {
  const lib = await loadBuild(build);
  const { initial, rules, energy, scores } = setUp(lib, name, 1);
  const sampler =
    build === 'ours'
      ? { rules: { ...rules, energy } }
      : { proposal: lib.exactRecom(rules), accept: energy && lib.metropolis(energy) };
  const sample = (every, records) => {
    const start = processorSeconds();
    const size = { steps: 1.25 * records * every, burnIn: 0.25 * records * every, every };
    return {
      ...lib.sampleEnsemble({ initial, ...sampler, scores, ...size, seed: 1 }),
      seconds: processorSeconds() - start,
    };
  };
  // Short runs find how many steps fill the time.
  let every = 10;
  let trial;
  while ((trial = sample(every, 4)).seconds < 2) every *= 2;
  const { records, seconds, stats } = sample(
    Math.ceil((every * 4 * SECONDS) / (trial.seconds * RECORDS)),
    RECORDS,
  );
  const series = seriesOf(records);
  const sizes = series.filter(varies).map((chains) => bulkEffectiveSize(chains));
  return {
    seconds,
    steps: stats.steps,
    rate: median(sizes) / seconds,
    least: Math.min(...sizes),
    rHat: Math.max(...series.filter(varies).map((chains) => splitRHat(chains))),
    means: series.map((chains) => ({
      mean: chains.flat().reduce((sum, value) => sum + value) / records.length,
      error: varies(chains) ? monteCarloError(chains) : 0,
    })),
  };
}

/** The share of the means that differ by at most two standard errors, and the most errors by which one differs. */
function describeAgreement(ours, theirs) {
  const gaps = ours.map(
    ({ mean, error }, place) =>
      Math.abs(mean - theirs[place].mean) / Math.hypot(error, theirs[place].error) || 0,
  );
  return `${number((100 * gaps.filter((gap) => gap <= 2).length) / gaps.length)}% (${number(Math.max(...gaps), 1)})`;
}

export async function run() {
  if (!hasData) return printSkipped('this suite', 'SPECTRAL_RECOM_DATA');
  if (!hasBaseline) printSkipped('the earlier release', 'SPECTRAL_RECOM_BASELINE');
  printNote(
    `Four chains share about ${SECONDS} s. In brackets are the least effective size and the worst R-hat.`,
  );
  const earlier = hasBaseline ? [...new Set(caseNames.map(baselineOf))] : [];
  const calls = [...caseNames.map((name) => ['ours', name]), ...earlier.map((name) => ['baseline', name])];
  const results = await twoAtATime(import.meta.url, 'measure', calls);
  const cell = ({ rate, least, rHat }) => `${number(rate, 2)} (${number(least)}, ${number(rHat, 2)})`;
  printTable(
    caseNames.map((name, place) => {
      const ours = results[place];
      const row = {
        Case: name,
        Seconds: number(ours.seconds),
        'Steps per second': number(ours.steps / ours.seconds),
        Ours: cell(ours),
      };
      if (!hasBaseline) return row;
      const theirs = results[caseNames.length + earlier.indexOf(baselineOf(name))];
      return {
        ...row,
        'Its seconds': number(theirs.seconds),
        Earlier: cell(theirs),
        Ratio: `${number(ours.rate / theirs.rate, 1)}×`,
        'Means within 2 errors (worst)':
          baselineOf(name) === name ? describeAgreement(ours.means, theirs.means) : '',
        Target: `${TARGETS[name]}×`,
        Result: verdict(ours.rate >= TARGETS[name] * theirs.rate),
      };
    }),
  );
}
