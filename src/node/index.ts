/**
 * What needs Node: files, worker threads, checkpoints and a progress bar.
 *
 * @module spectral-recom/node
 */
export type { CheckpointOptions } from './runs/checkpoint.js';
export { compactPartitionParallel, type ParallelCompactOptions } from './workers/compact.js';
export { FileError, WorkerError } from './errors.js';
export { loadGraph, type LoadGraphOptions } from './load/load-graph.js';
export { type MergeOptions, mergeShardFiles } from './runs/merge-files.js';
export type { ModuleExport } from '../module-export.js';
export { type ParallelOptions, type ParallelScores, sampleEnsembleParallel } from './workers/parallel.js';
export { progressBar, type ProgressBarOptions } from './progress-bar.js';
export { type ResumableOptions, runChainResumable } from './runs/resumable.js';
export { type ParallelSequentialOptions, sampleSequentialParallel } from './workers/sequential.js';
export type { GraphDescription, Manifest } from '../ensemble/manifest.js';
export type { SettingDescription } from '../identity/describe-setting.js';
export { readManifest } from './runs/read-manifest.js';
export { type Rescored, rescoreEnsemble, type RescoreOptions } from './runs/rescore.js';
export { type Verification, verifyEnsemble, type VerifyOptions } from './runs/verify.js';
export type { RecordDifference } from './runs/verify-tasks.js';
