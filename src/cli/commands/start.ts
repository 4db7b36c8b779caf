/** `npm start`: `report` with the short chains. Without a file, it runs them on the paper's grid and reports on a generated map. */
import { gridGraph, randomPartition, stripes } from 'spectral-recom';
import { UsageError } from '../errors.js';
import type { Given } from '../flags/given.js';
import { newCommand, parse, withFlags } from '../flags/parse.js';
import { namesFile, needingParts, readRequest, requestFor } from '../flags/request.js';
import type { FlagName } from '../flags/table.js';
import { generatedStudy } from '../map/generated-map.js';
import { rulesOf } from '../study/rules.js';
import { SEED } from '../study/subject.js';
import { report } from './report.js';
import { runShortChains } from './short-chains.js';

const DESCRIPTION = `Compares a plan with an ensemble of exact ReCom, and writes report.html with its tables as CSV.
Before that it runs one short chain each of SpecReCom, BalSpecReCom and exact ReCom, and saves and draws their last plans.`;

const EXAMPLES = `
  npm start                      the paper's 56 × 56 grid in 7 stripes, and the report of a generated map
  npm start -- colorado.json --population TOTPOP --assignment CD116FP --votes GOV18D,GOV18R --keep-whole COUNTYFP
  npm start -- colorado.json --population TOTPOP --parts 7 --keep-whole COUNTYFP
  npm start -- iowa.zip --population TOTPOP --parts 4
  npm start -- texas.json --table texas.csv --exclude OUT_OF_STATE --population TOTAL_POP --parts 38

The map is a shapefile, GeoJSON, TopoJSON or a GeoPackage, or a graph: JSON (as GerryChain writes it, for one),
METIS or an edge list. It may be zipped or gzipped. Islands are joined at their nearest nodes.
A map needs --assignment or --parts.`;

/** The flags that mean something without a file. */
const WITHOUT_FILE: readonly FlagName[] = [
  ...(['parts', 'epsilon', 'x', 'y', 'steps', 'spectral', 'seed', 'out'] as const),
  ...(['max-steps', 'chains', 'burn-in', 'every', 'workers', 'as-is', 'fresh'] as const),
];

async function runWithoutFile(given: Given, folder: string): Promise<void> {
  const stray = given.flags.find((flag) => !WITHOUT_FILE.includes(flag));
  if (stray) throw new UsageError(`--${stray} describes a map. Give its file too.`);
  const request = requestFor({ map: { file: '' } }, given, folder);
  const { study, out } = request;
  const { parts, sampling, seed = SEED } = study;
  const graph = gridGraph(56, 56);
  const rules = rulesOf(study.rules, undefined);
  const plan = parts ? randomPartition(graph, parts, { ...rules, seed }) : stripes(graph, 7);
  runShortChains({ study, graph, plan, rules, notes: [] }, { title: '56 × 56 grid', stem: 'grid' }, request);
  if (sampling?.maxSteps !== 0)
    await report({ ...request, study: { ...generatedStudy(out), sampling, seed } }, 'nothing');
}

async function run(given: Given, folder: string): Promise<void> {
  if (given.files.length > 1) {
    throw new UsageError(
      `Expected one file, but got ${given.files.join(', ')}. npm keeps options for itself unless they follow "--", ` +
        'as in: npm start -- FILE --assignment NAME',
    );
  }
  if (namesFile(given)) await report(needingParts(readRequest(given, folder)), 'short chains');
  else await runWithoutFile(given, folder);
}

/** Runs the command line of `npm start`. Relative paths start from `folder`. */
export async function start(commandLine: readonly string[], folder: string): Promise<void> {
  const command = newCommand('npm start')
    .usage('-- [FILE] [options]')
    .description(DESCRIPTION)
    .addHelpText('after', EXAMPLES);
  await parse(
    withFlags(command, 'report', (given) => run(given, folder)),
    commandLine,
    'npm start -- --help',
  );
}
