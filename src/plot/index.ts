/**
 * Pictures as SVG, which notebooks show inline.
 *
 * @module spectral-recom/plot
 */
export { plotPartition, type PlotPartitionOptions } from './maps/plot-partition.js';
export { plotChanges, type PlotChangesOptions } from './maps/plot-changes.js';
export { plotWinFrequency, type PlotWinFrequencyOptions, winFrequency } from './maps/win-frequency.js';
export type { MapOptions } from './maps/draw-map.js';
export type { ScaleOptions, Shade } from './maps/shading.js';
export type { Figure } from './figure.js';
export type { ChartOptions } from './charts/chart.js';
export { plotDistrictBoxes, type PlotDistrictBoxesOptions } from './charts/plot-district-boxes.js';
export { plotSeatsVotes, type PlotSeatsVotesOptions } from './charts/plot-seats-votes.js';
export type { Shares } from './charts/shares.js';
export { plotHistogram, type PlotHistogramOptions } from './charts/plot-histogram.js';
export { plotTrace, type PlotTraceOptions } from './charts/plot-trace.js';
export type { ChartData } from './charts/series.js';
export * from '../report/index.js';
