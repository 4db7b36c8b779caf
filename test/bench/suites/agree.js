import * as ours from 'spectral-recom';
import { monteCarloError } from 'spectral-recom/diagnostics';
import { hasBaseline, loadBuild } from '../support/builds.js';
import { twoAtATime } from '../support/child.js';
import { caseNames, seriesOf, setUp, varies } from '../support/hard-cases.js';
import { hasData } from '../support/maps.js';
import { number, printNote, printSkipped, printTable } from '../support/report.js';

export const title = "whether an earlier release's chain moves the means of our samples";

/** Of each of four chains. */
const PLANS = 40;

/**
 * If both builds sample one distribution, steps of the earlier one leave the means of our plans as they are. Each plan is
 * compared with itself, so the errors are small although neither sample has mixed.
 */
export async function measureDrift(name) {
  const { initial, rules, energy, scores, every } = setUp(ours, name, 1);
  const size = { steps: 10 * every * (PLANS + 20), burnIn: 10 * every * 20, every: 10 * every };
  const { records } = ours.sampleEnsemble({
    initial,
    rules: { ...rules, energy },
    scores,
    ...size,
    plans: true,
  });
  const lib = await loadBuild('baseline');
  const theirs = setUp(lib, name, 1);
  const chain = { proposal: lib.exactRecom(rules), accept: theirs.energy && lib.metropolis(theirs.energy) };
  const [first] = theirs.initial;
  const nodes = first.graph.nodes();
  const steps = 3 * first.k;
  const changes = records.map(({ chain: number, assignment, scores: { shown } }, seed) => {
    const start = first.flip(new Map(nodes.map((node, place) => [node, assignment[place]])));
    const after = theirs.scores.shown(lib.runChain({ initial: start, ...chain, steps, seed }).state);
    return { chain: number, scores: { shown: after.map((value, place) => value - shown[place]) } };
  });
  const meanOf = (chains) => chains.flat().reduce((sum, value) => sum + value) / records.length;
  return seriesOf(changes)
    .filter(varies)
    .map((chains) => Math.abs(meanOf(chains)) / monteCarloError(chains));
}

export async function run() {
  if (!hasData) return printSkipped('this suite', 'SPECTRAL_RECOM_DATA');
  if (!hasBaseline) return printSkipped('this suite', 'SPECTRAL_RECOM_BASELINE');
  printNote(`From each of ${4 * PLANS} of our plans, the earlier release takes three steps for each part.`);
  const names = caseNames.filter((name) => name !== 'pa-towns');
  const results = await twoAtATime(
    import.meta.url,
    'measureDrift',
    names.map((name) => [name]),
  );
  printTable(
    results.map((gaps, place) => ({
      Case: names[place],
      Means: gaps.length,
      'Moved by under 2 errors': `${number((100 * gaps.filter((gap) => gap < 2).length) / gaps.length)}%`,
      'Most errors': number(Math.max(...gaps), 1),
    })),
  );
}
