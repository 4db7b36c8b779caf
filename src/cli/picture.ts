/** Saves the picture of a plan. */
import { InputError, type Partition } from 'spectral-recom';
import { plotPartition } from 'spectral-recom/plot';
import { reword } from './errors.js';
import { writeText } from './files.js';
import type { Study } from './study/schema.js';
import { percent } from './wording.js';

/** Draws the plan into a file, or returns why the map cannot be drawn. */
export function savePicture(
  path: string,
  name: string,
  plan: Partition,
  { x, y }: Study['report'] = {},
): string | undefined {
  const title = `${name}: ${plan.cutEdgeCount} cut edges, deviation ${percent(plan.populationDeviation)}`;
  try {
    writeText(path, plotPartition(plan, { title, x, y }).svg);
    return undefined;
  } catch (error) {
    // A user who named the coordinates wants the pictures, so then a failure ends the run.
    if (!(error instanceof InputError) || x !== undefined) throw error;
    return reword(error.message);
  }
}
