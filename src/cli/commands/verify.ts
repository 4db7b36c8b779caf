/** `spectral-recom verify`: whether a study gives the stored run, and that run the report. */
import { dirname, join, resolve } from 'node:path';
import { progressBar, verifyEnsemble } from 'spectral-recom/node';
import { EXIT, UsageError } from '../errors.js';
import { isFile, readBytes } from '../files.js';
import { type Given, whole } from '../flags/given.js';
import { VERSION } from '../installed.js';
import { jobFor, samplerOptions } from '../run/job.js';
import { REPORT_STUDY, reportFiles } from '../run/report-files.js';
import { independentStarts } from '../run/starts.js';
import { StoredRun } from '../run/stored-run.js';
import { readStudy } from '../study/file.js';
import { loadSubject } from '../study/subject.js';
import { count } from '../wording.js';

/** Writes nothing. Gives the exit code. */
export async function verify(given: Given, folder: string): Promise<number> {
  if (given.files.length > 1) throw new UsageError(`Expected one folder, but got ${given.files.join(', ')}.`);
  const [chains, workers] = [given.number('chains', whole(1)), given.number('workers', whole(1))];
  const named = resolve(folder, given.files[0] ?? 'output');
  const out = isFile(named) ? dirname(named) : named;
  const studyFile = named.endsWith('.json') ? named : join(out, REPORT_STUDY);
  const study = isFile(studyFile) ? readStudy(studyFile) : undefined;
  const { run: name, steps, version } = study?.madeBy ?? {};
  if (!study || name === undefined || steps === undefined)
    throw new UsageError(
      `Found no study of a finished report at ${studyFile}. Give the folder that "report" wrote to.`,
    );
  const run = new StoredRun(out, name);
  if (!run.exists)
    throw new UsageError(
      `The report's run is not in ${run.folder}. Restore it, or make it again with "report".`,
    );

  const job = jobFor(await loadSubject(study, out));
  const starts = await independentStarts(job, workers);
  const onProgress = process.stderr.isTTY ? progressBar({ label: 'Running again' }) : undefined;
  const found = await verifyEnsemble(run.output, {
    ...samplerOptions(job, starts),
    chains,
    workers,
    onProgress,
  });
  const settings = found.differingSettings.filter((setting) => setting !== 'version');
  if (starts.length !== run.chains) settings.push('chains');
  const faults = [
    ...(settings.length > 0
      ? [`The study and its map are not those of the run. They differ in: ${settings.join(', ')}.`]
      : []),
    ...found.differences.map(({ line, message }) => `Line ${line} of ${run.output}: ${message}`),
  ];
  console.log(
    `Ran ${count(found.chains, 'chain')} of ${run.chains} again, with ${found.records} records. They ${found.agrees ? 'agree' : 'do not agree'} with the stored run.`,
  );
  if (found.agrees && faults.length === 0) {
    for (const [file, text] of reportFiles(job, starts, run, steps).files) {
      const path = join(out, file);
      if (!isFile(path)) faults.push(`${path} is missing.`);
      else if (!Buffer.from(text).equals(readBytes(path)))
        faults.push(`${path} is not what the study and the run give.`);
    }
  }
  if (found.agrees && faults.length === 0) {
    console.log('The report and its tables are what the study and the run give.');
    return EXIT.done;
  }
  if (version !== VERSION)
    faults.push(`Version ${version} made the report, and this is ${VERSION}. Try that one.`);
  console.log(faults.join('\n'));
  return EXIT.differs;
}
