/** Reads a user's map, graph or table whole, unless it is too large. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { headOf, SQLITE_START, ZIP_START } from '../../geo/formats/foreign.js';
import { checkLimit, MOST_BYTES } from '../../io/limits.js';
import { onFile } from '../files.js';

/** About the most that a shapefile can hold. Only text is bound by the length of a string. */
const MOST_BINARY_BYTES = 2_000_000_000;
const CHUNK_BYTES = 65_536;

/** The bytes of a file. Its size and its start show whether it is too large; a pipe is read up to the limit. */
export function readWhole(where: string, path: string): Buffer {
  return onFile(where, path, () => {
    const file = openSync(path, 'r');
    try {
      const { size } = fstatSync(file);
      let bytes = Buffer.alloc(CHUNK_BYTES);
      let length = readSync(file, bytes);
      const head = headOf(bytes.subarray(0, length));
      const isBinary = ZIP_START.test(head) || SQLITE_START.test(head) || /\.(?:shp|dbf)$/i.test(path);
      const most = isBinary ? MOST_BINARY_BYTES : MOST_BYTES;
      for (;;) {
        checkLimit(where, path, 'bytes', Math.max(size, length), most);
        // A byte to spare lets the end of a file show without a second copy of it.
        if (length === bytes.length) {
          const larger = Buffer.alloc(1 + (size >= length ? size : Math.min(2 * length, most)));
          bytes.copy(larger);
          bytes = larger;
        }
        const added = readSync(file, bytes.subarray(length));
        if (added === 0) return bytes.subarray(0, length);
        length += added;
      }
    } finally {
      closeSync(file);
    }
  });
}
