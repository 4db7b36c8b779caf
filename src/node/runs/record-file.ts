/** Records on disk: JSON Lines, and perhaps their plans in a BEN file beside them, one frame for each line. */
import { existsSync, rmSync, truncateSync } from 'node:fs';
import { show } from '../../checks.js';
import type { Schedule } from '../../ensemble/schedule.js';
import type { EnsembleRecord } from '../../ensemble/types.js';
import { FormatError, InputError } from '../../errors.js';
import {
  BANNERS,
  decodeFrame,
  encodeFrame,
  FRAME_HEADER_BYTES,
  LARGEST_VALUE,
} from '../../io/plans/ben-frame.js';
import { numberLabels } from '../../io/plans/plan-labels.js';
import { parseRecordLine, recordLine } from '../../io/scores/record-line.js';
import type { Label } from '../../partition/plan.js';
import { Appender, completeLines, completePieces, onFile } from '../files.js';

/** How plans are stored as BEN. With `labels`, the file has each label's place in that list, from 1. */
export interface BenStorage {
  readonly labels?: readonly Label[];
}

/** One record as it is stored. */
export interface Entry {
  readonly step: number;
  readonly line: Buffer;
  readonly frame?: Uint8Array;
}

const benPath = (path: string): string => `${path}.ben`;
export const sizeOf = ({ line, frame }: Entry): number => line.length + (frame?.length ?? 0);

const fitsBen = (label: unknown): boolean => typeof label === 'number' && (label & LARGEST_VALUE) === label;

/** Labels stand for themselves if BEN can hold them all. */
export function benStorageFor(labels: readonly Label[]): BenStorage {
  return labels.every(fitsBen) ? {} : { labels: [...new Set(labels)] };
}

const BATCH_BYTES = 0x10_0000;

/** Groups entries, so that they are written in few calls. */
export function* inBatches(entries: Iterable<Entry>): Generator<Entry[]> {
  let batch: Entry[] = [];
  let bytes = 0;
  for (const entry of entries) {
    batch.push(entry);
    if ((bytes += sizeOf(entry)) < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** A file of records. It is opened by the first `append`, and need not exist. */
export class RecordFile {
  private readonly lines: Appender;
  private readonly frames: Appender;
  private numbers: Map<unknown, number> | undefined;

  constructor(
    private readonly where: string,
    private readonly path: string,
    private readonly ben: BenStorage | undefined,
  ) {
    this.lines = new Appender(where, path);
    this.frames = new Appender(where, benPath(path), BANNERS.ben);
  }

  get paths(): string[] {
    return this.ben ? [this.path, benPath(this.path)] : [this.path];
  }

  encode(record: EnsembleRecord): Entry {
    const { step, assignment = [] } = record;
    if (!this.ben) return { step, line: Buffer.from(recordLine(record)) };
    const { labels } = this.ben;
    const numbers = labels && (this.numbers ??= numberLabels(this.where, labels));
    const plan = new Uint16Array(assignment.length);
    assignment.forEach((label, node) => {
      const number = numbers ? numbers.get(label) : label;
      if (!fitsBen(number)) {
        throw new InputError(
          `${this.where}: the proposal made the label ${show(label)}, which no start has. Use plans: true.`,
        );
      }
      plan[node] = number as number;
    });
    const line = Buffer.from(recordLine({ ...record, assignment: undefined }));
    return { step, line, frame: encodeFrame(plan) };
  }

  decode({ line, frame }: Entry): EnsembleRecord {
    const record = parseRecordLine(line.toString()) as EnsembleRecord;
    if (!frame) return record;
    const damage = (_: number, problem: string): Error =>
      new FormatError(
        `${this.where}: ${benPath(this.path)} is damaged at chain ${record.chain}, step ${record.step}: ${problem}. ` +
          'Restore it, or delete it and resume.',
      );
    const numbers = decodeFrame(frame, damage);
    const labels = this.ben?.labels;
    if (!labels) return { ...record, assignment: numbers };
    if (numbers.some((number) => number < 1 || number > labels.length))
      throw damage(0, 'a part has no label');
    return { ...record, assignment: numbers.map((number) => labels[number - 1]) };
  }

  /** The entries that are whole in both files. Only the start of each line is read, for its step. */
  *entries(): Generator<Entry> {
    const { where, path, ben } = this;
    if (!existsSync(path) || (ben && !existsSync(benPath(path)))) return;
    const frames = ben && completePieces(where, benPath(path), frameEnd, BANNERS.ben.length);
    try {
      for (const line of completeLines(where, path)) {
        const frame = frames?.next();
        if (frame?.done) return;
        const step = Number(/"step":(\d+)/.exec(line.toString('latin1', 0, 64))?.[1]);
        yield { step, line, frame: frame?.value };
      }
    } finally {
      frames?.return(undefined);
    }
  }

  /** The entries, each checked to be the record that belongs there. */
  *checked(schedule: Schedule): Generator<Entry> {
    let count = 0;
    for (const entry of this.entries()) {
      const record = parseRecordLine(entry.line.toString());
      const { chain, step } = schedule.locate(count++);
      if (chain >= schedule.end || record?.chain !== chain || record.step !== step) {
        throw new FormatError(
          `${this.where}: line ${count} of ${this.path} is not the record that belongs there (chain ${chain}, step ${step}). ` +
            'Cut the file off before that line, and resume.',
        );
      }
      yield entry;
    }
  }

  /** Cuts off all but some first entries, and counts those. */
  keepOnly(first: Iterable<Entry>): number {
    let [count, lineBytes, frameBytes] = [0, 0, 0];
    for (const { line, frame } of first) {
      count++;
      lineBytes += line.length;
      frameBytes += frame?.length ?? 0;
    }
    const cut = (path: string, bytes: number): void => {
      if (existsSync(path)) onFile(this.where, path, () => truncateSync(path, bytes));
    };
    cut(this.path, lineBytes);
    if (this.ben) cut(benPath(this.path), count > 0 ? BANNERS.ben.length + frameBytes : 0);
    return count;
  }

  /** Plans go first, so that a crash leaves no line without its plan. */
  append(entries: readonly Entry[]): void {
    if (this.ben) this.frames.append(Buffer.concat(entries.map(({ frame }) => frame as Uint8Array)));
    this.lines.append(Buffer.concat(entries.map(({ line }) => line)));
  }

  sync(): void {
    this.frames.sync();
    this.lines.sync();
  }

  close(): void {
    this.frames.close();
    this.lines.close();
  }

  remove(): void {
    this.close();
    for (const path of this.paths) onFile(this.where, path, () => rmSync(path, { force: true }));
  }
}

/** No frame is empty, so the zeros that a power cut may leave end the file. */
function frameEnd(bytes: Buffer): number {
  const size = bytes.length < FRAME_HEADER_BYTES ? 0 : bytes.readUInt32BE(2);
  return size > 0 && FRAME_HEADER_BYTES + size <= bytes.length ? FRAME_HEADER_BYTES + size : 0;
}
