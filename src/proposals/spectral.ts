import { RULE_NAMES } from '../chain/settings.js';
import { checkOptions } from '../checks.js';
import { withCheckedFunctions } from '../rules/read.js';
import { sidePopulation, swapSides } from './balance-goal.js';
import { PairSpectrum, readSpectralRules, SPECTRAL_OPTIONS, type SpectralOptions } from './pair-spectrum.js';
import type { RuledProposal } from './plan-proposal.js';
import { recombine } from './recombination.js';

/**
 * SpecReCom, the paper's Algorithm 2: merges two adjacent parts, weighs their edges at random, and splits
 * them by the sign of the Fiedler vector. Parts stay connected and become compact. The split ignores
 * population, except that the side with more people gets the label with more seats. So under `epsilon` or `bounds` most
 * steps are self-loops, and {@link balancedSpectralRecom} is the better choice.
 */
export function spectralRecom(options: SpectralOptions = {}): RuledProposal {
  const name = 'spectralRecom';
  checkOptions(name, options, [...SPECTRAL_OPTIONS, ...RULE_NAMES]);
  const rules = readSpectralRules(name, options);
  const spectrum = new PairSpectrum(name, options);
  return recombine(rules, {
    name,
    args: [withCheckedFunctions(options, rules)],
    usesRegionWeight: true,
    split(pair, rng) {
      const vector = spectrum.fiedlerVector(pair, rng, rules.regionWeight.edgeFactors(pair));
      const zero = -spectrum.tie(vector);
      const { sides, populations, population, seats } = pair;
      for (let node = 0; node < sides.length; node++) sides[node] = +(vector[node] >= zero);
      const moreSeats = seats[0] - seats[1];
      if (moreSeats !== 0 && moreSeats * (2 * sidePopulation(populations, sides) - population) < 0)
        swapSides(sides);
      return sides;
    },
  });
}
