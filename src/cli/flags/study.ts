/** The study that the flags describe, or change. */
import { resolve } from 'node:path';
import { UsageError } from '../errors.js';
import { defined } from '../study/rules.js';
import type { Study, StudyRules } from '../study/schema.js';
import { AMOUNT, FRACTION, type Given, POSITIVE, SHARE, byName, itemsIn, numberIn, whole } from './given.js';

function mapOf(given: Given, base: Study['map'], folder: string): Study['map'] {
  const table = given.text('table');
  const flags = defined({
    table: table && resolve(folder, table),
    key: given.text('key'),
    exclude: given.list('exclude'),
    id: given.text('id'),
    adjacency: given.choice('adjacency', ['rook', 'queen']),
    layer: given.text('layer'),
    encoding: given.text('encoding'),
    format: given.choice('format', ['json', 'metis', 'edgelist']),
  });
  return { ...base, ...flags };
}

function seatsOf(given: Given): Study['seats'] {
  const items = given.list('seats');
  if (items?.some((item) => item.includes('='))) return Object.fromEntries(given.amounts('seats', POSITIVE));
  return items?.map((item) => numberIn('seats', item, POSITIVE));
}

/** One election without a name is `votes`. */
function electionsOf(given: Given): Pick<Study, 'votes' | 'elections'> | undefined {
  const texts = given.texts('votes');
  if (!texts) return undefined;
  const pairs = texts.map((text): [string, [string, string]] => {
    const [, name, rest] = text.match(/^(?:([^=]+)=)?(.*)$/s) as string[];
    const [a, b, ...more] = itemsIn(rest);
    if (a && b && a !== b && more.length === 0) return [name ?? `${a}-${b}`, [a, b]];
    throw new UsageError(`--votes must name two attributes, as in GOV18D,GOV18R, but is "${text}".`);
  });
  return texts.length === 1 && !texts[0].includes('=')
    ? { votes: pairs[0][1], elections: undefined }
    : { votes: undefined, elections: byName('votes', pairs) };
}

/** What `--groups` and `--majority` are shares of. */
function groupTotalOf(given: Given, population: string | undefined): string {
  const total = given.text('group-total') ?? population;
  const user = (['groups', 'majority'] as const).find((flag) => given.has(flag));
  if (!user && given.has('group-total'))
    throw new UsageError('--group-total is for groups. Give --groups too.');
  if (user && !total) throw new UsageError(`--${user} needs --group-total or --population, to be shares of.`);
  return total ?? '';
}

function boundsOf(given: Given): StudyRules['bounds'] {
  const items = given.list('bounds');
  if (!items) return undefined;
  if (items.length !== 2)
    throw new UsageError(`--bounds must be two numbers, as in 9500,10500, but is "${items}".`);
  return [
    numberIn('bounds', items[0], AMOUNT),
    items[1] === 'Infinity' ? null : numberIn('bounds', items[1], AMOUNT),
  ];
}

/** Constraints and terms of the energy are added to the study's, so that a flag never drops another kind of rule. */
function rulesOf(given: Given, base: StudyRules, total: string): StudyRules {
  const tolerance = { epsilon: given.number('epsilon', FRACTION), bounds: boundsOf(given) };
  const constraints: StudyRules['constraints'] = [
    ...(base.constraints ?? []),
    ...given
      .amounts('majority', whole(0))
      .map(([group, atLeast]) => ({ score: 'districtsAbove' as const, args: [group, total], atLeast })),
    ...given
      .amounts('max-splits', whole(0))
      .map(([region, atMost]) => ({ score: 'regionsSplit' as const, args: [region], atMost })),
  ];
  const energy: StudyRules['energy'] = [
    ...(base.energy ?? []),
    ...given
      .amounts('split-cost', AMOUNT)
      .map(([region, weight]) => ({ weight, score: 'regionPieces' as const, args: [region] })),
  ];
  const flags = defined({
    keepWhole: given.list('keep-whole'),
    within: given.text('within'),
    frozen: given.list('frozen'),
    regionWeight: given.has('region-weight')
      ? Object.fromEntries(given.amounts('region-weight', AMOUNT))
      : undefined,
    constraints: constraints.length > 0 ? constraints : undefined,
    energy: energy.length > 0 ? energy : undefined,
  });
  return defined({ ...base, ...((given.has('epsilon') || given.has('bounds')) && tolerance), ...flags });
}

/** Throws if two fields contradict each other, or one lacks another. */
function checkTogether(study: Study): void {
  const { map, assignment, parts, votes, elections, impute, rules = {}, report = {}, search = {} } = study;
  const faults: [unknown, string][] = [
    [assignment && parts, 'Give --assignment or --parts, not both.'],
    [rules.epsilon !== undefined && rules.bounds, 'Give --epsilon or --bounds, not both.'],
    [votes && elections, 'The study has votes and elections. Move the votes into the elections.'],
    [map.key && !map.table, '--key names a column of a table. Give --table too.'],
    [!report.x !== !report.y, 'Give both --x and --y, or neither.'],
    [impute !== undefined && !votes && !elections, '--impute is for elections. Give --votes too.'],
    [rules.frozen?.length && !assignment, '--frozen names parts of a plan. Give --assignment too.'],
    [
      search.moveCost !== undefined && !assignment,
      '--move-cost is for a plan to stay near. Give --assignment too.',
    ],
  ];
  const fault = faults.find(([holds]) => holds);
  if (fault) throw new UsageError(fault[1]);
}

/** A study with the fields that the flags give in place of its own. Relative paths start from `folder`. */
export function withFlagsApplied(base: Study, given: Given, folder: string): Study {
  const population = given.text('population') ?? base.population;
  const total = groupTotalOf(given, population);
  const groups = given.list('groups');
  const plan = { assignment: given.text('assignment'), parts: given.number('parts', whole(2)) };
  const sampling = {
    chains: given.number('chains', whole(1)),
    maxSteps:
      given.number('max-steps', whole(0)) ?? base.sampling?.maxSteps ?? given.number('steps', whole(0)),
    burnIn: given.number('burn-in', whole(0)),
    every: given.number('every', whole(1)),
  };
  const report = {
    title: given.text('title'),
    notes: given.texts('note'),
    names: given.has('name') ? { ...base.report?.names, ...given.named('name') } : undefined,
    x: given.text('x'),
    y: given.text('y'),
  };
  const search = { effort: given.number('effort', POSITIVE), moveCost: given.number('move-cost', AMOUNT) };
  const unlessEmpty = <T extends object>(section: T): T | undefined =>
    Object.keys(section).length > 0 ? section : undefined;
  const study = defined({
    ...base,
    ...((plan.assignment ?? plan.parts) !== undefined && plan),
    ...electionsOf(given),
    ...defined({
      population,
      seats: seatsOf(given),
      impute: given.number('impute', SHARE),
      groups:
        groups &&
        Object.fromEntries(groups.map((group): [string, [string, string]] => [group, [group, total]])),
      regions: given.list('regions'),
      seed: given.number('seed', whole(0)),
    }),
    map: mapOf(given, base.map, folder),
    rules: unlessEmpty(rulesOf(given, base.rules ?? {}, total)),
    sampling: unlessEmpty({ ...base.sampling, ...defined(sampling) }),
    report: unlessEmpty({ ...base.report, ...defined(report) }),
    search: unlessEmpty({ ...base.search, ...defined(search) }),
  });
  checkTogether(study);
  return study;
}
