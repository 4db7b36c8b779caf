import * as lib from 'spectral-recom';
import { judgeEnsemble } from 'spectral-recom/diagnostics';
import { twoAtATime } from '../support/child.js';
import { caseNames, setUp } from '../support/hard-cases.js';
import { hasData } from '../support/maps.js';
import { number, printNote, printSkipped, printTable, verdict } from '../support/report.js';
import { processorSeconds } from '../support/timing.js';

export const title = 'processor time until four chains agree, under real rules';

/** A run for R-hat 1.05 gets this long, and one for our own bounds the second. The round that passes the limit is finished. */
const LOOSE_SECONDS = 600;
const STRICT_SECONDS = Number(process.env.SPECTRAL_RECOM_STRICT_SECONDS ?? 600);
const SEEDS = process.env.SPECTRAL_RECOM_SEEDS?.split(',').map(Number) ?? [1, 2, 3];
/** In records. */
const BURN_IN = 200;

/** The first seed goes on to the default bounds of `wellMixed`. If time runs out, its verdict's estimate stands. */
export function converge(name, seed) {
  const { initial, rules, energy, scores, every } = setUp(lib, name, seed);
  const times = {};
  const start = processorSeconds();
  let judging = 0;
  const until = (records) => {
    const before = processorSeconds();
    const seconds = before - start - judging;
    const names = records[0].scores.shown.map((_, place) => `shown.${place}`);
    const found = judgeEnsemble(records, { scores: names });
    times.rHat = Math.max(...Object.values(found.scores).map(({ rHat }) => rHat ?? 1));
    if (times.rHat <= 1.05) times.loose ??= seconds;
    if (found.usable) times.strict = seconds;
    times.estimate = seconds * (1 + (found.moreSteps ?? NaN) / records.at(-1).step);
    times.seconds = seconds;
    judging += processorSeconds() - before;
    const limit = !times.loose ? LOOSE_SECONDS : seed === SEEDS[0] ? STRICT_SECONDS : 0;
    return { ...found, usable: found.usable || seconds > limit };
  };
  const size = { steps: 1e9, every: 2 * every, burnIn: 2 * every * BURN_IN };
  lib.sampleEnsemble({ initial, rules: { ...rules, energy }, scores, ...size, until, seed });
  return times;
}

export async function run() {
  if (!hasData) return printSkipped('this suite', 'SPECTRAL_RECOM_DATA');
  printNote(
    'The burn-in counts, and the time to judge does not. Each round is half as long again as the last.',
  );
  const calls = SEEDS.flatMap((seed) => caseNames.map((name) => [name, seed]));
  const results = await twoAtATime(import.meta.url, 'converge', calls);
  printTable(
    caseNames.map((name) => {
      const runs = results.filter((_, place) => calls[place][0] === name);
      const loosely = ({ loose, rHat, seconds }) =>
        loose ? `${number(loose)} s` : `${number(rHat, 2)} at ${number(seconds)} s`;
      const [{ strict, estimate, rHat, seconds }] = runs;
      return {
        Case: name,
        'R-hat 1.05, by seed': runs.map(loosely).join(', '),
        Target: `${LOOSE_SECONDS} s`,
        Result: verdict(runs.every(({ loose }) => loose <= LOOSE_SECONDS)),
        'R-hat 1.01 and 400 samples': strict
          ? `${number(strict)} s`
          : `about ${number(estimate)} s, by R-hat ${number(rHat, 3)} at ${number(seconds)} s`,
      };
    }),
  );
}
