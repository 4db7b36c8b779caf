/**
 * From maps to graphs, and from blocks to precincts.
 *
 * @module spectral-recom/geo
 */
export { readShapefile, type ShapefileFeatures, type ShapefileOptions } from './shapefile/shapefile.js';
export { readMap, type ReadMapOptions } from './formats/read-map.js';
export type { MapFeatures } from './formats/layers.js';
export type { ShapefileParts } from './shapefile/parts.js';
export {
  assignByOverlap,
  type OverlapAssignment,
  type OverlapOptions,
} from './districts/assign-by-overlap.js';
export { connectIslands } from './dual/connect-islands.js';
export {
  type DistrictFeatures,
  districtFeatures,
  type DistrictFeaturesOptions,
} from './districts/district-features.js';
export { dualGraph, type DualGraphOptions } from './dual/dual-graph.js';
export type { Grouping } from './merge/grouping.js';
export { mergeNodes, type MergeOptions } from './merge/merge-nodes.js';
export { type CarrierOptions, type PlanCarrier, planCarrier } from './merge/plan-carrier.js';
export { convexHullRatio, reock, schwartzberg } from './shapes/scores.js';
export type { Features, WrittenFeature } from './polygons/features.js';
