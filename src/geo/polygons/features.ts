/** Reads a collection of features: their keys, their shapes, and whether they are in degrees. */
import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { badArgument, show } from '../../checks.js';
import { InputError } from '../../errors.js';
import { attributeOf, checkAttribute, isBlank } from '../../graph/attributes.js';
import { degreesOfCrs } from '../formats/crs.js';
import { readShape, type Shape, unwrapShape } from './rings.js';

/** A feature as files have it, before its geometry is checked. */
export type AnyFeature = Feature<Geometry | null>;

/** A feature written in code or imported from JSON, where TypeScript takes each `type` for any string. */
export interface WrittenFeature {
  /** `'Feature'`. */
  readonly type: string;
  /** They become the node's attributes. */
  readonly properties: object | null;
  /** A polygon or multipolygon. */
  readonly geometry: {
    /** `'Polygon'` or `'MultiPolygon'`. */
    readonly type: string;
    /** As in GeoJSON. */
    readonly coordinates: readonly unknown[];
  } | null;
}

/** A GeoJSON FeatureCollection, or an array of features. */
export type Features =
  | FeatureCollection<Geometry | null>
  | {
      /** `'FeatureCollection'`. */
      readonly type: string;
      /** One for each node. */
      readonly features: readonly WrittenFeature[];
    }
  | readonly (Feature<Geometry | null> | WrittenFeature)[];

/** The nodes of a map, in the order of its features. */
export interface MapNodes {
  readonly features: readonly AnyFeature[];
  readonly keys: string[];
  /** The keys of the features that were left out. */
  readonly dropped: string[];
  readonly shapes: Shape[];
  readonly degrees: boolean;
  /** The collection's member of that name. */
  readonly crs: unknown;
  /** Whether longitudes run past 180, as they do in maps centred on the Pacific. */
  readonly pastAntimeridian: boolean;
}

/** Checks a FeatureCollection or an array of features, but for those whose keys are `excluded`. */
export function readNodes(
  where: string,
  source: unknown,
  id?: string,
  asked?: boolean,
  excluded?: ReadonlySet<string>,
): MapNodes {
  const collection = source as { features?: unknown; degrees?: unknown; crs?: unknown } | null | undefined;
  const features = (Array.isArray(source) ? source : collection?.features) as AnyFeature[];
  if (!Array.isArray(features)) {
    const expected = 'a GeoJSON FeatureCollection or an array of features (await readMap, which gives one)';
    throw badArgument(where, 'features', expected, source);
  }
  if (features.length === 0) throw new InputError(`${where}: there are no features. Give at least one.`);
  for (const [place, feature] of features.entries()) {
    if (typeof feature !== 'object' || feature === null || 'coordinates' in feature) {
      throw badArgument(where, `feature ${place}`, 'a Feature, as in { geometry, properties }', feature);
    }
  }
  const allKeys =
    id === undefined ? features.map((_feature, place) => `${place}`) : readKeys(where, features, id);
  const places = [...allKeys.keys()].filter((place) => !excluded?.has(allKeys[place]));
  if (places.length === 0) throw new InputError(`${where}: exclude names every feature. Keep at least one.`);
  const keys = places.map((place) => allKeys[place]);
  const subject = (node: number): string =>
    `${where}: feature ${places[node]}${id === undefined ? '' : ` (${show(keys[node])})`}`;
  const shapes = places.map((place, node) => readShape(subject(node), features[place].geometry));
  const anyPoint = (test: (point: number[]) => boolean): boolean =>
    shapes.some((shape) => shape.some((rings) => rings.some((ring) => ring.some(test))));
  const stated = typeof collection?.degrees === 'boolean' ? collection.degrees : undefined;
  const declared = degreesOfCrs(collection?.crs);
  // Writers call projected maps WGS 84 when they know no better, so the coordinates must bear that out.
  const widest = declared ? 360.001 : 180.001;
  const degrees =
    asked ??
    stated ??
    (declared !== false && !anyPoint((point) => Math.abs(point[0]) > widest || Math.abs(point[1]) > 90.001));
  return {
    features: places.map((place) => features[place]),
    keys,
    dropped: allKeys.filter((key) => excluded?.has(key)),
    shapes: degrees ? shapes.map((shape, node) => unwrapShape(subject(node), shape)) : shapes,
    degrees,
    crs: collection?.crs,
    pastAntimeridian: degrees && anyPoint((point) => point[0] > 180.001),
  };
}

function readKeys(where: string, features: readonly AnyFeature[], id: string): string[] {
  const rows = features.map(({ properties, id: own }) =>
    id === 'id' && own !== undefined && isBlank(properties?.id) ? { id: own } : (properties ?? {}),
  );
  checkAttribute(where, 'node', rows, id);
  const places = new Map<string, number>();
  return rows.map((row, place) => {
    const value = attributeOf(row, id);
    const key = String(value);
    const refuse = (problem: string): never => {
      throw new InputError(
        `${where}: the ${show(id)} of feature ${place} is ${show(value)}, ${problem}. ` +
          'Name another property as id, or leave id out to key the nodes by position.',
      );
    };
    if (isBlank(value) || typeof value === 'object') refuse('which is no key');
    if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
      refuse('which is too long for a number to keep its digits (readMap keeps them, given the file itself)');
    }
    if (key in Object.prototype) refuse('which graphology cannot use as a key');
    if (places.has(key)) refuse(`as is that of feature ${places.get(key)}`);
    places.set(key, place);
    return key;
  });
}
