/** The paper's experiment: one short chain of each spectral algorithm, and one of exact ReCom beside them. */
import { join } from 'node:path';
import {
  type Partition,
  SpectralRecomError,
  balancedSpectralRecom,
  contiguous,
  exactRecom,
  randomPartition,
  runChain,
  spectralRecom,
} from 'spectral-recom';
import { writeAssignment } from 'spectral-recom/io';
import { writeText } from '../files.js';
import type { Request } from '../flags/request.js';
import { savePicture } from '../picture.js';
import { breachOf } from '../study/breach.js';
import { describeRules } from '../study/rules.js';
import { SEED, type Subject, shapesNewPlans } from '../study/subject.js';
import { percent } from '../wording.js';

type Planned = Subject & { plan: Partition };

/** The start of exact ReCom: the plan if the rules allow that, or else a random plan, if one is found. */
function exactStart(subject: Planned): { start?: Partition; note?: string } {
  const { study, graph, plan, rules } = subject;
  if (!breachOf(plan, rules)) return { start: plan };
  const reason = `The starting plan is no valid start under ${describeRules(study.rules)}, so ExactReCom`;
  try {
    const { population, seed = SEED } = study;
    const start = randomPartition(graph, plan.k, {
      ...rules,
      population,
      seed,
      ...(shapesNewPlans(subject) && { initial: plan }),
    });
    return { start, note: `${reason} starts from a random plan, with ${start.cutEdgeCount} cut edges.` };
  } catch (error) {
    // A user who named the counties wants this chain, so then a failure ends the run.
    if (!(error instanceof SpectralRecomError) || rules.keepWhole) throw error;
    return { note: `${reason} is left out: no random plan was found that does. Raise --epsilon.` };
  }
}

/**
 * Runs the chains, prints a table of their last plans, and saves and draws those plans.
 *
 * @param names - What the map is called in the text, and how the names of its files begin.
 */
export function runShortChains(
  subject: Planned,
  names: { title: string; stem: string },
  { out, shortSteps: steps }: Request,
): void {
  const { study, graph, plan, rules, notes } = subject;
  const { seed = SEED } = study;
  const path = (name: string, extension: string): string =>
    join(out, `${names.stem}-${name.toLowerCase()}.${extension}`);
  const draw = (name: string, state: Partition): string | undefined =>
    savePicture(path(name, 'svg'), name, state, study.report);
  const exact = exactStart(subject);
  const connected = plan.isContiguous() ? plan : undefined;
  const chains = [
    { name: 'SpecReCom', proposal: spectralRecom(), start: connected },
    { name: 'BalSpecReCom', proposal: balancedSpectralRecom(), start: connected },
    { name: 'ExactReCom', proposal: exactRecom(rules), start: exact.start },
  ];
  const noPictures = draw('Start', plan);

  console.log(
    `${names.title}: ${graph.order} nodes, ${graph.size} edges, ${plan.k} parts; ${steps} steps, seed ${seed}`,
  );
  for (const note of notes) console.log(note);
  if (!connected) {
    console.log(
      `The plan has parts that are not connected, so the spectral chains are left out. For them, use --parts ${plan.k}.`,
    );
  }
  if (exact.note) console.log(exact.note);
  console.log();
  printRow('', 'cut edges', 'deviation', 'moves', 'seconds');
  printRow('Start', plan.cutEdgeCount, percent(plan.populationDeviation));

  for (const { name, proposal, start } of chains) {
    if (!start) continue;
    const began = performance.now();
    // A frozen part need not be connected.
    const constraints = start.isContiguous() ? [contiguous()] : [];
    const { state, stats } = runChain({ initial: start, proposal, constraints, steps, seed });
    const seconds = (performance.now() - began) / 1000;
    printRow(name, state.cutEdgeCount, percent(state.populationDeviation), stats.moves, seconds.toFixed(2));
    writeText(path(name, 'csv'), writeAssignment(state));
    if (!noPictures) draw(name, state);
  }

  console.log("\nDeviation is the largest gap between a part's population and an equal share.");
  const others = Object.keys(rules).filter((rule) => !['epsilon', 'bounds', 'keepWhole'].includes(rule));
  const followed = [rules.keepWhole ? `--keep-whole ${rules.keepWhole}` : [], others].flat();
  if (followed.length > 0) console.log(`Of these chains, only ExactReCom follows ${followed.join(', ')}.`);
  console.log(`Plans: ${path('*', 'csv')}`);
  console.log(noPictures ? `No pictures. ${noPictures}` : `Pictures: ${path('*', 'svg')}`);
}

function printRow(name: string, ...cells: (string | number)[]): void {
  console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(12)).join(''));
}
