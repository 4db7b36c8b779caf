import { Inflate } from 'fflate';
import { badArgument, show } from '../../checks.js';
import { FormatError } from '../../errors.js';
import { Crc } from './crc.js';

/** A file in a zip archive. */
export interface ZipEntry {
  /** The path within the archive, with forward slashes. */
  readonly name: string;
  /** Unpacks the file, and checks its length and checksum. */
  read(): Uint8Array;
}

/** What the archive's directory says of a file. */
interface Listing {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const [LOCAL, LISTING, END, END_64, LOCATOR_64] = [
  0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50, 0x07064b50,
];
const [STORED, DEFLATED] = [0, 8];
const IN_ZIP_64 = 0xffff_ffff;

/** The shapefile format allows no larger file. */
const MOST_BYTES = 0x8000_0000;
/** A file up to this size is harmless, however well it packs. */
const HARMLESS_BYTES = 128 << 20;
/** Tables that are mostly padding shrink some hundredfold; one repeated byte shrinks a thousandfold. */
const [USUAL_RATIO, MOST_RATIO] = [20, 500];
/** Packed bytes per step, which unpack to at most 8 MB. */
const STEP = 8192;
/** After so many packed bytes without output the data has ended, and each further step would copy all the rest. */
const MOST_IDLE = 1 << 20;

const isBomb = (size: number, packedSize: number): boolean =>
  size > HARMLESS_BYTES && size > MOST_RATIO * packedSize;

/** A view for reading numbers from `bytes`. */
export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The argument `name` as bytes, without a copy. */
export function bytesOf(where: string, name: string, value: unknown, wanted = 'bytes'): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (Object.prototype.toString.call(value) === '[object ArrayBuffer]')
    return new Uint8Array(value as ArrayBuffer);
  throw badArgument(where, name, `${wanted} (read the file first)`, value);
}

/** Whether the bytes begin as a zip archive does. */
export const isZip = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && [LOCAL, END].includes(viewOf(bytes).getUint32(0, true));

/** Many programs write UTF-8 names without the flag that says so. */
function nameOf(bytes: Uint8Array): string {
  const name = new TextDecoder().decode(bytes);
  return (name.includes('\ufffd') ? new TextDecoder('latin1').decode(bytes) : name).replaceAll('\\', '/');
}

/** Reads the directory at the archive's end. Throws a plain error if it is not sound. */
function readDirectory(bytes: Uint8Array): Listing[] {
  const view = viewOf(bytes);
  const short = (place: number): number => view.getUint16(place, true);
  const int = (place: number): number => view.getUint32(place, true);
  const long = (place: number): number => Number(view.getBigUint64(place, true));

  let end = bytes.length - 22;
  while (int(end) !== END) if (--end < bytes.length - 22 - 0xffff) throw new Error('no directory');
  let [count, place] = [short(end + 10), int(end + 16)];
  if (end >= 20 && int(end - 20) === LOCATOR_64 && int(long(end - 12)) === END_64)
    [count, place] = [long(long(end - 12) + 32), long(long(end - 12) + 48)];

  const listings: Listing[] = [];
  while (listings.length < count) {
    if (int(place) !== LISTING) throw new Error('broken directory');
    const extras = place + 46 + short(place + 28);
    const extrasEnd = extras + short(place + 30);
    let extra = extras;
    while (extra + 4 <= extrasEnd && short(extra) !== 1) extra += 4 + short(extra + 2);
    // The zip64 field holds, in this order, only those numbers that did not fit.
    let wide = extra - 4;
    const [size, packedSize, offset] = [24, 20, 42].map((field) =>
      int(place + field) === IN_ZIP_64 && extra < extrasEnd ? long((wide += 8)) : int(place + field),
    );
    listings.push({
      name: nameOf(bytes.subarray(place + 46, extras)),
      encrypted: (short(place + 8) & 1) === 1,
      method: short(place + 10),
      checksum: int(place + 16),
      size,
      packedSize,
      offset,
    });
    place = extrasEnd + short(place + 32);
  }
  return listings;
}

/** Unpacks exactly `size` bytes, into `target` if there is one. Stops as soon as there are more. */
function inflate(packed: Uint8Array, size: number, target?: Uint8Array): void {
  let [length, place, lastOutput] = [0, 0, 0];
  const stream = new Inflate((chunk) => {
    if (length + chunk.length > size) throw new Error('it is larger than the archive says');
    if (isBomb(length, place))
      throw new Error(`it unpacks beyond the limit of ${MOST_RATIO} times its packed size`);
    target?.set(chunk, length);
    length += chunk.length;
    if (chunk.length > 0) lastOutput = place;
  });
  for (; place < packed.length && place - lastOutput < MOST_IDLE; place += STEP)
    stream.push(packed.subarray(place, place + STEP), place + STEP >= packed.length);
  if (length < size) throw new Error('it is cut off');
}

/** Throws a plain error if the file is not as the directory says. */
function unpack(bytes: Uint8Array, { method, checksum, size, packedSize, offset }: Listing): Uint8Array {
  const view = viewOf(bytes);
  if (offset + 30 > bytes.length || view.getUint32(offset, true) !== LOCAL)
    throw new Error('it is not where the archive says');
  const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
  if (start + packedSize > bytes.length) throw new Error('it is cut off');
  const packed = bytes.subarray(start, start + packedSize);
  let file = packed;
  if (method === DEFLATED) {
    // A small archive gets much memory only after a trial run has shown that it tells the truth.
    if (size > HARMLESS_BYTES && size > USUAL_RATIO * packedSize) inflate(packed, size);
    inflate(packed, size, (file = new Uint8Array(size)));
  }
  if (!new Crc(4).add(file).matches(Uint8Array.of(checksum, checksum >> 8, checksum >> 16, checksum >> 24)))
    throw new Error('its checksum is wrong');
  return file;
}

function readEntry(where: string, bytes: Uint8Array, listing: Listing): Uint8Array {
  const { name, encrypted, method, size, packedSize } = listing;
  const refusal = (problem: string, cause?: unknown): FormatError =>
    new FormatError(`${where}: ${show(name)} ${problem}.`, { cause });
  if (encrypted) throw refusal('needs a password. Unzip the archive first');
  if (method !== STORED && method !== DEFLATED)
    throw refusal(`is packed by zip method ${method}, and only Deflate is read. Unzip the archive first`);
  if (size > MOST_BYTES) throw refusal('is larger than the limit of 2 GB. Simplify or divide the map');
  if (isBomb(size, packedSize)) {
    throw refusal(
      `is too large for its archive: the limit is ${MOST_RATIO} times the packed size. If you trust it, unzip it first`,
    );
  }
  try {
    return unpack(bytes, listing);
  } catch (cause) {
    if (cause instanceof RangeError) throw refusal('is too large for the memory at hand', cause);
    throw refusal(`is damaged: ${(cause as Error).message}. Download or zip it again`, cause);
  }
}

/** The files of a zip archive, without folders and the shadow files of macOS. Nothing is unpacked yet. */
export function listZip(where: string, zip: Uint8Array | ArrayBuffer): ZipEntry[] {
  const bytes = bytesOf(where, 'zip', zip, 'the bytes of a zip archive');
  try {
    return readDirectory(bytes)
      .filter(({ name }) => !/(^|\/)(__MACOSX\/|\._|$)/.test(name))
      .map((listing) => ({ name: listing.name, read: () => readEntry(where, bytes, listing) }));
  } catch (cause) {
    throw new FormatError(
      `${where}: this is no zip archive, or a damaged one. Download it again, or zip the map's files together.`,
      { cause },
    );
  }
}
