/** What all maps share: their options, their shapes and their page. */
import { badArgument, checkInteger, checkOptions } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { Plan } from '../../partition/plan.js';
import { regionsOf } from '../../partition/regions.js';
import type { Figure } from '../figure.js';
import { drawLegend } from '../legend.js';
import { Page, type Area, type Band } from '../page.js';
import { bridgesOf } from './bridges.js';
import { readPoints, type CoordinateOptions } from './coordinates.js';
import type { Drawing, Fills, Panel } from './drawing.js';
import { centreOf, contains, cornersOf, distance, sideOf, squareAround, type Box } from './geometry.js';
import { crowdedSquare } from './inset.js';
import { composeMap } from './map.js';
import { OUTLINE_COLOR, OUTLINE_DASH } from './panel.js';
import { hasPolygons, readShapes, shapeOf } from './shapes.js';
import { findLands } from './territories.js';
import { tilesOf, type Edge } from './tiles.js';

/** What every map takes. */
export interface MapOptions extends CoordinateOptions {
  /** A line above the map. None by default. */
  title?: string;
  /** The figure's width in pixels, at least 200. The height follows from the map. Default: 640, or 960 with an inset. */
  width?: number;
  /** Whether to explain the colours and lines below the map. Default: true. */
  legend?: boolean;
  /**
   * Whether to enlarge the most crowded area beside the map, if the nodes are very uneven, and to give panels below it
   * to far-off territories and to places where parts are too small for their names. Default: true.
   */
  inset?: boolean;
  /** A node attribute, or a function of the node, that names counties or other regions to outline with dashes. */
  outlines?: string | ((node: string, attributes: Record<string, unknown>) => unknown);
}

/** The colours of a map, and the bands that explain them. */
export interface Paint extends Fills {
  legends: ((area: Area) => Band)[];
}

/** In sides of the mainland: the gap beyond which land is far off. */
const SEA = 0.25;

/** The same for points, which lie far apart in open country too. */
const SEA_BETWEEN_POINTS = 1;

/** Checks the shared options. `own` names the others that the map takes. */
export function checkMapOptions(where: string, options: MapOptions, own: readonly string[]): void {
  checkOptions(where, options, [
    'title',
    'x',
    'y',
    'degrees',
    'width',
    'legend',
    'inset',
    'outlines',
    ...own,
  ]);
  const checkType = (name: keyof MapOptions, type: 'string' | 'boolean'): void => {
    const value = options[name];
    if (value !== undefined && typeof value !== type) throw badArgument(where, name, `a ${type}`, value);
  };
  for (const name of ['title', 'x', 'y'] as const) checkType(name, 'string');
  for (const name of ['degrees', 'legend', 'inset'] as const) checkType(name, 'boolean');
  if (options.width !== undefined) checkInteger(where, 'width', options.width, 200);
}

/** Draws a plan with checked options. `paint` is told which parts touch each part. */
export function drawMap(
  where: string,
  plan: Plan,
  options: MapOptions,
  paint: (touching: Set<number>[]) => Paint,
): Figure {
  const { outlines } = options;
  const layout = readLayout(where, plan, options);
  const boxes = layout.shapes.map(({ box }) => box);
  const { mainland, territories } = findLands(layout.points, boxes, options.inset === false ? Infinity : SEA);
  if (!(mainland.left < mainland.right && mainland.top < mainland.bottom)) {
    throw new InputError(`${where}: the polygons all lie on one line. Check the nodes' "geometry".`);
  }
  const drawing: Drawing = {
    ...layout,
    window: mainland,
    territories,
    parts: plan.assignment,
    names: plan.labels.map(String),
    regions:
      outlines === undefined
        ? undefined
        : regionsOf(where, plan.base, outlines).numbers.map((region) => region + 1),
  };
  const inset =
    options.inset === false
      ? undefined
      : crowdedSquare(
          drawing.points.filter((point) => contains(drawing.window, point)),
          plan.labels.length,
        );
  const page = new Page(options.width ?? (inset ? 960 : 640), options.title);
  const map = composeMap(drawing, inset, page.area);
  const { legends, ...fills } = paint(touchingParts(plan, map.contacts));
  page.stack({ markup: map.draw(fills), height: map.height });
  if (options.legend !== false) {
    for (const legend of legends) page.stack(legend(page.area));
    if (outlines !== undefined) {
      const note = typeof outlines === 'string' ? outlines : '';
      page.stack(
        drawLegend([{ name: 'Outlines', note, color: OUTLINE_COLOR, dash: OUTLINE_DASH }], page.area),
      );
    }
  }
  const k = plan.labels.length;
  return page.finish(`A map in ${k} ${k === 1 ? 'part' : 'parts'}`);
}

/** The nodes' own polygons, or else tiles around their points. */
function readLayout(
  where: string,
  { base, assignment }: Plan,
  options: CoordinateOptions,
): Pick<Drawing, 'points' | 'shapes' | 'bridges'> {
  const { nodes, nodeAttributes, compact } = base;
  const stated: unknown = base.graph.getAttribute('degrees');
  const degrees = typeof stated === 'boolean' ? stated : undefined;
  if (options.x === undefined && options.y === undefined && nodeAttributes.some(hasPolygons)) {
    const shapes = readShapes(where, nodes, nodeAttributes, options.degrees ?? degrees);
    const largest: Box[] = [];
    for (const { node, box } of shapes)
      if (!largest[node] || sideOf(box) > sideOf(largest[node])) largest[node] = box;
    return { points: largest.map((box) => centreOf(cornersOf(box))), shapes, bridges: [] };
  }
  const points = readPoints(where, nodes, nodeAttributes, options, degrees);
  const { mainland } = findLands(
    points,
    points.map((point) => squareAround(point, 0)),
    SEA_BETWEEN_POINTS,
  );
  // An edge across the sea would stretch the tiles at its ends over it.
  const edges = Array.from(compact.sources, (source, edge): Edge => [source, compact.targets[edge]]).filter(
    (edge) =>
      edge.every((node) => contains(mainland, points[node])) ||
      distance(points[edge[0]], points[edge[1]]) < sideOf(mainland),
  );
  const tiles = tilesOf(points, edges);
  return {
    points,
    shapes: tiles.flatMap((tile, node) => (tile.length > 0 ? shapeOf(node, [tile]) : [])),
    bridges: bridgesOf({ points, edges, tiles, parts: assignment }),
  };
}

/** For each part, the parts that touch it in the graph or in the picture. */
function touchingParts({ base, assignment, labels }: Plan, contacts: Panel['contacts']): Set<number>[] {
  const touching = labels.map(() => new Set<number>());
  const note = (one: number, other: number): void => {
    if (one === other) return;
    touching[one].add(other);
    touching[other].add(one);
  };
  for (const [one, other] of contacts) note(one, other);
  const { sources, targets } = base.compact;
  sources.forEach((source, edge) => note(assignment[source], assignment[targets[edge]]));
  return touching;
}
