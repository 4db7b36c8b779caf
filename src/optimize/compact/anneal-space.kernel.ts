/** The memory that the annealer's kernels share. */
import type { Bytes, Floats, Ints } from '../../wasm/types.js';

export interface AnnealSpace {
  offsets: Ints;
  neighbors: Ints;
  weights: Floats;
  populations: Floats;

  parts: Ints;
  partPopulations: Floats;
  /** The bounds of each part's population. */
  lows: Floats;
  highs: Floats;
  /** How many neighbours of each node are in other parts. */
  foreign: Ints;
  /** The nodes that have some, and perhaps a few that no longer do; `listed` tells which are here. */
  boundary: Ints;
  listed: Bytes;

  /** The best balanced partition seen. It differs from `parts` only at the nodes in `changed`. */
  bestParts: Ints;
  changed: Ints;
  isChanged: Bytes;
  /** Kept between calls, at the places that `anneal.kernel.ts` names. */
  counters: Ints;
  amounts: Floats;

  /** 1,024 evenly spaced quantiles of the exponential distribution. */
  thresholds: Floats;
  words: Ints;
  marks: Ints;
  queue: Ints;

  /** The rest serves `rules.kernel.ts`, which names the places of `shape`. */
  shape: Ints;
  /** By node and then quantity; the next three by part and then quantity. */
  loads: Floats;
  partLoads: Floats;
  loadLows: Floats;
  loadHighs: Floats;
  /** The people that one unit of each quantity counts for. */
  loadScales: Floats;
  homes: Ints;
  prices: Floats;
  /** 1 for a node that is pinned or tied, and so cannot move alone. */
  isFixed: Bytes;
  /** By node and then layer. */
  regions: Ints;
  splitCosts: Floats;
  /** The nodes of each region in each part, and the number of parts that each region meets. */
  tallies: Ints;
  spreads: Ints;
  /** The county rule's, for the pieces of all levels. It knows a part as `layer × k + part`, which keeps levels apart. */
  ledger: Ints;
}
