/** Reading and writing files, with failures in plain words. */
import { closeSync, mkdirSync, openSync, readFileSync, readSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { UsageError } from './errors.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EEXIST: 'a file stands where a folder is needed',
  ENOTDIR: 'a file stands where a folder is needed',
};

/** The bytes of a file. */
export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${reasonFor(error)}.`);
  }
}

/** The bytes of a file of any size, a piece at a time. */
export function* readPieces(path: string): Generator<Buffer> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (;;) {
      const piece = Buffer.allocUnsafe(1 << 16);
      const size = readSync(file, piece);
      if (size === 0) return;
      yield piece.subarray(0, size);
    }
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${reasonFor(error)}.`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Where a command with one main result puts it: at `out` if that has the extension of `name`, or else in that folder. */
export function resultPath(out: string, name: string): string {
  return extname(out).toLowerCase() === extname(name) ? out : join(out, name);
}

/** Throws if writing to `path` would destroy one of the command's inputs. */
export function protectInputs(path: string, inputs: readonly (string | undefined)[]): void {
  const identity = (file: string): string => {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev} ${ino}`;
  };
  if (isFile(path) && inputs.some((input) => input && isFile(input) && identity(input) === identity(path)))
    throw new UsageError(`${path} is an input, and would be replaced. Choose another place with --out.`);
}

/** Whether there is a file at the path. */
export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Writes a file, and makes its folder if need be. */
export function writeText(path: string, text: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${reasonFor(error)}. Choose another folder with --out.`);
  }
}

function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}
