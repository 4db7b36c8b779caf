import { existsSync } from 'node:fs';
import { Schedule } from '../../ensemble/schedule.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import { FormatError } from '../../errors.js';
import { readCheckpoint } from './checkpoint.js';
import { FileError } from '../errors.js';
import { RecordFile } from './record-file.js';
import { checkpointPath, type EnsembleCheckpoint } from './run-files.js';

/** The files of a run, for reading. */
export interface StoredRun {
  readonly content: EnsembleCheckpoint & { isFinished: boolean };
  /** The records in order, read as they are asked for, with `assignment` if plans were stored. */
  records(): Iterable<EnsembleRecord>;
}

/** Opens the run that was written to `output`, and changes nothing. One that is growing gives its old records. */
export function openStoredRun(where: string, output: string): StoredRun {
  const stored = readCheckpoint<EnsembleCheckpoint>(where, checkpointPath(output), 'ensemble');
  const schedule = new Schedule(where, { ...stored.schedule, ...stored.growsFrom });
  const isFinished = !stored.growsFrom && stored.finished === schedule.end;
  const file = new RecordFile(where, output, stored.ben);
  const { paths } = file;
  return {
    content: { ...stored, isFinished },
    *records() {
      const fix = 'Restore it, or run again with resume: true.';
      const lost = paths.find((path) => !existsSync(path));
      if (lost) throw new FileError(`${where}: ${lost} does not exist. ${fix}`);
      let missing = (schedule.end - schedule.first) * schedule.recordsPerChain;
      for (const entry of file.checked(schedule)) {
        missing--;
        yield file.decode(entry);
      }
      if (isFinished && missing > 0)
        throw new FormatError(
          `${where}: ${paths.join(' or ')} is cut off, and lacks ${missing} records. ${fix}`,
        );
    },
  };
}
