import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/**
 * Calls an export of a module in a fresh process, which has `gc()`, so that its memory is its own.
 * Resolves to `{ result, peakBytes }`, the second being the peak resident set of the whole process.
 */
export function inChildProcess(moduleUrl, exportName, ...parameters) {
  const child = fork(
    fileURLToPath(new URL('child-entry.js', import.meta.url)),
    [JSON.stringify({ moduleUrl, exportName, parameters })],
    { execArgv: ['--expose-gc'], serialization: 'advanced' },
  );
  return new Promise((resolve, reject) => {
    let reply;
    child.on('message', (message) => (reply = message));
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (reply) resolve(reply);
      else reject(new Error(`${exportName} ended with ${signal ?? `exit code ${code}`} and no result.`));
    });
  });
}

export const peakResidentBytes = () => process.resourceUsage().maxRSS * 1024;

/** The results of some calls of one export, each with its own parameters and process, two at a time. */
export async function twoAtATime(moduleUrl, exportName, calls) {
  const results = [];
  const waiting = calls.entries();
  const work = async () => {
    for (const [place, parameters] of waiting)
      results[place] = (await inChildProcess(moduleUrl, exportName, ...parameters)).result;
  };
  await Promise.all([work(), work()]);
  return results;
}
