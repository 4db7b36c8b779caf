import { checkOptions, checkPositive } from '../checks.js';
import { exp } from '../linalg/portable-math.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import type { Rng } from '../random/rng.js';
import { isAllBuiltIn, recordedRecipe, withRecipe } from '../recipe.js';
import { scoreOf } from './score.js';
import type { Accept, Score } from './types.js';

/** Options of {@link metropolis}. */
export interface MetropolisOptions {
  /** The rise in energy that is accepted with probability 1/e. Default 1. */
  temperature?: number;
}

/** Accepts a fall in energy always, and a rise with probability `exp(-rise / temperature)`. */
export function acceptsRise(from: number, to: number, temperature: number, rng: Rng): boolean {
  return to <= from || rng.float() < exp((from - to) / temperature);
}

/** Remembers the energies of the last two states, one of which is the next step's current state. */
function rememberingTwo<S>(energyOf: Score<S>): Score<S> {
  let recent: { state: S; energy: number }[] = [];
  return (state) => {
    const entry = recent.find((known) => known.state === state) ?? { state, energy: energyOf(state) };
    if (entry !== recent[0]) recent = [entry, ...recent.slice(0, 1)];
    return entry.energy;
  };
}

/**
 * The Metropolis rule, for the `accept` option. On a reversible proposal it multiplies the
 * probability of each state by `exp(-energy / temperature)`, so low energies are favoured.
 * `weightedSum` makes an energy of several terms.
 *
 * @param energy - For workers, it may be named by module and export.
 */
export function metropolis<S>(energy: Score<S> | ModuleExport, options: MetropolisOptions = {}): Accept<S> {
  const where = 'metropolis';
  const score = functionOrStandIn(where, 'energy', energy);
  checkOptions(where, options, ['temperature']);
  const temperature = checkPositive(where, 'temperature', options.temperature ?? 1);
  const checked: Score<S> = (state) => scoreOf(where, score, state);
  // Built-in scores are pure, and take only partitions, which never change. Nothing is known of a user's own.
  const energyOf = isAllBuiltIn(score) ? rememberingTwo(checked) : checked;
  const accept: Accept<S> = (current, proposed, rng) =>
    acceptsRise(energyOf(current), energyOf(proposed), temperature, rng);
  return withRecipe(accept, where, [score, options]);
}

/** If an acceptance rule is {@link metropolis}: what multiplies its energy, and that energy. */
export function weightedEnergyOf<S>(accept: Accept<S>): [number, Score<S>] | undefined {
  const recipe = recordedRecipe(accept);
  if (recipe?.name !== 'metropolis') return undefined;
  const [energy, { temperature }] = recipe.args as [Score<S>, MetropolisOptions];
  return [1 / (temperature ?? 1), energy];
}
