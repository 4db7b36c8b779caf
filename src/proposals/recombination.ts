import { RULE_NAMES } from '../chain/settings.js';
import type { Reporter } from '../chain/types.js';
import { badArgument, checkOptions } from '../checks.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import { type MergedPair, PairGraph } from '../partition/merged-pair.js';
import { checkPairChoice, drawPairs, type PairChoice } from '../partition/pairs.js';
import type { Plan } from '../partition/plan.js';
import type { Rng } from '../random/rng.js';
import { type CheckedRules, readRules, withCheckedFunctions } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import type { Rules } from '../rules/types.js';
import { planProposal, type PlanStep, type RuledProposal, type Traits } from './plan-proposal.js';

/**
 * A split of a merged pair: for each node in order, its side, as 0 and 1 or as false and true.
 * A string in its place gives the reason why there is none; null gives no reason.
 */
export type Split = ArrayLike<number | boolean> | string | null;

/** Splits the merged pair of two parts. */
export type Splitter = (pair: MergedPair, rng: Rng, report?: Reporter) => Split;

/** Options of {@link recombination}. A split that breaks a hard rule is a self-loop, and `regionWeight` is not used. */
export interface RecombinationOptions extends Rules<ModuleExport> {
  /** Stands for the proposal in error messages. */
  name?: string;
  /** How the pair to merge is drawn. Default `'cutEdge'`. */
  pair?: PairChoice;
}

/**
 * Makes a proposal from a function that only splits. Each step merges two adjacent parts
 * and splits them anew. If the split leaves a side empty or disconnected, the step is a
 * self-loop with the reason `'empty split'` or `'disconnected split'`.
 *
 * @param split - For workers, it may be named by module and export.
 */
export function recombination(
  split: Splitter | ModuleExport,
  options: RecombinationOptions = {},
): RuledProposal {
  const splitter = functionOrStandIn('recombination', 'split', split);
  checkOptions('recombination', options, ['name', 'pair', ...RULE_NAMES]);
  const { name: where = 'recombination' } = options;
  const rules = readRules(where, options, { forWorkers: true });
  return recombine(rules, {
    name: 'recombination',
    args: [splitter, withCheckedFunctions(options, rules)],
    pairs: adjacentMergedPairs(checkPairChoice(where, options.pair)),
    split: (pair, rng, _map, report) => readSplit(where, pair, splitter(pair, rng, report)),
  });
}

/** A recombination as the built-in proposals describe theirs. */
export interface Recombination extends Traits {
  /** The merged pairs to try in turn, or the reason why there is none. By default they are drawn by cut edge, and last only for the step. */
  pairs?(opened: Plan, rng: Rng, map: RuledMap): Iterable<PairGraph> | string;
  /** The side of each node as 0 or 1, or the reason for a self-loop, or null to try the next merged pair. */
  split(pair: PairGraph, rng: Rng, map: RuledMap, report?: Reporter): Uint8Array | string | null;
  /** Whether every split is connected by construction, and needs no check. */
  connected?: boolean;
}

/** Merges adjacent pairs, drawn without replacement. */
function adjacentMergedPairs(choice: PairChoice): (plan: Plan, rng: Rng) => Iterable<PairGraph> {
  return function* (plan, rng) {
    for (const [first, second] of drawPairs(plan, rng, choice)) yield new PairGraph(plan, first, second);
  };
}

/** Merges pairs drawn by cut edge, for splitters that keep none of a pair's arrays. */
function* recycledPairs(plan: Plan, rng: Rng): Iterable<PairGraph> {
  for (const [first, second] of drawPairs(plan, rng, 'cutEdge')) {
    const pair = new PairGraph(plan, first, second);
    try {
      yield pair;
    } finally {
      plan.base.workbench.recycle(pair);
    }
  }
}

/** The engine of {@link recombination}, without the checks that a user's splitter needs. */
export function recombine(rules: CheckedRules, parts: Recombination): RuledProposal {
  const { pairs = recycledPairs, split, connected = false, ...traits } = parts;
  const step: PlanStep = (map, plan, rng, report) => {
    const candidates = pairs(map.zoning.opened(plan), rng, map);
    if (typeof candidates === 'string') return candidates;
    for (const pair of candidates) {
      const sides = split(pair, rng, map, report);
      if (sides !== null) return typeof sides === 'string' ? sides : pair.applySplit(plan, sides, connected);
    }
    return 'no split';
  };
  return planProposal(rules, step, traits);
}

function readSplit(where: string, { size }: MergedPair, split: Split): Uint8Array | string {
  if (typeof split === 'string') return split;
  if (split === null) return 'no split';
  if (split?.length !== size) {
    const expected = `an array with the side of each of the merged pair's ${size} nodes, or null`;
    throw badArgument(
      where,
      'the result of split',
      expected,
      split?.length >= 0 ? `${split.length} sides` : split,
    );
  }
  const sides = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    const side = split[node];
    if (side === 1 || side === true) sides[node] = 1;
    else if (side !== 0 && side !== false) {
      throw badArgument(where, `the side that split gave node ${node}`, '0, 1, false or true', side);
    }
  }
  return sides;
}
