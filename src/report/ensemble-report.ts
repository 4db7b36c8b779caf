/** One page that says where some plans stand in an ensemble. */
import { judgeColumns } from '../diagnostics/judge-ensemble.js';
import { counted } from '../diagnostics/judge-score.js';
import type { EnsembleVerdict } from '../ensemble/types.js';
import { breachesOf } from './breaches.js';
import { checkTable, drawWarning } from './checks.js';
import { districtTable, splitTable } from './districts.js';
import { drawFindings } from './findings.js';
import { type Content, list, render, section, tag } from './html.js';
import { drawPlan, drawSamples } from './maps.js';
import { findMeasures } from './measures.js';
import { methodTable } from './method.js';
import { noteOmissions } from './omissions.js';
import { drawHistograms, drawRanks, rankMeasures } from './ranks.js';
import { describeTrust } from './rules.js';
import { drawShares, readShares } from './shares.js';
import { readStudy, type ReportOptions, type Reviewed, type Study } from './study.js';
import { PAGE_STYLE, ROOT, STYLE } from './style.js';
import { csvLink, type ReportTable, type Row, tableOf } from './table.js';
import { drawUncontested } from './uncontested.js';

/** The tables of a report. One that has nothing to say has no rows. */
export interface ReportTables {
  /** Where each plan stands on each score. */
  ranks: ReportTable;
  /** The districts of each plan. */
  districts: ReportTable;
  /** The pieces of the regions that each plan splits. */
  splits: ReportTable;
  /** The checks of each score, and of each box. */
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
  /** What `judgeEnsemble` makes of the records. It covers every score that is ranked, and every box. */
  readonly verdict: EnsembleVerdict;
  /** The same as `html`. */
  toString(): string;
}

const MOST_ROWS_IN_BODY = 20;

const RANKS =
  'The percentile is the share of sampled plans with a lower value, with ties counting half. Near 50 the plan is in the middle of the sample, and near 0 or 100 at its edge. ' +
  'The error is one Monte Carlo standard error: how much the percentile would vary by chance if the sampling were repeated. It does not cover faults in the data, or another choice of rules. ' +
  'Among many scores, some will lie near an edge by chance.';

const describeRunErrors = (runs: number): string =>
  ` Here the errors come from how much the ${runs} runs differ. That leaves at most ${counted(runs - 1, 'degree')} of freedom, so they are widened by Student’s t, until two errors cover the truth about 95% of the time.`;

function drawOpening({ plans, columns, weights }: Study, { usable }: EnsembleVerdict): Content {
  const subject = plans.length > 1 ? `${plans.length} plans` : 'a plan';
  const sample = counted(columns.count, weights ? 'weighted plan' : 'plan');
  return tag(
    'p',
    `This report compares ${subject} of ${counted(plans[0].partition.k, 'district')} with an ensemble: ${sample} that a computer sampled for the same map, as set out under Method. ` +
      `${usable ? 'The ensemble passed its checks. ' : ''}The report states what was measured, and draws no conclusion about law or intent.`,
  );
}

function drawBreaches(study: Study, { name, partition }: Reviewed): Content {
  const breaches = breachesOf(study, partition);
  const effect = 'The sampler could not have drawn it, and that alone may set it apart on some scores.';
  return (
    breaches.length > 0 &&
    tag('div.notice', [
      tag('p', [tag('b', `${name} is outside the ensemble’s rules. `), effect]),
      list(breaches),
    ])
  );
}

/** The tables of one plan. Long ones go to an appendix, where they do not bury the charts. */
function review(
  study: Study,
  plan: Reviewed,
): Record<'districts' | 'splits', Row[]> & Record<'body' | 'appendix', Content> {
  const { name, partition } = plan;
  const districts = districtTable(study, plan);
  const splits = study.regions.map((attribute) => splitTable(study, plan, attribute));
  const tables = [
    { ...districts, length: partition.k },
    ...splits.map((table) => ({ ...table, length: new Set(table.rows.map(({ region }) => region)).size })),
  ];
  const place = (isLong: boolean): Content[] =>
    tables.filter(({ length }) => length > MOST_ROWS_IN_BODY === isLong).map(({ content }) => content);
  return {
    districts: districts.rows,
    splits: splits.flatMap(({ rows }) => rows),
    body: section(
      `${name}: districts`,
      place(false),
      place(true).length > 0 && tag('p', 'The long tables of districts and splits are in the appendix.'),
    ),
    appendix: section(`Appendix: ${name}`, place(true)),
  };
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
  const found = findMeasures(study);
  const verdict = judgeColumns(study.columns);
  const shares = readShares(study, found.sorted);
  noteOmissions(study, found.sorted);
  const ranked = rankMeasures(study, found.measures);
  const ranks = study.plans.flatMap((_, plan) => ranked.map(({ rows }) => rows[plan]));
  const reviews = study.plans.map((plan) => review(study, plan));
  const checks = checkTable(study, found, verdict);
  const method = methodTable(study);
  const tables = {
    ranks: tableOf(ranks),
    districts: tableOf(reviews.flatMap(({ districts }) => districts)),
    splits: tableOf(reviews.flatMap(({ splits }) => splits)),
    diagnostics: tableOf(checks.rows),
    settings: tableOf(method.rows),
  };
  const runs = study.weights ? study.columns.chains.length : 0;
  const save = (name: keyof ReportTables): Content => csvLink(name, tables[name]);
  const content = [
    tag('h1', study.title),
    drawWarning(verdict),
    drawOpening(study, verdict),
    [describeTrust(study) ?? [], study.notes].flat().map((note) => tag('p', note)),
    study.plans.map((plan, at) =>
      section(
        plan.name,
        drawPlan(study, plan.partition),
        drawFindings(study, at, { ranked, shares, verdict }),
        drawBreaches(study, plan),
      ),
    ),
    drawUncontested(study),
    ranks.length > 0 &&
      section(
        'Ranks in the ensemble',
        drawRanks(study, ranked),
        tag('p', [RANKS, runs > 1 && describeRunErrors(runs)]),
        save('ranks'),
      ),
    reviews.map(({ body }) => body),
    save('districts'),
    save('splits'),
    ranks.length > 0 && section('The ensemble, score by score', drawHistograms(ranked)),
    section('Shares, district by district', drawShares(study, shares)),
    section('Sampled plans', drawSamples(study)),
    section('Checks of the ensemble', checks.content, save('diagnostics')),
    section('Method', method.content, save('settings')),
    section('Left out of this report', list([...study.omissions])),
    reviews.map(({ appendix }) => appendix),
  ];
  return createReport(study.title, content, tables, verdict);
}
