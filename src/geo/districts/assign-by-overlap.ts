import type { AbstractGraph } from 'graphology-types';
import { badArgument, checkOptions, show, showList } from '../../checks.js';
import { InputError } from '../../errors.js';
import { attributeOf, isBlank } from '../../graph/attributes.js';
import { checkSpellings } from '../../graph/spelling.js';
import { checkGraph } from '../../graph/topology.js';
import type { Label } from '../../partition/plan.js';
import type { Patch } from '../polygons/clip.js';
import { type Cover, coversOf } from '../polygons/cover.js';
import { type AnyFeature, type Features, readNodes } from '../polygons/features.js';
import { readShape, unwrapShape } from '../polygons/rings.js';
import { EARTH, PLANE } from '../polygons/surface.js';

/** The options of {@link assignByOverlap}. */
export interface OverlapOptions {
  /** The property that names each district. Features with the same value are one district. */
  label: string;
  /** A share of a node's area below this is put down to the drawing of the maps, and ignored. Default 0.001. */
  sliver?: number;
}

/** What {@link assignByOverlap} finds. Nodes are in the graph's order. */
export interface OverlapAssignment {
  /** The district of each node but the `uncovered`, for `Partition.from`. */
  assignment: Map<string, Label>;
  /** The nodes in several districts, each with the share of its area in each, largest first. */
  split: Map<string, Map<Label, number>>;
  /** The nodes that no district covers. */
  uncovered: string[];
  /** The assigned nodes that reach outside all districts, each with the share of its area that is inside. */
  partlyCovered: Map<string, number>;
  /** The districts that got no node. */
  unused: Label[];
}

const WHERE = 'assignByOverlap';
/** The census's label for water that is in no district. */
const NO_DISTRICT = /^\s*Z{2,}\s*$/;
/** Shares are compared to nine decimals, so that rounding neither breaks a tie nor makes a split. */
const STEPS = 1e9;

/**
 * Gives each node to the district that covers most of its `geometry`, which `dualGraph` keeps; in a tie, to the one
 * listed first. Districts labelled `ZZ` or `ZZZ`, the census's water, are left out. Both maps must be in the same
 * coordinates. Rings may wind either way, be left open or cross themselves.
 *
 * @throws `InputError` if a node or district has no polygon, if a label is missing or spelt in two ways, or if the
 * maps do not lie on each other.
 */
export function assignByOverlap(
  graph: AbstractGraph,
  districts: Features,
  options: OverlapOptions,
): OverlapAssignment {
  checkGraph(WHERE, graph);
  checkOptions(WHERE, options, ['label', 'sliver']);
  const { label, sliver = 0.001 } = options;
  if (typeof sliver !== 'number' || !(sliver >= 0 && sliver < 0.5)) {
    throw badArgument(WHERE, 'sliver', 'a fraction from 0 up to, but not including, 0.5', sliver);
  }
  const stated: unknown = graph.getAttribute('degrees');
  const { features, shapes, degrees } = readNodes(
    WHERE,
    districts,
    undefined,
    stated === false ? false : undefined,
  );
  if (stated === true && !degrees)
    throw misaligned('the graph is in degrees, but the districts are projected');
  const values = readLabels(features, label);
  const labels = [...new Set(values)].filter((value) => !NO_DISTRICT.test(String(value)));
  const numbers = new Map(labels.map((value, district) => [value, district]));
  const patches = shapes.flatMap((shape, place): Patch[] => {
    const district = numbers.get(values[place]);
    if (district === undefined) return [];
    // The two maps may name one longitude by numbers a whole turn apart.
    return (degrees ? [0, -360, 360] : [0]).flatMap((turn) =>
      shape.map((rings) => ({
        district,
        rings: turn === 0 ? rings : rings.map((ring) => ring.map(([x, y]) => [x + turn, y])),
        filled: false,
      })),
    );
  });
  if (graph.order === 0) throw new InputError(`${WHERE}: the graph has no nodes. Make it with dualGraph.`);
  const nodeShapes = graph.mapNodes((node, { geometry }) => {
    const subject = `${WHERE}: node ${show(node)}`;
    const shape = readShape(subject, geometry);
    return degrees ? unwrapShape(subject, shape) : shape;
  });
  const found = assign(graph.nodes(), coversOf(nodeShapes, patches, degrees ? EARTH : PLANE), labels, sliver);
  // A town under a state's plan leaves districts unused, and one district of a state leaves nodes uncovered.
  if (found.uncovered.length > graph.order / 2 && found.unused.length >= labels.length / 2) {
    throw misaligned(
      `${found.uncovered.length} of ${graph.order} nodes are in no district, and ` +
        `${found.unused.length} of ${labels.length} districts get no node`,
    );
  }
  return found;
}

function misaligned(sign: string): InputError {
  return new InputError(
    `${WHERE}: ${sign}. Both maps must show the same place in the same coordinate system. ` +
      'Convert each with: ogr2ogr -t_srs EPSG:4326 converted.geojson original.shp',
  );
}

function readLabels(features: readonly AnyFeature[], label: string): Label[] {
  const values = features.map(({ properties }, place) => {
    const value = attributeOf(properties ?? {}, label);
    if (!isBlank(value) && (typeof value === 'string' || Number.isFinite(value))) return value as Label;
    throw new InputError(
      `${WHERE}: feature ${place} has no string or number under ${show(label)}. Set label to the property that ` +
        `names the districts, or filter the feature out. It has: ${showList(Object.keys(properties ?? {}), 100)}.`,
    );
  });
  checkSpellings(WHERE, 'the labels', new Set(values));
  return values;
}

function assign(nodes: string[], covers: Cover[], labels: Label[], sliver: number): OverlapAssignment {
  const steps = (share: number): number => Math.round(share * STEPS);
  const counts = (share: number): boolean => steps(share) >= Math.max(1, steps(sliver));
  const assignment = new Map<string, Label>();
  const split = new Map<string, Map<Label, number>>();
  const partlyCovered = new Map<string, number>();
  nodes.forEach((node, place) => {
    const { shares, total } = covers[place];
    const ranked = [...shares]
      .filter(([, share]) => counts(share))
      .sort((one, other) => steps(other[1]) - steps(one[1]) || one[0] - other[0])
      .map(([district, share]): [Label, number] => [labels[district], share]);
    if (ranked.length === 0) return;
    assignment.set(node, ranked[0][0]);
    if (ranked.length > 1) split.set(node, new Map(ranked));
    if (counts(1 - total)) partlyCovered.set(node, total);
  });
  const used = new Set(assignment.values());
  return {
    assignment,
    split,
    uncovered: nodes.filter((node) => !assignment.has(node)),
    partlyCovered,
    unused: labels.filter((label) => !used.has(label)),
  };
}
