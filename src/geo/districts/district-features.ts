/** A plan's districts as GeoJSON. */
import type { Feature, FeatureCollection, MultiPolygon, Polygon } from 'geojson';
import { badArgument, checkOptions, isMap, isPlainObject, show, showList } from '../../checks.js';
import { InputError } from '../../errors.js';
import { type Partition, planOf } from '../../partition/partition.js';
import type { Label } from '../../partition/plan.js';
import { readNodeShapes } from '../polygons/dissolve.js';

/** The options of {@link districtFeatures}. */
export interface DistrictFeaturesOptions {
  /** More properties, by name. Each is a `Map` or an object with a value for every label, as `tally` gives. */
  properties?: Readonly<Record<string, ReadonlyMap<Label, unknown> | Readonly<Record<string, unknown>>>>;
  /** The reference system: a name such as `'EPSG:26915'`, or a map's member `crs`. Default: the graph's `crs`. */
  crs?: string | object;
}

/** What {@link districtFeatures} gives. `JSON.stringify` makes a file of it. */
export interface DistrictFeatures extends FeatureCollection<
  Polygon | MultiPolygon,
  {
    /** The part's label. */
    label: Label;
    /** Its population. */
    population: number;
    /** Its seats. */
    seats: number;
    [name: string]: unknown;
  }
> {
  /** The reference system of a projected map, if it is known. */
  crs?: object;
  /** `false` for a projected map, so that `dualGraph` does not take it for longitude and latitude. */
  degrees?: false;
}

const WHERE = 'districtFeatures';
const OWN_PROPERTIES = ['label', 'population', 'seats'];

/**
 * A GeoJSON feature for each part, with its `label`, `population` and `seats`. Its shape is the union of its nodes'
 * `geometry`, which `dualGraph` keeps. As RFC 7946 asks, outer rings run anticlockwise and holes clockwise, and shapes
 * are cut at the antimeridian. Nothing is reprojected.
 *
 * @throws `InputError` if a node has no polygon, or a property lacks a label.
 */
export function districtFeatures(
  partition: Partition,
  options: DistrictFeaturesOptions = {},
): DistrictFeatures {
  planOf(WHERE, partition);
  checkOptions(WHERE, options, ['properties', 'crs']);
  const { graph, labels } = partition;
  const { properties = {}, crs = graph.getAttribute('crs') } = options;
  if (!isPlainObject(properties)) throw badArgument(WHERE, 'properties', 'an object', properties);
  if (crs !== undefined && typeof crs !== 'string' && !isPlainObject(crs)) {
    throw badArgument(WHERE, 'crs', "a name such as 'EPSG:26915', or a map's member crs", crs);
  }
  const columns = Object.entries(properties).map(([name, values]) => readProperty(name, values, labels));

  const { degrees, unionOf } = readNodeShapes(WHERE, graph, crs);
  const placeOf = new Map(graph.nodes().map((node, place) => [node, place]));

  const features = labels.map((label, part) => {
    const nodes = partition.nodesOf(label).flatMap((node) => placeOf.get(node) ?? []);
    return {
      type: 'Feature',
      properties: {
        label,
        population: partition.populationOf(label),
        seats: partition.seatsOf(label),
        ...Object.fromEntries(columns.map(({ name, values }) => [name, values[part]])),
      },
      geometry: unionOf(nodes),
    } satisfies Feature;
  });
  if (degrees) return { type: 'FeatureCollection', features };
  const member = typeof crs === 'string' ? { type: 'name', properties: { name: crs } } : crs;
  return { type: 'FeatureCollection', ...(member && { crs: member }), degrees, features };
}

/** The values of a property, in the order of the labels. */
function readProperty(
  name: string,
  given: unknown,
  labels: readonly Label[],
): { name: string; values: unknown[] } {
  if (OWN_PROPERTIES.includes(name)) {
    throw new InputError(
      `${WHERE}: every feature already has the property ${show(name)}. Choose another name.`,
    );
  }
  if (!isMap(given) && !isPlainObject(given)) {
    throw badArgument(WHERE, `the property ${show(name)}`, 'a Map or an object from label to value', given);
  }
  const entries = isMap(given) ? [...given] : Object.entries(given);
  const byLabel = new Map(entries.map(([label, value]) => [String(label), value]));
  const missing = labels.filter((label) => !byLabel.has(String(label)));
  if (missing.length > 0) {
    throw new InputError(
      `${WHERE}: the property ${show(name)} has no value for ${showList(missing)}. Give every label one, or null.`,
    );
  }
  return { name, values: labels.map((label) => byLabel.get(String(label))) };
}
