import type { Constraint } from '../chain/types.js';
import type { Partition } from '../partition/partition.js';

/** Which plans are allowed, and which are preferred. */
export interface Rules {
  epsilon?: number;
  keepWhole?: string;
  constraints?: readonly Constraint<Partition>[];
  regionWeight?: Readonly<Record<string, number>>;
}
