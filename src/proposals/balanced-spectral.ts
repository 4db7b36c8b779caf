import { limitsPopulation, withCheckedFunctions } from '../rules/read.js';
import { randomDirection, withNoise } from '../spectral/directions.js';
import { Sweep } from '../spectral/sweep.js';
import { equalSides, sidePopulation, Tolerance } from './balance-goal.js';
import { type BalancedSpectralOptions, readBalancedOptions } from './balanced-options.js';
import { BestThreshold } from './best-threshold.js';
import { PairSpectrum } from './pair-spectrum.js';
import type { RuledProposal } from './plan-proposal.js';
import { recombine } from './recombination.js';
import { Refinement } from './refinement.js';

/**
 * BalSpecReCom, the paper's Algorithm 3: like {@link spectralRecom}, but splits at the threshold that leaves
 * both sides connected with the most equal populations per seat, and among those cuts the fewest edges.
 * Without `epsilon` it promises no tolerance: on coarse nodes the deviation can drift to several percent.
 */
export function balancedSpectralRecom(options: BalancedSpectralOptions = {}): RuledProposal {
  const name = 'balancedSpectralRecom';
  const { rules, isRandom, noise, eigenvectors, draws, refine } = readBalancedOptions(name, options);
  const spectrum = new PairSpectrum(name, options);
  return recombine(rules, {
    name,
    args: [withCheckedFunctions(options, rules)],
    keepsRules: true,
    usesRegionWeight: true,
    connected: true,
    takesImbalance: true,
    split(pair, rng, map) {
      const { compact, populations, seats, base } = pair;
      const goal = limitsPopulation(rules) ? new Tolerance(pair, map) : equalSides(pair);
      const costs = rules.regionWeight.edgeFactors(pair);
      const modes = spectrum.lowestModes(pair, rng, eigenvectors, costs);

      const sweep = base.memo(Sweep, () => new Sweep());
      const best = new BestThreshold(goal, seats[0] !== seats[1], isRandom ? rng : undefined);
      for (let draw = 0; draw <= draws; draw++) {
        const vector =
          draw === 0 ? modes[0].vector : withNoise(compact, randomDirection(modes, rng), noise, rng);
        sweep.run(compact, vector, populations, spectrum.tie(vector));
        best.consider(sweep, costs ? sweep.weightedCuts(compact, costs) : sweep.cuts);
      }
      const { sides } = best;
      if (!sides) return 'no connected threshold';

      // On coarse nodes thresholds alone stall short of a tolerance, so a step toward one moves single nodes too.
      const swept = sidePopulation(populations, sides);
      if (refine || goal.needsRepair(swept)) new Refinement(pair, sides, costs).run(goal.forRefining(swept));
      return goal.refusal(sidePopulation(populations, sides)) ?? sides;
    },
  });
}
