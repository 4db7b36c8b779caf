/** The ways in which a plan under review is outside the ensemble's rules, in plain words. */
import { writeDescribed } from '../identity/describe-setting.js';
import { hashMembers } from '../identity/map-hashes.js';
import { deviationOf } from '../partition/balance.js';
import { Partition, planOf } from '../partition/partition.js';
import type { Label, Plan } from '../partition/plan.js';
import { type Breach, findBreaches } from '../rules/breaches.js';
import { type CheckedRules, readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import { zoneDifferences } from '../rules/target-differences.js';
import { type Target, targetOf } from '../rules/target.js';
import { writeSetting } from './calls.js';
import { exactPercent } from './numbers.js';
import { hasAttribute } from './provenance.js';
import { describeBounds } from './rules.js';
import type { Study } from './study.js';
import { WHERE } from './where.js';

/** The target's hard rules on a plan's own graph, but for those that name an attribute which it lacks. */
function rulesFor(
  { constraints, omissions }: Study,
  target: Target,
  plan: Plan,
  frozen: readonly Label[],
): CheckedRules {
  /** The attributes of a rule, up to the first that the graph lacks. A finer level means nothing without that one. */
  const attributesOf = (rule: 'keepWhole' | 'within'): string[] => {
    const attributes = [target[rule] ?? []].flat();
    const lacking = attributes.findIndex((attribute) => !hasAttribute(plan, attribute));
    if (lacking < 0) return attributes;
    const levels = lacking > 0 ? ` for ${attributes.slice(lacking).join(' and ')}` : '';
    omissions.add(
      `The plans under review were not held against ${rule}${levels}, since their map has no ${attributes[lacking]}.`,
    );
    return attributes.slice(0, lacking);
  };
  const [keepWhole, [within]] = [attributesOf('keepWhole'), attributesOf('within')];
  const described = target.constraints ?? [];
  if (constraints.length < described.length) {
    const held = new Set(constraints.map(writeSetting));
    for (const text of described.map(writeDescribed).filter((each) => !held.has(each)))
      omissions.add(`The plans under review were not held against ${text}.`);
  }
  const bounds = target.bounds?.map((end) => end ?? Infinity);
  return readRules(WHERE, { epsilon: target.epsilon, bounds, keepWhole, within, frozen, constraints });
}

function describeBreach(
  target: Target,
  plan: Plan,
  { rule, parts = [], levels = [], constraint }: Breach,
): string | undefined {
  const { sampler, epsilon = 0, within, frozen } = target;
  const labels = parts.map((part) => plan.labels[part]).join(', ');
  const worst = parts.reduce((most, part) => Math.max(most, deviationOf(plan, part)), 0);
  switch (rule) {
    case 'contiguity':
      return sampler && 'Some district is not connected in the map’s graph of neighbours.';
    case 'epsilon':
      return `Its largest population deviation${frozen ? ' outside the fixed districts' : ''} is ${exactPercent(worst)}, and sampled plans stay within ${exactPercent(epsilon)}.`;
    case 'bounds':
      return `Sampled districts have ${describeBounds(target)}, and these do not: ${labels}.`;
    case 'within':
      return `No sampled district crosses the regions by ${within}, and these do: ${labels}.`;
    case 'keepWhole':
      return `It splits the regions by ${levels.join(' and by ')} more often, or in other ways, than sampled plans may.`;
    case 'constraints':
      return `It does not meet the constraint ${writeSetting(constraint)}.`;
  }
}

export function breachesOf(study: Study, partition: Partition): string[] {
  const { target } = study;
  if (!target) return [];
  const plan = planOf(WHERE, partition);
  // A frozen part is known by its nodes, since a plan under review may have other labels.
  const hashes = target.frozen ? plan.parts.map(({ members }) => hashMembers(plan.base, members)) : [];
  const kept = plan.labels.filter((_, part) => target.hashes.frozen.includes(hashes[part]));
  const lost = (target.frozen ?? []).filter((_, place) => !hashes.includes(target.hashes.frozen[place]));
  const map = new RuledMap(rulesFor(study, target, plan, kept), plan, plan.assignment);
  const shares =
    lost.length === 0
      ? zoneDifferences({ ...targetOf(map, { distribution: 'unknown' }), frozen: undefined }, target)
      : [];
  return [
    lost.length > 0 && `It lacks these districts, which every sampled plan has: ${lost.join(', ')}.`,
    ...findBreaches(map, plan).map((breach) => describeBreach(target, plan, breach)),
    shares.length > 0 && `It differs from every sampled plan in ${shares.join(', ')}.`,
  ].filter((breach) => typeof breach === 'string');
}
