/**
 * Unpacks xz, the wrapper of XBEN files, as a stream. The libraries for it are asynchronous or need Node, and
 * `readPlans` is neither.
 */
import { FormatError } from '../../errors.js';
import { ByteReader, type Parsing } from '../text/byte-reader.js';
import { Crc } from './crc.js';
import { LzmaDecoder } from './lzma.js';

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
const LZMA2 = 0x21;
const CRC_SIZES: Record<number, 4 | 8 | undefined> = { 1: 4, 4: 8 };

/** The most earlier output that is held. The strongest preset of xz needs half of it. */
const MOST_HISTORY = 1 << 27;

/** Whether a file begins as xz does. */
export function isXz(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, place) => bytes[place] === byte);
}

/** Gives pieces of up to 2 MiB, each valid until the next. A block's checksum is checked after its last piece. */
export class XzReader extends ByteReader<Uint8Array> {
  constructor(private readonly where: string) {
    super();
  }

  protected *parse(): Parsing<void, Uint8Array> {
    while (yield* this.hasMore()) {
      // Streams may follow each other, with zeros between them.
      if ((yield* this.peek(1))[0] === 0) yield* this.take(1);
      else yield* this.stream();
    }
  }

  protected cutOff(): Error {
    return this.error('is cut off');
  }

  private *stream(): Parsing<void, Uint8Array> {
    if (!isXz(yield* this.take(MAGIC.length))) throw this.damage('other data follows its end');
    const check = (yield* this.takeChecked(2))[1] & 0x0f;
    let blocks = 0;
    for (; (yield* this.peek(1))[0] !== 0; blocks++) yield* this.block(check);
    yield* this.index(blocks);
    const footer = yield* this.take(12);
    this.verify(new Crc(4).add(footer.subarray(4, 10)), footer.subarray(0, 4));
  }

  private *block(check: number): Parsing<void, Uint8Array> {
    const start = this.offset;
    const [words = 0] = yield* this.peek(1);
    const reach = this.reachOf(yield* this.takeChecked(4 * words));
    const decoder = new LzmaDecoder(reach);
    const crc = CRC_SIZES[check] && new Crc(CRC_SIZES[check]);
    for (let control; (control = yield* this.takeNumber(1)) !== 0;) {
      const piece = yield* this.chunk(control, decoder);
      if (Math.min(reach, decoder.total) > MOST_HISTORY)
        throw this.unsupported('a dictionary of over 128 MiB');
      crc?.add(piece);
      yield piece;
    }
    yield* this.take((start - this.offset) & 3);
    const stored = yield* this.take(check && 4 << Math.floor((check - 1) / 3));
    if (crc) this.verify(crc, stored);
  }

  /** The size of the dictionary that a block's header declares. */
  private reachOf(header: Uint8Array): number {
    const flags = header[1];
    let place = 2;
    // Up to two sizes come first. Each ends with a byte below 0x80.
    for (let sizes = (flags >> 7) + ((flags >> 6) & 1); sizes > 0; sizes--) while (header[place++] >= 0x80);
    if (flags & 0x3f || header[place] !== LZMA2) throw this.unsupported('a filter other than LZMA2');
    const code = Math.min(header[place + 2], 40);
    return (2 + (code & 1)) * 2048 * (1 << (code >> 1));
  }

  /** `control` is 1 or 2 for stored bytes. From 0x80, it tells what to reset, and the top bits of the size. */
  private *chunk(control: number, decoder: LzmaDecoder): Parsing<Uint8Array> {
    if (control === 1 || control >= 0xe0) decoder.clearHistory();
    const size = 1 + (yield* this.takeNumber(2));
    if (control <= 2) {
      const bytes = yield* this.take(size);
      decoder.store(bytes);
      return bytes;
    }
    const packedSize = 1 + (yield* this.takeNumber(2));
    const valid = control >= 0xc0 ? decoder.setProperties(yield* this.takeNumber(1)) : control >= 0x80;
    if (control >= 0xa0) decoder.resetState();
    const bytes = valid && decoder.decode(yield* this.take(packedSize), ((control & 0x1f) << 16) + size);
    if (!bytes) throw this.damage('a chunk does not unpack');
    return bytes;
  }

  /** The index is a zero, the number of blocks, and two sizes for each. A number has seven bits to a byte. */
  private *index(blocks: number): Parsing<void> {
    const start = this.offset;
    const crc = new Crc(4);
    for (let numbers = 2 + 2 * blocks; numbers > 0;) {
      const byte = yield* this.take(1);
      crc.add(byte);
      if (byte[0] < 0x80) numbers--;
    }
    crc.add(yield* this.take((start - this.offset) & 3));
    this.verify(crc, yield* this.take(4));
  }

  /** Takes bytes that are followed by their CRC-32. */
  private *takeChecked(length: number): Parsing<Uint8Array> {
    const bytes = yield* this.take(length);
    this.verify(new Crc(4).add(bytes), yield* this.take(4));
    return bytes;
  }

  private verify(crc: Crc, stored: Uint8Array): void {
    if (!crc.matches(stored)) throw this.damage('a checksum does not match');
  }

  private damage(problem: string): FormatError {
    return this.error(`is damaged before byte ${this.offset}: ${problem}`);
  }

  private unsupported(feature: string): FormatError {
    return this.error(`uses ${feature}`, 'Unpack it with "xz -d" first.');
  }

  private error(problem: string, fix = 'Download or compress it again.'): FormatError {
    return new FormatError(
      `${this.where}: the file is compressed with xz, as XBEN is, and ${problem}. ${fix}`,
    );
  }
}
