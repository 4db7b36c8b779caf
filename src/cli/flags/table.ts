/** Every flag, and which commands take it. */

/** One flag. Without `value` it is a switch, and without `repeats` it may be given once. */
export interface Flag {
  value?: string;
  repeats?: true;
  help: string;
}

const PLAN = {
  study: { value: 'FILE', help: 'a study file, whose fields the other flags replace' },
  assignment: {
    value: 'NAME',
    help: 'the plan under review: a node attribute, or a CSV file of ids and labels',
  },
  parts: { value: 'K', help: 'the number of parts, where there is no plan; a report reviews a random one' },
  population: { value: 'NAME', help: 'the node attribute to balance (default: every node weighs 1)' },
  seats: {
    value: 'N,N',
    repeats: true,
    help: 'the seats of each part, in the order of the labels or as LABEL=N',
  },
} as const;

const RULES = {
  epsilon: { value: 'E', help: 'how far from an equal share a part may be (default: 0.01)' },
  bounds: { value: 'LEAST,MOST', help: 'the people for each seat, in place of --epsilon' },
  'keep-whole': {
    value: 'NAME',
    repeats: true,
    help: 'counties, of which at most K - 1 are split; each further one is a finer level',
  },
  within: { value: 'NAME', help: 'regions that no part may cross' },
  frozen: { value: 'LABEL,LABEL', repeats: true, help: 'parts of the plan that stay as they are' },
  majority: {
    value: 'NAME=N',
    repeats: true,
    help: 'at least N parts in which this group is over half of --group-total',
  },
  'max-splits': { value: 'NAME=N', repeats: true, help: 'at most N of these regions are split' },
  'region-weight': {
    value: 'NAME=W',
    repeats: true,
    help: 'an edge inside such a region counts 1 + W times, so it is cut less often',
  },
  'split-cost': { value: 'NAME=C', repeats: true, help: 'the energy of each further piece of such a region' },
} as const;

const SCORES = {
  votes: {
    value: 'A,B',
    repeats: true,
    help: 'the node attributes with the votes of two parties in one election; NAME=A,B names it',
  },
  impute: { value: 'SHARE', help: 'the share of the vote to give an absent party in uncontested nodes' },
  groups: { value: 'A,B', repeats: true, help: 'the node attributes that count the people of groups' },
  'group-total': { value: 'NAME', help: 'what the groups are shares of (default: the population)' },
  regions: {
    value: 'NAME',
    repeats: true,
    help: 'regions whose splits are counted, besides those in the rules',
  },
} as const;

const REPORT = {
  title: { value: 'TEXT', help: 'the heading of the page' },
  note: { value: 'TEXT', repeats: true, help: 'a paragraph for the top of the page' },
  name: {
    value: 'NAME=TEXT',
    repeats: true,
    help: 'the display name of an attribute, group, election or score',
  },
  'max-steps': {
    value: 'N',
    help: 'the cap on each chain, which stops sooner once the diagnostics pass; 0 for no report (default: --steps if given, or else by the size of the map)',
  },
  chains: { value: 'N', help: 'independent chains (default: 4)' },
  'burn-in': {
    value: 'N',
    help: 'the steps of each chain before its records begin (default: by the number of parts)',
  },
  every: { value: 'N', help: 'the steps from one record to the next (default: by the number of parts)' },
  'as-is': { help: 'sample no more, and report from what is stored' },
  fresh: { help: "replace this study's stored run" },
  spectral: {
    help: 'also run a short chain each of SpecReCom, BalSpecReCom and exact ReCom, and save their last plans',
  },
  steps: { value: 'N', help: 'steps of each short chain (default: 400)' },
} as const;

const SEARCH = {
  effort: { value: 'E', help: 'multiplies the work (default: 1)' },
  'move-cost': {
    value: 'C',
    help: 'the cost, in cut edges, of each person moved from --assignment; 0 draws afresh',
  },
} as const;

const MAP = {
  exclude: { value: 'ID,ID', repeats: true, help: 'nodes to leave out' },
  id: {
    value: 'NAME',
    help: 'polygons: the property that names the nodes (default: their positions, from 0)',
  },
  adjacency: {
    value: 'RULE',
    help: 'polygons: rook for a shared border, or queen for a shared point (default: rook)',
  },
  layer: { value: 'NAME', help: 'polygons: which of several layers to read' },
  format: { value: 'NAME', help: 'graphs: json, metis or edgelist (default: told from the contents)' },
  encoding: {
    value: 'NAME',
    help: "the code page of the text, such as windows-1250 (default: the file's own)",
  },
  table: { value: 'FILE', help: 'a CSV file of node attributes' },
  key: { value: 'NAME', help: "the table's column of ids (default: its first)" },
} as const;

const RUNNING = {
  seed: { value: 'N', help: 'the same seed gives the same plans (default: 1)' },
  workers: { value: 'N', help: 'threads, which never change the result (default: one for each core)' },
  x: { value: 'NAME', help: 'with --y, the node attributes to draw by' },
  y: { value: 'NAME', help: '(default: polygons, x/y, C_X/C_Y or INTPTLON/INTPTLAT)' },
  out: { value: 'FOLDER', help: 'where the results go (default: output)' },
} as const;

const { study, assignment, population, seats } = PLAN;
const { epsilon, bounds, within, majority } = RULES;

/** For each command, its flags under the headings of its help. */
export const FLAGS = {
  report: {
    'The plan': PLAN,
    'The rules': RULES,
    'The scores': SCORES,
    'The report': REPORT,
    'Reading the map': MAP,
    'Running and drawing': RUNNING,
  },
  partition: {
    'The plan': {
      ...PLAN,
      assignment: {
        value: 'NAME',
        help: 'a plan to stay near: a node attribute, or a CSV file of ids and labels',
      },
      parts: { value: 'K', help: 'the number of parts, where there is no plan' },
    },
    'The rules': RULES,
    'The scores': SCORES,
    'The search': SEARCH,
    'Reading the map': MAP,
    'Running and drawing': {
      ...RUNNING,
      out: { value: 'PATH', help: 'a folder, or a file that ends in .csv (default: output)' },
    },
  },
  score: {
    'The plan': { study, assignment, population, seats },
    'The rules to check': {
      epsilon,
      bounds,
      'keep-whole': RULES['keep-whole'],
      within,
      frozen: RULES.frozen,
      majority,
      'max-splits': RULES['max-splits'],
    },
    'The scores': { ...SCORES, json: { help: 'print JSON in place of tables' } },
    'Reading the map': MAP,
  },
  graph: {
    'The checks': {
      study,
      population,
      assignment: { value: 'NAME', help: 'a plan, whose own islands are joined too' },
    },
    'Reading the map': MAP,
    'The graph file': {
      omit: { value: 'A,B', repeats: true, help: 'attributes to leave out, such as geometry' },
      out: { value: 'PATH', help: 'a folder, or a file that ends in .json (default: output)' },
    },
  },
  verify: {
    Options: {
      chains: { value: 'N', help: 'how many chains to run again, drawn at random (default: all)' },
      workers: RUNNING.workers,
    },
  },
} as const satisfies Record<string, Record<string, Record<string, Flag>>>;

/** A subcommand. */
export type CommandName = keyof typeof FLAGS;

type KeysOfEach<T> = T extends unknown ? keyof T : never;

/** A flag of any command, without its dashes. */
export type FlagName = {
  [C in CommandName]: KeysOfEach<(typeof FLAGS)[C][keyof (typeof FLAGS)[C]]>;
}[CommandName];
