import { show, showList } from '../../checks.js';
import { FormatError } from '../../errors.js';
import { readCompanions } from '../formats/map-files.js';
import type { ShapefileParts } from './parts.js';
import { listZip } from '../../io/archives/zip.js';

/** Unpacks the archive's only shapefile, or the one that `wanted` names. */
export function unzipLayer(where: string, zip: Uint8Array | ArrayBuffer, wanted?: string): ShapefileParts {
  // Of two entries with one name, the later is the update.
  const entries = new Map(listZip(where, zip).map((entry) => [entry.name, entry]));
  const files = [...entries.keys()];
  const layers = files.filter((file) => /\.shp$/i.test(file)).map((file) => file.slice(0, -4));
  if (layers.length === 0) {
    throw new FormatError(
      `${where}: the archive has no .shp file. It holds ${showList(files)}. Pass a zipped shapefile.`,
    );
  }
  const matches = layers.includes(wanted as string)
    ? [wanted as string]
    : layers.filter((layer) => wanted === undefined || layer.endsWith(`/${wanted}`));
  if (matches.length !== 1) {
    throw new FormatError(
      `${where}: the archive holds the layers ${showList(layers)}. Choose one with { layer }.`,
    );
  }

  const [name] = matches;
  const { shp, dbf, shx, prj, cpg } = readCompanions(name, files, (file) => entries.get(file)?.read());
  if (!dbf) {
    throw new FormatError(
      `${where}: the archive lacks ${show(`${name}.dbf`)}, which holds the attributes. Add it.`,
    );
  }
  return { name, shp: shp as Uint8Array, dbf, shx, prj, cpg };
}
