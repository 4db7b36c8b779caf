import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { FileError } from '../../src/node/errors.js';
import { thisHolder } from '../../src/node/runs/lock-holder.js';
import { acquireLock } from '../../src/node/runs/lock.js';
import { NO_EXIT_DEADLOCK } from '../support/node-flags.js';
import { scratch } from '../support/scratch.js';

const onLinux = test.runIf(process.platform === 'linux');
/** A wait that no test survives, for cases that must be decided without the heartbeat. */
const NEVER = 20_000;
const [{ text: bundled }] = buildSync({
  entryPoints: [fileURLToPath(new URL('../../src/node/runs/lock.ts', import.meta.url))],
  bundle: true,
  platform: 'node',
  format: 'esm',
  write: false,
}).outputFiles;

let at, path;
beforeEach(() => {
  at = scratch();
  path = at('run.ndjson');
  onTestFinished(() => vi.unstubAllEnvs());
});

function take(file = path, silence = NEVER) {
  const start = performance.now();
  const lock = acquireLock('run', file, silence);
  onTestFinished(lock.release);
  expect(performance.now() - start).toBeLessThan(NEVER);
  return lock;
}

/** Leaves a claim like this process's, but for some fields. */
function leave(fields) {
  mkdirSync(`${path}.lock`, { recursive: true });
  writeFileSync(`${path}.lock/left.claim`, `${JSON.stringify({ ...thisHolder(), ...fields })}\n`);
}

/** Starts a process that tries for the lock when `go` is called, says how that went, and then blocks its thread. */
async function rival({ host } = {}) {
  const script = at(`rival-${readdirSync(at('.')).length}.mjs`);
  const program = `
    import { readSync as wait, writeSync as say } from 'node:fs';
    say(1, 'ready');
    wait(0, Buffer.alloc(1));
    try { acquireLock('run', ${JSON.stringify(path)}); say(1, 'held'); } catch (error) { say(1, error.name); }
    wait(0, Buffer.alloc(1));`;
  writeFileSync(script, (host ? bundled.replace('hostname()', `'${host}'`) : bundled) + program);
  const child = spawn(process.execPath, [NO_EXIT_DEADLOCK, script]);
  onTestFinished(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  const go = async () => {
    child.stdin.write('.');
    return String(await once(child.stdout, 'data'));
  };
  return { child, go };
}

test('a second call is refused by any spelling of the path, until the first releases', () => {
  vi.stubEnv('SLURM_ARRAY_JOB_ID', '77');
  vi.stubEnv('SLURM_ARRAY_TASK_ID', '3');
  const file = at('new/run.ndjson');
  const lock = take(file);
  symlinkSync(at('new'), at('folder'), 'junction');
  symlinkSync('folder/run.ndjson', at('link'));
  for (const spelling of [file, `${at('new')}/../new/run.ndjson`, at('folder/run.ndjson'), at('link')]) {
    expect(() => take(spelling)).toThrow(FileError);
  }
  expect(() => take(file)).toThrow(`process ${process.pid} on ${hostname()} (Slurm job 77_3) since 2`);
  lock.check();
  lock.release();
  expect(readdirSync(at('new'))).toEqual([]);
  const next = take(file);
  lock.release();
  next.check();
});

onLinux(
  'another process is named while it lives, and blocks nothing once killed, even as a zombie',
  async () => {
    const { child, go } = await rival();
    expect(await go()).toBe('held');
    expect(() => take()).toThrow(`process ${child.pid} on`);
    child.kill('SIGKILL');
    // Nothing reaps the child while this thread is busy.
    while (!readFileSync(`/proc/${child.pid}/stat`, 'utf8').includes(') Z '));
    take().check();
  },
);

onLinux.each([
  ['a pid that was reused', { started: '1' }],
  ['a pid that is gone', { pid: 2 ** 22 + 1 }],
  ['a damaged claim', { pid: null }],
])('%s blocks nothing', (_, fields) => {
  leave(fields);
  take().check();
});

test('a holder on another host keeps the lock through a long step, and loses it by silence', async () => {
  const { child, go } = await rival({ host: 'node17' });
  expect(await go()).toBe('held');
  expect(() => take()).toThrow(`process ${child.pid} on node17`);
  child.kill('SIGKILL');
  await once(child, 'exit');
  const future = new Date(Date.now() + 1e9);
  utimesSync(`${path}.lock/${readdirSync(`${path}.lock`)[0]}`, future, future);
  take(path, 100).check();
});

test('only a later start of the same Slurm task takes over, and the old holder finds out', () => {
  const task = { SLURM_CLUSTER_NAME: 'a', SLURM_ARRAY_JOB_ID: '77', SLURM_ARRAY_TASK_ID: '3' };
  const runAs = (restarts, changes) => {
    for (const [name, value] of Object.entries({ ...task, SLURM_RESTART_COUNT: restarts, ...changes }))
      vi.stubEnv(name, value);
    return take();
  };
  const old = runAs('1');
  for (const restarts of ['0', '1']) expect(() => runAs(restarts)).toThrow('in use');
  for (const name of Object.keys(task)) expect(() => runAs('2', { [name]: '9' })).toThrow('in use');
  const requeued = runAs('2');
  expect(old.check).toThrow(/lost its lock.*held by process/);
  old.release();
  requeued.check();
  requeued.release();
  leave({ host: 'node17' });
  runAs('3').check();
});

test('a holder finds out that its lock was removed', () => {
  const lock = take();
  rmSync(`${path}.lock`, { recursive: true });
  expect(lock.check).toThrow(/lost its lock.*removed/);
});

test('of several that resume at once, exactly one wins, and its exit frees the file', async () => {
  leave({ pid: 2 ** 22 + 1 });
  const rivals = await Promise.all([1, 2, 3, 4].map(() => rival()));
  const results = await Promise.all(rivals.map(({ go }) => go()));
  expect(results.toSorted()).toEqual(['FileError', 'FileError', 'FileError', 'held']);
  const { child } = rivals[results.indexOf('held')];
  child.stdin.end();
  await once(child, 'exit');
  expect(existsSync(`${path}.lock`)).toBe(false);
});
