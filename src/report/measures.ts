/** The ensemble's columns, each with its title. */
import { AVERAGE } from '../diagnostics/election-columns.js';
import { callOf } from './calls.js';
import { averagedElections } from './elections.js';
import { general } from './numbers.js';
import type { Study } from './study.js';
import { partisanWording, type Wording, wordingOf } from './wording.js';

/** One number of each record. */
export interface Measure extends Wording {
  /** Its name in the records, such as `vote.seats`. */
  path: string;
  /** The title for a place that names the election already. */
  brief: string;
}

/** A score with a value for each district. */
export interface SortedScore extends Measure {
  /** The columns of its values, from the lowest to the highest. */
  paths: string[];
  /** Whether it is known to be the shares of a party or a group, which get charts. */
  isShare: boolean;
}

function averageWording(study: Study, keys: string[], field: string): Wording | undefined {
  const { name, args } = callOf(study.scores[keys[0]]);
  const wording = partisanWording(study, averagedElections(study), field || name, args.slice(1));
  const meaning = `${wording?.meaning} This is the mean over the ${keys.length} elections.`;
  return wording && { ...wording, meaning, election: AVERAGE };
}

function describe(study: Study, path: string): Measure & { isBuiltIn: boolean } {
  const { scores, averages, names, columns } = study;
  const key = [...Object.keys(columns.first?.scores ?? {}), ...averages.keys()]
    .filter((each) => path === each || path.startsWith(`${each}.`))
    .reduce((longest, each) => (each.length > longest.length ? each : longest), '');
  const field = path.slice(key.length + 1);
  const averaged = averages.get(key);
  const wording = averaged
    ? averageWording(study, averaged, field)
    : wordingOf(study, key, Object.hasOwn(scores, key) && scores[key], field);
  const { title: stem = path, election } = wording ?? {};
  const ofElection = election ? `, ${names.of(election)}` : '';
  // The name of a score with several numbers goes before what tells them apart.
  const whole = names.given(key);
  const isOnlyElection = election !== undefined && election === field;
  const named =
    whole && (isOnlyElection ? whole + ofElection : `${whole}: ${wording ? stem + ofElection : field}`);
  const title = names.given(path) ?? named ?? stem + ofElection;
  const brief = title === stem + ofElection ? stem : title;
  return { format: general, ...wording, path, title, brief, isBuiltIn: wording !== undefined };
}

/** Two scores of one kind give each title twice. */
function tellApart<M extends Measure>(measures: M[]): M[] {
  return measures.map((measure) =>
    measures.some((other) => other !== measure && other.title === measure.title)
      ? {
          ...measure,
          title: `${measure.title} (${measure.path})`,
          brief: `${measure.brief} (${measure.path})`,
        }
      : measure,
  );
}

/** Every number that can be ranked, and every score by district. Together they are all that the verdict covers. */
export function findMeasures(study: Study): { measures: Measure[]; sorted: SortedScore[] } {
  const { columns } = study;
  const sorted = [...columns.byPart.keys()].map((path): SortedScore => {
    const { isBuiltIn, ...measure } = describe(study, path);
    return { ...measure, paths: columns.sortedPaths(path), isShare: isBuiltIn };
  });
  const places = new Set(sorted.flatMap(({ paths }) => paths));
  const measures = columns.paths.filter((path) => !places.has(path)).map((path) => describe(study, path));
  return { measures: tellApart(measures), sorted: tellApart(sorted) };
}
