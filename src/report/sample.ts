/** One column of the ensemble, as ranks and charts take it. */
import { ascendingOrder, gather } from '../diagnostics/ascending-order.js';
import { type SortedValues, sortValues } from '../diagnostics/weights.js';
import type { Study } from './study.js';

/** The finite values that have some weight. */
export interface Sample {
  /** For each chain that has any. */
  values: Float64Array[];
  weights?: Float64Array[];
  /** Those of all chains. */
  sorted: SortedValues;
  /** How many records have some weight, and no value. */
  missing: number;
}

export function readSample({ columns, weights: given }: Study, path: string): Sample {
  const [all, weights] = [columns.values(path), given?.slice()];
  const ends = [0];
  let row = 0;
  let kept = 0;
  let missing = 0;
  for (const { length } of columns.chains) {
    for (const end = row + length; row < end; row++) {
      if (weights?.[row] === 0) continue;
      if (Number.isNaN(all[row])) missing++;
      else {
        if (weights) weights[kept] = weights[row];
        all[kept++] = all[row];
      }
    }
    if (kept !== ends.at(-1)) ends.push(kept);
  }
  const byChain = (list: Float64Array): Float64Array[] =>
    ends.slice(1).map((end, chain) => list.subarray(ends[chain], end));
  const { sorted: values, places } = ascendingOrder(all.subarray(0, kept));
  const sorted = weights ? sortValues(values, gather(weights, places)) : { values };
  return { values: byChain(all), weights: weights && byChain(weights), sorted, missing };
}
