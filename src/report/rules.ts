/** The ensemble's rules and distribution in plain words, and the plans that break those rules. */
import type { Constraint } from '../chain/types.js';
import { isPlainObject } from '../checks.js';
import { counted } from '../diagnostics/judge-score.js';
import { isBalanced } from '../partition/balance.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { findBreaches } from '../rules/breaches.js';
import { readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import { callOf, isCallable, writeSetting } from './calls.js';
import { exactPercent } from './numbers.js';
import { type Study, WHERE } from './study.js';

/** What the settings tell of the sampler. */
interface Method {
  /** The built-in's name, or empty if it is not known. */
  name: string;
  epsilon?: number;
  keepWhole?: string;
  regionWeight?: Record<string, number>;
  constraints: Constraint<Partition>[];
}

/** Reads the sampler from the options of a chain, or of `sampleSequential`. */
export function samplerOf({ settings, weights }: Study): Method {
  const { name, args } = callOf(settings.proposal);
  const constraints = [settings.constraints ?? []].flat() as Constraint<Partition>[];
  if (settings.proposal === undefined && settings.epsilon !== undefined && weights)
    return { ...settings, name: 'sampleSequential', constraints };
  const sampler: Method = { ...(isPlainObject(args[0]) && args[0]), name, constraints };
  // This proposal takes starts outside its tolerance, which is then an aim and no rule.
  const starts = [settings.initial].flat();
  const isWithin = (start: unknown): boolean =>
    isPartition(start) && isBalanced(planOf(WHERE, start), sampler.epsilon ?? 0);
  return name === 'balancedSpectralRecom' && !starts.every(isWithin) ? { name, constraints } : sampler;
}

/** What every sampled plan obeys, as far as the settings tell. */
export function describeRules(study: Study): string[] {
  const { name, epsilon, keepWhole, constraints } = samplerOf(study);
  const { k } = study.plans[0].partition;
  return [
    name && `It has ${counted(k, 'district')}, each in one connected piece.`,
    epsilon !== undefined && `Each district’s population is within ${exactPercent(epsilon)} of the ideal.`,
    keepWhole !== undefined &&
      `It splits at most ${k - 1} of the regions by ${keepWhole}, where each connected piece of a region counts as one. Regions that are themselves in several pieces can therefore raise the number split. No district meets a piece in two separate places, and no ring of districts is linked by split pieces.`,
    ...constraints.map((constraint) => `It meets the constraint ${writeSetting(constraint)}.`),
  ].filter((rule) => typeof rule === 'string' && rule !== '') as string[];
}

/** The distribution, or why it is not known. */
export function describeDistribution(study: Study): string {
  const { name, keepWhole, regionWeight = {} } = samplerOf(study);
  const { proposal, accept, energy, onInvalid } = study.settings;
  if (!name && proposal === undefined)
    return 'The distribution is not known, since no settings that name the sampler were given.';
  const unknown = (cause: string): string =>
    `The distribution is not known in closed form: ${cause}. The percentiles describe what this sampler draws, and another sampler may give others.`;
  if (!['exactRecom', 'reversibleRecom', 'sampleSequential'].includes(name))
    return unknown(
      `the plans were drawn by ${name || 'a proposal of the author’s own'}, for which this report can state none`,
    );
  if (onInvalid === 'retry')
    return unknown('steps that broke a constraint were tried again, which distorts it');
  if (accept !== undefined && callOf(accept).name !== 'metropolis')
    return unknown('steps were accepted by a rule of the author’s own');
  if (name !== 'sampleSequential' && study.weights)
    return unknown('the chain’s plans were given weights afterwards');

  return [
    `The sampler, ${name}, targets the spanning-tree distribution. Among the plans that obey the rules, each has a probability in proportion to the product of its districts’ numbers of spanning trees: the ways to link a district’s map units without a loop. This favours compact districts, so not all plans are equally likely.`,
    keepWhole !== undefined &&
      `Only trees that link each district’s share of a region (${keepWhole}) by itself count.`,
    ...Object.entries(regionWeight).map(
      ([region, amount]) =>
        `A link inside a region (${region}) counts ${1 + amount} times, which favours plans that split few.`,
    ),
    accept !== undefined &&
      `A penalty multiplies that probability by exp(−energy / temperature), as set by ${writeSetting(accept)}.`,
    energy !== undefined &&
      `A penalty multiplies that probability by exp(−energy), where the energy is ${writeSetting(energy)}.`,
    name === 'sampleSequential'
      ? 'Its plans carry weights, which every figure here uses.'
      : 'A chain approaches this distribution as it runs, and only among the plans that it can reach.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The ways in which a plan is outside the ensemble's rules. */
export function breachesOf(study: Study, partition: Partition): string[] {
  const { name, epsilon, keepWhole, constraints } = samplerOf(study);
  const plan = planOf(WHERE, partition);
  for (const constraint of constraints.filter((each) => !isCallable(each)))
    study.omissions.add(`The plans under review were not held against ${writeSetting(constraint)}.`);
  const rules = readRules(
    WHERE,
    { epsilon, keepWhole, constraints: constraints.filter(isCallable) },
    'optional',
  );
  return findBreaches(new RuledMap(rules, plan), plan).flatMap(({ rule, constraint }) => {
    if (rule === 'contiguity')
      return name ? 'Some district is not connected in the map’s graph of neighbours.' : [];
    if (rule === 'epsilon')
      return `Its largest population deviation is ${exactPercent(partition.populationDeviation)}, and sampled plans stay within ${exactPercent(epsilon as number)}.`;
    if (rule === 'keepWhole')
      return `It splits the regions by ${keepWhole} more often, or in other ways, than sampled plans may.`;
    return `It does not meet the constraint ${writeSetting(constraint)}.`;
  });
}
