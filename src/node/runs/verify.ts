/** Checks a stored run by running it again. */
import { createHash, type Hash, randomInt } from 'node:crypto';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type Progress, ProgressMeter } from '../../chain/progress.js';
import { checkSignal } from '../../chain/run.js';
import { checkRng } from '../../chain/settings.js';
import { badArgument, checkInteger, checkOptions, showList } from '../../checks.js';
import type { Manifest } from '../../ensemble/manifest.js';
import { SAMPLING_OPTIONS } from '../../ensemble/sampler.js';
import { Schedule } from '../../ensemble/schedule.js';
import { FormatError, InputError } from '../../errors.js';
import { recordLine } from '../../io/scores/record-line.js';
import type { ModuleExport } from '../../module-export.js';
import type { Partition } from '../../partition/partition.js';
import { RULE_GIVING_OPTIONS, withProposal } from '../../proposals/choose.js';
import { bestSampler } from '../../proposals/tempering/tempered-recom.js';
import { drawSeed } from '../../random/rng.js';
import type { Rules } from '../../rules/types.js';
import { VERSION } from '../../version.js';
import { completeLines, toPath } from '../files.js';
import { type Packed, packOptions } from '../workers/packing.js';
import type { ParallelOptions } from '../workers/parallel.js';
import { Threads } from '../workers/threads.js';
import { packDescribed, storedSchedule } from './read-manifest.js';
import { RecordFile } from './record-file.js';
import { countPlans } from './stored-plans.js';
import { openStoredRun, type StoredRun } from './stored-run.js';
import type { ChainPart, Identity, RecordDifference } from './verify-tasks.js';

const WHERE = 'verifyEnsemble';
const MOST_DIFFERENCES = 10;

/** Options of {@link verifyEnsemble}. A setting of the run that is left out is taken from its manifest. */
export interface VerifyOptions<S = Partition> extends Partial<
  Pick<
    ParallelOptions<S, ParallelOptions<S>['scores'], S | readonly Partition[]>,
    | 'initial'
    | 'proposal'
    | 'constraints'
    | 'accept'
    | 'onInvalid'
    | 'maxAttempts'
    | 'seed'
    | 'rng'
    | 'steps'
    | 'every'
    | 'burnIn'
    | 'scores'
    | 'plans'
    | 'shard'
    | 'workers'
    | 'signal'
  >
> {
  /** The starting states, in place of `initial`. */
  starts?: readonly S[];
  /** The rules, in place of `proposal`, for a run that was given those. */
  rules?: Rules<ModuleExport>;
  /** The chains to run again: their numbers, or how many to draw at random. Default: all. */
  chains?: number | readonly number[];
  /** Counts the steps of the chains that have been run again. */
  onProgress?: (progress: Progress) => void;
}

/** What {@link verifyEnsemble} found. */
export interface Verification {
  /** Whether every record is in its place, and those of `chains` are what running again gives. */
  agrees: boolean;
  /** Whether the run had ended. If not, it was checked as far as it is stored. */
  finished: boolean;
  /** The chains that were run again. */
  chains: number[];
  /** The number of their records. */
  records: number;
  /** The first differences, ten at most, in the file's order. */
  differences: RecordDifference[];
  /** The settings that are not those the run stored, `'graph'` among them, and `'version'` if the library's is not. */
  differingSettings: string[];
  /** The library's version that made the run, if it is known, and the one that ran it again. */
  version: {
    /** Undefined for a run without a manifest. */
    stored: string | undefined;
    /** This library's. */
    current: string;
  };
}

/** A chain's stored records, by the hash of their lines. */
interface StoredChain extends ChainPart {
  readonly hash: string;
}

/**
 * Runs the chains of the ensemble stored at `output` again, all or some, and compares every record of theirs.
 * It writes nothing. A difference is a result, not an error.
 *
 * @typeParam S - The state.
 */
export async function verifyEnsemble<S = Partition>(
  output: string | URL,
  options: VerifyOptions<S> = {},
): Promise<Verification> {
  checkOptions(WHERE, options, [
    ...SAMPLING_OPTIONS,
    ...RULE_GIVING_OPTIONS,
    'workers',
    'signal',
    'onProgress',
  ]);
  const {
    chains: wanted,
    signal,
    onProgress,
    workers = availableParallelism(),
    ...given
  } = withProposal<VerifyOptions<S>>(WHERE, options as object, bestSampler);
  checkSignal(WHERE, signal);
  checkInteger(WHERE, 'workers', workers, 1);
  const path = toPath(WHERE, 'output', output);
  const run = openStoredRun(WHERE, path);
  const schedule = new Schedule(WHERE, storedSchedule(run));
  checkWanted(wanted, schedule);
  const settings = await packSettings(run, given);
  const { stored, damage } = survey(run, path, schedule);
  const parts = choose(stored, wanted);
  if (!damage && (parts.length === 0 || (Array.isArray(wanted) && parts.length < new Set(wanted).size))) {
    throw new InputError(
      `${WHERE}: ${path} holds no records yet of some chains to check. Resume the run, or choose other chains.`,
    );
  }

  const stepsOf = ({ count }: ChainPart): number => schedule.locate(count - 1).step;
  const meter = new ProgressMeter(
    WHERE,
    onProgress,
    parts.reduce((sum, part) => sum + stepsOf(part), 0),
  );
  const threads = new Threads(WHERE, settings, Math.max(1, Math.min(workers, parts.length)));
  return threads.use(signal, async () => {
    const identity = await threads.run<Identity>('identifyRun', null);
    const wrong = new Set<StoredChain>();
    const waiting = parts.values();
    let steps = 0;
    await Promise.all(
      Array.from({ length: threads.count }, async () => {
        for (const part of waiting) {
          if ((await threads.run<string>('hashChain', part)) !== part.hash) wrong.add(part);
          meter.update((steps += stepsOf(part)));
        }
      }),
    );

    // Hashes keep memory flat but do not say what differs, so the first wrong chains run once more.
    const differences: RecordDifference[] = [];
    for (const part of parts.filter((each) => wrong.has(each))) {
      const most = MOST_DIFFERENCES - differences.length;
      if (most === 0) break;
      differences.push(
        ...(await threads.run<RecordDifference[]>('compareChain', { ...part, output: path, most })),
      );
    }
    if (damage && differences.length < MOST_DIFFERENCES) differences.push(damage);
    return {
      agrees: wrong.size === 0 && !damage,
      finished: run.content.isFinished,
      chains: parts.map(({ chain }) => chain),
      records: parts.reduce((sum, { count }) => sum + count, 0),
      differences,
      differingSettings: differingSettings(run, identity),
      version: { stored: run.content.manifest?.version, current: VERSION },
    };
  });
}

function checkWanted(wanted: VerifyOptions['chains'], { first, end }: Schedule): void {
  if (wanted === undefined) return;
  if (!Array.isArray(wanted)) return void checkInteger(WHERE, 'chains', wanted as number, 1);
  if (wanted.length > 0 && wanted.every((chain) => Number.isInteger(chain) && chain >= first && chain < end))
    return;
  throw badArgument(WHERE, 'chains', `a count, or a list of chains from ${first} to ${end - 1}`, wanted);
}

/** The settings given, and those that the run stored for the rest. */
async function packSettings<S>(run: StoredRun, { rng, ...rest }: VerifyOptions<S>): Promise<Packed> {
  checkRng(WHERE, rng, rest.seed);
  const entries = Object.entries({
    ...rest,
    ...(rest.plans === 'ben' && { plans: true }),
    ...(rng && { seed: drawSeed(rng) }),
  });
  const given = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  const isStart = (name: string): boolean => name === 'initial' || name === 'starts';
  const isGiven = (name: string): boolean =>
    isStart(name) ? Object.keys(given).some(isStart) : name in given;
  const manifest = run.content.manifest;
  const lacking = manifest ? [] : ['initial', 'proposal'].filter((name) => !isGiven(name));
  if (lacking.length > 0) {
    throw new InputError(
      `${WHERE}: this run was stored without a manifest. Pass all its settings, ${showList(lacking)} among them.`,
    );
  }
  const stored = { ...manifest?.settings, seed: manifest?.seed, ...storedSchedule(run) };
  const restored = Object.entries(stored)
    .filter(([name]) => !isGiven(name))
    .map(([name, description]): [string, Packed] => [name, packDescribed(WHERE, name, description)]);
  const packed = (await packOptions(WHERE, given)) as Extract<Packed, { kind: 'object' }>;
  return { kind: 'object', entries: [...restored, ...packed.entries] };
}

/** What the files of a finished run hold besides its records, which reading those passes over. */
function surplus(run: StoredRun, path: string, records: number): string | undefined {
  let [lines, bytes] = [0, 0];
  for (const line of completeLines(WHERE, path)) if (lines++ < records) bytes += line.length;
  if (statSync(path).size > bytes) return `The file goes on after the run's ${records} records.`;
  const ben = new RecordFile(WHERE, path, run.content.ben).paths.at(1);
  const plans = ben ? countPlans(WHERE, ben) : records;
  return plans === records ? undefined : `${ben} holds ${plans} plans for ${records} records.`;
}

/** Hashes each chain's stored records, up to the first line that is missing, added or unreadable. */
function survey(
  run: StoredRun,
  path: string,
  schedule: Schedule,
): { stored: StoredChain[]; damage?: RecordDifference } {
  const stored: StoredChain[] = [];
  let open: { chain: number; count: number; hash: Hash } | undefined;
  const close = (): unknown => open && stored.push({ ...open, hash: open.hash.digest('hex') });
  let lines = 0;
  let message: string | undefined;
  try {
    for (const record of run.records()) {
      if (record.chain !== open?.chain) {
        close();
        open = { chain: record.chain, count: 0, hash: createHash('sha256') };
      }
      open.hash.update(recordLine(record));
      open.count++;
      lines++;
    }
    if (run.content.isFinished) message = surplus(run, path, lines);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    // The advice that follows is for the owner of a run, who wants to resume it.
    message = `The run cannot be read on: ${error.message.replace(/^\w+: /, '').split(/(?<=\.) (?=[A-Z])/)[0]}`;
  }
  close();
  return { stored, ...(message && { damage: { line: lines + 1, ...schedule.locate(lines), message } }) };
}

/** The chains asked for, in order. A sample is not seeded, so that whoever made the files cannot foresee it. */
function choose(stored: readonly StoredChain[], wanted: VerifyOptions['chains'] = Infinity): StoredChain[] {
  if (typeof wanted !== 'number') {
    const numbers = new Set(wanted);
    return stored.filter(({ chain }) => numbers.has(chain));
  }
  let left = wanted;
  return stored.filter((_, place) => randomInt(stored.length - place) < left && left-- > 0);
}

/** Both the hashes and the manifest are compared, so a manifest that misstates the run shows too. */
function differingSettings(run: StoredRun, { fingerprint, manifest }: Identity): string[] {
  const { fingerprint: hashes } = run.content;
  const names = Object.keys(hashes).filter(
    (name) => name in fingerprint && hashes[name] !== fingerprint[name],
  );
  const stored = run.content.manifest;
  if (!stored) return names;
  if (run.content.earlierVersions?.length) names.push('version');
  const hasSha = Boolean(stored.graph?.sha256 && manifest.graph?.sha256);
  const [theirs, ours] = [stored, manifest].map(
    ({ settings, seed, version, graph }: Manifest): Record<string, unknown> => ({
      ...settings,
      seed,
      graph: hasSha ? graph?.sha256 : graph?.hash,
      version,
    }),
  );
  const differs = (name: string): boolean => JSON.stringify(theirs[name]) !== JSON.stringify(ours[name]);
  return [...new Set([...names, ...Object.keys({ ...theirs, ...ours }).filter(differs)])];
}
