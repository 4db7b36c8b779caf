/** Says where a party has no votes, and what was done about it. */
import { counted } from '../diagnostics/judge-score.js';
import { uncontested } from '../scores/uncontested.js';
import { type Election, haveSameVotes } from './elections.js';
import { type Content, list, tag } from './html.js';
import { exactPercent } from './numbers.js';
import type { Study } from './study.js';

const MOST_LISTED = 8;

function some(items: readonly unknown[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function describeElection({ plans, names }: Study, { name, cast, impute }: Election): string | false {
  const found = plans.map(({ partition }) => uncontested(partition, cast));
  const [{ nodes, byParty, voteShare, withoutVotes }] = found;
  const sentences = [
    ...cast.map((party, at) => {
      const own = byParty[at].nodes;
      return (
        own.length > 0 &&
        `There are no votes for ${names.of(party)} in ${counted(own.length, 'map unit')} (${some(own)}).`
      );
    }),
    nodes.length > 0 && `Those hold ${exactPercent(voteShare)} of the two-party vote.`,
    ...plans.map(({ name }, at) => {
      const { parts } = found[at];
      return (
        parts.length > 0 &&
        `In ${name}, a party has no votes in ${counted(parts.length, 'whole district')} (${some(parts)}).`
      );
    }),
    withoutVotes.length > 0 &&
      `Neither party has votes in ${counted(withoutVotes.length, 'inhabited map unit')} (${some(withoutVotes)}), and none are imputed there.`,
    impute === undefined
      ? nodes.length > 0 && 'The votes are counted as cast.'
      : `Wherever only one party has votes, the other is given ${exactPercent(impute)} of them${nodes.length > 0 ? '' : ', which is nowhere'}. That is an assumption, and holds for the sampled plans and those under review alike.`,
  ].filter(Boolean);
  return sentences.length > 0 && `${name ? `${names.of(name)}: ` : ''}${sentences.join(' ')}`;
}

/** A notice, if some election is uncontested somewhere or has votes imputed. */
export function drawUncontested(study: Study): Content {
  const elections = [...study.elections, ...study.recorded].filter(
    (each, at, all) =>
      all.findIndex((other) => haveSameVotes(each, other) && each.impute === other.impute) === at,
  );
  const items = list(elections.map((each) => describeElection(study, each)));
  const isAsCast = ({ cast, impute }: Election): boolean =>
    impute === undefined && uncontested(study.plans[0].partition, cast).nodes.length > 0;
  return (
    items &&
    tag('div.notice', [
      tag('p', tag('b', 'Uncontested races and missing votes')),
      items,
      elections.some(isAsCast) &&
        tag(
          'p',
          'Where a party had no candidate, the votes do not show its support. That distorts the partisan scores, and can reverse the sign of the efficiency gap. The option impute gives the absent party a stated share instead, such as 25%.',
        ),
    ])
  );
}
