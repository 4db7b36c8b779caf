/** From a path to a graph: tells maps from graphs, and gives each reader its options. */
import { statSync } from 'node:fs';
import type { UndirectedGraph } from 'graphology';
import { checkOptions } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { DualGraphOptions } from '../../geo/dual/dual-graph.js';
import { headOf, refuseForeignStart, SQLITE_START, ZIP_START } from '../../geo/formats/foreign.js';
import type { ReadMapOptions } from '../../geo/formats/read-map.js';
import { readGraph, type ReadGraphOptions } from '../../io/graphs/read-graph.js';
import { gunzip, isGzip } from '../../io/archives/gzip.js';
import { onFile, toPath } from '../files.js';
import { readWhole } from './read-file.js';

/** The options of {@link loadGraph}: those of `readMap`, `dualGraph` and `readGraph`. */
export interface LoadGraphOptions extends ReadMapOptions, DualGraphOptions, Omit<ReadGraphOptions, 'table'> {
  /** A CSV file with a row for each node, for a graph or a map: its path, its bytes, or its text of several lines. */
  table?: ReadGraphOptions['table'] | URL;
}

const where = 'loadGraph';
const SHAPE_OPTIONS = ['id', 'adjacency', 'degrees', 'tolerance'] as const;
const MAP_OPTIONS = [...SHAPE_OPTIONS, 'layer'] as const;
const GRAPH_OPTIONS = ['format', 'header'] as const;
const SHARED_OPTIONS = ['table', 'key', 'exclude', 'decimal', 'encoding'] as const;

/**
 * Reads any file that `readMap` or `readGraph` can, telling them apart by the contents. A map becomes its
 * `dualGraph`, with islands left as they are. The files that belong to a `.shp` are found beside it.
 * In a shapefile of hundreds of megabytes, equal points share one array, so copy a point before you change it.
 *
 * @example
 * ```ts
 * const iowa = await loadGraph('iowa.shp', { id: 'GEOID10' });
 * const texas = await loadGraph('texas.json', { table: 'texas.csv', exclude: ['OUT_OF_STATE'] });
 * ```
 *
 * @param path - A file, or a folder that holds one map.
 * @throws `FileError` if a file cannot be read, `FormatError` if it is damaged or too large, and `InputError` if
 *   an option does not apply to it.
 */
export async function loadGraph(
  path: string | URL,
  options: LoadGraphOptions = {},
): Promise<UndirectedGraph> {
  checkOptions(where, options, [...MAP_OPTIONS, ...GRAPH_OPTIONS, ...SHARED_OPTIONS]);
  const file = toPath(where, 'path', path);
  const isSeveral =
    onFile(where, file, () => statSync(file)).isDirectory() || /\.(?:shp|shx|dbf|prj|cpg)$/i.test(file);
  const bytes = isSeveral ? undefined : unpacked(readWhole(where, file));
  const shared = { ...pick(options, SHARED_OPTIONS), table: contentsOf(options.table) };

  let contents: string | Uint8Array | undefined = bytes;
  if (!bytes || mayBeMap(bytes)) {
    const { graphOfMap, openPath } = await import('./load-map.js');
    const opened = await openPath(file, pick(options, ['layer', 'encoding']), bytes);
    if ('features' in opened) {
      refuseOptions(options, GRAPH_OPTIONS, `is for a graph, but ${file} is a map`);
      return graphOfMap(opened, pick(options, SHAPE_OPTIONS), shared);
    }
    contents = opened.contents;
  } else {
    refuseForeignStart(where, headOf(bytes));
  }
  const graph = readGraph(contents as Uint8Array, { ...shared, ...pick(options, GRAPH_OPTIONS) });
  // Only now, since a damaged map may have been taken for a graph, and then the damage is the thing to report.
  refuseOptions(
    options,
    bytes && !ZIP_START.test(headOf(bytes)) ? MAP_OPTIONS : SHAPE_OPTIONS,
    `is for a map, but ${file} is a graph`,
  );
  return graph;
}

function unpacked(bytes: Uint8Array): Uint8Array {
  return isGzip(bytes) ? gunzip(where, bytes) : bytes;
}

/** False for nearly every graph, and for no map. It searches bytes, so that a large graph is parsed only once. */
function mayBeMap(bytes: Uint8Array): boolean {
  const head = headOf(bytes);
  if (isGzip(bytes) || ZIP_START.test(head) || SQLITE_START.test(head)) return true;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // In UTF-16 of either order, a zero stands between each two letters.
  const gap = bytes.subarray(0, 4).includes(0) ? '\0' : '';
  return ['"features"', '"Feature"', '"Topology"'].some((word) => buffer.includes([...word].join(gap)));
}

function contentsOf(table: LoadGraphOptions['table']): ReadGraphOptions['table'] {
  const isPath = table instanceof URL || (typeof table === 'string' && !/[\r\n]/.test(table));
  return isPath ? readWhole(where, toPath(where, 'table', table)) : table;
}

function pick<Name extends keyof LoadGraphOptions>(
  options: LoadGraphOptions,
  names: readonly Name[],
): Pick<LoadGraphOptions, Name> {
  return Object.fromEntries(names.map((name) => [name, options[name]])) as Pick<LoadGraphOptions, Name>;
}

function refuseOptions(
  options: LoadGraphOptions,
  names: readonly (keyof LoadGraphOptions)[],
  problem: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw new InputError(`${where}: { ${given} } ${problem}. Leave it out.`);
}
