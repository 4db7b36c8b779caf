import { CHAIN_OPTIONS, readSettings } from '../chain/settings.js';
import type { ChainOptions, ChainStats } from '../chain/types.js';
import { Walker } from '../chain/walker.js';
import { checkOptions, show, showList } from '../checks.js';
import { fingerprintOf } from '../ensemble/fingerprint.js';
import { resumeWalker, takeSnapshot } from '../ensemble/snapshot.js';
import { SpectralRecomError } from '../errors.js';
import { hashOf } from '../identity/hash.js';
import { isPartition, type Partition, planOf } from '../partition/partition.js';
import { rulesOfProposal } from '../proposals/plan-proposal.js';
import { builtInBreaches } from '../rules/breaches.js';
import { readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';

/** A proposal broke one of the promises that {@link checkProposal} checks. */
export class ContractError extends SpectralRecomError {
  /** The name of the class. */
  override name = 'ContractError';
}

/** Options of {@link checkProposal}: those of a chain, and what the proposal promises besides. */
export interface CheckOptions extends Omit<ChainOptions<Partition>, 'steps' | 'rng'> {
  /** The length of the trial chain. Default 200. */
  steps?: number;
  /** The tolerance that the proposal keeps by itself, if it keeps one. */
  epsilon?: number;
}

const WHERE = 'checkProposal';

/** What is wrong with a proposed state, if anything. */
function findFault(map: RuledMap, proposed: Partition): string | undefined {
  if (!isPartition(proposed))
    return `The proposal returned ${show(proposed)}. Return a Partition, such as one from flip.`;
  const plan = planOf(WHERE, proposed);
  if (plan.base !== map.base) {
    return 'The proposal made its result with Partition.from, which reads the whole graph again. Use flip or recombination.';
  }
  const [breach] = builtInBreaches(map, plan);
  if (!breach) return undefined;
  const fault = breach.rule === 'contiguity' ? 'disconnected a part' : 'left the tolerance';
  return `The proposal ${fault}. ${breach.describe()}`;
}

/** Takes a chain's remaining steps, and gives a hash of the plan after each. `onStep` runs before each. */
function history(walker: Walker<Partition>, onStep?: () => void): string[] {
  const hashes: string[] = [];
  while (walker.step < walker.settings.steps) {
    onStep?.();
    walker.advance();
    hashes.push(hashOf(walker.state));
  }
  return hashes;
}

/**
 * Runs a proposal from a start of your choice, and checks what every built-in proposal promises:
 *
 * - each result, before any constraint, is a partition of the same graph with the same labels;
 * - its parts are connected, and within `epsilon` if that is given;
 * - the graph is left untouched;
 * - the same seed gives the same chain, also when it is resumed halfway;
 * - the chain moves at least once, since otherwise nothing was checked.
 *
 * It cannot tell whether a proposal is reversible.
 *
 * @returns The statistics of the trial chain.
 * @throws {@link ContractError} naming the first promise that was broken, and the step.
 */
export function checkProposal(options: CheckOptions): ChainStats {
  checkOptions(WHERE, options, [...CHAIN_OPTIONS, 'epsilon']);
  const { steps = 200, epsilon } = options;
  const start = planOf(WHERE, options.initial);
  const frozen = rulesOfProposal(options.proposal)?.frozen;
  const map = RuledMap.from(readRules(WHERE, { epsilon, frozen }), start);
  const settings = readSettings(WHERE, { ...options, steps });
  const describeGraph = (): string => fingerprintOf({ initial: start.base.graph.export() }).initial;
  const graphBefore = describeGraph();

  const walker: Walker<Partition> = new Walker({
    ...settings,
    proposal(state, rng, report) {
      const proposed = settings.proposal(state, rng, report);
      const fault = proposed === state ? undefined : findFault(map, proposed);
      if (fault) throw new ContractError(`${WHERE}: step ${walker.step + 1}: ${fault}`);
      return proposed;
    },
  });
  let halfway = takeSnapshot(walker);
  const expected = history(walker, () => {
    if (walker.step === Math.floor(steps / 2)) halfway = takeSnapshot(walker);
  });
  if (describeGraph() !== graphBefore) {
    throw new ContractError(
      `${WHERE}: the proposal changed the graph or its attributes. Keep such data elsewhere.`,
    );
  }
  if (walker.stats.moves === 0) {
    const reasons = showList(Object.keys(walker.stats.selfLoops));
    throw new ContractError(
      `${WHERE}: the chain never moved (reasons: ${reasons}). Raise steps, or use another start.`,
    );
  }

  for (const again of [new Walker(settings), resumeWalker(settings, halfway)]) {
    const first = again.step;
    const differing = history(again).findIndex((hash, place) => hash !== expected[first + place]);
    if (differing < 0) continue;
    throw new ContractError(
      `${WHERE}: step ${first + differing + 1}: the same seed gave another chain. Draw all randomness from rng, ` +
        'and let nothing that is kept between calls change a result.',
    );
  }
  return walker.stats;
}
