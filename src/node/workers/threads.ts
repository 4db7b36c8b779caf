import { createRequire } from 'node:module';
import { Piscina } from 'piscina';
import { InputError } from '../../errors.js';
import { fromReply } from './messages.js';
import type { Packed } from './packing.js';

/** What each worker is given once. `where` is the public function that started it. */
export interface WorkerData {
  readonly where: string;
  readonly options: Packed;
}

/** Worker threads that each hold one run's graph and settings, and run the tasks that `worker.ts` exports. */
export class Threads {
  private readonly piscina: Piscina;

  constructor(
    where: string,
    options: Packed,
    readonly count: number,
  ) {
    try {
      this.piscina = new Piscina({
        filename: createRequire(import.meta.url).resolve('#worker'),
        // Any task will do. Piscina loads this one at the start, and turns to `eval` if it finds none.
        name: 'inspect',
        workerData: { where, options } satisfies WorkerData,
        minThreads: count,
        maxThreads: count,
        recordTiming: false,
        // A worker that inherited --input-type, from a script given as text, could load no file.
        ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
      });
    } catch (cause) {
      if ((cause as Error).name !== 'DataCloneError') throw cause;
      throw new InputError(
        `${where}: the graph's attributes and all arguments must be plain data. ${String(cause)}`,
      );
    }
    // An error between tasks also fails the next task, which is where it is reported.
    this.piscina.on('error', () => undefined);
  }

  /** The result of a task on the next free worker. What the task threw is thrown here. */
  async run<T>(name: string, request: unknown): Promise<T> {
    return fromReply(await this.piscina.run(request, { name }));
  }

  /** Does some work and then stops the workers. The signal stops them at once, and its reason is then thrown. */
  async use<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const stop = (): void => void this.close();
    signal?.addEventListener('abort', stop);
    try {
      signal?.throwIfAborted();
      return await work();
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      await this.close();
    }
  }

  /** Stops the workers at once. Whatever they were running fails. */
  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
