/** The tables of a plan's districts, and of the regions that it splits. */
import { AVERAGE } from '../diagnostics/election-columns.js';
import { InputError } from '../errors.js';
import { convexHullRatio, reock, schwartzberg } from '../geo/shapes/scores.js';
import { idealPopulation } from '../partition/balance.js';
import { type Partition, planOf } from '../partition/partition.js';
import { hasSeats, type Label } from '../partition/plan.js';
import { regionsOf } from '../partition/regions.js';
import { groupShares, tally } from '../scores/basic.js';
import { polsbyPopper } from '../scores/polsby-popper.js';
import { averagedElections, partyNames } from './elections.js';
import { type Content, tag } from './html.js';
import { groupName, nameOf } from './names.js';
import { exactPercent, type Format, general, percent, signedPercent, thousandths, whole } from './numbers.js';
import { attempt, forElection } from './report-scores.js';
import type { Reviewed, Study } from './study.js';
import { type Drawn, drawTable, numberColumn, type Row, textColumn } from './table.js';
import { WHERE } from './where.js';

/** A column of the table of districts, with a value for each part in order. */
type Field = [key: string, heading: string, format: Format, values: (number | null)[]];

const SHAPES = [
  ['Polsby–Popper', polsbyPopper],
  ['Reock', reock],
  ['Convex hull', convexHullRatio],
  ['Schwartzberg', schwartzberg],
] as const;

const SHAPES_NOTE =
  'Polsby–Popper holds a district’s area against its perimeter, Reock against the smallest circle around it, and convex hull against the smallest convex shape around it. ' +
  'Schwartzberg holds its perimeter against that of a circle of the same area. A circle scores 1 on each. A less compact shape scores higher on Schwartzberg, and lower on the others.';

/** With numbers by value, so that S2 comes before S10. */
const { compare } = new Intl.Collator('en', { numeric: true });

const inOrder = (values: Map<Label, number>): number[] => [...values.values()];

function shapeFields({ omissions }: Study, partition: Partition): Field[] {
  const has = (name: string): boolean =>
    planOf(WHERE, partition).base.nodeAttributes.some((node) => node[name]);
  return SHAPES.flatMap(([heading, score]): Field[] => {
    const [needed, lack] =
      score === polsbyPopper
        ? ['area', 'Polsby–Popper scores: the map has no areas and perimeters.']
        : ['geometry', 'Reock, convex hull and Schwartzberg scores: the map has no polygons.'];
    const values = has(needed) ? attempt(() => score(partition)) : undefined;
    if (values && !(values instanceof InputError))
      return [[score.name, heading, thousandths, inOrder(values)]];
    omissions.add(values ? `${heading} scores, which could not be computed (${values.message})` : lack);
    return [];
  });
}

function voteFields(study: Study, partition: Partition): Field[] {
  const { elections, names } = study;
  const shares = new Map<string, (number | null)[]>();
  const fields = elections.flatMap(({ name, parties, cast }): Field[] => {
    const [first, second] = parties.map((party) => inOrder(tally(partition, party)));
    const [ours, theirs] = cast.map(names.of);
    const suffix = name && `, ${names.of(name)}`;
    const own = first.map((count, part) =>
      count + second[part] > 0 ? count / (count + second[part]) : null,
    );
    if (name) shares.set(name, own);
    return [
      [forElection(`votes ${nameOf(cast[0])}`, name), `Votes for ${ours}${suffix}`, whole, first],
      [forElection(`votes ${nameOf(cast[1])}`, name), `Votes for ${theirs}${suffix}`, whole, second],
      [forElection('voteShare', name), `Vote share of ${ours}${suffix}`, percent, own],
    ];
  });
  const averaged = averagedElections(study);
  const each = averaged.map(({ name }) => shares.get(name));
  if (averaged.length === 0 || !each.every((values) => values !== undefined)) return fields;
  // As in the score, a district with no votes counts as a tie.
  const means = partition.labels.map(
    (_, part) => each.reduce((sum, own) => sum + (own[part] ?? 0.5), 0) / each.length,
  );
  const heading = `Vote share of ${partyNames(names, averaged)[0]}, ${names.of(AVERAGE)}`;
  return [[forElection('voteShare', AVERAGE), heading, percent, means], ...fields];
}

/** A row for each district. */
export function districtTable(study: Study, { name, partition }: Reviewed): Drawn {
  const plan = planOf(WHERE, partition);
  const populations = plan.parts.map(({ population }) => population);
  const fields: Field[] = [
    ['population', 'Population', general, populations],
    [
      'deviation',
      'Deviation',
      signedPercent,
      populations.map((count, part) => count / idealPopulation(plan, part) - 1),
    ],
    ...voteFields(study, partition),
    ...study.groups.map(([group, [members, total]]): Field => {
      return [
        `share ${group}`,
        `${groupName(study, members, total)} share of ${study.names.of(total)}`,
        percent,
        inOrder(groupShares(partition, members, total)),
      ];
    }),
  ];
  const shapes = shapeFields(study, partition);
  if (study.plans.some((other) => hasSeats(planOf(WHERE, other.partition))))
    fields.unshift(['seats', 'Seats', general, [...plan.seats]]);
  const rows = plan.labels
    .map((district, part): Row => ({
      plan: name,
      district,
      ...Object.fromEntries([...fields, ...shapes].map(([key, , , values]) => [key, values[part]])),
    }))
    .sort((one, other) => compare(String(one.district), String(other.district)));
  const draw = (caption: string, some: Field[], note: string): Content => {
    const columns = some.map(([key, heading, format]) => numberColumn<Row>(heading, key, format));
    return drawTable(caption, [textColumn<Row>('District', 'district'), ...columns], rows, note);
  };
  const note =
    `Deviation is the gap from the ideal population. The largest is ${exactPercent(partition.populationDeviation)}.` +
    (study.elections.length > 0 ? ' A vote share is of the two parties’ votes.' : '') +
    (study.elections.some(({ impute }) => impute !== undefined)
      ? ' The votes include those that were imputed.'
      : '');
  const content =
    shapes.length > 1
      ? [draw('Districts', fields, note), draw('Shapes of the districts', shapes, SHAPES_NOTE)]
      : draw('Districts', [...fields, ...shapes], note);
  return { rows, content };
}

/** A row for each piece of a split region. The page has one for each region. */
export function splitTable({ names }: Study, { name, partition }: Reviewed, attribute: string): Drawn {
  const { base, assignment, labels } = planOf(WHERE, partition);
  const { numbers, count } = regionsOf(WHERE, base, attribute);
  const values = base.column(WHERE, attribute);
  const regions = Array.from({ length: count }, () => ({ region: '', pieces: new Map<Label, number>() }));
  numbers.forEach((number, node) => {
    if (number < 0) return;
    const [found, label] = [regions[number], labels[assignment[node]]];
    found.region = String(values[node]);
    found.pieces.set(label, (found.pieces.get(label) ?? 0) + base.populations[node]);
  });
  const split = regions
    .filter(({ pieces }) => pieces.size > 1)
    .sort((one, other) => compare(one.region, other.region))
    .map(({ region, pieces }) => ({ region, pieces: [...pieces].sort(([, one], [, other]) => other - one) }));
  const rows = split.flatMap(({ region, pieces }) =>
    pieces.map(([district, population]) => ({ plan: name, attribute, region, district, population })),
  );
  if (!split.length)
    return {
      rows,
      content: tag('p', `None of the ${whole(count)} regions by ${names.of(attribute)} is split.`),
    };
  const content = drawTable<(typeof split)[number]>(
    `Regions split (${names.of(attribute)}): ${whole(split.length)} of ${whole(count)}`,
    [
      textColumn('Region', 'region'),
      { heading: 'Districts', cell: ({ pieces }) => whole(pieces.length) },
      {
        heading: 'Each district, with its population in the region',
        cell: ({ pieces }) =>
          pieces.map(([label, people], at) => [
            at > 0 && ', ',
            tag('b', String(label)),
            `\u00A0(${general(people)})`,
          ]),
        style: 'text',
      },
    ],
    split,
  );
  return { rows, content };
}
