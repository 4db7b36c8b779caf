/** What a built-in proposal can offer the runner besides single steps. Neither changes the chain's distribution. */
import type { Rng } from '../random/rng.js';
import type { Accept, Proposal } from './types.js';

/** A chain's state that changes in place. It takes the same steps as its proposal would. */
export interface Mover<S> {
  /** Takes a step, and gives the reason if it is a self-loop. */
  step(rng: Rng): string | undefined;
  /** Made when it is asked for. */
  readonly state: S;
}

export interface Shortcuts<S> {
  /** The proposal with an acceptance rule built in, if that can be. */
  absorb?(accept: Accept<S>): Proposal<S> | undefined;
  moverFrom?(start: S): Mover<S> | undefined;
}

const SHORTCUTS = Symbol.for('spectral-recom.shortcuts');

export function withShortcuts<S, P extends Proposal<S>>(proposal: P, shortcuts: Shortcuts<S>): P {
  return Object.defineProperty(proposal, SHORTCUTS, { value: shortcuts });
}

export function shortcutsOf<S>(proposal: Proposal<S>): Shortcuts<S> {
  return (proposal as { [SHORTCUTS]?: Shortcuts<S> })[SHORTCUTS] ?? {};
}
