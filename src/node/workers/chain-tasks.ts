/** A worker's tasks for an ensemble: it runs slices of chains. */
import { describeRun } from '../../ensemble/manifest.js';
import { Sampler } from '../../ensemble/sampler.js';
import { lastSnapshot, resumeWalker, statsOnly, takeSnapshot } from '../../ensemble/snapshot.js';
import type { EnsembleOptions, EnsembleRecord } from '../../ensemble/types.js';
import {
  type Inspection,
  type InspectionRequest,
  type Reply,
  type Slice,
  SLICE_MILLISECONDS,
  type SliceRequest,
  toReply,
} from './messages.js';
import { fromOptions } from './unpacking.js';

/** A slice also ends at either of these, so that memory stays flat. */
const SLICE_RECORDS = 5000;
const SLICE_BYTES = 4e6;

const load = fromOptions((where, options: EnsembleOptions<unknown>) => ({
  where,
  options,
  sampler: new Sampler(where, options),
}));

/** About how much memory plain data takes. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return 16 + value.length;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce<number>((total, item) => total + sizeOf(item), 32);
}

/** Checks the settings and the starts, and describes the run if that is wanted. */
export function inspect({ describes, size }: InspectionRequest): Promise<Reply<Inspection>> {
  return toReply(async () => {
    const { where, options, sampler: whole } = await load();
    if (!size) whole.checkStarts();
    const sampler = size ? new Sampler(where, { ...options, ...size }) : whole;
    const { chains } = sampler.schedule;
    const { ladder } = sampler;
    if (!describes) return { chains, ladder, fingerprint: {}, target: sampler.findTarget() };
    const manifest = describeRun(sampler, options);
    return { chains, ladder, fingerprint: sampler.fingerprint(), target: manifest.target, manifest };
  });
}

export function runSlice(request: SliceRequest): Promise<Reply<Slice>> {
  const { chain, snapshot, stop, keepsLast, milliseconds = SLICE_MILLISECONDS } = request;
  return toReply(async () => {
    const { sampler } = await load();
    const walker = snapshot ? resumeWalker(sampler.settingsOf(chain), snapshot) : sampler.start(chain);
    const first = walker.step;
    const records: EnsembleRecord[] = [];
    let bytes = 0;
    const keep = (record: EnsembleRecord): void => {
      records.push(record);
      bytes += sizeOf(record.scores) + 8 * (record.assignment?.length ?? 0);
    };
    const deadline = Date.now() + milliseconds;
    const pause = (): boolean =>
      walker.step === stop ||
      records.length >= SLICE_RECORDS ||
      bytes >= SLICE_BYTES ||
      Date.now() >= deadline;
    sampler.tallies.clear();
    const isOver = sampler.walk(chain, walker, keep, pause);
    const ended = isOver || walker.step === stop;
    const slice = {
      chain,
      records,
      bytes,
      taken: walker.step - first,
      ended,
      tally: sampler.tallies.get(chain),
    };
    if (ended && keepsLast) return { ...slice, snapshot: lastSnapshot(walker) };
    return {
      ...slice,
      snapshot: isOver ? statsOnly(walker.stats) : takeSnapshot(walker),
    };
  });
}
