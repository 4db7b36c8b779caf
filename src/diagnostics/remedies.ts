/** What a verdict adds when chains have not mixed: where they are stuck, and what to try. */
import { addToTally, type CutTally, notesOf, type RunNotes } from '../ensemble/cut-tally.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Target } from '../rules/target.js';
import { describeStuckPlaces, findStuckPlaces, type StuckPlace } from './stuck-places.js';

/** The plans among some records, tallied as those pass, since they may be read only once. */
export class PlanTallies {
  readonly tallies = new Map<number, CutTally>();
  readonly base: BaseGraph;

  constructor(
    private readonly where: string,
    like: Partition,
  ) {
    this.base = planOf(`${where}: like`, like).base;
  }

  add({ chain, assignment }: EnsembleRecord<object>): void {
    const { tallies, base } = this;
    if (!assignment) return;
    if (assignment.length !== base.nodes.length) {
      throw new InputError(
        `${this.where}: the records' plans have ${assignment.length} nodes, and like has ${base.nodes.length}. Pass a plan of their map.`,
      );
    }
    tallies.set(chain, addToTally(tallies.get(chain), base, assignment));
  }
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

/** @param plans - Left out or empty, the tallies are those that the sampler kept, if the records come straight from one. */
export function explainStuck(
  where: string,
  targets: ReadonlySet<Target | undefined>,
  plans: PlanTallies | undefined,
  regions: string | undefined,
): { sentences: string[]; places?: StuckPlace[] } {
  const [target] = targets;
  const notes = targets.size === 1 ? notesOf(target) : undefined;
  const source = plans?.tallies.size ? plans : notes;
  if (!target && !source) return { sentences: [] };
  const attribute =
    regions ?? [target?.keepWhole ?? Object.keys(target?.regionWeight ?? {})].flat().at(0) ?? target?.within;
  const places = source && findStuckPlaces(where, source.base, [...source.tallies.values()], attribute);
  const remedies = `What to try: ${remediesFor(target, notes?.ladder).join('; or ')}.`;
  return places
    ? { sentences: [describeStuckPlaces(places, attribute), remedies], places }
    : { sentences: [remedies] };
}
