/** What a built-in proposal can offer the runner besides single steps. None of it changes the chain's distribution. */
import type { Rng } from '../random/rng.js';
import type { Accept, Proposal, Reporter } from './types.js';

/** A chain's state that changes in place. It takes the same steps as its proposal would. */
export interface Mover<S> {
  /** Takes a step, and gives the reason if it is a self-loop. */
  step(rng: Rng, report?: Reporter): string | undefined;
  /** Made when it is asked for. */
  readonly state: S;
}

export interface Shortcuts<S> {
  /** The proposal with an acceptance rule built in, if that can be. */
  absorb?(accept: Accept<S>): Proposal<S> | undefined;
  /** @param burnIn - The steps before which the chain is not recorded, and in which it may tune itself. */
  moverFrom?(start: S, burnIn: number): Mover<S> | undefined;
  /**
   * Set if the proposal is a whole exact sampler that is not reversible, which a chain's own constraints or acceptance
   * rule would distort. It says where they go instead.
   */
  readonly whole?: { readonly advice: string; readonly burnIn: number | undefined };
}

const SHORTCUTS = Symbol.for('spectral-recom.shortcuts');

export function withShortcuts<S, P extends Proposal<S>>(proposal: P, shortcuts: Shortcuts<S>): P {
  return Object.defineProperty(proposal, SHORTCUTS, { value: shortcuts });
}

export function shortcutsOf<S>(proposal: Proposal<S>): Shortcuts<S> {
  return (proposal as { [SHORTCUTS]?: Shortcuts<S> })[SHORTCUTS] ?? {};
}
