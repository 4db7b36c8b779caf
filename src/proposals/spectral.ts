import type { Proposal } from '../chain/types.js';
import { checkOptions } from '../checks.js';
import type { Partition } from '../partition/partition.js';
import { readRules } from '../rules/read.js';
import { sidePopulation, swapSides } from './balance-goal.js';
import { PairSpectrum, SPECTRAL_OPTIONS, type SpectralOptions } from './pair-spectrum.js';
import { recombine } from './recombination.js';

/**
 * SpecReCom, the paper's Algorithm 2: merges two adjacent parts, weighs their edges at random, and splits
 * them by the sign of the Fiedler vector. Parts stay connected and become compact. Populations are ignored,
 * except that the side with more people gets the label with more seats.
 */
export function spectralRecom(options: SpectralOptions = {}): Proposal<Partition> {
  const name = 'spectralRecom';
  checkOptions(name, options, SPECTRAL_OPTIONS);
  const spectrum = new PairSpectrum(name, options);
  return recombine(readRules(name, {}, 'optional'), {
    recipe: { name, args: [options] },
    split(pair, rng) {
      const vector = spectrum.fiedlerVector(pair, rng);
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
