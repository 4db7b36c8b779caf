/** The ensemble's target in plain words. */
import { counted } from '../diagnostics/judge-score.js';
import { writeDescribed } from '../identity/describe-setting.js';
import type { Target } from '../rules/target.js';
import { exactPercent, general } from './numbers.js';
import type { Study } from './study.js';

/** The parts that may change, and how the page speaks of one. */
function freeDistricts({ k, frozen = [] }: Target): { count: number; each: string } {
  return { count: k - frozen.length, each: frozen.length > 0 ? 'other district' : 'district' };
}

export function describeBounds({ bounds = [0, null], seats }: Target): string {
  const [least, most] = bounds;
  const range = most === null ? `at least ${general(least)}` : `from ${general(least)} to ${general(most)}`;
  return `${range} people${seats.some((count) => count !== 1) ? ' for each seat' : ''}`;
}

function describeZones({ within, zones }: Target): string | undefined {
  const counts = (zones ?? [])
    .map(({ node, region, seats }) => `${region ?? `around unit ${node}`}: ${seats.length}`)
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const shares =
    counts.length > 0 ? `The number of districts in each area is fixed (${counts.join('; ')}).` : undefined;
  return within === undefined
    ? shares
    : `No district that is drawn crosses the regions by ${within}. ${shares ?? ''}`.trim();
}

function describeCountyRule(target: Target): string {
  const { keepWhole, within, frozen, zones = [undefined] } = target;
  const scope =
    within === undefined && !frozen
      ? 'It splits'
      : 'Beyond the splits that the fixed boundaries make, it splits';
  const most = Math.max(0, freeDistricts(target).count - zones.length);
  const levels = [keepWhole ?? []].flat();
  const limits = levels.map((name) => `at most ${most} of the regions by ${name}`).join(' and ');
  const nesting = levels
    .slice(1)
    .map(
      (name, above) => ` A region by ${name} that lies in several by ${levels[above]} counts as one in each.`,
    );
  return `${scope} ${limits}, where each connected piece of a region counts as one.${nesting.join('')} Regions that are themselves in several pieces can therefore raise the number split. No district meets a piece in two separate places, and no ring of districts is linked by split pieces${levels.length > 1 ? ' of one kind of region' : ''}.`;
}

/** What every sampled plan obeys. */
export function describeRules({ target }: Study): string[] {
  if (!target) return [];
  const { sampler, k, epsilon, bounds, keepWhole, frozen, constraints = [] } = target;
  const { count, each } = freeDistricts(target);
  return [
    frozen &&
      `Of its ${counted(k, 'district')}, ${count} ${count === 1 ? 'is' : 'are'} drawn anew. The others are the same in every sampled plan, and no rule on each district binds them: ${frozen.join(', ')}.`,
    sampler &&
      (frozen
        ? `Each ${each} is in one connected piece.`
        : `It has ${counted(k, 'district')}, each in one connected piece.`),
    epsilon !== undefined &&
      `Each ${each}’s population is within ${exactPercent(epsilon)} of the ideal${frozen ? ', which is that of the whole map' : ''}.`,
    bounds && `Each ${each} has ${describeBounds(target)}.`,
    describeZones(target),
    keepWhole !== undefined && describeCountyRule(target),
    ...constraints.map((constraint) => `It meets the constraint ${writeDescribed(constraint)}.`),
  ].filter((rule) => typeof rule === 'string');
}

const DISTRIBUTIONS = {
  'spanning-tree':
    'the spanning-tree distribution. Among the plans that obey the rules, each has a probability in proportion to the product of its districts’ numbers of spanning trees: the ways to link a district’s map units without a loop. This favours compact districts, so not all plans are equally likely.',
  uniform:
    'the uniform distribution, in which all plans that obey the rules are equally likely. Most such plans are far from compact.',
};

function whyUnknown({ sampler, retries, accept }: Target): string {
  const drawn = `the plans were drawn by ${sampler ?? 'a proposal of the author’s own'}`;
  if (sampler && retries)
    return `steps that broke a constraint were tried again, which distorts it, and ${drawn}`;
  if (sampler && accept && Object(accept).name !== 'metropolis')
    return `steps were accepted by a rule of the author’s own, and ${drawn}`;
  return `${drawn}, for which this report can state none`;
}

/** The distribution, or why it is not known. */
export function describeDistribution({ target, isCarried, settings, weights }: Study): string {
  if (!target || (!target.sampler && !isCarried && settings.proposal === undefined))
    return 'The distribution is not known, since no settings that name the sampler were given.';
  const { distribution, sampler, keepWhole, regionWeight = {}, energy, accept } = target;
  const isSequential = sampler === 'sampleSequential';
  const unknown = (cause: string): string =>
    `The distribution is not known in closed form: ${cause}. The percentiles describe what this sampler draws, and another sampler may give others.`;
  if (distribution === 'unknown') return unknown(whyUnknown(target));
  if (!isSequential && weights) return unknown('the chain’s plans were given weights afterwards');
  const weighing = weights
    ? 'Its plans carry weights, which every figure here uses.'
    : 'Its plans need weights, and these records have none. The figures are right only if the records were resampled by those weights.';

  const hasTrees = distribution === 'spanning-tree';
  return [
    `The sampler, ${sampler}, targets ${DISTRIBUTIONS[distribution]}`,
    hasTrees &&
      keepWhole !== undefined &&
      `Only trees that link each district’s share of a region (${[keepWhole].flat().join(', and likewise ')}) by itself count.`,
    ...Object.entries(regionWeight).map(
      ([region, amount]) =>
        `A link inside a region (${region}) counts ${1 + amount} times, which favours plans that split few.`,
    ),
    energy !== undefined &&
      `A penalty multiplies that probability by exp(−energy), where the energy is ${writeDescribed(energy)}.`,
    accept !== undefined &&
      `A penalty multiplies that probability by exp(−energy / temperature), as set by ${writeDescribed(accept)}.`,
    isSequential
      ? weighing
      : 'A chain approaches this distribution as it runs, and only among the plans that it can reach.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** What the report could not check, if the records do not say what they are. */
export function describeTrust({ target, isCarried }: Study): string | undefined {
  if (isCarried) return undefined;
  const fit =
    'that they were sampled on this map, with the same neighbours, populations, number of districts and seats';
  return `The ensemble’s records do not all say what sampled them. So this report takes it on trust ${fit}${target ? ', and under the rules and the distribution given under Method' : ''}.`;
}
