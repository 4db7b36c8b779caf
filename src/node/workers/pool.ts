import { type CutTally, joinTallies } from '../../ensemble/cut-tally.js';
import { WorkerError } from '../errors.js';
import type { Inspection, InspectionRequest, Slice, SliceRequest } from './messages.js';
import { Threads } from './threads.js';

/** Worker threads that run the chains of one ensemble. */
export class Pool extends Threads {
  /** For each chain, the tally of cut edges over all the slices that this pool ran. */
  readonly tallies = new Map<number, CutTally>();

  /** Throws if a worker finds fault with the settings. */
  inspect(request: InspectionRequest): Promise<Inspection> {
    return this.run('inspect', request);
  }

  /**
   * Runs chains side by side, and yields their slices as they come. Each worker is at most one slice ahead of the
   * caller. A chain that fails throws once the chains before it have ended, so that none of those is lost.
   *
   * @param requests - Where each chain begins and stops, in order of chain.
   */
  async *slices(requests: Iterator<SliceRequest>): AsyncGenerator<Slice> {
    const arrivals: [SliceRequest, Slice | WorkerError][] = [];
    const running = new Set<number>();
    let failure: WorkerError | undefined;
    let wake = (): void => undefined;

    const send = (request: SliceRequest | undefined): void => {
      if (!request) return;
      running.add(request.chain);
      void this.run<Slice>('runSlice', request)
        .catch((cause) => new WorkerError(request.chain, cause))
        .then((arrival) => {
          arrivals.push([request, arrival]);
          wake();
        });
    };

    for (let worker = 0; worker < this.count; worker++) send(requests.next().value);
    while (running.size > 0) {
      if (arrivals.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const [[request, arrival]] = arrivals.splice(0, 1);
      if (!running.delete(request.chain)) continue;
      if (arrival instanceof WorkerError) {
        failure = arrival;
        for (const chain of running) if (chain > request.chain) running.delete(chain);
        continue;
      }
      const { chain, tally } = arrival;
      if (tally) this.tallies.set(chain, joinTallies(this.tallies.get(chain), tally));
      if (!arrival.ended) send({ ...request, snapshot: arrival.snapshot });
      else if (!failure) send(requests.next().value);
      yield arrival;
    }
    if (failure) throw failure;
  }
}
