/** Reads the plans of any file that holds some: a stored run, a file of records, or a plain file of plans. */
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import type { Manifest } from '../../ensemble/manifest.js';
import { Schedule } from '../../ensemble/schedule.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import { isBen } from '../../io/plans/ben-frame.js';
import { readPlans } from '../../io/plans/read-plans.js';
import { readScores } from '../../io/scores/read-scores.js';
import { readChunks } from '../../io/text/chunks.js';
import { LineReader } from '../../io/text/lines.js';
import type { Label } from '../../partition/plan.js';
import { checkpointPath } from './run-files.js';
import { onFile } from '../files.js';
import { storedSchedule } from './read-manifest.js';
import { openStoredRun } from './stored-run.js';

type Records = Iterable<Omit<EnsembleRecord, 'scores'>>;

/** The plans of a file, and what is known of them. Only a stored run has more than `records`. */
export interface PlanSource {
  readonly records: Records;
  readonly manifest?: Manifest;
  /** The number of records once the run has ended. */
  readonly total?: number;
}

function* chunksOf(where: string, path: string): Generator<Uint8Array> {
  const file = onFile(where, path, () => openSync(path, 'r'));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(65_536);
      const size = onFile(where, path, () => readSync(file, chunk));
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}

/** Whether a file, once unpacked, begins with a line of an ensemble's record. */
function holdsRecords(where: string, path: string): boolean {
  const [verdict] = readChunks(where, chunksOf(where, path), (head) =>
    isBen(head)
      ? { push: () => [false], end: () => [false] }
      : new LineReader(where, head, (text) => [/"scores"\s*:/.test(text)]),
  ) as Generator<boolean>;
  return verdict;
}

function* plainPlans(where: string, path: string, labels: readonly Label[] | undefined): Records {
  for (const { sample, assignment } of readPlans(chunksOf(where, path), { labels }))
    yield { chain: 0, step: sample, assignment };
}

/** @param labels - What the numbers of a plain file of plans stand for. */
export function openPlans(where: string, path: string, labels: readonly Label[] | undefined): PlanSource {
  if (existsSync(checkpointPath(path))) {
    const run = openStoredRun(where, path);
    const { first, end, recordsPerChain } = new Schedule(where, storedSchedule(run));
    const total = (end - first) * recordsPerChain;
    return { records: run.records(), manifest: run.content.manifest, total };
  }
  return {
    records: holdsRecords(where, path) ? readScores(chunksOf(where, path)) : plainPlans(where, path, labels),
  };
}

/** The number of plans in a file, found by reading them all. */
export function countPlans(where: string, path: string): number {
  const each = openPlans(where, path, undefined).records[Symbol.iterator]();
  let count = 0;
  while (!each.next().done) count++;
  return count;
}
