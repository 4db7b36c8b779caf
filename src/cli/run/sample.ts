/** Runs the chains of a job into its stored run. */
import type { EnsembleVerdict, Partition } from 'spectral-recom';
import { wellMixed } from 'spectral-recom/diagnostics';
import { sampleEnsembleParallel } from 'spectral-recom/node';
import { Stopped } from '../errors.js';
import { type Request, commandToGoOn } from '../flags/request.js';
import { type Job, samplerOptions } from './job.js';
import { ConvergenceMeter } from './progress.js';
import type { StoredRun } from './stored-run.js';

/** Lets Ctrl-C and `kill` end the work in good order. Outside of it they end the process at once. */
async function untilStopped<T>(request: Request, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (signal: 'SIGINT' | 'SIGTERM'): void =>
    controller.abort(new Stopped(signal, commandToGoOn(request)));
  process.on('SIGINT', stop).on('SIGTERM', stop);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

/** Samples until the diagnostics pass or the cap is reached, and gives the steps of each chain with the last verdict. */
export async function sample(
  job: Job,
  starts: Partition[],
  run: StoredRun,
  request: Request,
): Promise<{ steps: number; verdict?: EnsembleVerdict }> {
  const { workers, stored } = request;
  const { maxSteps } = job.schedule;
  const meter = new ConvergenceMeter(job.schedule);
  const judge = wellMixed();
  // A stored run cannot shrink. Under a lower cap, the report takes only its first records.
  const cap = Math.max(maxSteps, stored === 'fresh' ? 0 : run.steps);
  try {
    const { steps = cap, verdict } = await untilStopped(request, (signal) =>
      sampleEnsembleParallel({
        ...samplerOptions(job, starts),
        ...(stored === 'fresh' ? { overwrite: true } : { resume: true }),
        steps: cap,
        output: run.output,
        plans: 'ben',
        workers,
        signal,
        onProgress: (progress) => meter.update(progress),
        until(records) {
          const found = judge(records);
          meter.judged(records[records.length - 1].step, found);
          return found;
        },
      }),
    );
    return steps > maxSteps ? { steps: maxSteps } : { steps, verdict };
  } finally {
    meter.clear();
  }
}
