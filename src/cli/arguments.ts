/** The command line of `npm start`. */
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { LoadGraphOptions } from 'spectral-recom/node';

/** What `--help` prints. */
export const USAGE = `Compares a plan with an ensemble of exact ReCom, and writes report.html with its tables as CSV.
Before that it runs one short chain each of SpecReCom, BalSpecReCom and exact ReCom, and saves and draws their last plans.

  npm start                      the paper's 56 × 56 grid in 7 stripes, and the report of a generated map
  npm start -- colorado.json --population TOTPOP --assignment CD116FP --votes GOV18D,GOV18R --keep-whole COUNTYFP
  npm start -- colorado.json --population TOTPOP --parts 7 --keep-whole COUNTYFP
  npm start -- iowa.zip --population TOTPOP --parts 4
  npm start -- texas.json --table texas.csv --exclude OUT_OF_STATE --population TOTAL_POP --parts 38

The map is a shapefile, GeoJSON, TopoJSON or a GeoPackage, or a graph: JSON (as GerryChain writes it, for one),
METIS or an edge list. It may be zipped or gzipped. Islands are joined at their nearest nodes.

The plan and the rules; a map needs --assignment or --parts
  --assignment NAME   the plan under review: a node attribute, or a CSV file of ids and labels
  --parts K           a random plan of K connected parts
  --epsilon E         how far from an equal share a part may be, in a random plan and in exact ReCom (default: 0.01)
  --keep-whole NAME   the node attribute that names counties; a random plan and exact ReCom split at most K - 1
  --population NAME   the node attribute to balance (default: every node weighs 1)

The report
  --votes A,B         the node attributes with the votes of two parties
  --groups A,B        the node attributes that count the people of groups; may be repeated
  --group-total NAME  what the groups are shares of (default: the population)
  --max-steps N       the cap on each chain, which stops sooner once the diagnostics pass; 0 for no report
                      (default: --steps if given, or else 100000, and fewer above 500 nodes to a part)
  --chains N          independent chains (default: 8)
  --workers N         threads, which never change the report (default: one for each core)

Reading the map
  --exclude ID,ID     nodes to leave out; may be repeated
  --id NAME           polygons: the property that names the nodes (default: their positions, from 0)
  --adjacency RULE    polygons: rook for a shared border, or queen for a shared point (default: rook)
  --layer NAME        polygons: which of several layers to read
  --format NAME       graphs: json, metis or edgelist (default: told from the contents)
  --encoding NAME     the code page of the text, such as windows-1250 (default: the file's own)
  --table FILE        a CSV file of node attributes
  --key NAME          the table's column of ids (default: its first)

Running and drawing
  --steps N           steps of each short chain (default: 400)
  --seed N            the same seed gives the same plans (default: 1)
  --x NAME, --y NAME  the node attributes to draw by (default: polygons, x/y, C_X/C_Y or INTPTLON/INTPTLAT)
  --out FOLDER        where the report, pictures and plans go (default: output)
  -h, --help          print this text`;

/** A mistake that the user can put right, shown without a stack trace. */
export class UsageError extends Error {}

/** How to read a map and its plan. */
export interface MapSettings {
  file: string;
  /** Where `assignment` is looked for, if it names a file. */
  folder: string;
  assignment?: string;
  population?: string;
  votes?: [string, string];
  groups?: string[];
  groupTotal?: string;
  table?: string;
  key?: string;
  exclude?: string[];
  id?: string;
  adjacency?: 'rook' | 'queen';
  layer?: string;
  encoding?: string;
  format?: LoadGraphOptions['format'];
}

/** The user's choices, with absolute paths. */
export interface Settings {
  help: boolean;
  /** Left out for the paper's grid. */
  map?: MapSettings;
  /** Left out unless the start is random. */
  parts?: number;
  epsilon: number;
  keepWhole?: string;
  coordinates: { x?: string; y?: string };
  steps: number;
  /** Left out to choose by the size of the map. */
  maxSteps?: number;
  chains: number;
  workers?: number;
  seed: number;
  out: string;
}

const OPTIONS = {
  assignment: { type: 'string' },
  population: { type: 'string' },
  parts: { type: 'string' },
  epsilon: { type: 'string' },
  'keep-whole': { type: 'string' },
  votes: { type: 'string' },
  groups: { type: 'string' },
  'group-total': { type: 'string' },
  'max-steps': { type: 'string' },
  chains: { type: 'string' },
  workers: { type: 'string' },
  table: { type: 'string' },
  key: { type: 'string' },
  exclude: { type: 'string' },
  id: { type: 'string' },
  adjacency: { type: 'string' },
  layer: { type: 'string' },
  encoding: { type: 'string' },
  format: { type: 'string' },
  x: { type: 'string' },
  y: { type: 'string' },
  steps: { type: 'string' },
  seed: { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const MAP_OPTIONS = [
  'assignment',
  'population',
  'keep-whole',
  'votes',
  'groups',
  'group-total',
  'table',
  'key',
  'exclude',
  'id',
  'adjacency',
  'layer',
  'encoding',
  'format',
] as const;

type Values = Partial<Record<keyof typeof OPTIONS, string>>;

/** Reads the arguments. Relative paths start from `folder`. */
export function readSettings(commandLine: string[], folder: string): Settings {
  const { values, files } = split(commandLine);
  const { assignment, parts, workers, x, y } = values;
  const maxSteps = values['max-steps'] ?? values.steps;
  const settings: Settings = {
    help: 'help' in values,
    parts: parts === undefined ? undefined : wholeNumber('parts', parts, 2),
    epsilon: fraction('epsilon', values.epsilon ?? '0.01'),
    keepWhole: values['keep-whole'],
    coordinates: { x, y },
    steps: wholeNumber('steps', values.steps ?? '400'),
    maxSteps: maxSteps === undefined ? undefined : wholeNumber('max-steps', maxSteps),
    chains: wholeNumber('chains', values.chains ?? '8', 1),
    workers: workers === undefined ? undefined : wholeNumber('workers', workers, 1),
    seed: wholeNumber('seed', values.seed ?? '1'),
    out: resolve(folder, values.out ?? 'output'),
  };
  if (settings.help) return settings;
  if ((x === undefined) !== (y === undefined)) throw new UsageError('Give both --x and --y, or neither.');
  if (files.length > 1) {
    throw new UsageError(
      `Expected one file, but got ${files.join(', ')}. npm keeps options for itself unless they follow "--", ` +
        'as in: npm start -- FILE --assignment NAME',
    );
  }
  if (assignment && parts) throw new UsageError('Give --assignment or --parts, not both.');
  if (files.length === 0) {
    const given = MAP_OPTIONS.find((name) => name in values);
    if (given) throw new UsageError(`--${given} describes a map. Give its file too.`);
    return settings;
  }
  if (!assignment && !parts) {
    throw new UsageError(
      `${files[0]} needs a starting plan: npm start -- FILE --assignment NAME for an attribute or a CSV file, ` +
        'or --parts K for a random one.',
    );
  }
  return { ...settings, map: mapSettings(files[0], values, folder) };
}

function mapSettings(file: string, values: Values, folder: string): MapSettings {
  const { assignment, population, table, key, exclude, id, adjacency, layer, encoding, format } = values;
  if (key && !table) throw new UsageError('--key names a column of a table. Give --table too.');
  if (adjacency !== undefined && adjacency !== 'rook' && adjacency !== 'queen') {
    throw new UsageError(`--adjacency must be rook or queen, but is "${adjacency}".`);
  }
  const [votes, groups] = [values.votes, values.groups].map(listOf);
  const groupTotal = values['group-total'];
  if (votes && votes.length !== 2) {
    throw new UsageError(`--votes must name two attributes, as in GOV18D,GOV18R, but is "${values.votes}".`);
  }
  if (groupTotal && !groups) throw new UsageError('--group-total is for groups. Give --groups too.');
  if (groups && !groupTotal && !population) {
    throw new UsageError('--groups needs --group-total or --population, to be shares of.');
  }
  return {
    file: resolve(folder, file),
    folder,
    assignment,
    population,
    votes: votes && [votes[0], votes[1]],
    groups,
    groupTotal: groupTotal ?? population,
    table: table && resolve(folder, table),
    key,
    exclude: listOf(exclude),
    id,
    adjacency,
    layer,
    encoding,
    format: format as MapSettings['format'],
  };
}

/** Checks the options here, as Node's own messages give advice that is wrong under npm. */
function split(commandLine: string[]): { values: Values; files: string[] } {
  const { tokens, positionals } = parseArgs({
    args: commandLine,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  const values: Values = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      throw new UsageError(`Unknown option ${token.rawName}. For the options, run: npm start -- --help`);
    }
    if (token.name !== 'help' && (!token.value || token.value.startsWith('--'))) {
      throw new UsageError(`${token.rawName} needs a value.`);
    }
    const earlier = (token.name === 'exclude' || token.name === 'groups') && values[token.name];
    values[token.name as keyof Values] = earlier ? `${earlier},${token.value}` : token.value;
  }
  return { values, files: positionals };
}

function listOf(text?: string): string[] | undefined {
  return text?.split(',').map((item) => item.trim());
}

function wholeNumber(name: string, text: string, least = 0): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
  throw new UsageError(`--${name} must be a whole number from ${least} to 2^53 - 1, but is "${text}".`);
}

function fraction(name: string, text: string): number {
  if (text.trim() && Number(text) >= 0 && Number(text) < 1) return Number(text);
  throw new UsageError(`--${name} must be a fraction from 0 to below 1 (0.01 means 1%), but is "${text}".`);
}
