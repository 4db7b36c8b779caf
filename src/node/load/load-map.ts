/** The part of `loadGraph` that needs the map readers, and is loaded only for a file that may be a map. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import type { UndirectedGraph } from 'graphology';
import { show, showList } from '../../checks.js';
import { FormatError, InputError } from '../../errors.js';
import { checkDualGraphOptions, type DualGraphOptions, graphOfNodes } from '../../geo/dual/dual-graph.js';
import { readNodes } from '../../geo/polygons/features.js';
import type { MapFeatures } from '../../geo/formats/layers.js';
import { chooseFile, readCompanions } from '../../geo/formats/map-files.js';
import {
  checkMapOptions,
  openFile,
  type OtherFile,
  type ReadMapOptions,
} from '../../geo/formats/read-map.js';
import type { Table } from '../../geo/shapefile/dbf.js';
import { type PointReader, separatePoints, sharedPoints } from '../../geo/shapefile/points.js';
import { readShapefileParts } from '../../geo/shapefile/read-shapefile.js';
import type { ReadGraphOptions } from '../../io/graphs/read-graph.js';
import { checkJoinOptions } from '../../io/tables/join-options.js';
import { joinTable, readTable } from '../../io/tables/table.js';
import { decode } from '../../io/text/decode.js';
import { FileError } from '../errors.js';
import { onFile } from '../files.js';
import { readWhole } from './read-file.js';

const where = 'loadGraph';

/** The heap that a map's graph takes, by the node, the cell and the distinct point. They err low, to refuse none that fits. */
const [NODE_BYTES, CELL_BYTES, POINT_BYTES] = [1000, 16, 80];

/** Reads the map in a file or a folder. `bytes` are the file's contents, if they have been read. */
export async function openPath(
  path: string,
  options: ReadMapOptions,
  bytes?: Uint8Array,
): Promise<MapFeatures | OtherFile> {
  checkMapOptions(where, options);
  if (!bytes && onFile(where, path, () => statSync(path)).isDirectory()) {
    const { file, layer } = chooseFile(where, `the folder ${path}`, filesIn(path), options.layer);
    return openPath(join(path, file), { ...options, layer });
  }
  if (!bytes && /\.(?:shp|shx|dbf|prj|cpg)$/i.test(path)) return openShapefile(path, options);
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) {
    throw new FileError(
      `${where}: the latest changes to ${path} are still in its -wal file. ` +
        'Close the program that has it open, or open and close it in QGIS.',
    );
  }
  return openFile(where, bytes ?? readWhole(where, path), options, pointsWithinHeap);
}

/** The dual graph of a map, less the nodes that are excluded, and with the table's columns. */
export function graphOfMap(
  map: MapFeatures,
  shape: DualGraphOptions,
  options: ReadGraphOptions,
): UndirectedGraph {
  checkDualGraphOptions(where, shape);
  const excluded = checkJoinOptions(where, options);
  const text =
    options.table === undefined ? undefined : decode(where, options.table, options.encoding, 'table');
  const table = text === undefined ? undefined : readTable(where, text, options, excluded);
  const nodes = readNodes(where, map, shape.id, shape.degrees, excluded);
  const found = new Set([...nodes.dropped, ...(table?.dropped ?? [])]);
  const unknown = [...excluded].filter((key) => !found.has(key));
  if (unknown.length > 0) {
    throw new InputError(
      `${where}: { exclude } names ${showList(unknown)}, but the nodes are called ${showList(nodes.keys, 3)}. ` +
        'Choose the property that names them with { id }.',
    );
  }
  // Row numbers that happen to fit would give each node another's people.
  if (
    table &&
    shape.id === undefined &&
    !nodes.features.every(({ properties }) => Object.hasOwn(properties ?? {}, table.key))
  ) {
    throw new InputError(
      `${where}: the map has no property ${show(table.key)} to join the table by. Name the one that holds its ids with { id }.`,
    );
  }
  const graph = graphOfNodes(nodes, shape);
  if (table) joinTable(where, graph, table);
  return graph;
}

/**
 * Throws once the map cannot fit, since a full heap ends the process. Equal points share an array only if they would
 * otherwise take a quarter of the heap, since changing a shared point in place changes several polygons.
 */
function pointsWithinHeap(shp: DataView, { live, columns }: Table): PointReader {
  const limit = getHeapStatistics().heap_size_limit;
  let needed = 0;
  const take = (bytes: number): void => {
    if ((needed += bytes) <= limit) return;
    const megabytes = Math.round(limit / (1 << 20));
    throw new FormatError(
      `${where}: the shapefile is too large for Node's heap of ${megabytes} MB. Give it more, as with ` +
        `node --max-old-space-size=${2 * megabytes}, or simplify the map and drop unused attributes.`,
    );
  };
  take(live.length * (NODE_BYTES + CELL_BYTES * columns.length));
  const read = separatePoints(shp);
  if ((shp.byteLength / 16) * POINT_BYTES < limit / 4) return read;
  return sharedPoints(shp, (at) => {
    take(POINT_BYTES);
    return read(at);
  });
}

/** Without folders and hidden files, such as the shadows that macOS leaves. */
function filesIn(folder: string): string[] {
  return onFile(where, folder, () =>
    readdirSync(folder)
      .filter(
        (name) => !name.startsWith('.') && statSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
      )
      .sort(),
  );
}

async function openShapefile(path: string, options: ReadMapOptions): Promise<MapFeatures | OtherFile> {
  const [folder, file] = [dirname(path), basename(path)];
  const name = file.slice(0, -4);
  const { shp, dbf, shx, prj, cpg } = readCompanions(name, [file, ...filesIn(folder)], (found) =>
    readWhole(where, join(folder, found)),
  );
  // A .shp begins with a zero. Another file under its name, such as a Git LFS pointer, is taken for what it is.
  if (shp?.[0]) return openFile(where, shp, options, pointsWithinHeap);
  if (!shp || !dbf) {
    throw new FormatError(
      `${where}: a shapefile is several files, and ${show(`${name}.${shp ? 'dbf' : 'shp'}`)} is not in ${folder}. ` +
        'Put the .shp, .dbf, .shx and .prj side by side.',
    );
  }
  if (options.layer !== undefined && options.layer !== name) {
    throw new InputError(`${where}: a .shp file has no layers to choose from. Leave out { layer }.`);
  }
  return readShapefileParts(where, { name, shp, dbf, shx, prj, cpg }, options, pointsWithinHeap);
}
