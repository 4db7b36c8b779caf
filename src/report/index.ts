/**
 * One HTML page that says where some plans stand in an ensemble. `spectral-recom/plot` has the same exports.
 *
 * @module spectral-recom/report
 */
export { ensembleReport, type Report, type ReportTables } from './ensemble-report.js';
export { type ReportColumns, reportScores } from './report-scores.js';
export type { ReportOptions } from './study.js';
export type { ReportTable } from './table.js';
