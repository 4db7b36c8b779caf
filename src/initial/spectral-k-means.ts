import type { AbstractGraph } from 'graphology-types';
import { RULE_NAMES } from '../chain/settings.js';
import { checkChoice, checkOptions } from '../checks.js';
import { InputError } from '../errors.js';
import { fillAscending } from '../graph/components.js';
import { type EdgeWeight, readEdgeWeights } from '../graph/weighted.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { Partition, PartitionOptions } from '../partition/partition.js';
import { checkSeed, createRng } from '../random/rng.js';
import { readRules, refuseRules } from '../rules/read.js';
import type { Rules } from '../rules/types.js';
import { checkPartCount, numberedPartition } from './common.js';
import { spectralEmbedding } from './embedding.js';
import { equalSizeAssignment } from './equal-size.js';
import { kMeans } from './k-means.js';
import { distanceTable } from './points.js';

/** Options of {@link spectralKMeans}. */
export interface SpectralKMeansOptions extends PartitionOptions, Pick<Rules, 'regionWeight' | 'energy'> {
  /** Any safe integer. It picks the starts of k-means. Default 0. */
  seed?: number;
  /**
   * Ends as the paper's authors do, by assigning nodes to the centres in equal numbers: the least total distance
   * at which the parts' node counts differ by at most one. Default false, which gives each node its nearest centre.
   */
  equalSize?: boolean;
  /** The weight of each edge, at least 0. An edge of weight 0 counts as absent. Left out, every edge weighs 1. */
  getEdgeWeight?: EdgeWeight | null;
}

/** The most nodes times parts. Several tables have that many numbers, of 400 MB each at the limit. */
const MOST_COORDINATES = 5e7;

/**
 * SpecKMeans, the paper's baseline. It places the nodes on a sphere by the lowest k eigenvectors of the
 * normalised Laplacian, and clusters them by the best of ten runs of k-means. The parts are labelled 0 to k - 1
 * in the order of their first nodes, and none is empty. The time grows as nodes × k².
 *
 * **Parts may be disconnected, and population is only measured**: it never affects which part a node is in.
 * For a connected, balanced start use {@link randomPartition}. Of the rules it uses `regionWeight`, and refuses the hard ones.
 *
 * The graph need not be connected. Each island, even a lone node, takes up one of the k eigenvectors, and so
 * tends to become a part. With more components than parts, some share a part.
 *
 * @throws {@link InputError} if k exceeds the node count, or nodes × k exceeds 50 million.
 */
export function spectralKMeans(
  graph: AbstractGraph,
  k: number,
  options: SpectralKMeansOptions = {},
): Partition {
  const where = 'spectralKMeans';
  checkOptions(where, options, ['population', 'seed', 'equalSize', 'getEdgeWeight', ...RULE_NAMES]);
  const rules = readRules(where, options);
  refuseRules(rules, 'Use compactPartition, or mend the clusters with repairPartition.');
  const { population, seed = 0, equalSize = false } = options;
  checkChoice(where, 'equalSize', equalSize, [true, false]);
  const rng = createRng(checkSeed(where, seed));
  const base = new BaseGraph(where, graph, population);
  checkPartCount(where, k, base);
  const weights = readEdgeWeights(where, graph, base.topology, options.getEdgeWeight);
  rules.regionWeight
    .edgeFactors({ base, compact: base.compact })
    ?.forEach((factor, edge) => (weights[edge] *= factor));
  const { size } = base.compact;
  if (k === 1) return numberedPartition(base, k, new Int32Array(size));
  if (k === size) return numberedPartition(base, k, fillAscending(new Int32Array(size)));
  if (size * k > MOST_COORDINATES) {
    throw new InputError(
      `${where}: ${size} nodes in ${k} parts need too much memory. Keep nodes × k within ${MOST_COORDINATES}, ` +
        'or use randomPartition.',
    );
  }

  const points = spectralEmbedding(base.compact, k, weights);
  const { clusters, centers } = kMeans(points, k, rng);
  const parts = equalSize ? equalSizeAssignment(distanceTable(points, centers), k) : clusters;
  const numbers = new Map([...new Set(parts)].map((part, number) => [part, number]));
  return numberedPartition(
    base,
    k,
    parts.map((part) => numbers.get(part) as number),
  );
}
