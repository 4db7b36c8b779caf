/** The scores of one plan, as data and as tables. */
import { type Label, type Partition, populationDeviation, tally } from 'spectral-recom';
import { reportScores } from 'spectral-recom/report';
import { scoredColumns } from './study/columns.js';
import type { Study } from './study/schema.js';
import { aligned } from './wording.js';

/** The scores of the whole plan by name, and a row for each part. */
export interface PlanScores {
  scores: Record<string, number | boolean>;
  districts: Record<string, Label>[];
}

/** The scores that a report would record, with the populations. A field of a score is named as in "vote.seats". */
export function scorePlan(plan: Partition, study: Study): PlanScores {
  const scores: PlanScores['scores'] = { contiguous: plan.isContiguous() };
  const districts: PlanScores['districts'] = plan.labels.map((district) => ({ district }));
  function add(name: string, value: unknown): void {
    if (typeof value === 'number') scores[name] = value;
    else if (value instanceof Map && plan.labels.every((label) => value.has(label)) && value.size === plan.k)
      districts.forEach((row) => (row[name] = value.get(row.district)));
    else if (typeof value === 'object' && value !== null)
      for (const [field, inner] of value instanceof Map ? value : Object.entries(value))
        add(`${name}.${field}`, inner);
  }
  add('population', study.population ? tally(plan, study.population) : tally(plan, () => 1));
  const all = { populationDeviation, ...reportScores(plan, scoredColumns(study)) };
  for (const [name, score] of Object.entries(all)) add(name, score(plan));
  return { scores, districts };
}

/** Two tables, with fractions rounded to four places. */
export function showScores({ scores, districts }: PlanScores): string {
  const show = (value: unknown): string =>
    typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(4) : String(value);
  const rows = [Object.keys(districts[0]), ...districts.map((row) => Object.values(row))];
  return [Object.entries(scores), rows]
    .map((table) => aligned(table.map((row) => row.map(show))))
    .join('\n\n');
}
