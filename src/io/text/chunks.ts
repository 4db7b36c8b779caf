/** Feeds a file, whole or as a stream, to the reader that its first bytes call for, and unpacks gzip and xz. */
import { FormatError } from '../../errors.js';
import { bytesOf, type Source } from './decode.js';
import { GzipReader, isGzip } from '../archives/gzip.js';
import { runStage, type Stage } from './stage.js';
import { isXz, XzReader } from '../archives/xz.js';

export type Chunk = string | Uint8Array;

/** Gets the unpacked file's first bytes, or none if it comes as text. The reader gets the file from the start. */
type Open<Result> = (head: Uint8Array, wasXz: boolean) => Stage<Chunk, Result>;

/** Enough to tell the formats apart. */
const HEAD_LENGTH = 17;

/** A whole file is cut into pieces of this size, so that no reader makes a copy of it. */
const PIECE_LENGTH = 65_536;

/** A download may compress a compressed file again, but a file can also be made to unpack to itself. */
const MOST_LAYERS = 3;

/** The results of the reader that `open` gives, lazily: asynchronous if `source` is. */
export function readChunks<Result>(
  where: string,
  source: Source | Iterable<Source> | AsyncIterable<Source>,
  open: Open<Result>,
): Generator<Result, void> | AsyncGenerator<Result, void> {
  const isWhole =
    typeof source === 'string' ||
    ArrayBuffer.isView(source) ||
    Object.prototype.toString.call(source) === '[object ArrayBuffer]';
  const chunks = (isWhole ? [source] : source) as Iterable<Source> | AsyncIterable<Source>;
  const reader = unpacking(where, open, 0, false);
  return runStage(where, ['source', "a file's text or bytes, or a stream of them"], chunks, {
    push: (item) =>
      reader.push(typeof item === 'string' ? item : bytesOf(where, 'each chunk of source', item)),
    end: () => reader.end(),
  });
}

/** A reader of bytes that refuses text, since decoding has lost some of them. */
export function bytesOnly<Result>(
  reader: Stage<Uint8Array, Result>,
  refusal: () => Error,
): Stage<Chunk, Result> {
  return {
    push(chunk) {
      if (typeof chunk === 'string') throw refusal();
      return reader.push(chunk);
    },
    end: () => reader.end(),
  };
}

function unpacking<Result>(
  where: string,
  open: Open<Result>,
  layers: number,
  wasXz: boolean,
): Stage<Chunk, Result> {
  return byHead((head) => {
    if (!isGzip(head) && !isXz(head)) return open(head, wasXz);
    if (layers === MOST_LAYERS) {
      throw new FormatError(`${where}: the file is compressed over ${MOST_LAYERS} times. Unpack it first.`);
    }
    const outer = bytesOnly(
      isXz(head) ? new XzReader(where) : new GzipReader(where),
      () => new FormatError(`${where}: the file is compressed, but a chunk of it is text. Pass only bytes.`),
    );
    const inner = unpacking(where, open, layers + 1, isXz(head));
    return {
      *push(chunk) {
        for (const piece of outer.push(chunk)) yield* inner.push(piece);
      },
      *end() {
        for (const piece of outer.end()) yield* inner.push(piece);
        yield* inner.end();
      },
    };
  });
}

/** Waits for the first bytes, and then feeds everything to the reader that `open` gives for them. */
function byHead<Result>(open: (head: Uint8Array) => Stage<Chunk, Result>): Stage<Chunk, Result> {
  const head: number[] = [];
  let reader: Stage<Chunk, Result> | undefined;

  function* begin(): Generator<Result, Stage<Chunk, Result>> {
    const bytes = Uint8Array.from(head);
    const opened = open(bytes);
    yield* opened.push(bytes);
    return opened;
  }

  return {
    *push(chunk) {
      let start = 0;
      if (!reader && typeof chunk !== 'string') {
        while (start < chunk.length && head.length < HEAD_LENGTH) head.push(chunk[start++]);
        if (head.length < HEAD_LENGTH) return;
      }
      reader ??= yield* begin();
      for (; start < chunk.length; start += PIECE_LENGTH) {
        const end = start + PIECE_LENGTH;
        yield* reader.push(typeof chunk === 'string' ? chunk.slice(start, end) : chunk.subarray(start, end));
      }
    },
    *end() {
      reader ??= yield* begin();
      yield* reader.end();
    },
  };
}
