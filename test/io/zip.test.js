import { deflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { listZip } from '../../src/io/archives/zip.js';
import { archive, CHECK } from '../geo/zip-writer.js';

const first = (bytes) => Buffer.from(listZip('read', bytes)[0].read());

test('stored, deflated and zip64 files are read', () => {
  for (const wide of [false, true]) {
    expect(first(archive(CHECK, { wide }))).toEqual(CHECK);
    expect(first(archive(deflateRawSync(CHECK), { method: 8, wide }))).toEqual(CHECK);
  }
});

test('folders and shadow files are not listed', () => {
  const names = ['a/', 'a\\Peña.shp', '__MACOSX/a/b.shp', 'a/._b.shp'];
  const bytes = zipSync(Object.fromEntries(names.map((name) => [name, new Uint8Array(0)])));
  expect(listZip('read', bytes).map(({ name }) => name)).toEqual(['a/Peña.shp']);
});

test.each([
  [archive(Buffer.from('123456780')), /"a.shp" is damaged: its checksum/],
  [archive(deflateRawSync(CHECK), { method: 8, size: 8 }), /larger than the archive says/],
  [archive(deflateRawSync(CHECK), { method: 8, size: 10 }), /cut off/],
  [archive(CHECK, { size: 2 ** 32, wide: true }), /limit of 2 GB/],
  [archive(CHECK, { flags: 1 }), /password/],
  [archive(CHECK, { method: 9 }), /method 9/],
])('a file that cannot be trusted is refused (%#)', (bytes, message) =>
  expect(() => first(bytes)).toThrow(message),
);
