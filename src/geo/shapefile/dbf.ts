/** Reads a .dbf file, the dBASE table of a shapefile's attributes. */
import { viewOf } from '../../io/archives/zip.js';
import { cellReader, type Field, isFull, isText, unpadded } from './cells.js';
import { chooseDecoder, type Text } from './encodings.js';
import type { Damaged } from './parts.js';

/** A table whose layout has been checked. */
export interface Table {
  /** The number of rows, with the deleted ones. */
  readonly count: number;
  /** The rows that are not marked as deleted. */
  readonly live: readonly number[];
  readonly columns: readonly Column[];
  readonly language: number;
  readonly level7: boolean;
  cell(row: number, column: Column): Uint8Array;
}

interface Column extends Field {
  /** The place within a row. */
  readonly offset: number;
  readonly nullable: boolean;
}

const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;
const NAME_WIDTH = 10;
/** The type of FoxPro's hidden field, which has a bit for each field that may be null. */
const NULL_FLAGS = '0';

/** `wide` takes the count of decimals as the high byte of a text's width, as Clipper writes it. */
function readColumns(header: Uint8Array, level7: boolean, wide: boolean): Column[] {
  const [first, size, typeAt, widthAt] = level7 ? [68, 48, 32, 33] : [32, 32, 11, 16];
  const columns: Column[] = [];
  let offset = 1;
  for (let place = first; place + size <= header.length && header[place] !== END_OF_FIELDS; place += size) {
    const type = String.fromCharCode(header[place + typeAt]).toUpperCase();
    const decimals = header[place + widthAt + 1];
    const width = header[place + widthAt] + (wide && type === 'C' ? 256 * decimals : 0);
    if (width === 0) continue;
    const name = unpadded(header.subarray(place, place + typeAt));
    columns.push({ name, type, width, decimals, offset, nullable: !level7 && (header[place + 18] & 2) > 0 });
    offset += width;
  }
  return columns;
}

/** Checks the header against the file. */
export function openTable(dbf: Uint8Array, damaged: Damaged): Table {
  if (dbf.length < 32) throw damaged('is cut off');
  const view = viewOf(dbf);
  const [count, start, width] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (start < 32 || width === 0) throw damaged('is no dBASE table');
  if (start + count * width > dbf.length) throw damaged('is cut off');
  if (dbf[15] === 1) throw damaged('is encrypted');

  const level7 = (dbf[0] & 7) === 4;
  const widthOf = (columns: Column[]): number => columns.reduce((sum, column) => sum + column.width, 1);
  let columns = readColumns(dbf.subarray(0, start), level7, true);
  if (widthOf(columns) > width) columns = readColumns(dbf.subarray(0, start), level7, false);
  if (widthOf(columns) > width) throw damaged(`has fields of ${widthOf(columns)} bytes in rows of ${width}`);

  const live: number[] = [];
  for (let row = 0; row < count; row++) if (dbf[start + row * width] !== DELETED) live.push(row);
  const cell = (row: number, column: Column): Uint8Array => {
    const place = start + row * width + column.offset;
    return dbf.subarray(place, place + column.width);
  };
  return { count, live, columns, language: dbf[29], level7, cell };
}

/** The names and the cells that are not plain ASCII. */
function foreignTexts({ live, columns, cell }: Table): Text[] {
  const texts: Text[] = [];
  const add = (bytes: Uint8Array, full: boolean): void => {
    if (bytes.some((byte) => byte > 127)) texts.push([bytes, full]);
  };
  for (const column of columns) {
    add(column.name, column.name.length >= NAME_WIDTH);
    if (!isText(column)) continue;
    for (const row of live) {
      const bytes = cell(row, column);
      add(unpadded(bytes), isFull(bytes));
    }
  }
  return texts;
}

/** Names cut to ten letters often repeat. The second `NAME` becomes `NAME_1`, unless that is taken. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let repeat = repeats.get(name) ?? 0;
    while (repeat > 0 && taken.has(`${name}_${repeat}`)) repeat++;
    repeats.set(name, repeat + 1);
    return repeat === 0 ? name : `${name}_${repeat}`;
  });
}

/** The attributes of each live row. `encoding` may be empty. */
export async function readRows(
  where: string,
  table: Table,
  encoding: string,
): Promise<Record<string, unknown>[]> {
  const { live, language, level7, cell } = table;
  const decode = await chooseDecoder(where, encoding, language, foreignTexts(table));
  const flags = table.columns.find(({ type }) => type === NULL_FLAGS);
  const columns = table.columns.filter(({ type }) => type !== NULL_FLAGS);
  const names = distinct(columns.map(({ name }) => decode(name, name.length >= NAME_WIDTH)));
  let bits = 0;
  const readers = columns.map((column) => {
    const read = cellReader(column, level7, decode);
    // A field of varying length has a bit too.
    if ('VQ'.includes(column.type)) bits++;
    if (!flags || !column.nullable) return (row: number) => read(cell(row, column));
    const bit = bits++;
    return (row: number) => ((cell(row, flags)[bit >> 3] >> (bit & 7)) & 1 ? null : read(cell(row, column)));
  });
  // Copies of this own every name, so that a field called __proto__ is set like any other.
  const blank: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return live.map((row) => {
    const properties = { ...blank };
    for (let i = 0; i < names.length; i++) properties[names[i]] = readers[i](row);
    return properties;
  });
}
