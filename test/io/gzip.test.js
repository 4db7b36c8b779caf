import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAssignment, readGraph } from 'spectral-recom/io';
import { gunzip, GzipReader } from '../../src/io/archives/gzip.js';

test('unpacks what zlib packs, in any members and any chunks', () => {
  fc.assert(
    fc.property(
      fc.array(fc.uint8Array(), { minLength: 1 }),
      fc.integer({ min: 1, max: 40 }),
      (members, step) => {
        const file = Buffer.concat([...members.map((member) => gzipSync(member)), Buffer.alloc(step % 3)]);
        const reader = new GzipReader('test');
        const pieces = [];
        for (let at = 0; at < file.length; at += step)
          pieces.push(...reader.push(file.subarray(at, at + step)));
        reader.end();
        expect(Buffer.concat(pieces)).toEqual(Buffer.concat(members));
        expect(Buffer.from(gunzip('test', file))).toEqual(Buffer.concat(members));
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

test('unpacks a file that is measured first', () => {
  const contents = Buffer.alloc(33_000_000, 'abcdefg');
  expect(contents.equals(gunzip('test', gzipSync(contents, { level: 1 })))).toBe(true);
});

test('graphs, tables and assignments may be gzipped', () => {
  const graph = readGraph(gzipSync(gzipSync('{"a": []}')), { table: gzipSync('id,x\na,5') });
  expect(graph.getNodeAttribute('a', 'x')).toBe(5);
  expect([...readAssignment(gzipSync('id,district\na,1'))]).toEqual([['a', 1]]);
});

test('notices a changed digit, a cut at any byte, and bytes after the end', () => {
  const file = gzipSync('1 2\n2 3\n', { level: 0 });
  for (let length = 2; length < file.length; length++) {
    expect(() => readGraph(file.subarray(0, length))).toThrow(/cut off/);
  }
  expect(() => readGraph(Buffer.concat([file, Buffer.from('3 4\n')]))).toThrow(/damaged/);
  file[file.indexOf('2 3')]++;
  expect(() => readGraph(file)).toThrow(/checksum/);
});

test.each([
  ['PK\x03\x04', /zip archive/],
  ['BZh91AY&SY', /bzip2 -d/],
  ['\x28\xb5\x2f\xfd', /zstd -d/],
  ['\xfd7zXZ\0', /xz -d/],
  [`${'map.json'.padEnd(257, '\0')}ustar\0`, /tar -xf/],
])('names the packer of case %#', (start, message) => {
  expect(() => readGraph(Buffer.from(start, 'latin1'))).toThrow(message);
});
