/** From a plan to its report. */
import { join, parse } from 'node:path';
import { ConstraintError, Partition, repairPartition, type Scores } from 'spectral-recom';
import { ensembleReport, reportScores } from 'spectral-recom/plot';
import type { Settings } from './arguments.js';
import { writeText } from './files.js';
import { GENERATED, generatedMap } from './generated-map.js';
import { independentStarts, type Setup, sample, scheduleFor } from './sample.js';

/** What a report is about. */
export interface Subject {
  title: string;
  name: string;
  plan: Partition;
  rules: Setup;
  scores: Scores<Partition>;
  notes: string[];
}

/** The user's plan and scores. A misspelt attribute fails here, before any chain runs. */
export function subjectOf(plan: Partition, notes: string[], settings: Settings): Subject {
  const { map, epsilon, keepWhole } = settings;
  if (!map) return generatedSubject();
  const { file, assignment, population, votes, groupTotal = '' } = map;
  const groups = Object.fromEntries((map.groups ?? []).map((group) => [group, [group, groupTotal] as const]));
  const random = 'No plan was given, so a random one stands in for it. To review your own, use --assignment.';
  return {
    title: `Ensemble report: ${parse(file).base}`,
    name: assignment ? parse(assignment).base : 'Random plan',
    plan,
    rules: { population, epsilon, keepWhole },
    scores: reportScores(plan, { votes, groups, regions: keepWhole }),
    notes: assignment ? notes : [random, ...notes],
  };
}

function generatedSubject(): Subject {
  const { population, keepWhole, votes, epsilon } = GENERATED;
  const plan = repairPartition(Partition.from(generatedMap(), 'STRIP', { population }), {
    epsilon,
    keepWhole,
  });
  return {
    title: 'Ensemble report: a generated map',
    name: 'Strips',
    plan,
    rules: { population, epsilon, keepWhole },
    scores: reportScores(plan, { votes, regions: keepWhole }),
    notes: ['The map, its people and their votes are made up.'],
  };
}

/** Samples the ensemble, and writes report.html and a CSV file for each of its tables. */
export async function writeReport(subject: Subject, settings: Settings): Promise<void> {
  const { title, name, plan, rules, scores, notes } = subject;
  const schedule = scheduleFor(plan, settings.maxSteps);
  console.log(`\n${title}\nFinding ${settings.chains} independent starts.`);
  let initial: Partition[];
  try {
    initial = await independentStarts(plan, rules, settings);
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
    console.log(`No report, since no plan was found within --epsilon ${rules.epsilon}. ${error.message}`);
    return;
  }
  console.log(
    `Running exact ReCom until the diagnostics pass, or for ${schedule.steps} steps of each chain.`,
  );
  const { ensemble, options, samples } = await sample(initial, rules, scores, settings);
  const report = ensembleReport({
    title,
    notes,
    plans: new Map([[name, plan]]),
    ensemble,
    settings: options,
    samples,
  });

  const path = (file: string): string => join(settings.out, file);
  writeText(path('report.html'), report.html);
  for (const [table, { csv }] of Object.entries(report.tables)) writeText(path(`report-${table}.csv`), csv);
  const { usable, summary } = report.verdict;
  console.log(
    `The diagnostics ${usable ? 'pass' : 'do not pass'} after ${ensemble.steps} steps of each chain.`,
  );
  if (!usable) console.log(`${summary} Raise the cap with --max-steps.`);
  console.log(`Report: ${path('report.html')}\nTables: ${path('report-*.csv')}`);
}
