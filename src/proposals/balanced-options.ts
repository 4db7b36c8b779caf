import { RULE_NAMES } from '../chain/settings.js';
import { badArgument, checkChoice, checkInteger, checkOptions } from '../checks.js';
import { InputError } from '../errors.js';
import { type CheckedRules, limitsPopulation } from '../rules/read.js';
import { readSpectralRules, SPECTRAL_OPTIONS, type SpectralOptions } from './pair-spectrum.js';

/** Options of {@link balancedSpectralRecom}. With none, it is the paper's algorithm. */
export interface BalancedSpectralOptions extends SpectralOptions {
  /**
   * Any split with both parts within `epsilon` of their ideals will do. A chain within this tolerance never
   * leaves it. One that starts outside moves toward it, and its deviation does not rise on the way.
   */
  epsilon?: number;
  /** Which threshold within the tolerance to take. Default `'fewestCuts'`. Needs `epsilon` or `bounds`. */
  choice?: 'fewestCuts' | 'random';
  /**
   * Also sweeps noisy vectors, in which each entry moves by up to this many times its mean distance from its
   * neighbours' entries. From 0, the default, to 10; try 0.5.
   */
  noise?: number;
  /**
   * Also sweeps random directions in the span of this many of the lowest eigenvectors, or of all that a small
   * merged pair has. From 1, the default, to 16; try 3. It cannot be above 1 with a `solver`, which gives only one.
   */
  eigenvectors?: number;
  /** The vectors that `noise` and `eigenvectors` add to each step, besides the Fiedler vector. Default 4. */
  draws?: number;
  /**
   * Keeps counties or communities whole: `{ COUNTY: 4 }` makes an edge inside one county count 1 + 4 times, both
   * in the Laplacian and wherever cuts are compared. Amounts go up to a million, and those of several attributes
   * add up. Nodes without the attribute are in no county.
   */
  regionWeight?: Readonly<Record<string, number>>;
  /**
   * Shortens the chosen cut by moving nodes across it. Both sides stay connected, and within `epsilon` or,
   * without that, at least as equal as the sweep left them. Default false.
   */
  refine?: boolean;
}

/** The options that are not the spectrum's, checked and with their defaults. */
export interface BalancedSettings {
  readonly rules: CheckedRules;
  readonly isRandom: boolean;
  readonly noise: number;
  readonly eigenvectors: number;
  readonly draws: number;
  readonly refine: boolean;
}

const OPTIONS = ['choice', 'noise', 'eigenvectors', 'draws', 'refine'];

function checkRange(where: string, name: string, value: unknown, least: number, most: number): void {
  if (typeof value === 'number' && value >= least && value <= most) return;
  throw badArgument(where, name, `a number from ${least} to ${most}`, value);
}

export function readBalancedOptions(where: string, options: BalancedSpectralOptions): BalancedSettings {
  checkOptions(where, options, [...OPTIONS, ...SPECTRAL_OPTIONS, ...RULE_NAMES]);
  const rules = readSpectralRules(where, options);
  const { choice = 'fewestCuts', noise = 0, eigenvectors = 1, draws = 4, refine = false } = options;
  checkChoice(where, 'choice', choice, ['fewestCuts', 'random']);
  checkRange(where, 'noise', noise, 0, 10);
  checkRange(where, 'eigenvectors', checkInteger(where, 'eigenvectors', eigenvectors, 1), 1, 16);
  checkInteger(where, 'draws', draws, 1);
  checkChoice(where, 'refine', refine, [true, false]);

  if (options.choice !== undefined && !limitsPopulation(rules)) {
    throw new InputError(`${where}: choice picks among the thresholds within a tolerance. Set epsilon too.`);
  }
  if (options.draws !== undefined && options.noise === undefined && options.eigenvectors === undefined) {
    throw new InputError(`${where}: draws has nothing to draw. Set noise or eigenvectors too.`);
  }
  if (eigenvectors > 1 && options.solver !== undefined) {
    throw new InputError(
      `${where}: a solver gives only the Fiedler vector. Leave out solver or eigenvectors.`,
    );
  }
  return {
    rules,
    isRandom: choice === 'random',
    noise,
    eigenvectors,
    draws: noise > 0 || eigenvectors > 1 ? draws : 0,
    refine,
  };
}
