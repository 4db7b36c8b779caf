import { hasBaseline, loadBuild } from '../support/builds.js';
import { hasData, storedGraph } from '../support/maps.js';
import { number, printNote, printSkipped, printTable, verdict } from '../support/report.js';
import { median } from '../support/statistics.js';
import { processorSeconds } from '../support/timing.js';

export const title = 'the cost of a step, beside an earlier release and with many parts';

const ROUNDS = 7;
const epsilon = 0.01;

/** Each gives the proposal of a build, the steps of a round, and how much faster than the earlier release it should be. */
const CHAINS = {
  SpecReCom: [(lib) => lib.spectralRecom(), 400, 1.3],
  BalSpecReCom: [(lib) => lib.balancedSpectralRecom(), 400, 1],
  'ReCom, uniform trees': [(lib) => lib.treeRecom({ epsilon, tree: 'uniform' }), 1000, 1.3],
  'ReCom, minimum trees': [(lib) => lib.treeRecom({ epsilon }), 1000, 1],
  RevReCom: [(lib) => lib.reversibleRecom({ epsilon }), 10_000, 1],
  exactRecom: [(lib) => lib.exactRecom({ epsilon }), 600, 1],
  boundaryFlip: [(lib) => lib.boundaryFlip(), 10_000, 1],
};

/** The median processor time of each piece of work. They take turns, so that a change of the machine's pace touches all. */
function inTurns(works, rounds = ROUNDS) {
  const times = works.map(() => []);
  for (let seed = 0; seed < rounds + 2; seed++) {
    works.forEach((work, place) => {
      const start = processorSeconds();
      work(seed);
      times[place].push(processorSeconds() - start);
    });
  }
  return times.map((each) => median(each.slice(2)));
}

const micro = (seconds) => `${number(1e6 * seconds, 1)} µs`;

function compareBuilds(builds) {
  const starts = { grid: (lib) => lib.stripes(lib.gridGraph(56, 56), 7) };
  if (hasData)
    starts.Colorado = (lib) =>
      lib.Partition.from(storedGraph('colorado-2018.json'), 'CD116FP', { population: 'TOTPOP' });
  return Object.entries(starts).flatMap(([Graph, startOf]) =>
    Object.entries(CHAINS).map(([Algorithm, [make, steps, target]]) => {
      const [ours, theirs] = inTurns(
        builds.map((lib) => {
          const chain = { initial: startOf(lib), proposal: make(lib), steps };
          return (seed) => lib.runChain({ ...chain, seed });
        }),
      );
      const ratio = theirs / ours;
      // Rounds differ by some percent, so a chain that should be as fast as before may seem a little slower.
      const Result = verdict(ratio >= (target > 1 ? target : 0.95));
      return {
        Graph,
        Algorithm,
        Ours: micro(ours / steps),
        Earlier: micro(theirs / steps),
        Ratio: `${number(ratio, 2)}×`,
        Target: `${target}×`,
        Result,
      };
    }),
  );
}

/** A square grid of k parts of 64 nodes, in counties of 49. */
function countyGrid(lib, k) {
  const side = 8 * Math.round(Math.sqrt(k));
  const graph = lib.gridGraph(side, Math.round((64 * k) / side));
  graph.updateEachNodeAttributes((_, { x, y }) => ({ county: `${Math.floor(x / 7)} ${Math.floor(y / 7)}` }));
  return graph;
}

function compareSizes(lib, Build) {
  const rules = { epsilon: 0.1, keepWhole: 'county' };
  const sizes = [40, 400].map((k) => ({ k, graph: countyGrid(lib, k) }));
  const steps = Build === 'Ours' ? 8000 : 500;
  const stepTimes = inTurns(
    sizes.map(({ k, graph }) => {
      const proposal = lib.exactRecom(rules);
      let initial = lib.randomPartition(graph, k, rules);
      return (seed) => (initial = lib.runChain({ initial, proposal, steps, seed }).state);
    }),
  ).map((seconds) => seconds / steps);
  const planTimes = sizes.map(({ k, graph }) => {
    const count = k > 40 ? 8 : 80;
    const start = processorSeconds();
    lib.sampleSequential(graph, k, { ...rules, count });
    return (processorSeconds() - start) / count;
  });
  const row = (What, [few, many], show) => ({
    Build,
    What,
    '40 parts': show(few),
    '400 parts': show(many),
    Ratio: `${number(many / few, 2)}×`,
  });
  const target = Build === 'Ours' && { Target: '1.3×', Result: verdict(stepTimes[1] <= 1.3 * stepTimes[0]) };
  return [
    { ...row('A step of exactRecom', stepTimes, micro), ...target },
    row('A plan of sampleSequential', planTimes, (seconds) => `${number(seconds, 2)} s`),
  ];
}

export async function run() {
  const ours = await loadBuild('ours');
  const earlier = hasBaseline && (await loadBuild('baseline'));
  if (earlier) printTable(compareBuilds([ours, earlier]));
  else printSkipped('the earlier release', 'SPECTRAL_RECOM_BASELINE');
  printNote('With keepWhole, on grids with 64 nodes for each part.');
  printTable([...compareSizes(ours, 'Ours'), ...(earlier ? compareSizes(earlier, 'Earlier') : [])]);
}
