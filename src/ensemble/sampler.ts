import { CHAIN_OPTIONS, type ChainSettings, checkStart, readOptions } from '../chain/settings.js';
import { shortcutsOf } from '../chain/shortcuts.js';
import { Walker } from '../chain/walker.js';
import { InputError } from '../errors.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { createRng, drawSeed } from '../random/rng.js';
import type { Target } from '../rules/target.js';
import { chainTarget, sharedTarget } from './chain-target.js';
import { addToTally, type CutTally, type RunNotes } from './cut-tally.js';
import { type Fingerprint, fingerprintOf, fingerprintOfStarts } from './fingerprint.js';
import { Recorder } from './recorder.js';
import { Schedule } from './schedule.js';
import { checkStartList, holdsPlans, isOneState, readStarts } from './starts.js';
import type { EnsembleOptions, EnsembleRecord, Scores } from './types.js';

/** The options that decide an ensemble's records. */
export const SAMPLING_OPTIONS: readonly string[] = [
  ...CHAIN_OPTIONS,
  'starts',
  'rng',
  'chains',
  'every',
  'burnIn',
  'scores',
  'plans',
  'shard',
];

/** With more chains their tallies would take much room, and so many are seldom long enough to be judged. */
const MOST_TALLIED_CHAINS = 64;
/** A plan is tallied after at least this many steps for each part, beside which that takes little time. */
const TALLY_STEPS = 4;

/** The settings that decide a chain, for its fingerprint. */
export function decisiveSettings<S>(settings: ChainSettings<S>): { initial: S } & Record<string, unknown> {
  const { initial, proposal, constraints, accept, onInvalid, steps, seed } = settings;
  return { initial, proposal, constraints, accept, onInvalid, steps, seed };
}

/** An ensemble's checked options: it starts the chains and makes their records. */
export class Sampler<S> {
  readonly schedule: Schedule;
  private readonly settings: ChainSettings<S>;
  /** The starts that some chain uses, if there is a list of them. */
  readonly list: readonly S[] | undefined;
  private readonly listOption: string;
  private readonly recorder: Recorder<S>;
  /** For each chain, the tally of cut edges in the plans that this sampler recorded. */
  readonly tallies = new Map<number, CutTally>();

  constructor(
    where: string,
    options: Omit<EnsembleOptions<S, Scores<S>, unknown>, 'onRecord' | 'initial'> & {
      initial?: unknown;
      starts?: readonly S[];
    },
  ) {
    const starts = readStarts(where, options);
    const initial = (starts ? starts[0] : options.initial) as S;
    const settings = readOptions(where, { ...options, initial });
    const seed = settings.rng ? drawSeed(settings.rng) : settings.seed;
    const recorder = (this.recorder = new Recorder(where, options));
    const isList =
      !starts && holdsPlans(initial) && !isOneState(settings, (state) => recorder.record(0, 0, state));
    const list = isList ? (initial as readonly S[]) : starts;
    this.listOption = starts ? 'starts' : 'initial';
    this.schedule = new Schedule(where, options, list?.length);
    const { chains, every, burnIn } = this.schedule;
    this.list = list?.slice(0, chains);
    this.settings = { ...settings, seed, burnIn };
    const tuning = shortcutsOf(settings.proposal).whole?.burnIn ?? 0;
    if (every !== undefined && tuning > burnIn) {
      throw new InputError(
        `${where}: the proposal tunes itself for ${tuning} steps, and is not exact until then, but burnIn is ${burnIn}. ` +
          "Raise that, or leave out the proposal's own burnIn.",
      );
    }
  }

  /** Throws if some chain of the ensemble cannot start. */
  checkStarts(): void {
    const { settings, list } = this;
    if (list) checkStartList(settings, list, this.listOption);
    else checkStart(settings, settings.initial);
    if (this.recorder.plans) planOf(`${settings.where}: plans`, this.settingsOf(0).initial as Partition);
  }

  /** The target of all the chains, if their states are partitions. */
  findTarget(): Target | undefined {
    const starts = this.list ?? [this.settings.initial];
    return sharedTarget(starts.map((initial) => chainTarget({ ...this.settings, initial })));
  }

  get ladder(): RunNotes['ladder'] {
    const { whole } = shortcutsOf(this.settings.proposal);
    return !whole ? 'none' : (whole.burnIn ?? this.schedule.burnIn) > 0 ? 'fitted' : 'unfitted';
  }

  /** The states must be partitions. */
  notes(): RunNotes {
    const { where, initial } = this.settingsOf(0);
    return { base: planOf(where, initial as Partition).base, tallies: this.tallies, ladder: this.ladder };
  }

  /** The settings of one chain, with its own start. */
  settingsOf(chain: number): ChainSettings<S> {
    const { settings, list } = this;
    return list ? { ...settings, initial: list[chain % list.length] } : settings;
  }

  /** The same for every shard of one ensemble. */
  fingerprint(): Fingerprint {
    const { chains, every, burnIn } = this.schedule;
    const { list = [] } = this;
    const fingerprint = fingerprintOf({
      ...decisiveSettings(this.settingsOf(0)),
      chains,
      every,
      burnIn,
      scores: this.recorder.scores,
      plans: this.recorder.plans,
    });
    return { ...fingerprint, ...(list.length > 1 && fingerprintOfStarts(list)) };
  }

  start(chain: number): Walker<S> {
    return new Walker(this.settingsOf(chain), createRng(this.settings.seed, chain));
  }

  /** Advances a chain until it ends or `pause` says so, and hands over its records. True if it has ended. */
  walk(
    chain: number,
    walker: Walker<S>,
    emit: (record: EnsembleRecord) => void,
    pause: () => boolean,
  ): boolean {
    const { schedule } = this;
    if (schedule.steps === 0) emit(this.#record(chain, walker));
    while (walker.step < schedule.steps) {
      walker.advance();
      if (schedule.isRecorded(walker.step)) emit(this.#record(chain, walker));
      if (pause()) break;
    }
    return walker.step === schedule.steps;
  }

  #record(chain: number, { state, step, settings }: Walker<S>): EnsembleRecord {
    if (isPartition(settings.initial) && isPartition(state))
      this.#tally(chain, step, settings.initial, state);
    return this.recorder.record(chain, step, state);
  }

  #tally(chain: number, step: number, start: Partition, state: Partition): void {
    const { schedule, tallies, settings } = this;
    if (!schedule.every || schedule.chains === 1 || schedule.chains > MOST_TALLIED_CHAINS) return;
    if (schedule.recordsBy(step) % Math.ceil((TALLY_STEPS * start.k) / schedule.every) !== 0) return;
    const { base, assignment } = planOf(settings.where, state);
    if (base === planOf(settings.where, start).base)
      tallies.set(chain, addToTally(tallies.get(chain), base, assignment));
  }
}
