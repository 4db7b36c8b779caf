/** How the ensemble was made. */
import { RULE_NAMES } from '../chain/settings.js';
import { describeGraph } from '../ensemble/manifest.js';
import { VERSION } from '../version.js';
import { writeSetting } from './calls.js';
import { list, tag } from './html.js';
import { describeDistribution, describeRules } from './rules.js';
import type { Study } from './study.js';
import { type Drawn, drawTable, type Row, textColumn } from './table.js';

/** The options that decide the records. Others, such as the paths of files, have no place on a page. */
const DECISIVE = [
  ...[
    'proposal',
    'constraints',
    'accept',
    'onInvalid',
    'maxAttempts',
    'initial',
    'starts',
    'chains',
    'steps',
    'burnIn',
    'every',
    'until',
  ],
  ...['rules', ...RULE_NAMES.filter((name) => name !== 'constraints'), 'seats', 'count', 'stepsPerStage'],
];

function seedOf(study: Study): string {
  const { seed, rng, proposal, rules, epsilon, bounds } = study.settings;
  if (seed !== undefined) return writeSetting(seed);
  return rng === undefined && (proposal ?? rules ?? epsilon ?? bounds) !== undefined
    ? '0 (the default)'
    : 'not known';
}

/** The rules, the distribution and a row for each setting. */
export function methodTable(study: Study): Drawn {
  const { settings, scores, plans, weights } = study;
  const { count, chains } = study.columns;
  const graph = describeGraph(plans[0].partition);
  const population = graph.population === true ? 'from a function' : graph.population || '1 for each unit';
  const lastStep = chains.reduce((most, chain) => Math.max(most, chain.lastStep), 0);
  const rows = [
    ['report made by', `spectral-recom ${VERSION}`],
    ['seed', seedOf(study)],
    ...DECISIVE.filter((name) => settings[name] !== undefined).map((name) => [
      name,
      writeSetting(settings[name]),
    ]),
    [
      'records',
      `${count}, from ${chains.length} ${weights ? 'weighted run' : 'chain'}${chains.length > 1 ? 's' : ''}${weights ? '' : `, up to step ${lastStep}`}`,
    ],
    ...Object.entries(scores).map(([name, score]) => [`score ${name}`, writeSetting(score)]),
    ['map', `${graph.nodes} units, ${graph.edges} edges`],
    ['population', `${population}, ${graph.totalPopulation} in all`],
    graph.sha256 ? ['SHA-256 of the graph', graph.sha256] : ['hash of the graph', graph.hash],
    ...plans.map(({ name, partition }) => [`under review: ${name}`, writeSetting(partition)]),
  ].map(([setting, value]): Row => ({ setting, value }));
  const rules = describeRules(study);
  const content = [
    tag('p', describeDistribution(study)),
    rules.length > 0 && [
      tag('p.lead', 'Every sampled plan is held to these rules. The settings name no other requirement.'),
      list(rules),
    ],
    settings.scores === undefined &&
      tag(
        'p',
        'The ensemble’s score functions were not given. Its scores were matched by their names to those below.',
      ),
    drawTable<Row>(
      'Settings',
      [
        textColumn('Setting', 'setting'),
        { heading: 'Value', cell: ({ value }) => tag('code', String(value)), style: 'text' },
      ],
      rows,
    ),
  ];
  return { rows, content };
}
