/** Finds the records of a .shp file, with the help of its .shx index. */
import { viewOf } from '../../io/archives/zip.js';
import type { Damaged } from './parts.js';

/** Where a record's content starts and ends. */
export type Span = readonly [start: number, end: number];

const HEADER = 100;
const FILE_CODE = 9994;
/** A record's number and length, which precede its content. */
const PREFIX = 8;

const hasHeader = (file: Uint8Array): boolean =>
  file.length >= HEADER && viewOf(file).getInt32(0) === FILE_CODE;

/** The records that the index lists, unless it does not fit the file. */
function indexed(shp: DataView, shx: Uint8Array, rows: number): Span[] | undefined {
  if (!hasHeader(shx)) return undefined;
  const index = viewOf(shx);
  const stated = 2 * index.getUint32(24);
  const length = stated === HEADER + 8 * rows ? Math.min(stated, shx.length) : shx.length;
  const spans: Span[] = [];
  let total = 0;
  for (let place = HEADER; place + 8 <= length; place += 8) {
    const [offset, size] = [2 * index.getUint32(place), 2 * index.getUint32(place + 4)];
    if (offset < HEADER || offset + PREFIX + 4 > shp.byteLength) return undefined;
    const ownSize = 2 * shp.getUint32(offset + 4);
    // Some writers miscount the lengths and some the numbers, but a stale entry has neither right.
    if (ownSize !== size && shp.getInt32(offset) !== spans.length + 1) return undefined;
    const start = offset + PREFIX;
    const end = Math.min(start + Math.max(size, ownSize), shp.byteLength);
    // Entries that share a record could make a small file into a huge map.
    if (end < start + 4 || (total += end - start) > 2 * shp.byteLength) return undefined;
    spans.push([start, end]);
  }
  return spans;
}

/** The records as they follow each other, and whether they reach the end of the file. */
function walked(shp: DataView, rows: number): { spans: Span[]; whole: boolean } {
  const stated = 2 * shp.getUint32(24);
  const spans: Span[] = [];
  let place = HEADER;
  while (place + PREFIX <= shp.byteLength && !(place === stated && spans.length >= rows)) {
    const end = place + PREFIX + 2 * shp.getUint32(place + 4);
    if (end < place + PREFIX + 4 || end > shp.byteLength) break;
    spans.push([place + PREFIX, end]);
    place = end;
  }
  const whole = place === stated || (place === shp.byteLength && (place > stated || spans.length === rows));
  // An editor may have moved records. Their numbers then tell their rows.
  const numberOf = ([start]: Span): number => shp.getInt32(start - PREFIX);
  const sorted = [...spans].sort((one, other) => numberOf(one) - numberOf(other));
  return { spans: sorted.every((span, row) => numberOf(span) === row + 1) ? sorted : spans, whole };
}

/** The records in the order of the table's rows. Their count differs from `rows` only if no reading agrees with it. */
export function findRecords(
  shp: Uint8Array,
  shx: Uint8Array | undefined,
  rows: number,
  damaged: Damaged,
): Span[] {
  if (!hasHeader(shp)) throw damaged('is no shapefile');
  const listed = shx && indexed(viewOf(shp), shx, rows);
  if (listed?.length === rows) return listed;
  const { spans, whole } = walked(viewOf(shp), rows);
  if (whole) return spans;
  if (listed) return listed;
  throw damaged(
    `is cut off or damaged near shape ${spans.length + 1}, or has gaps and lacks the .shx file that skips them`,
  );
}
