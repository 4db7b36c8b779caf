import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { XzReader } from '../../src/io/archives/xz.js';
import { jsonLines, madeUpPlans } from '../support/plan-files.js';

// Noise is stored as it is, and the text after it copies from far back.
const text = Buffer.from(jsonLines(madeUpPlans(1500, 1000)));
const noise = createHash('shake256', { outputLength: 200_000 }).update('seed').digest();
const contents = Buffer.concat([noise, text, noise.reverse(), text.subarray(0, 500_000)]);

test.each([
  '-0',
  '-2 --check=crc32',
  '-1 --check=sha256 -T2 --block-size=700001',
  '--check=none --lzma2=preset=1,dict=4KiB,lc=0,lp=4,pb=4',
  '--lzma2=preset=4,lc=4,pb=0',
])('unpacks what xz %s wrote', (flags) => {
  const packed = execFileSync('xz', flags.split(' '), { input: contents, maxBuffer: Infinity });
  const reader = new XzReader('test');
  const pieces = Array.from(reader.push(packed), (piece) => piece.slice());
  expect([...reader.end()]).toEqual([]);
  expect(Buffer.concat(pieces).equals(contents)).toBe(true);
});
