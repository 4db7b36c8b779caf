/** The built command, stopped in every way, and then run again. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { STATE, writeState } from '../cli/state.js';
import { NO_EXIT_DEADLOCK } from '../support/node-flags.js';
import { scratch } from '../support/scratch.js';
import { root } from './support/consumer.js';

/** Runs the command in a folder. With `stop`, it gets that signal as soon as `when` holds. */
function run(cwd, commandLine, stop) {
  const child = spawn(
    process.execPath,
    [NO_EXIT_DEADLOCK, join(root, 'dist/cli.js'), ...commandLine.split(' ')],
    { cwd },
  );
  onTestFinished(() => child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text));
  const watch = setInterval(() => {
    if (!stop?.when(printed.stdout)) return;
    clearInterval(watch);
    child.kill(stop.signal);
  }, 5);
  return new Promise((resolve) =>
    child.on('close', (code, signal) => {
      clearInterval(watch);
      resolve({ code, signal, ...printed });
    }),
  );
}

const reportIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('report'))
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

test('a command that is killed, interrupted and terminated goes on to the same report', async () => {
  const at = scratch();
  writeState(at(''), 16);
  // Records so close together are too much alike to pass, so the run goes through all its rounds.
  const command = `report ${STATE} --epsilon 0.05 --keep-whole COUNTY --votes D,R --chains 2 --burn-in 400 --every 1 --max-steps 1200`;
  expect(await run(at(''), `${command} --out straight`)).toMatchObject({ code: 3, stderr: '' });

  const stopped = (signal, when) => run(at(''), `${command} --workers 1`, { signal, when });
  const hasBegun = () =>
    existsSync(at('output/runs')) &&
    readdirSync(at('output/runs')).some((name) => existsSync(at(`output/runs/${name}/records.jsonl`)));
  const wasJudged = (stdout) => stdout.includes('checks pass');
  expect((await stopped('SIGKILL', hasBegun)).signal).toBe('SIGKILL');
  expect(await stopped('SIGINT', wasJudged)).toMatchObject({
    code: 130,
    stderr: expect.stringContaining('The same command goes on'),
  });
  expect(existsSync(at('output/report.html'))).toBe(false);
  expect(await run(at(''), `${command} --as-is`)).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/after [5-9]\d\d steps/),
  });
  expect((await stopped('SIGKILL', wasJudged)).signal).toBe('SIGKILL');
  expect((await stopped('SIGTERM', wasJudged)).code).toBe(143);

  expect(await run(at(''), command)).toMatchObject({ code: 3, stdout: expect.stringContaining('Going on') });
  expect(reportIn(at('output'))).toEqual(reportIn(at('straight')));
  expect(await run(at(''), 'verify')).toMatchObject({ code: 0 });
});

test('after the default cap the same command goes on, and a lower cap gives its own report again', async () => {
  const at = scratch();
  writeState(at(''));
  // Ten records of each chain cannot pass.
  const command = `report ${STATE} --epsilon 0.1 --chains 1 --every 10000 --burn-in 0`;
  expect((await run(at(''), command)).stdout).toMatch(/after 100000 steps.*The same command goes on/s);
  const first = reportIn(at('output'));
  expect((await run(at(''), command)).stdout).toMatch(/Going on.*after 200000 steps/s);
  expect((await run(at(''), `${command} --max-steps 100000`)).code).toBe(3);
  expect(reportIn(at('output'))).toEqual(first);
});
