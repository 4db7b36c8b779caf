/** `spectral-recom report`: from a map to a report. */
import { join, parse } from 'node:path';
import { ConstraintError, type Partition } from 'spectral-recom';
import { EXIT, UsageError } from '../errors.js';
import { writeText } from '../files.js';
import type { Request } from '../flags/request.js';
import { type Job, jobFor, runName } from '../run/job.js';
import { REPORT_STUDY, reportFiles, titleOf } from '../run/report-files.js';
import { sample } from '../run/sample.js';
import { independentStarts } from '../run/starts.js';
import { StoredRun } from '../run/stored-run.js';
import { writeStudy } from '../study/file.js';
import { describeRules, withTolerance } from '../study/rules.js';
import { describeMap, loadSubject, planUnderReview } from '../study/subject.js';
import { runShortChains } from './short-chains.js';

/** Where no cap was given and the last was spent in vain, the same command gets as many steps again. */
function withCap(job: Job, run: StoredRun, { stored }: Request): Job {
  if (job.study.sampling?.maxSteps !== undefined || stored === 'fresh') return job;
  return { ...job, schedule: { ...job.schedule, maxSteps: run.spentCap + job.schedule.maxSteps } };
}

/** Samples the ensemble, and writes report.html, a CSV file for each of its tables, and the study. Gives the exit code. */
async function writeReport(asked: Job, request: Request): Promise<number> {
  const { out, stored, workers } = request;
  const run = new StoredRun(out, runName(asked));
  const job = withCap(asked, run, request);
  const { schedule, seed, planFile } = job;
  const study = { ...job.study, rules: withTolerance(job.study.rules), seed, sampling: schedule };
  if (stored === 'as-is' && !run.exists)
    throw new UsageError(
      `${out} holds no run of this study. Give the flags that began it, or leave out --as-is.`,
    );

  console.log(`\n${titleOf(study)}\nFinding ${schedule.chains} independent starts.`);
  let starts: Partition[];
  try {
    starts = await independentStarts(job, workers);
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
    console.log(`No report, since no plan was found within ${describeRules(study.rules)}. ${error.message}`);
    return EXIT.rulesUnmet;
  }

  let sampled: Awaited<ReturnType<typeof sample>> | undefined;
  if (stored !== 'as-is') {
    console.log(
      `${run.exists && stored === 'resume' ? 'Going on with the run' : 'Storing a new run'} in ${run.folder}`,
    );
    writeStudy(join(run.folder, REPORT_STUDY), study, planFile, { run: run.name });
    if (stored === 'fresh') run.spentCap = 0;
    console.log(
      `Running exact ReCom until the diagnostics pass, or for ${schedule.maxSteps} steps of each chain.`,
    );
    sampled = await sample(job, starts, run, request);
  }

  const { files, verdict, steps } = reportFiles(job, starts, run, sampled?.steps ?? schedule.maxSteps);
  for (const [name, text] of files) writeText(join(out, name), text);
  writeStudy(join(out, REPORT_STUDY), study, planFile, { run: run.name, steps });
  console.log(
    `The diagnostics ${verdict.usable ? 'pass' : 'do not pass'} after ${sampled?.steps ?? steps} steps of each chain.`,
  );
  if (!verdict.usable) {
    const isSpent = sampled?.steps === schedule.maxSteps;
    if (isSpent) run.spentCap = Math.max(run.spentCap, schedule.maxSteps);
    const again =
      job.study.sampling?.maxSteps === undefined
        ? 'The same command goes on for as many steps again.'
        : 'Raise the cap with --max-steps.';
    // Only the sampler's own verdict knows where on the map the chains are stuck.
    const { summary } = sampled?.verdict?.places ? sampled.verdict : verdict;
    console.log(`${summary} ${sampled ? again : 'Go on without --as-is.'}`);
  }
  console.log(
    `Report: ${join(out, 'report.html')}\nTables: ${join(out, 'report-*.csv')}\nStudy: ${join(out, REPORT_STUDY)}`,
  );
  return verdict.usable ? EXIT.done : EXIT.notMixed;
}

/**
 * Gives the exit code.
 *
 * @param opening - What comes before the report: the short chains, the facts of the map, or nothing.
 */
export async function report(request: Request, opening: 'short chains' | 'map' | 'nothing'): Promise<number> {
  const { study, planFolder } = request;
  const subject = await loadSubject(study, planFolder);
  const job = study.sampling?.maxSteps === 0 ? undefined : jobFor(subject);
  if (opening === 'map') console.log(describeMap(subject));
  if (opening === 'short chains') {
    const { base, name } = parse(study.map.file);
    runShortChains(
      { ...subject, plan: job?.plan ?? planUnderReview(subject) },
      { title: base, stem: name },
      request,
    );
  }
  return job ? writeReport(job, request) : EXIT.done;
}
