/** Finds the format of a map, and hands it to that format's reader. */
import { badArgument, checkOptions, isPlainObject, show, showList } from '../../checks.js';
import { FormatError } from '../../errors.js';
import { bytesOf, decode, type Source } from '../../io/text/decode.js';
import { gunzip, isGzip } from '../../io/archives/gzip.js';
import { headOf, refuseForeignStart, SQLITE_START } from './foreign.js';
import { parseSequence, readJsonMap } from './geojson.js';
import { readGeoPackage } from './geopackage.js';
import type { MapFeatures } from './layers.js';
import { chooseFile } from './map-files.js';
import type { PointsOf } from '../shapefile/points.js';
import { readShapefileParts, readZippedShapefile, type ShapefileParts } from '../shapefile/read-shapefile.js';
import { isZip, listZip } from '../../io/archives/zip.js';

/** The options of {@link readMap}. */
export interface ReadMapOptions {
  /** Which of several to read: a file in a zip archive, an object of TopoJSON or a table of a GeoPackage. */
  layer?: string;
  /** The encoding of a shapefile's attributes, or of JSON in a legacy code page. By default the file's own. */
  encoding?: string;
}

/** A file that has been unpacked, and is no map. */
export interface OtherFile {
  readonly contents: string | Uint8Array;
  /** What it is instead, as in "is empty". */
  readonly problem: string;
}

const WHERE = 'readMap';
const EXPECTED = 'A map is a shapefile, GeoJSON, TopoJSON or a GeoPackage; ogr2ogr converts most others.';

/** An archive can be made to hold itself. */
const MOST_WRAPPERS = 3;

/**
 * Reads a map as GeoJSON, for {@link dualGraph}. The format is told from the contents: a shapefile, GeoJSON (whole,
 * or with a feature to a line), TopoJSON or a GeoPackage, any of them zipped or gzipped. Coordinates are not
 * reprojected. An integer beyond 2^53 is read as a string, so that no digit is lost.
 *
 * @example
 * ```ts
 * const wards = await readMap(await readFile('city.gpkg'), { layer: 'wards' });
 * const counties = await readMap({ shp: await readFile('iowa.shp'), dbf: await readFile('iowa.dbf') });
 * ```
 *
 * @param source - A file's text or bytes, the files of a shapefile, or parsed GeoJSON or TopoJSON.
 * @throws `FormatError` if the file is damaged or too large, or if `layer` must choose. A format that is not read
 *   is named, with the command that converts it.
 */
export async function readMap(
  source: Source | ShapefileParts | object,
  options: ReadMapOptions = {},
): Promise<MapFeatures> {
  checkMapOptions(WHERE, options);
  if (isPlainObject(source) && ('shp' in source || 'dbf' in source)) {
    checkOptions(WHERE, source, ['shp', 'dbf', 'shx', 'prj', 'cpg', 'name']);
    if (options.layer !== undefined) {
      throw badArgument(WHERE, 'layer', 'left out for the files of one shapefile', options.layer);
    }
    return readShapefileParts(WHERE, source as unknown as ShapefileParts, options);
  }
  if (isPlainObject(source) || Array.isArray(source)) {
    const map = readJsonMap(WHERE, source, options.layer);
    if (map) return map;
    throw new FormatError(`${WHERE}: the source ${describeJson(source)} ${EXPECTED}`);
  }
  const contents = typeof source === 'string' ? source : bytesOf(WHERE, 'source', source);
  const opened = await openFile(WHERE, contents, options);
  if ('features' in opened) return opened;
  throw new FormatError(`${WHERE}: the file ${opened.problem} ${EXPECTED}`);
}

/** Throws unless the options are those of {@link readMap}. */
export function checkMapOptions(where: string, options: ReadMapOptions): void {
  checkOptions(where, options, ['layer', 'encoding']);
  const { layer = '' } = options;
  if (typeof layer !== 'string') throw badArgument(where, 'layer', 'the name of a layer', layer);
}

/** Unpacks a file, and reads it if it is a map. */
export async function openFile(
  where: string,
  file: string | Uint8Array,
  { layer, encoding }: ReadMapOptions,
  pointsOf?: PointsOf,
): Promise<MapFeatures | OtherFile> {
  let contents = file;
  for (let depth = 0; typeof contents !== 'string' && (isGzip(contents) || isZip(contents)); depth++) {
    if (depth === MOST_WRAPPERS) {
      throw new FormatError(
        `${where}: the file is packed more than ${MOST_WRAPPERS} times over. Unpack it first.`,
      );
    }
    if (isGzip(contents)) {
      contents = gunzip(where, contents);
      continue;
    }
    const entries = new Map(listZip(where, contents).map((entry) => [entry.name, entry]));
    const chosen = chooseFile(where, 'the archive', [...entries.keys()], layer);
    if (/\.shp$/i.test(chosen.file)) {
      return readZippedShapefile(where, contents, { layer: chosen.file.slice(0, -4), encoding }, pointsOf);
    }
    layer = chosen.layer;
    contents = entries.get(chosen.file)?.read() as Uint8Array;
  }

  const head = headOf(contents);
  if (typeof contents !== 'string' && SQLITE_START.test(head)) return readGeoPackage(where, contents, layer);
  refuseForeignStart(where, head);
  const text = decode(where, contents, encoding);
  const start = text.trimStart();
  // The parser has the message for JSON under a comment.
  if (!['{', '[', '\x1e', '//', '/*'].some((opening) => start.startsWith(opening)))
    return { contents, problem: describeText(start) };
  const value = parseSequence(where, text);
  return readJsonMap(where, value, layer) ?? { contents, problem: describeJson(value as object) };
}

function describeText(text: string): string {
  if (text === '') return 'is empty.';
  if (/^[^\n]{1,300}\.\w{2,8}$/.test(text)) {
    return `is only ${show(text)}, which looks like a path or an address. Pass the contents, or use loadGraph in Node.`;
  }
  return `is no map: it begins with ${show(text.slice(0, 30))}.`;
}

function describeJson(value: object): string {
  if (Array.isArray(value)) return 'is a list without features.';
  if ('nodes' in value) return 'is a graph. Pass it to readGraph, from spectral-recom/io.';
  if ('coordinates' in value || 'geometries' in value) return 'is a bare geometry. Make each node a Feature.';
  return `has no features; its keys are ${showList(Object.keys(value), 6)}.`;
}
