/**
 * Partitions, proposals, chains and scores. Runs in Node, Deno and browsers.
 *
 * @module spectral-recom
 */
export { ConstraintError, ConvergenceError, FormatError, InputError, SpectralRecomError } from './errors.js';

export { gridGraph, type Position, triangularGraph } from './graph/generators.js';
export type { EdgeWeight } from './graph/weighted.js';
export { createRng, type Rng } from './random/rng.js';
export { fiedler, type FiedlerOptions, type FiedlerResult } from './spectral/fiedler.js';

export type { Assignment, Mapping } from './partition/assignment.js';
export { type MovedNode, movedNodes, relabel } from './partition/compare.js';
export type { PairChoice } from './partition/pairs.js';
export type { Seats } from './partition/seats.js';
export {
  type AssignmentOptions,
  type Carrying,
  Partition,
  type PartitionOptions,
} from './partition/partition.js';
export type { Label } from './partition/plan.js';
export type { MergedPair, Region } from './partition/merged-pair.js';
export type { PartitionJSON } from './partition/stored.js';
export type { Population } from './partition/base-graph.js';

export { metropolis, type MetropolisOptions } from './chain/metropolis.js';
export type { Progress } from './chain/progress.js';
export {
  type AsyncRunOptions,
  type ChainResult,
  type MarkovChain,
  markovChain,
  runChain,
  runChainAsync,
  type RunOptions,
} from './chain/run.js';
export type {
  Accept,
  ChainOptions,
  ChainStats,
  ChainStep,
  Constraint,
  Proposal,
  Reporter,
  Score,
} from './chain/types.js';

export {
  atLeast,
  atMost,
  type BoundedScore,
  contiguous,
  withinPopulation,
} from './constraints/constraints.js';

export { pseudoCounties, type PseudoCountyOptions } from './rules/pseudo-counties.js';
export type { Rules } from './rules/types.js';
export type { Target, TargetHashes, TargetZone } from './rules/target.js';
export type { SettingDescription } from './identity/describe-setting.js';
export type { ModuleExport } from './module-export.js';

export type { NewPlanOptions } from './initial/new-plan.js';
export { randomPartition, type RandomPartitionOptions } from './initial/random.js';
export { spectralKMeans, type SpectralKMeansOptions } from './initial/spectral-k-means.js';
export { stripes, type StripesOptions } from './initial/stripes.js';

export type { BalancedSpectralOptions } from './proposals/balanced-options.js';
export { balancedSpectralRecom } from './proposals/balanced-spectral.js';
export {
  recombination,
  type RecombinationOptions,
  type Split,
  type Splitter,
} from './proposals/recombination.js';
export type { FiedlerSolver, SpectralOptions } from './proposals/pair-spectrum.js';
export { type ExactOptions, exactRecom, type MergerOptions } from './proposals/exact/exact-recom.js';
export type { Ladder } from './proposals/tempering/ladder.js';
export {
  type LadderOptions,
  parallelTempering,
  type TemperingOptions,
} from './proposals/tempering/parallel-tempering.js';
export { temperedRecom } from './proposals/tempering/tempered-recom.js';
export type { ByRules } from './proposals/choose.js';
export type { RuledProposal } from './proposals/plan-proposal.js';
export { boundaryFlip } from './proposals/flip.js';
export { reversibleRecom, type ReversibleOptions } from './proposals/reversible.js';
export { spectralRecom } from './proposals/spectral.js';
export { type TreeOptions, treeRecom } from './proposals/tree.js';

export { cutEdgeCount, districtsAbove, groupShares, populationDeviation, tally } from './scores/basic.js';
export { logSpanningTrees } from './scores/compactness.js';
export { polsbyPopper } from './scores/polsby-popper.js';
export { competitiveDistricts, election, type ElectionResult } from './scores/election.js';
export { byElection, type ElectionMeasure } from './scores/by-election.js';
export { declination, lopsidedMargins, seatsVotesCurve, statewideBias } from './scores/symmetry.js';
export { imputedVotes, imputeUncontested } from './scores/imputation.js';
export { type Absence, type Uncontested, uncontested } from './scores/uncontested.js';
export type { Parties } from './scores/votes.js';
export type { NodeAttribute } from './graph/attributes.js';
export { pairedIncumbents } from './scores/incumbents.js';
export { overlap, variationOfInformation } from './scores/overlap.js';
export { regionPieces, regionsSplit } from './scores/regions.js';
export { bindScore, meanScore, pickScore } from './scores/adapters.js';
export { hinge, type HingeOptions, weightedSum } from './scores/penalties.js';
export { type PartTerm, sumOverParts } from './scores/sum-over-parts.js';

export { mergeShards } from './ensemble/merge.js';
export { sampleEnsemble } from './ensemble/sample.js';
export { scoreSample } from './ensemble/sequential/records.js';
export { sampleSequential } from './ensemble/sequential/sample.js';
export type { SequentialOptions, SequentialSample, Stage } from './ensemble/sequential/types.js';
export type {
  Ensemble,
  EnsembleOptions,
  EnsembleRecord,
  EnsembleVerdict,
  Plain,
  Scores,
  ScoreValues,
  Shard,
  ShardIdentity,
  StoppingRule,
  WithStarts,
} from './ensemble/types.js';

export { type CompactOptions, compactPartition } from './optimize/compact/compact-partition.js';
export { UnmetRulesError } from './rules/unmet-rules-error.js';
export { type RepairOptions, repairPartition } from './optimize/repair/repair-partition.js';
export type { OptimizeOptions, OptimizeResult } from './optimize/optimizer.js';
export {
  type AnnealingOptions,
  type BurstOptions,
  shortBursts,
  simulatedAnnealing,
  type TiltedOptions,
  tiltedRun,
} from './optimize/strategies.js';
