/** `spectral-recom report`: from a map to a report. */
import { join, parse } from 'node:path';
import { ConstraintError, type Partition } from 'spectral-recom';
import { EXIT, UsageError } from '../errors.js';
import { readBytes, writeText } from '../files.js';
import { type Request, commandToGoOn, protectStudy } from '../flags/request.js';
import { type Job, jobFor, runName } from '../run/job.js';
import { REPORT_STUDY, checkNames, reportFiles, titleOf } from '../run/report-files.js';
import { sample } from '../run/sample.js';
import { independentStarts } from '../run/starts.js';
import { StoredRun } from '../run/stored-run.js';
import { writeStudy } from '../study/file.js';
import { describeRules, withTolerance } from '../study/rules.js';
import { type Subject, describeMap, loadSubject, planUnderReview } from '../study/subject.js';
import { runShortChains } from './short-chains.js';

/** Unless the user gave a cap, the default one counts from the last cap that the run reached without passing. */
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
  // Under the cap that was asked for, the study of an unfinished run would sample on, and give another report.
  const sampling = sampled ? schedule : { ...schedule, maxSteps: steps };
  writeStudy(join(out, REPORT_STUDY), { ...study, sampling }, planFile, { run: run.name, steps });
  console.log(
    `The diagnostics ${verdict.usable ? 'pass' : 'do not pass'} after ${sampled?.steps ?? steps} steps of each chain.`,
  );
  if (!verdict.usable) {
    const isSpent = sampled?.steps === schedule.maxSteps;
    if (isSpent) run.spentCap = Math.max(run.spentCap, schedule.maxSteps);
    const again =
      job.study.sampling?.maxSteps === undefined
        ? `${commandToGoOn(request)} goes on for as many steps again.`
        : `Raise the cap with --max-steps${stored === 'fresh' ? ', and leave out --fresh' : ''}.`;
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
 * Runs the short chains, and gives the file of the plan under review. They replace their earlier last plans, so if the
 * plan is one of those, it is kept in a copy for the report's study.
 */
function openWithShortChains(subject: Subject, request: Request): string | undefined {
  const { study, planFile } = subject;
  const { base, name } = parse(study.map.file);
  const before = planFile && Buffer.from(readBytes(planFile));
  runShortChains({ ...subject, plan: planUnderReview(subject) }, { title: base, stem: name }, request);
  if (!before || before.equals(readBytes(planFile))) return planFile;
  const copy = join(request.out, 'reviewed', parse(planFile).base);
  writeText(copy, before);
  console.log(`These replace ${planFile}. The plan that it held is now in ${copy}.`);
  return copy;
}

/**
 * Gives the exit code.
 *
 * @param opening - What comes before the report: the short chains, the facts of the map, or nothing.
 */
export async function report(request: Request, opening: 'short chains' | 'map' | 'nothing'): Promise<number> {
  const { study, planFolder } = request;
  protectStudy(join(request.out, REPORT_STUDY), request);
  const subject = await loadSubject(study, planFolder);
  const job = study.sampling?.maxSteps === 0 ? undefined : jobFor(subject);
  if (job) checkNames(job);
  if (opening === 'map') console.log(describeMap(subject));
  const planFile =
    opening === 'short chains' ? openWithShortChains(job ?? subject, request) : subject.planFile;
  return job ? writeReport({ ...job, planFile }, request) : EXIT.done;
}
