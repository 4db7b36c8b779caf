import type { Proposal } from '../chain/types.js';
import type { Partition } from '../partition/partition.js';
import { randomDirection, withNoise } from '../spectral/directions.js';
import { Sweep } from '../spectral/sweep.js';
import { equalSides, sidePopulation, Tolerance } from './balance-goal.js';
import { type BalancedSpectralOptions, readBalancedOptions } from './balanced-options.js';
import { BestThreshold } from './best-threshold.js';
import { recombine } from './recombination.js';
import { Refinement } from './refinement.js';
import { PairSpectrum } from './pair-spectrum.js';

/**
 * BalSpecReCom, the paper's Algorithm 3: like {@link spectralRecom}, but splits at the threshold that leaves
 * both sides connected with the most equal populations per seat, and among those cuts the fewest edges.
 * Without `epsilon` it promises no tolerance: on coarse nodes the deviation can drift to several percent.
 */
export function balancedSpectralRecom(options: BalancedSpectralOptions = {}): Proposal<Partition> {
  const name = 'balancedSpectralRecom';
  const { rules, isRandom, noise, eigenvectors, draws, refine } = readBalancedOptions(name, options);
  const { epsilon, regionWeight } = rules;
  const spectrum = new PairSpectrum(name, options);
  return recombine(rules, {
    recipe: { name, args: [options] },
    connected: true,
    takesImbalance: true,
    split(pair, rng, map) {
      const { compact, populations, seats, base } = pair;
      const goal = epsilon === undefined ? equalSides(pair) : new Tolerance(pair, map);
      const costs = regionWeight.isEmpty
        ? undefined
        : regionWeight.byEdge(pair, 'inside').map((sum) => 1 + sum);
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
