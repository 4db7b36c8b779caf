/** A worker's tasks for `verifyEnsemble`: it runs chains again. */
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Fingerprint } from '../../ensemble/fingerprint.js';
import { describeRun, type Manifest } from '../../ensemble/manifest.js';
import { Sampler } from '../../ensemble/sampler.js';
import type { EnsembleOptions, EnsembleRecord } from '../../ensemble/types.js';
import { parseRecordLine, recordLine } from '../../io/scores/record-line.js';
import { type Reply, toReply } from '../workers/messages.js';
import { openStoredRun } from './stored-run.js';
import { fromOptions } from '../workers/unpacking.js';

/** A stored record that running again does not give, or a place where the file is damaged. */
export interface RecordDifference {
  /** The line of the file, from 1. */
  line: number;
  /** The chain of the record that belongs on that line. */
  chain: number;
  /** Its step. */
  step: number;
  /** What is wrong, in a sentence. */
  message: string;
}

/** The first `count` records of a chain. */
export interface ChainPart {
  readonly chain: number;
  readonly count: number;
}

/** What the settings given would have stored. */
export interface Identity {
  readonly fingerprint: Fingerprint;
  readonly manifest: Manifest;
}

const load = fromOptions((where, options: EnsembleOptions<unknown>) => ({
  where,
  options,
  sampler: new Sampler(where, options),
}));

function* recordsOf(sampler: Sampler<unknown>, { chain, count }: ChainPart): Generator<EnsembleRecord, void> {
  const walker = sampler.start(chain);
  const made: EnsembleRecord[] = [];
  for (let given = 0, ended = false; given < count && !ended; given++) {
    ended = sampler.walk(
      chain,
      walker,
      (record) => made.push(record),
      () => made.length > 0,
    );
    yield* made.splice(0);
  }
}

/** Checks the settings and the starts, and says what they are. */
export function identifyRun(): Promise<Reply<Identity>> {
  return toReply(async () => {
    const { sampler, options } = await load();
    sampler.checkStarts();
    return { fingerprint: sampler.fingerprint(), manifest: describeRun(sampler, options) };
  });
}

/** The SHA-256 of the lines that a chain gives. */
export function hashChain(part: ChainPart): Promise<Reply<string>> {
  return toReply(async () => {
    const hash = createHash('sha256');
    for (const record of recordsOf((await load()).sampler, part)) hash.update(recordLine(record));
    return hash.digest('hex');
  });
}

/** The first place inside two values at which they differ, with what each holds there. */
function firstDifference(path: string, stored: unknown, fresh: unknown): string {
  if (typeof stored === 'object' && typeof fresh === 'object' && stored && fresh) {
    const [one, other] = [stored, fresh] as Record<string, unknown>[];
    const key = Object.keys({ ...one, ...other }).find((each) => !isDeepStrictEqual(one[each], other[each]));
    if (key === undefined) return `${path || 'the record'} is stored in another order`;
    const inside = Array.isArray(stored) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
    return firstDifference(inside, one[key], other[key]);
  }
  const text = (value: unknown): string =>
    typeof value === 'number' ? String(value) : (JSON.stringify(value)?.slice(0, 80) ?? 'nothing');
  return `${path} is stored as ${text(stored)}, but running again gives ${text(fresh)}`;
}

/** Runs a chain beside its stored records, until `most` of them have differed. */
export function compareChain(
  request: ChainPart & { output: string; most: number },
): Promise<Reply<RecordDifference[]>> {
  return toReply(async () => {
    const { where, sampler } = await load();
    const { chain, count, output, most } = request;
    const again = recordsOf(sampler, request);
    const found: RecordDifference[] = [];
    let [line, seen] = [0, 0];
    for (const stored of openStoredRun(where, output).records()) {
      line++;
      if (stored.chain !== chain) continue;
      const { value } = again.next();
      const [storedLine, freshLine] = [recordLine(stored), value ? recordLine(value) : ''];
      if (storedLine !== freshLine) {
        const problem = value
          ? firstDifference('', parseRecordLine(storedLine), parseRecordLine(freshLine))
          : 'running again gives no such record';
        const { step } = stored;
        found.push({
          line,
          chain,
          step,
          message: `Line ${line} (chain ${chain}, step ${step}): ${problem}.`,
        });
      }
      if (++seen === count || found.length === most) break;
    }
    return found;
  });
}
