/** Says how two targets differ. Each phrase fits after "they differ in", with the first target's value first. */
import { show } from '../checks.js';
import { type SettingDescription, writeDescribed } from '../identity/describe-setting.js';
import type { Target } from './target.js';

/** The fields that say which plans count and how much, apart from the map and its parts. */
export const RULE_FIELDS = [
  ...(['distribution', 'epsilon', 'bounds', 'keepWhole', 'within', 'frozen'] as const),
  ...(['constraints', 'regionWeight', 'energy', 'accept', 'retries'] as const),
];

export const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

export function describeDifference(name: string, one: unknown, other: unknown): string {
  const [first, second] = [one, other].map((value) =>
    value === undefined ? 'none' : writeDescribed(value as SettingDescription),
  );
  return `${name} (${first} against ${second})`;
}

/** What keeps the plans of two targets from being compared, whatever their rules. */
export function mapDifferences(one: Target, other: Target): string[] {
  const [ours, theirs] = [one.hashes, other.hashes];
  const found: string[] = [];
  if (ours.nodes !== theirs.nodes) found.push('the nodes of their graphs');
  else {
    if (ours.edges !== theirs.edges) found.push('the edges of their graphs');
    if (ours.populations !== theirs.populations) found.push('the populations of their nodes');
    for (const [name, hash] of Object.entries(ours.regions)) {
      if (Object.hasOwn(theirs.regions, name) && theirs.regions[name] !== hash)
        found.push(`the regions that ${show(name)} names`);
    }
  }
  if (one.k !== other.k) found.push(describeDifference('their number of parts', one.k, other.k));
  else if (!isSame(one.seats, other.seats))
    found.push(describeDifference('their seats', one.seats, other.seats));
  return found;
}

/** How the parts that cannot move differ between two targets of one map under the same rules. */
export function zoneDifferences(one: Target, other: Target): string[] {
  const changed =
    one.frozen?.filter((_, place) => one.hashes.frozen[place] !== other.hashes.frozen[place]) ?? [];
  if (changed.length > 0) return [`the nodes of the frozen parts ${changed.map(show).join(', ')}`];
  return (one.zones ?? []).flatMap(({ node, region, seats }) => {
    const theirs = other.zones?.find((zone) => zone.node === node)?.seats;
    if (!theirs || isSame(seats, theirs)) return [];
    const zone = region === undefined ? `the area around node ${show(node)}` : `region ${show(region)}`;
    return seats.length === theirs.length
      ? describeDifference(`the seats in ${zone}`, seats, theirs)
      : describeDifference(`the number of parts in ${zone}`, seats.length, theirs.length);
  });
}

/** Samplers with one known distribution count as the same. */
export function targetDifferences(one: Target, other: Target): string[] {
  const names = one.distribution === 'unknown' ? (['sampler', ...RULE_FIELDS] as const) : RULE_FIELDS;
  const found = [
    ...mapDifferences(one, other),
    ...names
      .filter((name) => !isSame(one[name], other[name]))
      .map((name) => describeDifference(name, one[name], other[name])),
  ];
  return found.length > 0 ? found : zoneDifferences(one, other);
}

/** A sentence for an error about two runs, or nothing if a target is missing or they are alike. It ends in a space. */
export function explainTargets(one: Target | undefined, other: Target | undefined): string {
  const found = one && other ? targetDifferences(one, other) : [];
  return found.length > 0 ? `Their targets differ in ${found.join(', ')}. ` : '';
}
