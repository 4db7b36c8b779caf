/** What a verdict adds when chains have not mixed: where they are stuck, and what to try. */
import { badArgument } from '../checks.js';
import { targetOfRecord } from '../ensemble/chain-target.js';
import { addToTally, type CutTally, notesOf, type RunNotes } from '../ensemble/cut-tally.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Target } from '../rules/target.js';
import { describeStuckPlaces, findStuckPlaces, type StuckPlace } from './stuck-places.js';

type Chains = readonly (readonly EnsembleRecord<object>[])[];

/** So many plans of each chain give its shares well enough. */
const MOST_PLANS = 200;

function tallyPlans(where: string, chains: Chains, base: BaseGraph): (CutTally | undefined)[] {
  return chains.map((records) => {
    const stride = Math.ceil(records.length / MOST_PLANS);
    let tally: CutTally | undefined;
    for (let place = 0; place < records.length; place += stride) {
      const { assignment } = records[place];
      if (assignment && assignment.length !== base.nodes.length)
        throw badArgument(
          where,
          'like',
          `a plan of the records' ${assignment.length} nodes`,
          base.nodes.length,
        );
      if (assignment) tally = addToTally(tally, base, assignment);
    }
    return tally;
  });
}

function remediesFor(target: Target | undefined, ladder: RunNotes['ladder'] | undefined): string[] {
  const { sampler, distribution, energy, accept, keepWhole, regionWeight } = target ?? {};
  const isSlow =
    sampler === 'reversibleRecom' ||
    (distribution === 'spanning-tree' && ladder === 'none' && (energy ?? accept));
  return [
    'run the chains longer',
    isSlow &&
      'give rules, with the energy among them, in place of the proposal, so that the library chooses the sampler',
    ladder === 'unfitted' && 'give a burnIn, in which the ladder is fitted',
    regionWeight &&
      distribution === 'spanning-tree' &&
      "keep regions whole in place of regionWeight, as in keepWhole: ['COUNTY', 'TOWN'], which is much quicker but another distribution",
    (energy ?? accept) && 'weaken the energy, which changes the distribution',
    keepWhole && 'if the law fixes which counties go together, say so with within',
  ].filter((remedy) => typeof remedy === 'string');
}

/** @param like - A plan of the records' map, for those that hold plans and do not know it themselves. */
export function explainStuck(
  where: string,
  chains: Chains,
  like: Partition | undefined,
  regions: string | undefined,
): { sentences: string[]; places?: StuckPlace[] } {
  const target = targetOfRecord(chains[0][0]);
  const isOneRun = chains.every(([record]) => targetOfRecord(record) === target);
  const notes = isOneRun ? notesOf(target) : undefined;
  if (!target && !like) return { sentences: [] };
  const base = like ? planOf(where, like).base : notes?.base;
  const attribute =
    regions ?? [target?.keepWhole ?? Object.keys(target?.regionWeight ?? {})].flat().at(0) ?? target?.within;
  const holdsPlans = chains[0][0].assignment !== undefined;
  const tallies = like && holdsPlans ? tallyPlans(where, chains, base as BaseGraph) : notes?.tallies;
  const places = base && tallies && findStuckPlaces(where, base, tallies, attribute);
  const remedies = `What to try: ${remediesFor(target, notes?.ladder).join('; or ')}.`;
  return places
    ? { sentences: [describeStuckPlaces(places, attribute), remedies], places }
    : { sentences: [remedies] };
}
