/** What `npm start` and `npm run paper` do around their work. */
import { Stopped, explain } from './errors.js';

/** Runs a script of the checkout. It exits with 1 after any error. Relative paths start from `folder`. */
export async function runScript(
  run: (commandLine: string[], folder: string) => Promise<unknown>,
): Promise<void> {
  try {
    // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
    await run(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  } catch (error) {
    const code = explain(error);
    process.exitCode = error instanceof Stopped ? code : 1;
  }
}
