/**
 * Keeps two runs from writing one file.
 *
 * The lock is a folder beside the file. A run puts a claim there, under a name that is never used again, and holds the
 * lock if it then sees no other claim. Of two that claim at once, at least one sees the other and steps back. Clearing
 * a dead run's claim cannot remove a newer one, since that has another name.
 */
import { randomInt, randomUUID } from 'node:crypto';
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { FileError } from '../errors.js';
import { onFile, writeAtomically } from '../files.js';
import { describeHolder, type Holder, isRunning, parseHolder, thisHolder } from './lock-holder.js';

/** The sole right to write a file. */
export interface Lock {
  /** Gives the lock up. It never throws, and may be called twice. */
  release(): void;
  /** Throws a {@link FileError} if the lock was lost. Call it before each write. */
  check(): void;
}

const BEAT_MILLISECONDS = 250;
/** Forty missed beats: long enough for a busy file server, and short beside a wait in a queue. */
const SILENCE_MILLISECONDS = 10_000;
const POLL_MILLISECONDS = 50;
const MAX_ATTEMPTS = 50;
const MAX_LINKS = 40;

/** Counts up in the claim's second line, on a thread that no long step can hold up. `r+` revives no removed claim. */
const HEARTBEAT = `
  const { closeSync, openSync, writeSync } = require('node:fs');
  const { claim, offset } = require('node:worker_threads').workerData;
  let beats = 0;
  setInterval(() => {
    try {
      const file = openSync(claim, 'r+');
      try { writeSync(file, String(++beats), offset); } finally { closeSync(file); }
    } catch {}
  }, ${BEAT_MILLISECONDS});`;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** The result of an operation, or undefined if another process has removed its file or folder. */
function unlessGone<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    const { code } = (error instanceof FileError ? error.cause : error) as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ESTALE') return undefined;
    throw error;
  }
}

/** The lock's folder, beside the file that links lead to, which need not exist yet. */
function folderFor(path: string): string {
  let file = resolve(path);
  for (let links = 0; links < MAX_LINKS && unlessGone(() => lstatSync(file))?.isSymbolicLink(); links++)
    file = resolve(realpathSync(dirname(file)), readlinkSync(file));
  return `${file}.lock`;
}

function claimsIn(folder: string): string[] {
  const names = unlessGone(() => readdirSync(folder)) ?? [];
  return names.filter((name) => name.endsWith('.claim')).map((name) => join(folder, name));
}

function readClaim(claim: string): string | undefined {
  return unlessGone(() => readFileSync(claim, 'utf8'));
}

/** Watches a claim for a change. No time stamps are compared, so the hosts' clocks need not agree. */
function isBeating(claim: string, before: string, silence: number): boolean {
  for (let waited = 0; waited < silence; waited += POLL_MILLISECONDS) {
    sleep(POLL_MILLISECONDS);
    const now = readClaim(claim);
    if (now !== before) return now !== undefined;
  }
  return false;
}

/** Clears the claims of dead runs, and gives the first holder that lives. */
function livingHolder(folder: string, self: Holder, silence: number): Holder | undefined {
  for (const claim of claimsIn(folder)) {
    const text = readClaim(claim);
    if (text === undefined) continue;
    const holder = parseHolder(text);
    if (holder && (isRunning(holder, self) ?? isBeating(claim, text, silence))) return holder;
    rmSync(claim, { force: true });
  }
  return undefined;
}

/** Makes a claim, and withdraws it unless it is the only one. */
function claimAlone(where: string, claim: string, line: string): boolean {
  const claims = unlessGone(() => {
    mkdirSync(dirname(claim), { recursive: true });
    writeAtomically(where, claim, [line]);
    return claimsIn(dirname(claim));
  });
  if (claims?.length === 1 && claims[0] === claim) return true;
  rmSync(claim, { force: true });
  return false;
}

function hold(where: string, path: string, claim: string, offset: number): Lock {
  const heart = new Worker(HEARTBEAT, { eval: true, execArgv: [], env: {}, workerData: { claim, offset } });
  // Without a heartbeat the lock may be taken, which `check` reports.
  heart.on('error', () => undefined).unref();
  function release(): void {
    process.off('exit', release);
    void heart.terminate();
    try {
      rmSync(claim, { force: true });
      rmdirSync(dirname(claim));
    } catch {
      // The folder is the next holder's by now, or the next run clears it.
    }
  }
  function check(): void {
    if (onFile(where, claim, () => readClaim(claim)) !== undefined) return;
    const [taker] = onFile(where, path, () =>
      claimsIn(dirname(claim)).map((other) => parseHolder(readClaim(other) ?? '')),
    );
    const cause = taker ? `It is held by ${describeHolder(taker)}` : 'It was removed';
    throw new FileError(
      `${where}: this run has lost its lock on ${path}, and writes no more. ${cause}. ` +
        'Once no other run uses the file, go on with resume: true.',
    );
  }
  process.on('exit', release);
  return { release, check };
}

/**
 * Takes the lock on a file, making its folder if need be, or throws a {@link FileError} that names the holder.
 * A holder whose process cannot be seen from here counts as dead after `silence` milliseconds without a heartbeat.
 */
export function acquireLock(where: string, path: string, silence = SILENCE_MILLISECONDS): Lock {
  const self = thisHolder();
  const line = `${JSON.stringify(self)}\n`;
  return onFile(where, path, () => {
    const folder = folderFor(path);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const holder = livingHolder(folder, self, silence);
      if (holder) {
        throw new FileError(
          `${where}: ${path} is in use by ${describeHolder(holder)}. ` +
            'Wait for that run to end, stop it, or write to another file.',
        );
      }
      const claim = join(folder, `${randomUUID()}.claim`);
      if (claimAlone(where, claim, line)) return hold(where, path, claim, Buffer.byteLength(line));
      sleep(randomInt(POLL_MILLISECONDS));
    }
    throw new FileError(`${where}: other runs keep claiming ${path}. Start only one.`);
  });
}
