/** Compiles the kernel files to `binary.ts`. A development tool: no entry imports it. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PANEL_LOOPS } from '../linalg/panel-loops.simd.js';

/** Named by a variable and typed here, since the compiler's own declarations redefine the global console. */
const COMPILER = 'assemblyscript/asc';
interface Compiler {
  compileString(
    source: string,
    options: object,
  ): Promise<{ binary?: Uint8Array; text?: string; stderr: object }>;
}

const arrayClass = (name: string, entry: string, stored: string): string => `
@unmanaged class ${name} {
  @inline @operator("[]") get(index: i32): ${entry} {
    return load<${stored}>(changetype<usize>(this) + (<usize>index << alignof<${stored}>()));
  }
  @inline @operator("[]=") set(index: i32, value: ${entry}): void {
    store<${stored}>(changetype<usize>(this) + (<usize>index << alignof<${stored}>()), <${stored}>value);
  }
}`;

/** What `types.ts` means in AssemblyScript: an array is a bare address. */
const PRELUDE = `
type Int = i32;
type Float = f64;
${arrayClass('Bytes', 'i32', 'u8')}
${arrayClass('Ints', 'i32', 'i32')}
${arrayClass('Floats', 'f64', 'f64')}
@inline function countBits(word: i32): i32 { return popcnt<i32>(word); }
@inline function byteOf(words: Ints, place: i32): i32 { return load<u8>(changetype<usize>(words) + <usize>place); }
@inline function inRow(table: Ints, row: i32, column: i32): i32 {
  return load<i32>(changetype<usize>(table) + (<usize>column << 2) + <usize>row);
}
@inline function toInt(value: f64): i32 { return <i32>value; }
@inline function countUp(array: Ints, place: i32, first: i32): void {
  const to = changetype<usize>(array) + (<usize>place << 2);
  v128.store(to, i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)));
  v128.store(to, i32x4.add(i32x4.splat(first), i32x4(4, 5, 6, 7)), 16);
}
@inline function fillEight(array: Ints, place: i32, number: i32): void {
  const to = changetype<usize>(array) + (<usize>place << 2);
  v128.store(to, i32x4.splat(number));
  v128.store(to, i32x4.splat(number), 16);
}
@inline function copyTwo(array: Ints, target: i32, source: i32): void {
  store<i64>(changetype<usize>(array) + (<usize>target << 2), load<i64>(changetype<usize>(array) + (<usize>source << 2)));
}
@inline function scaleWord(word: i32, count: i32): i32 {
  // Up to here a float holds the product exactly, so integers give the same.
  if (count <= 1 << 21) return <i32>((<u64>(<u32>word ^ 0x80000000) * <u64><u32>count) >> 32);
  return <i32>((<f64>word / 4294967296.0 + 0.5) * <f64>count);
}
@inline function multiplyInts(one: i32, other: i32): i32 { return one * other; }
@inline function shiftRight(word: i32, places: i32): i32 { return word >>> places; }
`;

/** Rewrites the three things in a kernel file that AssemblyScript lacks: imports, interfaces and destructuring. */
function translate(source: string): string {
  const names = (list: string, separator: string): string[] =>
    list
      .split(separator)
      .map((name) => name.trim())
      .filter(Boolean);
  return source
    .replace(/\/\*[^]*?\*\/|\/\/.*|^import[^]*?;/gm, '')
    .replace(/export interface (\w+) \{([^}]*)\}/g, (_, name: string, fields: string) => {
      // `createSpace` writes the addresses in this same order.
      const sorted = names(fields, ';').sort();
      return `@unmanaged class ${name} { ${sorted.join('; ')} }`;
    })
    .replace(/const \{([^}]*)\} =\s+(\w+);/g, (_, fields: string, space: string) =>
      names(fields, ',')
        .map((field) => `const ${field} = ${space}.${field};`)
        .join(' '),
    );
}

/** The WebAssembly for all kernel files, in base 64. */
export async function compileKernels(): Promise<string> {
  const root = new URL('..', import.meta.url);
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.kernel.ts'),
  );
  const sources = files.sort().map((file) => translate(readFileSync(new URL(file, root), 'utf8')));
  const options = {
    optimizeLevel: 3,
    enable: ['simd'],
    runtime: 'stub',
    importMemory: true,
    noExportMemory: true,
    noAssert: true,
  };
  const compiler = (await import(COMPILER)) as Compiler;
  const {
    binary,
    text = '',
    stderr,
  } = await compiler.compileString([PRELUDE, PANEL_LOOPS, ...sources].join('\n'), options);
  if (!binary) throw new Error(stderr.toString());
  if (/\(data |\(import .*func/.test(text))
    throw new Error('Kernels may have no static data and no imports.');
  return Buffer.from(binary).toString('base64');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const header = '// Written by `npm run kernels` from the *.kernel.ts files. Do not edit.';
  const text = `${header}\nexport const BINARY =\n  '${await compileKernels()}';\n`;
  writeFileSync(new URL('binary.ts', import.meta.url), text);
}
