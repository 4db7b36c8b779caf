/** Votes as they might have been if both parties had stood everywhere. */
import type { Attributes } from 'graphology-types';
import { badArgument, show } from '../checks.js';
import { attributeOf, describeAttribute, type NodeAttribute } from '../graph/attributes.js';
import { readNumbers } from '../graph/numbers.js';
import { functionOrStandIn, isModuleExport } from '../module-export.js';
import { withName, withRecipe } from '../recipe.js';
import { checkParties, type Parties } from './votes.js';

type VotesOf = (node: string, attributes: Attributes) => number;
type Source = string | ((node: string, attributes: Attributes) => unknown);

function readSource(where: string, attribute: NodeAttribute): Source {
  if (typeof attribute === 'string' || typeof attribute === 'function') return attribute;
  if (isModuleExport(attribute))
    return functionOrStandIn<Exclude<Source, string>>(where, 'a party', attribute);
  throw badArgument(where, 'each party', 'an attribute name or a function of the node', attribute);
}

function votesIn(where: string, source: Source, node: string, attributes: Attributes): number {
  const value = typeof source === 'string' ? attributeOf(attributes, source) : source(node, attributes);
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  return readNumbers(where, [value], () => `${describeAttribute(source)} of node ${show(node)}`)[0];
}

function impute(where: string, party: NodeAttribute, rival: NodeAttribute, share: number): VotesOf {
  const [own, other] = [readSource(where, party), readSource(where, rival)];
  if (!(typeof share === 'number' && share >= 0 && share <= 0.5)) {
    throw badArgument(
      where,
      'share',
      "the absent party's fraction of the vote, from 0 to 0.5, as in 0.25",
      share,
    );
  }
  const votesOf: VotesOf = (node, attributes) => {
    const [ours, theirs] = [votesIn(where, own, node, attributes), votesIn(where, other, node, attributes)];
    if (ours === 0) return share * theirs;
    return theirs === 0 ? ours - share * ours : ours;
  };
  const name = `imputed ${typeof own === 'string' ? own : own.name || 'votes'}`;
  return withRecipe(withName(votesOf, name), 'imputedVotes', [own, other, share]);
}

/** One party's votes under {@link imputeUncontested}, as an attribute for a score such as `tally`. */
export function imputedVotes(
  party: NodeAttribute,
  rival: NodeAttribute,
  share: number,
): (node: string, attributes: Attributes) => number {
  return impute('imputedVotes', party, rival, share);
}

/**
 * Two parties for any partisan score, as in `election(plan, imputeUncontested(['D', 'R'], 0.25))`. In each node where
 * only one of them has votes, the other gets `share` of those, and the turnout stays. The graph is left as it is.
 * The result can be sent to a worker, and a stored run records the share. Make it once, as each one reads the map anew.
 *
 * @param share - The absent party's fraction of the two-party vote, from 0 to 0.5. It is an assumption, so it has no default.
 */
export function imputeUncontested(parties: Parties, share: number): Parties {
  const where = 'imputeUncontested';
  const [first, second] = checkParties(where, parties);
  return [impute(where, first, second, share), impute(where, second, first, share)];
}
