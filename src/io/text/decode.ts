/** The one place where bytes become text. */
import { badArgument, show } from '../../checks.js';
import { FormatError } from '../../errors.js';
import { checkLimit, MOST_BYTES } from '../limits.js';
import { gunzip, isGzip } from '../archives/gzip.js';

/** The contents of a file: text, or bytes in UTF-8, UTF-16 or Windows-1252, perhaps gzipped. A Node `Buffer` counts as bytes. */
export type Source = string | Uint8Array | ArrayBuffer;

/** How to turn a file's bytes into text. */
export interface EncodingOptions {
  /** A name that `TextDecoder` knows, such as `'macintosh'`, for bytes in another legacy code page. */
  encoding?: string;
}

/** Bytes 0x80 to 0x9F in Windows-1252, which some releases of Node decode as Latin-1. Five are unused. */
const WINDOWS_1252 = '€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ';

const SAVE_AS_UTF8 = 'Save it again as UTF-8.';

/** Stands for any byte in a signature. */
const ANY = -1;

/** The first bytes of files that people mistake for readable text. */
const SIGNATURES: readonly (readonly [start: readonly number[], problem: string])[] = [
  [[0x50, 0x4b, 0x03, 0x04], 'is a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV.'],
  [[0xd0, 0xcf, 0x11, 0xe0], 'is an Excel workbook. Save the sheet as CSV.'],
  [[0x1f, 0x8b], 'is compressed with gzip. Unpack it first.'],
  [[0xfd, 0x37, 0x7a, 0x58, 0x5a], 'is compressed with xz, as XBEN files are. Unpack it with "xz -d".'],
  [[0x28, 0xb5, 0x2f, 0xfd], 'is compressed with zstd. Unpack it with "zstd -d".'],
  [[0x04, 0x22, 0x4d, 0x18], 'is compressed with lz4. Unpack it with "lz4 -d".'],
  [[0x37, 0x7a, 0xbc, 0xaf], 'is a 7z archive. Unpack it with "7z x".'],
  [[0x52, 0x61, 0x72, 0x21, 0x1a], 'is a RAR archive. Unpack it with "unrar x".'],
  [[0x42, 0x5a, 0x68, ANY, 0x31, 0x41, 0x59], 'is compressed with bzip2. Unpack it with "bzip2 -d".'],
  [[0xff, 0xfe, 0x00, 0x00], `is in UTF-32. ${SAVE_AS_UTF8}`],
  [[0x00, 0x00, 0xfe, 0xff], `is in UTF-32. ${SAVE_AS_UTF8}`],
];

/** The text of the argument `name`, without a byte-order mark. */
export function decode(where: string, source: Source, encoding?: string, name = 'source'): string {
  const subject = name === 'source' ? 'the file' : `the ${name}`;
  const chosen = encoding === undefined ? undefined : checkEncoding(where, encoding);
  let contents = typeof source === 'string' ? source : bytesOf(where, name, source);
  // A server may compress a file that is compressed already.
  for (let layer = 0; layer < 2 && typeof contents !== 'string' && isGzip(contents); layer++) {
    contents = gunzip(where, contents, subject);
  }
  checkLimit(where, subject, 'bytes', contents.length, MOST_BYTES);
  const text = typeof contents === 'string' ? contents : decodeBytes(where, subject, contents, chosen);
  if (text.slice(0, 100).includes('\0')) {
    const fix =
      typeof source === 'string'
        ? 'If the file is in UTF-16 or compressed, pass its bytes, not its text.'
        : SAVE_AS_UTF8;
    throw new FormatError(
      `${where}: ${subject} holds zero bytes, so it is binary or wrongly encoded. ${fix}`,
    );
  }
  return text.replace(/^\uFEFF+/, '');
}

/** What to say about text that people pass by mistake for a file's contents, if it is such text. */
export function describeMistake(text: string, subject: string): string | undefined {
  if (/^[^\n]{1,300}\.(?:jsonl?|ndjson|x?ben|csv|tsv|txt|graph|metis|edges|edgelist|gz)$/i.test(text)) {
    return `${show(text)} looks like a path or an address. Read the file, and pass its contents.`;
  }
  if (text.startsWith('version https://git-lfs')) {
    return `${subject} is a Git LFS pointer. Run "git lfs pull" to fetch the real one.`;
  }
  if (text.startsWith('```')) return `${subject} is in a Markdown fence. Remove the lines of backticks.`;
  if (/^\s*<(?:!doctype html|html)/i.test(text)) return `${subject} is a web page. Download the raw file.`;
  return undefined;
}

/** The line and column of `offset`, both from 1, as a message gives them. */
export function showPosition(text: string, offset: number): string {
  const lineBreak = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (lineBreak.test(text) && lineBreak.lastIndex <= offset) {
    line++;
    lineStart = lineBreak.lastIndex;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

export function bytesOf(where: string, name: string, source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // Unlike instanceof, this holds for buffers from another realm, such as a notebook's.
  if (Object.prototype.toString.call(source) === '[object ArrayBuffer]') {
    return new Uint8Array(source as ArrayBuffer);
  }
  throw badArgument(where, name, "a file's contents, as text or bytes", source);
}

function checkEncoding(where: string, encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw badArgument(where, 'encoding', 'a name that TextDecoder knows, such as "windows-1250"', encoding);
  }
}

/** Refuses a file whose first bytes show that it is no readable text. */
export function checkSignature(where: string, subject: string, bytes: Uint8Array): void {
  for (const [start, problem] of SIGNATURES) {
    if (start.every((byte, index) => byte === ANY || bytes[index] === byte)) {
      throw new FormatError(`${where}: ${subject} ${problem}`);
    }
  }
  if (String.fromCharCode(...bytes.subarray(257, 263)).match(/^ustar[ \0]/) && bytes[99] === 0) {
    throw new FormatError(`${where}: ${subject} is a tar archive. Unpack it with "tar -xf".`);
  }
}

function decodeBytes(where: string, subject: string, bytes: Uint8Array, chosen: string | undefined): string {
  checkSignature(where, subject, bytes);
  const encoding = markedEncoding(bytes) ?? chosen;
  if (encoding === 'windows-1252') return decodeWindows1252(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    // A file with some valid UTF-8 beyond ASCII is damaged or mixed, and no code page reads it right.
    if (!encoding && !/[\u0080-\uFFFC]/.test(text)) {
      const legacy = decodeWindows1252(bytes);
      // Whole words of accented letters and signs are another script, such as Cyrillic or Korean.
      if (!/\uFFFD|(?=.{0,3}[\u00C0-\u00FF])[\u00A1-\u00FF]{4}/.test(legacy)) return legacy;
    }
    throw new FormatError(
      `${where}: ${subject} is not valid ${(encoding ?? 'utf-8').toUpperCase()} at ${showPosition(text, text.indexOf('\uFFFD'))}. ` +
        `It is damaged, or in another code page. ${SAVE_AS_UTF8} Or name the code page with { encoding }.`,
    );
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\u0080-\u009F]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** Without a byte-order mark, UTF-16 still shows: files begin with ASCII, and half of such a unit is zero. */
export function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}
