/** One page that says where some plans stand in an ensemble. */
import { counted } from '../diagnostics/judge-score.js';
import type { EnsembleVerdict } from '../ensemble/types.js';
import { planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { breachesOf } from './breaches.js';
import { callOf } from './calls.js';
import { checkTable, drawWarning, judge } from './checks.js';
import { districtTable, splitTable } from './districts.js';
import { type Content, list, render, section, tag } from './html.js';
import { drawPlan, drawSamples } from './maps.js';
import { findMeasures } from './measures.js';
import { methodTable } from './method.js';
import { drawHistograms, drawRanks, rankRows, sampleMeasures } from './ranks.js';
import { describeTrust } from './rules.js';
import { drawShares } from './shares.js';
import { readStudy, type ReportOptions, type Reviewed, type Study } from './study.js';
import { PAGE_STYLE, ROOT, STYLE } from './style.js';
import { csvLink, type ReportTable, type Row, tableOf } from './table.js';
import { WHERE } from './where.js';

/** The tables of a report. One that has nothing to say has no rows. */
export interface ReportTables {
  /** Where each plan stands on each score. */
  ranks: ReportTable;
  /** The districts of each plan. */
  districts: ReportTable;
  /** The pieces of the regions that each plan splits. */
  splits: ReportTable;
  /** The checks of each score. */
  diagnostics: ReportTable;
  /** What made the ensemble and the report. */
  settings: ReportTable;
}

/** A finished report. Deno's Jupyter kernel shows it inline, and tslab does with `display.html(report.fragment)`. */
export interface Report {
  /** A standalone page, with no script and no outside resources. */
  readonly html: string;
  /** The same as one element, to put inside another page. Its styles reach nothing outside it. */
  readonly fragment: string;
  /** Every table, as data and as CSV. */
  readonly tables: ReportTables;
  /** What `judgeEnsemble` makes of the scores that are ranked. */
  readonly verdict: EnsembleVerdict;
  /** The same as `html`. */
  toString(): string;
}

const MOST_PARTS_IN_BODY = 20;

const RANKS =
  'The percentile is the share of sampled plans with a lower value, with ties counting half. Near 50 the plan is in the middle of the sample, and near 0 or 100 at its edge. ' +
  'The error is one Monte Carlo standard error: how much the percentile would vary by chance if the sampling were repeated. It does not cover faults in the data, or another choice of rules. ' +
  'Among many scores, some will lie near an edge by chance.';

function drawOpening(study: Study, { usable }: EnsembleVerdict): Content {
  const { plans, records, weights, notes } = study;
  const subject = plans.length > 1 ? `${plans.length} plans` : 'a plan';
  const sample = counted(records.length, weights ? 'weighted plan' : 'plan');
  return [
    tag(
      'p',
      `This report compares ${subject} of ${counted(plans[0].partition.k, 'district')} with an ensemble: ${sample} that a computer sampled for the same map, as set out under Method. ` +
        `${usable ? 'The ensemble passed its checks. ' : ''}The report states what was measured, and draws no conclusion about law or intent.`,
    ),
    [describeTrust(study) ?? [], notes].flat().map((note) => tag('p', note)),
    plans.map(({ name, partition }) => {
      const breaches = breachesOf(study, partition);
      const effect = 'The sampler could not have drawn it, and that alone may set it apart on some scores.';
      return (
        breaches.length > 0 &&
        tag('div.notice', [
          tag('p', [tag('b', `${name} is outside the ensemble’s rules. `), effect]),
          list(breaches),
        ])
      );
    }),
  ];
}

/** The map and the tables of one plan. Long tables go to an appendix, where they do not bury the charts. */
function review(
  study: Study,
  plan: Reviewed,
): Record<'districts' | 'splits', Row[]> & Record<'body' | 'appendix', Content> {
  const { name, partition } = plan;
  const districts = districtTable(study, plan);
  const splits = study.regions.map((attribute) => splitTable(plan, attribute));
  const tables = [districts, ...splits].map(({ content }) => content);
  const isLong = partition.k > MOST_PARTS_IN_BODY;
  const map = drawPlan(study, partition);
  return {
    districts: districts.rows,
    splits: splits.flatMap(({ rows }) => rows),
    body: section(
      `${name}: districts`,
      map,
      isLong ? tag('p', 'The tables of its districts are in the appendix.') : tables,
    ),
    appendix: isLong && section(`Appendix: ${name}`, tables),
  };
}

function noteMissingColumns({ votes, groups, regions, plans, scores, omissions }: Study): void {
  if (!votes) omissions.add('Votes by district: no election was named.');
  else if (hasSeats(planOf(WHERE, plans[0].partition)))
    omissions.add('Partisan scores: they assume one seat for each district.');
  else if (!Object.values(scores).some((score) => callOf(score).name === 'election'))
    omissions.add(
      'Charts of vote shares and of seats against votes: the ensemble holds no election results by district.',
    );
  if (!groups.length) omissions.add('Groups’ shares of the districts: no group was named.');
  if (!regions.length) omissions.add('Split counties and other regions: none were named.');
}

function createReport(
  title: string,
  content: Content,
  tables: ReportTables,
  verdict: EnsembleVerdict,
): Report {
  const fragment = render(tag(`div.${ROOT}`, [tag('style', { markup: STYLE }), content]));
  const html = [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
    // Without an icon of its own, a page makes the browser ask for one.
    '<link rel="icon" href="data:,">',
    render(tag('title', title)),
    `<style>${PAGE_STYLE}</style>\n</head>\n<body>\n${fragment}\n</body>\n</html>\n`,
  ].join('\n');
  const hint =
    '__tslab__' in globalThis
      ? " To see it: import { display } from 'tslab'; display.html(report.fragment)"
      : '';
  const summary = (): string => `Report { html: ${html.length} characters }${hint}`;
  return Object.freeze({
    ...{ html, fragment, tables, verdict },
    toString: () => html,
    [Symbol.for('Jupyter.display')]: () => ({ 'text/html': fragment }),
    [Symbol.for('nodejs.util.inspect.custom')]: summary,
    [Symbol.for('Deno.customInspect')]: summary,
  });
}

/**
 * Writes one page that says where some plans stand in an ensemble, with maps, tables, charts, the diagnostics' verdict
 * and the method. What the map cannot give is left out, and the page says so.
 *
 * @example
 * ```ts
 * const settings = { initial, proposal, steps: 10_000, every: 10, scores: reportScores(enacted, { votes }) };
 * const report = ensembleReport({ plans: { Enacted: enacted }, ensemble: sampleEnsemble(settings), settings });
 * await writeFile('report.html', report.html);
 * ```
 *
 * @throws `InputError` if there are no records, an attribute is missing, or the plans, the settings and the ensemble's target do not fit each other.
 */
export function ensembleReport(options: ReportOptions): Report {
  const study = readStudy(options);
  noteMissingColumns(study);
  const measures = findMeasures(study);
  const verdict = judge(study, measures);
  const sampled = sampleMeasures(study, measures);
  const ranks = rankRows(study, sampled);
  const reviews = study.plans.map((plan) => review(study, plan));
  const checks = checkTable(study, measures, verdict);
  const method = methodTable(study);
  const tables = {
    ranks: tableOf(ranks),
    districts: tableOf(reviews.flatMap(({ districts }) => districts)),
    splits: tableOf(reviews.flatMap(({ splits }) => splits)),
    diagnostics: tableOf(checks.rows),
    settings: tableOf(method.rows),
  };
  const save = (name: keyof ReportTables): Content => csvLink(name, tables[name]);
  const content = [
    tag('h1', study.title),
    drawWarning(verdict),
    drawOpening(study, verdict),
    ranks.length > 0 &&
      section('Ranks in the ensemble', drawRanks(study, sampled, ranks), tag('p', RANKS), save('ranks')),
    reviews.map(({ body }) => body),
    save('districts'),
    save('splits'),
    ranks.length > 0 && section('The ensemble, score by score', drawHistograms(sampled, ranks)),
    section('Shares, district by district', drawShares(study)),
    section('Sampled plans', drawSamples(study)),
    section('Checks of the ensemble', checks.content, save('diagnostics')),
    section('Method', method.content, save('settings')),
    section('Left out of this report', list([...study.omissions])),
    reviews.map(({ appendix }) => appendix),
  ];
  return createReport(study.title, content, tables, verdict);
}
