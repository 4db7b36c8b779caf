/** The maps of the plans under review, and of some sampled ones. */
import { InputError } from '../errors.js';
import { planFromAssignment } from '../partition/assignment.js';
import { Partition, planOf } from '../partition/partition.js';
import { plotPartition, type PlotPartitionOptions } from '../plot/maps/plot-partition.js';
import { hasPolygons } from '../plot/maps/shapes.js';
import { type Content, picture, tag } from './html.js';
import { attempt } from './report-scores.js';
import type { Study } from './study.js';
import { WHERE } from './where.js';

const SAMPLES = 4;

/** A map with a caption, or nothing if the graph cannot be drawn. */
function drawMap(study: Study, plan: Partition, caption: string, options: PlotPartitionOptions): Content {
  const figure = attempt(() => plotPartition(plan, { legend: false, ...study.coordinates, ...options }));
  if (!(figure instanceof InputError)) {
    // A map with an inset would be too small on a phone, so there it scrolls.
    const isBroad = Number(/ width="(\d+)/.exec(figure.svg)?.[1]) > 800;
    return tag('figure', [
      tag(isBroad ? 'div.scroll broad' : 'div.map', picture(figure)),
      tag('figcaption', [isBroad && tag('span.narrow', 'Scroll sideways for the close-ups. '), caption]),
    ]);
  }
  study.omissions.add(
    figure.message.includes('no coordinates')
      ? 'Maps: the data has neither polygons nor coordinates.'
      : `Maps, which could not be drawn (${figure.message})`,
  );
  return false;
}

/** The map of a plan under review, with the outlines of the first kind of region. */
export function drawPlan(study: Study, plan: Partition): Content {
  const outlines = study.regions.at(0);
  const caption = [
    outlines && `Dashed lines bound the regions by ${study.names.of(outlines)}.`,
    (study.coordinates.x !== undefined || !planOf(WHERE, plan).base.nodeAttributes.some(hasPolygons)) &&
      'Each map unit is drawn around one point, so the boundaries drawn in this report are approximate. No score depends on them.',
  ];
  return drawMap(study, plan, caption.filter(Boolean).join(' '), { outlines });
}

function spreadSamples({ sampled, weights, plans }: Study): [string, Partition][] {
  const { base } = planOf(WHERE, plans[0].partition);
  return sampled.spread(SAMPLES).map(({ chain, step, assignment }) => {
    const mapping = new Map(base.nodes.map((key, node) => [key, assignment[node]]));
    const name = weights ? `Run ${chain}, plan ${step}` : `Chain ${chain}, step ${step}`;
    return [name, Partition.wrap(planFromAssignment(WHERE, base, mapping, undefined))];
  });
}

/** The maps of some sampled plans. */
export function drawSamples(study: Study): Content {
  const samples =
    study.samples?.map((plan, at): [string, Partition] => [`Sampled plan ${at + 1}`, plan]) ??
    spreadSamples(study);
  if (!samples.length) study.omissions.add('Maps of sampled plans: the ensemble holds only their scores.');
  const maps = samples
    .map(([name, plan]) => drawMap(study, plan, name, { width: 360, inset: false }))
    .filter(Boolean);
  const choice = study.samples
    ? 'These were supplied with the ensemble as examples.'
    : 'These were taken at even distances through the ensemble, without regard to their scores.';
  return (
    maps.length > 0 && [
      tag('p.lead', `${choice} They show what the sampler draws, and are not proposals.`),
      tag('div.grid', maps),
    ]
  );
}
