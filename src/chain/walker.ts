import { badArgument } from '../checks.js';
import { ConstraintError } from '../errors.js';
import { createRng, type Rng } from '../random/rng.js';
import { type ChainSettings, firstBroken } from './settings.js';
import { type Mover, shortcutsOf } from './shortcuts.js';
import type { Accept, ChainStats, Proposal, Reporter } from './types.js';

/** False for what a proposal returns by mistake. A function means that a factory was passed without being called. */
function isState(value: unknown): boolean {
  return value !== undefined && value !== null && typeof value !== 'function' && !(value instanceof Promise);
}

function increment(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** A chain in motion: the paper's Algorithm 1, one step at a time. */
export class Walker<S> {
  step = 0;
  private current: S;
  private readonly proposal: Proposal<S>;
  private readonly accept: Accept<S> | undefined;
  /** It holds the state if nothing but the proposal needs to see each one. Null if that cannot be. */
  private mover: Mover<S> | null | undefined;
  private moves = 0;
  private readonly selfLoops = new Map<string, number>();
  private readonly refusals = new Map<string, number>();
  private readonly maxima = new Map<string, number>();
  private readonly counts = new Map<string, number>();
  private reason = '';
  private readonly reporter: Reporter = {
    selfLoop: (reason) => {
      this.reason = reason;
    },
    observe: (name, value) => {
      if (value > (this.maxima.get(name) ?? -Infinity)) this.maxima.set(name, value);
      this.listener?.observe(name, value);
    },
    count: (name) => {
      increment(this.counts, name);
      this.listener?.count?.(name);
    },
  };

  /** @param listener - Hears the reason for each self-loop, and all else that the proposal reports. */
  constructor(
    readonly settings: ChainSettings<S>,
    readonly rng: Rng = settings.rng ?? createRng(settings.seed),
    private readonly listener?: Reporter,
  ) {
    const { initial, proposal, accept, constraints, onInvalid } = settings;
    // Retrying after a broken constraint would also draw the acceptance again.
    const mayAbsorb = accept && (constraints.length === 0 || onInvalid === 'stay');
    const absorbed = mayAbsorb ? shortcutsOf(proposal).absorb?.(accept) : undefined;
    this.current = initial;
    this.proposal = absorbed ?? proposal;
    this.accept = absorbed ? undefined : accept;
  }

  get state(): S {
    return this.mover ? this.mover.state : this.current;
  }

  set state(state: S) {
    [this.current, this.mover] = [state, undefined];
  }

  get stats(): ChainStats {
    return {
      steps: this.step,
      moves: this.moves,
      selfLoops: Object.fromEntries(this.selfLoops),
      refusals: Object.fromEntries(this.refusals),
      maxima: Object.fromEntries(this.maxima),
      ...(this.counts.size > 0 && { counts: Object.fromEntries(this.counts) }),
    };
  }

  /** Goes on from a state that an earlier run reached, with that run's statistics. */
  resume(state: S, stats: ChainStats): this {
    this.state = state;
    this.step = stats.steps;
    this.moves = stats.moves;
    for (const name of ['selfLoops', 'refusals', 'maxima', 'counts'] as const) {
      for (const [key, value] of Object.entries(stats[name] ?? {})) this[name].set(key, value);
    }
    return this;
  }

  /** Takes one step, and tells whether the state changed. */
  advance(): boolean {
    const { settings, current: state, rng } = this;
    if (this.mover === undefined) {
      const isAlone = !this.accept && settings.constraints.length === 0;
      this.mover = (isAlone && shortcutsOf(this.proposal).moverFrom?.(state, settings.burnIn ?? 0)) || null;
    }
    if (this.mover) {
      const reason = this.mover.step(rng, this.reporter);
      return reason === undefined ? this.#move(state) : this.#stay(reason);
    }
    let refusedBy: Map<string, number> | undefined;
    for (let attempt = 0; attempt < settings.maxAttempts; attempt++) {
      this.reason = 'unchanged';
      const proposed = this.proposal.call(settings, state, rng, this.reporter);
      if (proposed === state) return this.#stay(this.reason);
      if (!isState(proposed)) {
        throw badArgument(
          settings.where,
          'the result of the proposal',
          'a state (the same one, to stay)',
          proposed,
        );
      }
      const broken = firstBroken(settings, proposed);
      if (broken < 0) return this.#accepts(proposed) ? this.#move(proposed) : this.#stay('not accepted');
      const name = settings.constraintNames[broken];
      increment(this.refusals, name);
      if (settings.onInvalid === 'stay') return this.#stay(`refused by ${name}`);
      increment((refusedBy ??= new Map()), name);
    }
    const culprits = [...(refusedBy ?? [])].map(([name, count]) => `${name} refused ${count}`).join(', ');
    throw new ConstraintError(
      `${settings.where}: step ${this.step + 1} found no valid state in ${settings.maxAttempts} attempts: ${culprits}. ` +
        "Loosen those constraints, raise maxAttempts, or set onInvalid: 'stay'.",
    );
  }

  #accepts(proposed: S): boolean {
    const { accept } = this;
    const { where } = this.settings;
    const verdict = accept ? accept(this.current, proposed, this.rng) : true;
    if (typeof verdict === 'boolean') return verdict;
    throw badArgument(
      where,
      'the result of accept',
      'true or false (for a probability p, rng.float() < p)',
      verdict,
    );
  }

  #move(state: S): true {
    this.current = state;
    this.moves++;
    this.step++;
    return true;
  }

  #stay(reason: string): false {
    increment(this.selfLoops, reason);
    this.listener?.selfLoop(reason);
    this.step++;
    return false;
  }
}
