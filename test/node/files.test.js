import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  createRng,
  FormatError,
  gridGraph,
  reversibleRecom,
  runChain,
  sampleEnsemble,
  stripes,
} from 'spectral-recom';
import { FileError, mergeShardFiles, runChainResumable, sampleEnsembleParallel } from 'spectral-recom/node';
import { describe, expect, test } from 'vitest';
import { range } from '../support/graphs.js';
import { NO_EXIT_DEADLOCK } from '../support/node-flags.js';
import { scratch } from '../support/scratch.js';
import { job } from './job.js';

const PROGRAM = fileURLToPath(new URL('job.js', import.meta.url));
const read = (path) => readFileSync(path, 'utf8');
const whole = sampleEnsemble(job);
const TEXT = whole.records.map((record) => `${JSON.stringify(record)}\n`).join('');
const run = (output, options) => sampleEnsembleParallel({ ...job, output, workers: 1, ...options });
const SMALL = { chains: 2 };

describe('the output is the same bytes', () => {
  test('for 1 worker, 2 workers and 3 merged shards, checkpoint included', async () => {
    const at = scratch();
    expect(await run(at('new/one'))).toEqual({ ...whole, records: [] });
    await run(at('two'), { workers: 2 });
    await Promise.all(range(3).map((index) => run(at(`shard${index}`), { shard: { index, count: 3 } })));
    expect(
      mergeShardFiles(
        [2, 0, 1].map((index) => at(`shard${index}`)),
        at('merged'),
      ),
    ).toEqual(whole.stats);
    for (const name of ['new/one', 'two', 'merged']) {
      expect(read(at(name))).toBe(TEXT);
      for (const suffix of ['.checkpoint.json', '.states'])
        expect(read(at(name + suffix))).toBe(read(at(`two${suffix}`)));
    }
  });

  test('for a run that is killed at random moments and resumed', async () => {
    const output = scratch()('out');
    const rng = createRng(1);
    let before = '';
    for (const attempt of range(5)) {
      const child = spawn(process.execPath, [NO_EXIT_DEADLOCK, PROGRAM, output]);
      const exit = once(child, 'exit');
      if (attempt > 0) await Promise.race([once(child.stdout, 'data'), exit]);
      setTimeout(() => child.kill('SIGKILL'), rng.int(attempt > 0 ? 40 : 500));
      await exit;
      const now = existsSync(output) ? read(output).replace(/[^\n]*$/, '') : '';
      expect([TEXT.startsWith(now), now.length >= before.length]).toEqual([true, true]);
      if (attempt === 1) expect(now.length).toBeLessThan(TEXT.length);
      before = now;
    }
    expect((await run(output, { resume: true })).stats).toEqual(whole.stats);
    expect(read(output)).toBe(TEXT);
  });

  test('after a cut-off line, which costs only the records that were cut', async () => {
    const output = scratch()('out');
    await run(output);
    truncateSync(output, TEXT.length - 700);
    const missing = whole.records.slice(read(output).split('\n').length - 1);
    const streamed = [];
    expect((await run(output, { resume: true, onRecord: (record) => streamed.push(record) })).stats).toEqual(
      whole.stats,
    );
    expect([read(output), streamed]).toEqual([TEXT, missing]);
  });

  test.skipIf(process.platform === 'win32')('after the disk has filled up', async () => {
    const output = scratch()('out');
    const limited = spawnSync(
      'sh',
      ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, NO_EXIT_DEADLOCK, PROGRAM, output],
      { encoding: 'utf8', timeout: 100_000 },
    );
    expect(limited.stderr).toMatch(/FileError.*EFBIG.*resume: true/);
    expect(read(output).length).toBeGreaterThan(4000);
    expect(TEXT.startsWith(read(output))).toBe(true);
    expect((await run(output, { resume: true })).stats).toEqual(whole.stats);
    expect(read(output)).toBe(TEXT);
  });
});

test('one long chain goes on from its middle', async () => {
  const output = scratch()('out');
  const long = {
    proposal: reversibleRecom({ epsilon: 0.1 }),
    chains: 1,
    steps: 16_000,
    every: 1,
    scores: {},
    plans: true,
  };
  const controller = new AbortController();
  await expect(
    run(output, { ...long, signal: controller.signal, onRecord: () => controller.abort() }),
  ).rejects.toThrow(/abort/);
  const stopped = JSON.parse(read(`${output}.spool/0.snapshot`)).content.stats.steps;
  expect(stopped).toBeLessThan(long.steps);
  const { stats } = await run(output, { ...long, resume: true });
  const expected = sampleEnsemble({ ...job, ...long });
  expect(stats).toEqual(expected.stats);
  expect(read(output) === expected.records.map((record) => `${JSON.stringify(record)}\n`).join('')).toBe(
    true,
  );
});

test('existing output is never replaced unasked, and other settings are refused', async () => {
  const output = scratch()('out');
  writeFileSync(output, 'precious');
  for (const resume of [false, true])
    await expect(run(output, { ...SMALL, resume })).rejects.toThrow(FileError);
  expect(read(output)).toBe('precious');
  await run(output, { ...SMALL, overwrite: true });
  const text = read(output);
  expect(TEXT.startsWith(text)).toBe(true);
  await expect(run(output, { ...SMALL, resume: true, seed: 1 })).rejects.toThrow(/differs in seed\./);
  await expect(run(output, { ...SMALL, resume: true, shard: { index: 0, count: 2 } })).rejects.toThrow(
    /holds shard 0 of 1/,
  );
  expect(read(output)).toBe(text);
  writeFileSync(output, text.replace('"step":50', '"step":51'));
  await expect(run(output, { ...SMALL, resume: true })).rejects.toThrow(/line 2 of/);
});

test('a merge notices missing, doubled and unfinished shards, and writes nothing then', async () => {
  const at = scratch();
  await Promise.all(range(2).map((index) => run(at(`${index}`), { ...SMALL, shard: { index, count: 2 } })));
  const merge = (names, options) => () => mergeShardFiles([...names].map(at), at('all'), options);
  expect(merge('0')).toThrow(/missing: 1/);
  expect(merge('011')).toThrow(/shard 1 is doubled/);
  expect(merge('02')).toThrow(FileError);
  merge('01')();
  expect(merge('01')).toThrow(/already exists/);
  merge('10', { overwrite: true })();
  rmSync(at('all'));
  truncateSync(at('1'), 200);
  expect(merge('01')).toThrow(/shard 1 .* is unfinished/);
  expect(existsSync(at('all'))).toBe(false);
});

describe('runChainResumable', () => {
  const chain = {
    initial: job.initial,
    proposal: reversibleRecom({ epsilon: 0.1, acceptance: 'metropolis' }),
    steps: 3000,
  };
  const counter = {
    initial: { sum: 0 },
    proposal: ({ sum }, rng) => ({ sum: sum + rng.float() }),
    steps: 3000,
  };

  test.each([chain, counter])('resuming gives exactly the uninterrupted run (%#)', async (options) => {
    const checkpoint = scratch()('chain.json');
    const controller = new AbortController();
    const onProgress = ({ step }) => step >= 1500 && controller.abort();
    await expect(
      runChainResumable({ ...options, checkpoint, signal: controller.signal, onProgress }),
    ).rejects.toThrow(/abort/);
    const steps = [];
    const resumed = await runChainResumable({
      ...options,
      checkpoint,
      resume: true,
      onProgress: ({ step }) => steps.push(step),
    });
    expect(JSON.stringify(resumed)).toBe(JSON.stringify(runChain(options)));
    expect(steps[0]).toBeGreaterThan(1500);
  });

  test('a finished chain grows, and cannot shrink', async () => {
    const stored = { ...counter, checkpoint: scratch()('chain.json'), resume: true };
    await runChainResumable({ ...stored, steps: 1000 });
    const steps = [];
    const grown = await runChainResumable({ ...stored, onProgress: ({ step }) => steps.push(step) });
    expect([grown, steps[0] > 1000]).toEqual([runChain(counter), true]);
    await expect(runChainResumable({ ...stored, steps: 2999 })).rejects.toThrow(/can only grow/);
  });

  test('checkpointSeconds decides how much a crash loses', async () => {
    const savedStep = async (checkpointSeconds) => {
      const checkpoint = scratch()('chain.json');
      // The crash comes once the run has paused after taking steps.
      let paused = false;
      const proposal = (state) => (
        state === 0 && setImmediate(() => (paused = true)),
        paused ? undefined : state + 1
      );
      await expect(
        runChainResumable({ initial: 0, proposal, steps: 1e12, checkpoint, checkpointSeconds }),
      ).rejects.toThrow(/proposal/);
      return JSON.parse(read(checkpoint)).content.stats.steps;
    };
    expect(await savedStep(Infinity)).toBe(0);
    expect(await savedStep(0)).toBeGreaterThan(0);
  });

  test('a checkpoint of another graph, a damaged one and a later version are refused', async () => {
    const checkpoint = scratch()('chain.json');
    const resume = (options) => runChainResumable({ ...chain, checkpoint, resume: true, ...options });
    await resume();
    await expect(resume({ resume: false })).rejects.toThrow(FileError);
    await expect(resume({ initial: stripes(gridGraph(5, 20), 4) })).rejects.toThrow(
      /differs in initial, graph/,
    );
    const text = read(checkpoint);
    for (const [changed, message] of [
      [text.slice(0, -9), /not JSON/],
      [text.replace('"steps":3000', '"steps":2000'), /checksum/],
      [text.replace('"version":1', '"version":2'), /Upgrade/],
    ]) {
      writeFileSync(checkpoint, changed);
      await expect(resume()).rejects.toThrow(FormatError);
      await expect(resume()).rejects.toThrow(message);
    }
    await expect(resume({ ...counter, initial: new Set(), resume: false, overwrite: true })).rejects.toThrow(
      /survive JSON/,
    );
  });
});
