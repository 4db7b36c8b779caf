import { badArgument } from '../checks.js';
import { InputError } from '../errors.js';
import type { Target } from '../rules/target.js';
import { withTarget } from './chain-target.js';
import type { Schedule } from './schedule.js';
import type { EnsembleOptions, EnsembleRecord, EnsembleVerdict, StoppingRule } from './types.js';

/** The records of each chain after the first round. A verdict on fewer could be good by luck. */
const FIRST_RECORDS = 100;
/** All the judging then costs about three times the last, and a run overshoots by at most half. */
const GROWTH = 1.5;

/** Throws if `until` is given and is no stopping rule, or does not fit the other options. */
export function checkUntil(
  where: string,
  options: Pick<EnsembleOptions<unknown>, 'until' | 'every' | 'shard'>,
): void {
  const { until, every, shard } = options;
  if (until === undefined) return;
  if (typeof until !== 'function') {
    const expected = 'a rule such as wellMixed({ rHat, effectiveSize }), from spectral-recom/diagnostics';
    throw badArgument(where, 'until', expected, until);
  }
  if (every === undefined)
    throw new InputError(`${where}: until needs every, since it judges a series of records of each chain.`);
  if (shard !== undefined) {
    throw new InputError(
      `${where}: until judges all chains together, and a shard has only some. Leave out one of the two.`,
    );
  }
}

/** The records of a run with `until`. All its chains grow to one length after another, and are judged at each. */
export class Rounds {
  private readonly chains: EnsembleRecord[][];
  /** The length of each chain at the last verdict, and that verdict. */
  outcome?: { steps: number; verdict: EnsembleVerdict };

  constructor(
    private readonly where: string,
    private readonly schedule: Schedule,
    private readonly until: StoppingRule,
    private readonly target: Target | undefined,
  ) {
    this.chains = Array.from({ length: schedule.chains }, () => []);
  }

  /** In order of chain, then step. */
  get records(): EnsembleRecord[] {
    return this.chains.flat();
  }

  add(record: EnsembleRecord): void {
    this.chains[record.chain].push(record);
  }

  /**
   * The length to which the caller must bring every chain next. It depends on neither time nor workers.
   *
   * @param least - Shorter lengths are left out, since the chains are beyond them.
   * @param recordsOf - The records to judge, if the caller keeps them itself.
   */
  *lengths(least = 0, recordsOf = (): EnsembleRecord[] => this.records): Generator<number> {
    const { schedule, until } = this;
    for (let count = FIRST_RECORDS; ; count = Math.ceil(count * GROWTH)) {
      const steps = count < schedule.recordsPerChain ? schedule.locate(count - 1).step : schedule.steps;
      if (steps < least) continue;
      yield steps;
      const verdict = until(recordsOf().map((record) => withTarget(record, this.target)));
      if (typeof verdict?.usable !== 'boolean')
        throw badArgument(this.where, 'the result of until', 'a verdict, as judgeEnsemble gives', verdict);
      this.outcome = { steps, verdict };
      if (verdict.usable || steps === schedule.steps) return;
    }
  }
}
