/** The files of one stored run. */
import { join } from 'node:path';
import { type EnsembleRecord, type Label, Partition, type Target } from 'spectral-recom';
import { readPlans, readScores } from 'spectral-recom/io';
import { readManifest } from 'spectral-recom/node';
import { UsageError } from '../errors.js';
import { isFile, readBytes, readPieces, writeText } from '../files.js';

/** The sampled plans that a report draws. */
const DRAWN = 4;
const NEWLINE = 10;

/** What a run holds, up to some step. */
export interface Contents {
  records: EnsembleRecord[];
  target: Target | undefined;
  /** The length of the longest chain. */
  steps: number;
  /** Some of the records' plans. */
  samples: Partition[];
}

/** A file in pieces of whole lines. A crash may have cut the last line off, and it is left out. */
function* wholeLines(path: string): Generator<Uint8Array> {
  let rest = Buffer.alloc(0);
  for (const piece of readPieces(path)) {
    const bytes = Buffer.concat([rest, piece]);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end > 0) yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
}

/** Each run has a folder of its own, so that a changed study neither mixes with an earlier one nor destroys it. */
export class StoredRun {
  readonly folder: string;
  /** The `output` of the sampler. */
  readonly output: string;

  constructor(
    out: string,
    readonly name: string,
  ) {
    this.folder = join(out, 'runs', name);
    this.output = join(this.folder, 'records.jsonl');
  }

  get exists(): boolean {
    return isFile(this.#checkpoint);
  }

  /** The length that the chains have, or to which they were growing when they stopped. */
  get steps(): number {
    return this.exists ? Number(readManifest(this.output)?.settings.steps) : 0;
  }

  get chains(): number {
    return Number(readManifest(this.output)?.settings.chains);
  }

  /** The last cap that the chains reached without passing the diagnostics, or 0. */
  get spentCap(): number {
    const cap = isFile(this.#spentCap) ? Number(new TextDecoder().decode(readBytes(this.#spentCap))) : 0;
    return Number.isSafeInteger(cap) ? cap : 0;
  }

  set spentCap(steps: number) {
    writeText(this.#spentCap, `${steps}\n`);
  }

  /**
   * The records up to a step. They are those of a run that had it as its cap.
   *
   * @param like - A start, whose graph, populations and seats the samples get.
   */
  read(lastStep: number, like: Partition, population: string | undefined): Contents {
    const target = readManifest(this.output)?.target;
    const records: EnsembleRecord[] = [];
    const lines: number[] = [];
    let [line, steps] = [0, 0];
    for (const record of isFile(this.output) ? readScores(wholeLines(this.output)) : []) {
      line++;
      if (record.step > lastStep) continue;
      records.push(record);
      lines.push(line);
      steps = Math.max(steps, record.step);
    }
    if (records.length === 0)
      throw new UsageError(`The run in ${this.folder} has no records yet. Go on with it, without --as-is.`);
    const drawn = Array.from(
      { length: DRAWN },
      (_, place) => lines[Math.floor(((place + 0.5) * lines.length) / DRAWN)],
    );
    const seats = new Map(like.labels.map((label) => [label, like.seatsOf(label)]));
    const samples = this.#plansAt(new Set(drawn)).map((labels) =>
      Partition.from(like.graph, labels, { population, seats }),
    );
    return { records, target, steps, samples };
  }

  /** The plans of the records on some lines, from 1. Reading ends at the last of them, before any that a crash cut off. */
  #plansAt(lines: ReadonlySet<number>): Label[][] {
    const { labels } = JSON.parse(new TextDecoder().decode(readBytes(this.#checkpoint))).content.ben;
    const found: Label[][] = [];
    for (const { sample, assignment } of readPlans(readPieces(`${this.output}.ben`), { labels })) {
      if (lines.has(sample)) found.push(assignment);
      if (found.length === lines.size) break;
    }
    return found;
  }

  get #checkpoint(): string {
    return `${this.output}.checkpoint.json`;
  }

  get #spentCap(): string {
    return join(this.folder, 'spent-cap.txt');
  }
}
