/** Reads the cells of a dBASE table, by the type of their field. */
import { viewOf } from '../../io/archives/zip.js';
import type { Decode } from './encodings.js';

/** A column of the table. */
export interface Field {
  /** The name, not yet decoded. */
  readonly name: Uint8Array;
  readonly type: string;
  readonly width: number;
  readonly decimals: number;
}

type Value = string | number | boolean | null;

const SPACE = 0x20;
const DAY = 86_400_000;
/** The first day of 1970 as a Julian day, and as a count from the year 1. */
const [JULIAN_1970, DAYS_TO_1970] = [2_440_588, 719_163];

/** The bytes of a cell without its padding. A NUL ends the text; what follows may be left from an earlier value. */
export function unpadded(cell: Uint8Array): Uint8Array {
  let start = 0;
  while (cell[start] === SPACE) start++;
  let end = start;
  for (let i = start; i < cell.length && cell[i] !== 0; i++) if (cell[i] !== SPACE) end = i + 1;
  return cell.subarray(start, end);
}

/** Whether text reaches the end of its cell. */
export const isFull = (cell: Uint8Array): boolean => cell[cell.length - 1] > SPACE;

function asciiOf(cell: Uint8Array): string {
  let text = '';
  for (let i = 0; i < cell.length; i++) {
    if (cell[i] > SPACE || (text && cell[i])) text += String.fromCharCode(cell[i]);
    else if (text) break;
  }
  return text.trimEnd();
}

/** What is neither a number nor a way to write "none" stays text, so that using it is an error and nothing is lost. */
function readNumber(text: string, decimals: number): Value {
  let value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return text ? value : null;
  if (!/\d/.test(text) || /[*#]/.test(text)) return null;
  const [, digits, zeros] = /^\+?(-?\d+)(\.0*)?$/.exec(text) ?? [];
  // A huge real number is written as the double that it was; an id has digits that a double would lose.
  if (digits) return zeros && Number.isFinite(value) && BigInt(value) === BigInt(digits) ? value : digits;
  if (decimals === 0 && /^[+-]?[1-9]\d{0,2}(,\d{3})+$/.test(text))
    return readNumber(text.replaceAll(',', ''), 0);
  value = Number(text.replace(',', '.').replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : text;
}

function readDate(text: string): Value {
  if (!/[1-9]/.test(text)) return null;
  const day = text
    .replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, '$3$1$2')
    .replace(/^(\d{4})([ \d]\d)([ \d]\d)$/, '$1-$2-$3')
    .replaceAll(' ', '0');
  return /^\d{4}-\d\d-\d\d$/.test(day) && new Date(day).toJSON()?.startsWith(day) ? day : text;
}

const readLogical = (text: string): Value =>
  /^[ty1]/i.test(text) ? true : /^[fn0]/i.test(text) ? false : null;

/** The file names no time zone, so neither does the result. */
const timeOf = (milliseconds: number): Value =>
  new Date(milliseconds).toJSON()?.replace(/(\.000)?Z$/, '') ?? null;

const finite = (value: number): Value => (Number.isFinite(value) ? value : null);

/** The binary types of FoxPro, by type and width. */
const BINARY: Partial<Record<string, (cell: DataView) => Value>> = {
  I4: (cell) => cell.getInt32(0, true),
  B8: (cell) => finite(cell.getFloat64(0, true)),
  Y8: (cell) => Number(cell.getBigInt64(0, true)) / 10_000,
  T8(cell) {
    const day = cell.getInt32(0, true);
    return day > 0 ? timeOf((day - JULIAN_1970) * DAY + cell.getInt32(4, true)) : null;
  },
};

/** dBASE 7 stores numbers so that their bytes sort: big-endian, with the sign turned. Zeros mean no value. */
function readSortable(cell: Uint8Array, type: string): Value {
  if (cell.every((byte) => byte === 0)) return null;
  const view = viewOf(cell);
  if (cell.length === 4) return view.getInt32(0) ^ (1 << 31);
  if (type === '@') return timeOf(Math.abs(view.getFloat64(0)) - DAYS_TO_1970 * DAY);
  return finite(
    cell[0] & 0x80 ? -view.getFloat64(0) : viewOf(Uint8Array.from(cell, (byte) => ~byte)).getFloat64(0),
  );
}

/** Whether a field holds text. As in GDAL, so does one of an unknown type. */
export const isText = ({ type }: Field): boolean => !'NFDLIBOYT@+MGPWQ0'.includes(type);

/** The function that reads a field's cells. */
export function cellReader(field: Field, level7: boolean, decode: Decode): (cell: Uint8Array) => Value {
  const { type, width, decimals } = field;
  if (isText(field)) return (cell) => decode(unpadded(cell), isFull(cell)).trim() || null;
  const kind = type + width;
  if (level7 && ['I4', '+4', 'O8', '@8'].includes(kind)) return (cell) => readSortable(cell, type);
  const binary = BINARY[{ '+4': 'I4', O8: 'B8', '@8': 'T8' }[kind] ?? kind];
  if (binary) return (cell) => (cell.every((byte) => byte === SPACE) ? null : binary(viewOf(cell)));
  // These point into a memo file, which is no part of a shapefile, or hold raw bytes.
  if ('MGPWQ'.includes(type)) return () => null;
  if (type === 'L') return (cell) => readLogical(asciiOf(cell));
  if ('DT@'.includes(type)) return (cell) => readDate(asciiOf(cell));
  return (cell) => readNumber(asciiOf(cell), decimals);
}
