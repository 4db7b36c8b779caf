import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { degreesOfText } from '../formats/crs.js';
import { bytesOf, viewOf } from '../../io/archives/zip.js';
import { unzipLayer } from './zipped-layer.js';
import { openTable, readRows } from './dbf.js';
import { damagedFile, type ShapefileParts } from './parts.js';
import { type PointsOf, separatePoints } from './points.js';
import { findRecords } from './records.js';
import { readGeometry } from './shapes.js';

export type { ShapefileParts };

/** Options of {@link readShapefile}. */
export interface ShapefileOptions {
  /** The name of the shapefile to read, without `.shp`, if the archive holds several. */
  layer?: string;
  /**
   * The encoding of the attributes. By default the `.cpg` file's, or else UTF-8 if that fits, or else that of the
   * table's language byte, or else Windows-1252.
   */
  encoding?: string;
}

/** GeoJSON in the shapefile's own coordinates. */
export interface ShapefileFeatures extends FeatureCollection {
  /** Whether the coordinates are longitude and latitude, if the `.prj` file tells. */
  degrees?: boolean;
}

/** The text of a .prj or .cpg file. What matters in them is ASCII, so this also reads UTF-16. */
function textOf(where: string, name: string, file: ShapefileParts['prj']): string {
  const text =
    typeof file === 'string' ? file : file ? new TextDecoder().decode(bytesOf(where, name, file)) : '';
  return text.replace(/[^\s -~]/g, '').trim();
}

/** Reads the files of one shapefile. `where` opens the messages. */
export async function readShapefileParts(
  where: string,
  parts: ShapefileParts,
  options: ShapefileOptions = {},
  pointsOf: PointsOf = separatePoints,
): Promise<ShapefileFeatures> {
  const [badShapes, badTable] = ['shp', 'dbf'].map((extension) => damagedFile(where, parts.name, extension));
  const shp = bytesOf(where, 'shp', parts.shp);
  const table = openTable(bytesOf(where, 'dbf', parts.dbf), badTable);
  const spans = findRecords(shp, parts.shx && bytesOf(where, 'shx', parts.shx), table.count, badShapes);
  if (spans.length !== table.count) throw badTable(`has ${table.count} rows for ${spans.length} shapes`);

  const view = viewOf(shp);
  const pointAt = pointsOf(view, table);
  const rows = await readRows(where, table, String(options.encoding ?? textOf(where, 'cpg', parts.cpg)));
  const features = table.live.map((row, place): Feature => {
    const geometry = readGeometry(view, spans[row], pointAt, (problem) =>
      badShapes(`${problem} near shape ${row + 1}`),
    );
    return { type: 'Feature', properties: rows[place], geometry: geometry as Geometry };
  });
  const degrees = degreesOfText(textOf(where, 'prj', parts.prj));
  return { type: 'FeatureCollection', features, ...(degrees !== undefined && { degrees }) };
}

/** Reads the only shapefile in a zip archive, or the one that `options.layer` names. */
export async function readZippedShapefile(
  where: string,
  zip: Uint8Array | ArrayBuffer,
  options: ShapefileOptions = {},
  pointsOf?: PointsOf,
): Promise<ShapefileFeatures> {
  return readShapefileParts(where, unzipLayer(where, zip, options.layer), options, pointsOf);
}
