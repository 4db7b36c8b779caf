import { badArgument, checkOptions, checkPositive, show, showList } from '../checks.js';
import type { EnsembleRecord, EnsembleVerdict } from '../ensemble/types.js';
import type { Partition } from '../partition/partition.js';
import { counted, judgeScore, type ScoreVerdict, type Setting } from './judge-score.js';
import { explainStuck, PlanTallies } from './remedies.js';
import { ScoreColumns } from './score-columns.js';
import { noSuchScore, scoreAt } from './score-paths.js';
import { badNumber } from './series.js';

/** Options of {@link judgeEnsemble}. */
export interface JudgeOptions {
  /** The largest R-hat that passes, above 1. Default 1.01. */
  rHat?: number;
  /** The smallest bulk and tail effective size that passes, over all chains together. Default 400. */
  effectiveSize?: number;
  /** The scores to judge, named as for {@link scoreSeries}. Default: all that a report ranks or draws. */
  scores?: readonly string[];
  /**
   * A plan of the same map, so that the verdict can tell from the records' plans where the chains are stuck.
   * Records that come straight from a sampler need none.
   */
  like?: Partition;
  /** The node attribute by which to name such places. Default: the first that the rules name. */
  regions?: string;
}

type Verdicts = [name: string, verdict: ScoreVerdict][];

const where = 'judgeEnsemble';

const BOUNDS = { rHat: 1.01, effectiveSize: 400 };

/** The columns that some names stand for. That of a score by part stands for all its sorted values. */
function chosenPaths(columns: ScoreColumns, names: readonly string[]): string[] {
  const paths = names.flatMap((name) => {
    if (columns.has(name)) return name;
    const sorted = columns.sortedPaths(name);
    if (sorted.length > 0) return sorted;
    const { scores } = columns.first as EnsembleRecord<object>;
    const value = scoreAt(scores, name);
    throw value === undefined ? noSuchScore(where, name, scores) : badNumber(where, show(name), value);
  });
  return [...new Set(paths)];
}

const namesOf = (verdicts: Verdicts): string => showList(verdicts.map(([name]) => name));

/** The verdict on the whole, with the reason of the score that needs most. */
function conclude(verdicts: Verdicts): Omit<EnsembleVerdict, 'scores'> {
  const failed = verdicts.filter(([, { usable }]) => !usable);
  if (!failed.length) {
    const summary = `The ensemble is usable: the checks found nothing wrong in ${counted(verdicts.length, 'score')}.`;
    return { usable: true, summary, moreSteps: 0 };
  }
  const need = ([, { moreSteps }]: Verdicts[number]): number => moreSteps ?? Infinity;
  const [name, { reason, moreSteps }] = failed.reduce((worst, next) =>
    need(next) > need(worst) ? next : worst,
  );
  const cause = failed.length > 1 ? `${namesOf(failed)}. Take ${show(name)}` : show(name);
  return { usable: false, summary: `The ensemble is not usable, because of ${cause}. ${reason}`, moreSteps };
}

/**
 * Says whether an ensemble can be relied on, score by score, why, and about how many more steps it needs.
 * Chains are judged by R-hat and effective size, and weighted records by the agreement of their independent runs.
 * The checks can show that a sampler has not mixed, but never that it has.
 */
export function judgeEnsemble(
  records: Iterable<EnsembleRecord<object>>,
  options: JudgeOptions = {},
): EnsembleVerdict {
  checkOptions(where, options, ['rHat', 'effectiveSize', 'scores', 'like', 'regions']);
  const { rHat = BOUNDS.rHat, effectiveSize = BOUNDS.effectiveSize, scores, like, regions } = options;
  const plans = like === undefined ? undefined : new PlanTallies(where, like);
  if (regions !== undefined && typeof regions !== 'string')
    throw badArgument(where, 'regions', 'the name of a node attribute', regions);
  if (!(typeof rHat === 'number' && rHat > 1)) throw badArgument(where, 'rHat', 'a number above 1', rHat);
  checkPositive(where, 'effectiveSize', effectiveSize);
  if (
    scores !== undefined &&
    !(Array.isArray(scores) && scores.length && scores.every((name) => typeof name === 'string'))
  ) {
    throw badArgument(where, 'scores', "a list of one or more names, such as ['vote.seats']", scores);
  }
  const columns = new ScoreColumns(where, records, {
    only: scores,
    labels: like?.labels,
    onRecord: (record) => plans?.add(record),
  });
  const paths = scores && columns.first && chosenPaths(columns, scores);
  return judgeColumns(columns, { rHat, effectiveSize, paths, plans, regions });
}

/** The verdict on records that have been read. By default it covers every column, as a report's does. */
export function judgeColumns(
  columns: ScoreColumns,
  options: Omit<JudgeOptions, 'scores' | 'like'> & { paths?: string[]; plans?: PlanTallies } = {},
): EnsembleVerdict {
  const { rHat, effectiveSize, plans, regions } = { ...BOUNDS, ...options };
  const { chains, skipped } = columns;
  const numeric = options.paths ?? columns.paths;
  const notes =
    !options.paths && skipped.length > 0
      ? [
          `These were not judged, since their keys are many, or differ from record to record: ${showList(skipped)}.`,
        ]
      : [];
  if (!chains.length || !numeric.length) {
    const lack = `The ensemble cannot be judged: it has no ${chains.length ? 'numeric score' : 'records'}.`;
    return { usable: false, summary: [lack, ...notes].join(' '), moreSteps: null, scores: {} };
  }

  const longest = chains.reduce((most, chain) => (chain.length > most.length ? chain : most));
  const every = (longest.lastStep - longest.firstStep) / (longest.length - 1 || 1);
  const setting: Setting = {
    rHat,
    effectiveSize,
    every,
    weights: columns.weights && columns.byChain(columns.weights),
  };
  const findings = numeric.map((name) => judgeScore(columns.byChain(columns.values(name)), setting));
  const moves = findings.some(({ still, rHat }) => !still && rHat !== null);
  const verdicts: Verdicts = findings.map(({ still, ...verdict }, at) => {
    if (!still) return [numeric[at], verdict];
    if (moves)
      return [
        numeric[at],
        { ...verdict, reason: `${verdict.reason} Other scores vary, so this is no fault by itself.` },
      ];
    const reason = `${verdict.reason} No score varies enough to be checked: see that the sampler moves, or add a score such as cutEdgeCount.`;
    return [numeric[at], { ...verdict, usable: false, moreSteps: null, reason }];
  });

  const still = verdicts.filter((_, at) => findings[at].still);
  if (moves && still.length)
    notes.push(`Constant or nearly so, and thus no evidence either way: ${namesOf(still)}.`);
  const gappy = verdicts.filter(([, { missing }]) => missing);
  if (gappy.length) notes.push(`Records without a finite number were left out of ${namesOf(gappy)}.`);
  if (!setting.weights && chains.length === 1) {
    notes.push(
      'With one chain only its two halves can be compared, which is weak evidence. Run four or more, from different plans.',
    );
  }
  if (!setting.weights && chains.some(({ length }) => length < longest.length)) {
    notes.push('The chains differ in length, so they were compared only as far as the shortest goes.');
  }
  if (setting.weights && chains.length > 1 && chains.length < 4) {
    notes.push('So few runs may agree by luck. Make four or more.');
  }
  const whole = conclude(verdicts);
  const isStuck = !setting.weights && verdicts.some(([, each]) => !each.usable && each.rHat !== null);
  const { sentences = [], places } = isStuck ? explainStuck(where, columns.targets, plans, regions) : {};
  return {
    ...whole,
    summary: [whole.summary, ...notes, ...sentences].join(' '),
    scores: Object.fromEntries(verdicts),
    ...(places && { places }),
  };
}
