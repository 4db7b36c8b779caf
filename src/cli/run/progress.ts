/** Tells how near the chains are to passing the diagnostics. */
import type { EnsembleVerdict, Progress } from 'spectral-recom';
import { duration } from '../wording.js';
import type { Schedule } from './schedule.js';

/** The sampler first judges the chains at so many records each, and then whenever they have grown by this factor. Both repeat ensemble/rounds.ts. */
const FIRST_RECORDS = 100;
const GROWTH = 1.5;
/** The seconds between two lines of progress in a log. On a terminal, one line is redrawn instead. */
const LOG_SECONDS = 15;
/** The first steps include the start of the threads, so their pace misleads. */
const WARM_UP_SECONDS = 1;

/** The length of each chain at the first check that is at least `steps` in. */
function checkAt({ burnIn, every, maxSteps }: Schedule, steps: number): number {
  let records = FIRST_RECORDS;
  while (burnIn + every * records < Math.min(steps, maxSteps)) records = Math.ceil(records * GROWTH);
  return Math.min(maxSteps, burnIn + every * records);
}

/** Prints a line for each check that fails, and the time to the next between those. */
export class ConvergenceMeter {
  private secondsPerStep: number | undefined;
  private loggedAt = 0;
  private isDrawn = false;

  constructor(private readonly schedule: Schedule) {}

  /** For the sampler's `onProgress`. */
  update({ step, steps, elapsedSeconds, remainingSeconds }: Progress): void {
    if (step >= steps) return;
    const { chains } = this.schedule;
    this.secondsPerStep = (chains * remainingSeconds) / (steps - step);
    if (elapsedSeconds < WARM_UP_SECONDS) return;
    const done = Math.floor(step / chains);
    const next = checkAt(this.schedule, done);
    const line = `Step ${done} of each chain. Next check at ${next}, in about ${duration((next - done) * this.secondsPerStep)}.`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${line}\x1b[K`);
      this.isDrawn = true;
    } else if (elapsedSeconds - this.loggedAt >= LOG_SECONDS) {
      this.loggedAt = elapsedSeconds;
      console.log(line);
    }
  }

  /** Tells of the verdict after so many steps of each chain, unless the run ends with it. */
  judged(steps: number, { usable, scores, moreSteps }: EnsembleVerdict): void {
    const { maxSteps, every } = this.schedule;
    if (usable || steps + every > maxSteps) return;
    const all = Object.values(scores);
    const rHats = all.flatMap(({ rHat }) => rHat ?? []);
    const sizes = all.flatMap((score) =>
      [score.bulkEffectiveSize ?? [], score.tailEffectiveSize ?? []].flat(),
    );
    const worst =
      rHats.length > 0 && sizes.length > 0
        ? `, R-hat is up to ${Math.max(...rHats).toFixed(3)}, and the least effective size is ${Math.floor(Math.min(...sizes))}`
        : '';
    const needed = steps + Math.max(1, moreSteps ?? Infinity);
    const end = checkAt(this.schedule, needed);
    const time =
      this.secondsPerStep === undefined ? '' : `, in about ${duration((end - steps) * this.secondsPerStep)}`;
    const outlook =
      needed <= maxSteps ? `All may pass at step ${end}` : `They may not all pass by the cap of ${maxSteps}`;
    this.clear();
    console.log(
      `Step ${steps}: ${all.filter((score) => score.usable).length} of ${all.length} checks pass${worst}. ${outlook}${time}.`,
    );
  }

  /** Takes the redrawn line away. */
  clear(): void {
    if (this.isDrawn) process.stderr.write('\r\x1b[K');
    this.isDrawn = false;
  }
}
