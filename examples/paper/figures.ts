/** The paper's histograms. */
import { join } from 'node:path';
import { plotHistogram } from 'spectral-recom/plot';
import { writeText } from '../../src/cli/files.js';
import type { Result } from './experiments.js';
import type { Subject } from './subjects.js';

const FIGURES = [
  { score: 'cutEdgeCount', file: 'cut-edges', xLabel: 'Cut edges', split: false },
  { score: 'populationDeviation', file: 'deviation', xLabel: 'Population deviation', split: true },
] as const;

/** As in the paper: SpecReCom blue, BalSpecReCom green and RevReCom orange. */
const COLORS = ['#4f93c6', '#45b394', '#f0a030'];

/** Writes both histograms of one graph into `folder`. */
export function saveFigures(
  { name, initial, baseline }: Subject,
  results: readonly Result[],
  folder: string,
): void {
  for (const { score, file, xLabel, split } of FIGURES) {
    const series = new Map(
      results.map(({ algorithm, plans }) => [algorithm, plans.map((plan) => plan[score])]),
    );
    const { svg } = plotHistogram(series, {
      title: `${name}: ${xLabel.toLowerCase()}`,
      xLabel,
      yLabel: 'Share of plans',
      height: split ? 230 : 300,
      split,
      colors: COLORS,
      lines: { Start: initial[score], SpecKMeans: baseline[score] },
    });
    writeText(join(folder, `${name.toLowerCase()}-${file}.svg`), svg);
  }
}
