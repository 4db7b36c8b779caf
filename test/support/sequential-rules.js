/** Compares the sequential sampler with enumeration, with and without its weights. */
import { sampleSequential } from 'spectral-recom';
import { totalVariation } from './enumeration.js';
import { distributionOf, enumerateTarget, seatedKey } from './targets.js';

/** The number of plans, and the distance from their distribution of the sample with its weights and without. */
export function sampleDistances(graph, { count, stepsPerStage, energy, ...rules }) {
  const plans = enumerateTarget(graph, rules);
  const exact = distributionOf(plans, (plan) => Math.exp(-(energy?.(plan) ?? 0)));
  const options = { ...rules, population: 'pop', count, stepsPerStage, energy, seed: 1 };
  const sample = sampleSequential(graph, rules.seats.length, options);
  const keys = new Map();
  const [weighted, unweighted] = [new Map(), new Map()];
  sample.plans.forEach((plan, place) => {
    const labelled = plan.toJSON().assignment.join('');
    if (!keys.has(labelled)) keys.set(labelled, seatedKey(plan));
    const key = keys.get(labelled);
    weighted.set(key, (weighted.get(key) ?? 0) + sample.weights[place]);
    unweighted.set(key, (unweighted.get(key) ?? 0) + 1);
  });
  return {
    plans: plans.length,
    weighted: totalVariation(weighted, exact),
    unweighted: totalVariation(unweighted, exact),
    fromPlain: totalVariation(weighted, distributionOf(plans)),
    stages: sample.stages,
  };
}
