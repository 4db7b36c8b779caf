/** What `npm start` and `npm run paper` do around their work. */
import { SpectralRecomError } from 'spectral-recom';
import { UsageError } from './arguments.js';

/** A program that is run from the command line. */
export interface Command<Settings> {
  usage: string;
  readSettings: (commandLine: string[], folder: string) => Settings;
  run: (settings: Settings) => Promise<void>;
  /** Rewrites an error's message for this command's users. */
  reword?: (message: string) => string;
}

/** Runs the command or prints its usage. An error that the user can mend is printed without a stack. */
export async function runCommand<Settings extends { help: boolean }>(
  command: Command<Settings>,
): Promise<void> {
  try {
    // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
    const settings = command.readSettings(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
    if (settings.help) console.log(command.usage);
    else await command.run(settings);
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof SpectralRecomError)) throw error;
    console.error(command.reword?.(error.message) ?? error.message);
    process.exitCode = 1;
  }
}
