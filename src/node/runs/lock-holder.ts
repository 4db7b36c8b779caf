/** Who holds a lock, and what can be known about that process without waiting. */
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** A process, as its lock file describes it. */
export interface Holder {
  readonly version: 1;
  readonly host: string;
  readonly pid: number;
  readonly since: string;
  /** Linux's boot and pid namespace. Host names are not enough: containers share them, but not their pids. */
  readonly pidSpace?: string;
  /** Linux's start time, which tells a process from a later one with its pid. */
  readonly started?: string;
  readonly slurm?: { cluster?: string; job: string; task?: string; restarts: number };
}

function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function statusOf(pid: number): { isZombie: boolean; started: string } | undefined {
  const text = ifReadable(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  // Fields 3 and 22 of proc(5). The second is a name in brackets, which may hold anything.
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { isZombie: 'ZX'.includes(fields[0]), started: fields[19] };
}

/** This process, from now on. */
export function thisHolder(): Holder {
  const { env, pid } = process;
  const job = env.SLURM_ARRAY_JOB_ID ?? env.SLURM_JOB_ID;
  const restarts = Number(env.SLURM_RESTART_COUNT) || 0;
  return {
    version: 1,
    host: hostname(),
    pid,
    since: new Date().toISOString(),
    pidSpace: ifReadable(
      () => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + readlinkSync('/proc/self/ns/pid'),
    ),
    started: statusOf(pid)?.started,
    slurm: job
      ? { cluster: env.SLURM_CLUSTER_NAME, job, task: env.SLURM_ARRAY_TASK_ID, restarts }
      : undefined,
  };
}

/** The holder that a lock file names in its first line, or undefined if the file is damaged. */
export function parseHolder(text: string): Holder | undefined {
  const holder = ifReadable(() => JSON.parse(text.split('\n')[0]));
  return Number.isInteger(holder?.pid) && holder.pid > 0 ? holder : undefined;
}

/** A holder in words, for an error. */
export function describeHolder({ host, pid, since, slurm }: Holder): string {
  const job = slurm ? ` (Slurm job ${slurm.job}${slurm.task ? `_${slurm.task}` : ''})` : '';
  return `process ${pid} on ${host}${job} since ${since}`;
}

function isRequeued({ slurm: old }: Holder, { slurm: now }: Holder): boolean {
  if (!old || !now) return false;
  return (
    old.cluster === now.cluster && old.job === now.job && old.task === now.task && old.restarts < now.restarts
  );
}

function hasProcess(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Whether a holder still runs, or undefined if only its heartbeat can tell. */
export function isRunning(holder: Holder, self: Holder): boolean | undefined {
  if (isRequeued(holder, self)) return false;
  if (holder.host !== self.host || holder.pidSpace !== self.pidSpace) return undefined;
  if (!hasProcess(holder.pid)) return false;
  const status = statusOf(holder.pid);
  return status && !status.isZombie && status.started === holder.started;
}
