import { checkOptions } from '../../checks.js';
import { readZippedShapefile, type ShapefileFeatures, type ShapefileOptions } from './read-shapefile.js';

export type { ShapefileFeatures, ShapefileOptions };

/**
 * Reads a zipped shapefile as GeoJSON, for {@link dualGraph}. Coordinates are not reprojected. Rows marked
 * as deleted are left out, and dates become strings such as `"2020-11-03"`. Each file may have up to 2 GB.
 *
 * @throws `FormatError` if the archive or one of its files is damaged or missing.
 */
export async function readShapefile(
  zip: Uint8Array | ArrayBuffer,
  options: ShapefileOptions = {},
): Promise<ShapefileFeatures> {
  checkOptions('readShapefile', options, ['layer', 'encoding']);
  return readZippedShapefile('readShapefile', zip, options);
}
