/** From a stored run to the files of its report. */
import { parse } from 'node:path';
import type { EnsembleVerdict, Partition } from 'spectral-recom';
import { wellMixed } from 'spectral-recom/diagnostics';
import { ensembleReport } from 'spectral-recom/report';
import { columnsOf, scoredColumns } from '../study/columns.js';
import { STUDY_ENDING } from '../study/file.js';
import type { Study } from '../study/schema.js';
import { type Job, samplerOptions } from './job.js';
import type { StoredRun } from './stored-run.js';

/** The study file beside a report. */
export const REPORT_STUDY = `report${STUDY_ENDING}`;

/** The heading of a study's report. */
export function titleOf({ report, map }: Study): string {
  return report?.title ?? `Ensemble report: ${parse(map.file).base}`;
}

/**
 * Throws if a display name is for nothing, so that a misspelling shows before the sampling. Only the report knows the
 * names of all its scores, so this makes one, with the plan under review as the only record.
 */
export function checkNames({ study, graph, plan, scores }: Job): void {
  const { names = {} } = study.report ?? {};
  const columns = columnsOf(graph);
  if (Object.keys(names).every((key) => columns.includes(key))) return;
  const values = Object.entries(scores).map(([name, score]) => [name, score(plan)]);
  const ensemble = [{ chain: 0, step: 0, scores: Object.fromEntries(values) }];
  ensembleReport({ ...scoredColumns(study), names, plans: plan, ensemble, settings: { scores } });
}

/**
 * The report on the records up to a step: each file's text by name, the verdict, and the last recorded step. It is made
 * from the stored files alone, so it is the same however often the run was stopped.
 */
export function reportFiles(
  job: Job,
  starts: Partition[],
  run: StoredRun,
  lastStep: number,
): { files: Map<string, string>; verdict: EnsembleVerdict; steps: number } {
  const { study, plan, schedule } = job;
  const { records, target, steps, samples } = run.read(lastStep, starts[0], study.population);
  const isEven = records.length * schedule.every === schedule.chains * (steps - schedule.burnIn);
  const isPartial = !isEven || new Set(records.map(({ chain }) => chain)).size < schedule.chains;
  const notes = [
    ...(study.assignment
      ? []
      : ['No plan was given, so a random one stands in for it. To review your own, use --assignment.']),
    ...(isPartial ? [`The run was stopped before all of its ${schedule.chains} chains were stored.`] : []),
    ...(study.report?.notes ?? []),
    ...job.notes,
  ];
  const { html, tables, verdict } = ensembleReport({
    ...study.report,
    ...scoredColumns(study),
    title: titleOf(study),
    notes,
    plans: new Map([[study.assignment ? parse(study.assignment).base : 'Random plan', plan]]),
    ensemble: { records, target },
    settings: { ...samplerOptions(job, starts), steps, until: wellMixed() },
    samples,
  });
  const csvs = Object.entries(tables).map(([table, { csv }]): [string, string] => [
    `report-${table}.csv`,
    csv,
  ]);
  return { files: new Map([['report.html', html], ...csvs]), verdict, steps };
}
