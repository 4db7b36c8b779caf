/** How a command ends: its errors and exit codes. */
import { constants } from 'node:os';
import { ConstraintError, SpectralRecomError } from 'spectral-recom';

/** The exit codes of `spectral-recom`. Node itself exits with 1 after an error that nobody foresaw. */
export const EXIT = { done: 0, badInput: 2, notMixed: 3, rulesUnmet: 4, differs: 5 } as const;

/** A mistake that the user can put right, shown without a stack trace. */
export class UsageError extends Error {}

/** A signal stopped the work. */
export class Stopped extends Error {
  /** As shells give it for a process that the signal killed. */
  readonly exitCode: number;

  /** @param command - In words, the command that goes on with the work. */
  constructor(signal: 'SIGINT' | 'SIGTERM', command: string) {
    super(`Stopped. ${command} goes on from here. With --as-is, it reports from what there is.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** The library's advice names its options, which have other spellings here. */
export function reword(message: string): string {
  return message
    .replace(
      /\{ (exclude|table|key|id|adjacency|layer|encoding|format)(?:: '([\w-]+)')? \}/g,
      (_all, name, value) => (value ? `--${name} ${value}` : `--${name}`),
    )
    .replace('options x and y', 'options --x and --y')
    .replaceAll('overwrite: true', '--fresh')
    .replaceAll('resume: true', 'the same command');
}

/** Prints an error that the user can mend, without a stack, and gives its exit code. Throws any other again. */
export function explain(error: unknown): number {
  if (!(error instanceof UsageError || error instanceof SpectralRecomError || error instanceof Stopped))
    throw error;
  console.error(reword(error.message));
  if (error instanceof Stopped) return error.exitCode;
  return error instanceof ConstraintError ? EXIT.rulesUnmet : EXIT.badInput;
}
