/** What passes between the main thread and a worker. */
import type { CutTally, RunNotes } from '../../ensemble/cut-tally.js';
import type { Fingerprint } from '../../ensemble/fingerprint.js';
import type { Manifest } from '../../ensemble/manifest.js';
import type { Snapshot } from '../../ensemble/snapshot.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import type { Target } from '../../rules/target.js';
import * as errors from '../../errors.js';

/** The longest that a slice takes, so that progress, checkpoints and output keep up with a long chain. */
export const SLICE_MILLISECONDS = 250;

/** What may grow about a run. */
export interface RunSize {
  readonly steps: number;
  readonly chains: number;
}

/** Asks a worker about the settings. */
export interface InspectionRequest {
  /** Whether the fingerprint and the manifest are wanted. */
  readonly describes: boolean;
  /** Asks about the same run at another size, with no more chains. */
  readonly size?: RunSize;
}

/** What a worker finds in the settings. Only it can tell how many starts `initial` holds. */
export interface Inspection {
  readonly chains: number;
  readonly ladder: RunNotes['ladder'];
  readonly fingerprint: Fingerprint;
  readonly target: Target | undefined;
  readonly manifest?: Manifest;
}

/** Asks for the next slice of a chain: from its start, or from a snapshot. */
export interface SliceRequest {
  readonly chain: number;
  readonly snapshot?: Snapshot;
  /** A step at which the chain counts as ended for now, with a snapshot to go on from. */
  readonly stop?: number;
  /** Whether the chain's last state is wanted, where it can be stored. */
  readonly keepsLast?: boolean;
  /** How long the slice may take. */
  readonly milliseconds?: number;
}

/** The records of a slice, and where the chain stands after it. */
export interface Slice {
  readonly chain: number;
  readonly records: EnsembleRecord[];
  /** About how much memory the records take. */
  readonly bytes: number;
  /** The steps of this slice. */
  readonly taken: number;
  readonly snapshot: Snapshot;
  readonly ended: boolean;
  /** The tally of cut edges in this slice's plans alone. */
  readonly tally: CutTally | undefined;
}

/** A result, or what was thrown. Cloning an error would lose its class and name. */
export type Reply<T> = { result: T } | { failure: { name: string; message: string; stack?: string } };

export async function toReply<T>(work: () => Promise<T>): Promise<Reply<T>> {
  try {
    return { result: await work() };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { failure: { name, message, stack } };
  }
}

export function fromReply<T>(reply: Reply<T>): T {
  if ('result' in reply) return reply.result;
  const { name, message, stack } = reply.failure;
  const type = Object.entries(errors).find(([each]) => each === name)?.[1] ?? Error;
  throw Object.assign(new type(message), { name, stack });
}
