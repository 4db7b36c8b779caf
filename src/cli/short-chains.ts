/** The paper's experiment: one short chain of each spectral algorithm, and one of exact ReCom beside them. */
import { join, parse } from 'node:path';
import {
  InputError,
  type Partition,
  balancedSpectralRecom,
  contiguous,
  exactRecom,
  runChain,
  spectralRecom,
} from 'spectral-recom';
import { writeAssignment } from 'spectral-recom/io';
import { plotPartition } from 'spectral-recom/plot';
import type { Settings } from './arguments.js';
import { writeText } from './files.js';
import { exactStart } from './starting-plan.js';

/** Runs the chains, prints a table of their last plans after the `notes`, and saves and draws those plans. */
export function runShortChains(initial: Partition, notes: readonly string[], settings: Settings): void {
  const { epsilon, keepWhole, steps, seed } = settings;
  const exact = exactStart(initial, settings);
  const connected = initial.isContiguous() ? initial : undefined;
  const chains = [
    { name: 'SpecReCom', proposal: spectralRecom(), start: connected },
    { name: 'BalSpecReCom', proposal: balancedSpectralRecom(), start: connected },
    { name: 'ExactReCom', proposal: exactRecom({ epsilon, keepWhole }), start: exact.start },
  ];
  const noPictures = savePicture(settings, 'Start', initial);

  const { order, size } = initial.graph;
  const subject = settings.map ? parse(settings.map.file).base : '56 × 56 grid';
  console.log(`${subject}: ${order} nodes, ${size} edges, ${initial.k} parts; ${steps} steps, seed ${seed}`);
  for (const note of notes) console.log(note);
  if (exact.note) console.log(exact.note);
  console.log();
  printRow('', 'cut edges', 'deviation', 'moves', 'seconds');
  printRow('Start', initial.cutEdgeCount, percent(initial.populationDeviation));

  for (const { name, proposal, start } of chains) {
    if (!start) continue;
    const began = performance.now();
    const { state, stats } = runChain({ initial: start, proposal, constraints: [contiguous()], steps, seed });
    const seconds = (performance.now() - began) / 1000;
    printRow(name, state.cutEdgeCount, percent(state.populationDeviation), stats.moves, seconds.toFixed(2));
    writeText(outputPath(settings, name, 'csv'), writeAssignment(state));
    if (!noPictures) savePicture(settings, name, state);
  }

  console.log("\nDeviation is the largest gap between a part's population and an equal share.");
  if (keepWhole) console.log(`Of these chains, only ExactReCom follows --keep-whole ${keepWhole}.`);
  console.log(`Plans: ${outputPath(settings, '*', 'csv')}`);
  console.log(noPictures ? `No pictures. ${noPictures}` : `Pictures: ${outputPath(settings, '*', 'svg')}`);
}

/** Draws the plan into the output folder, or returns why the map cannot be drawn. */
function savePicture(settings: Settings, name: string, plan: Partition): string | undefined {
  const title = `${name}: ${plan.cutEdgeCount} cut edges, deviation ${percent(plan.populationDeviation)}`;
  try {
    writeText(outputPath(settings, name, 'svg'), plotPartition(plan, { title, ...settings.coordinates }).svg);
    return undefined;
  } catch (error) {
    // A user who named the coordinates wants the pictures, so then a failure ends the run.
    if (!(error instanceof InputError) || settings.coordinates.x !== undefined) throw error;
    return error.message.replace('options x and y', 'options --x and --y');
  }
}

function outputPath({ map, out }: Settings, name: string, extension: string): string {
  return join(out, `${map ? parse(map.file).name : 'grid'}-${name.toLowerCase()}.${extension}`);
}

function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(2)}%`;
}

function printRow(name: string, ...cells: (string | number)[]): void {
  console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(12)).join(''));
}
