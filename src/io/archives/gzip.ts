/** Unpacks gzip (RFC 1952), whole or as a stream. pako does it, since fflate checks no checksum. */
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from 'pako';
import { FormatError } from '../../errors.js';
import { checkLimit, MOST_BYTES } from '../limits.js';
import type { Stage } from '../text/stage.js';

const PIECE_LENGTH = 65_536;

/** zlib's code for "a gzip header, and a window of 2^15 bytes". */
const GZIP_WINDOW = 16 + 15;

/** A file that unpacks to more is measured before any of it is kept, so a refusal takes little memory. */
const MOST_UNMEASURED_BYTES = 32_000_000;

/** Whether a file begins as gzip does. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The contents of a gzip file, if they are no more than `most` bytes. `subject` names it in messages. */
export function gunzip(
  where: string,
  bytes: Uint8Array,
  subject = 'the file',
  most = MOST_BYTES,
): Uint8Array {
  function* unpack(): Generator<Uint8Array> {
    const stream = new GzipReader(where, subject);
    yield* stream.push(bytes);
    stream.end();
  }

  // The size in the trailer is no guide: it is that of the last member, modulo 2^32, and may be false.
  let length = 0;
  let kept: Uint8Array[] | undefined = [];
  for (const piece of unpack()) {
    length += piece.length;
    checkLimit(where, `${subject}, once unpacked,`, 'bytes', length, most);
    if (length > MOST_UNMEASURED_BYTES) kept = undefined;
    kept?.push(piece);
  }
  const contents = new Uint8Array(length);
  let offset = 0;
  for (const piece of kept ?? unpack()) {
    contents.set(piece, offset);
    offset += piece.length;
  }
  return contents;
}

/**
 * Unpacks a stream of any size lazily, in pieces of up to 64 KiB that the caller may keep. The checksum of a
 * member is at its end, so damage may be reported after some of its bytes have been delivered.
 */
export class GzipReader implements Stage<Uint8Array, Uint8Array> {
  private readonly stream = new ZStream();
  private betweenMembers = false;

  constructor(
    private readonly where: string,
    private readonly subject = 'the file',
  ) {
    zlibInflateInit2(this.stream, GZIP_WINDOW);
    this.stream.output = new Uint8Array(PIECE_LENGTH);
  }

  *push(chunk: Uint8Array): Generator<Uint8Array> {
    const { stream } = this;
    stream.input = chunk;
    stream.next_in = 0;
    do {
      // Tapes and some servers pad a file with zeros.
      while (this.betweenMembers && chunk[stream.next_in] === 0) stream.next_in++;
      stream.avail_in = chunk.length - stream.next_in;
      if (this.betweenMembers && stream.avail_in === 0) return;
      stream.next_out = 0;
      stream.avail_out = PIECE_LENGTH;
      const status = zlibInflate(stream, Z_NO_FLUSH);
      this.betweenMembers = status === Z_STREAM_END;
      if (this.betweenMembers) zlibInflateReset(stream);
      else if (status !== Z_OK && status !== Z_BUF_ERROR) throw this.error(`is damaged (${stream.msg})`);
      if (stream.next_out > 0) yield stream.output.slice(0, stream.next_out);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }

  end(): Uint8Array[] {
    if (!this.betweenMembers) throw this.error('is cut off');
    return [];
  }

  private error(problem: string): FormatError {
    const fault = problem.replace(/incorrect (?:data|length) check/, 'its checksum does not match');
    return new FormatError(
      `${this.where}: ${this.subject} is compressed with gzip, and ${fault}. Download or compress it again.`,
    );
  }
}
