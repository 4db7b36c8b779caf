/** The command `spectral-recom` and its subcommands. */
import { graph } from './commands/graph.js';
import { partition } from './commands/partition.js';
import { report } from './commands/report.js';
import { score } from './commands/score.js';
import { verify } from './commands/verify.js';
import { EXIT, UsageError, explain } from './errors.js';
import type { Given } from './flags/given.js';
import { newCommand, parse, withFlags } from './flags/parse.js';
import { needingParts, readRequest } from './flags/request.js';
import { type CommandName, FLAGS } from './flags/table.js';
import { VERSION, shipped } from './installed.js';

interface Subcommand {
  summary: string;
  usage: string;
  /** Gives the exit code. */
  run: (given: Given, folder: string) => Promise<number>;
}

const SUBCOMMANDS: Record<CommandName, Subcommand> = {
  report: {
    summary: 'compare a plan with an ensemble, and write report.html',
    usage: 'FILE --population TOTPOP --assignment CD --votes DEM,REP --keep-whole COUNTY [options]',
    run(given, folder) {
      const request = needingParts(readRequest(given, folder));
      if (given.has('spectral')) return report(request, 'short chains');
      if (given.has('steps') && request.shortSteps !== request.study.sampling?.maxSteps)
        throw new UsageError('Beside a cap, --steps is only for the short chains. Give --spectral too.');
      return report(request, 'map');
    },
  },
  partition: {
    summary: 'find one compact plan that meets the rules',
    usage: 'FILE --population TOTPOP --parts 7 [options]',
    run: (given, folder) => partition(needingParts(readRequest(given, folder))),
  },
  score: {
    summary: 'print the scores of a plan, and check it against rules',
    usage: 'FILE --population TOTPOP --assignment CD [options]',
    run: (given, folder) => score(readRequest(given, folder), given.has('json')),
  },
  graph: {
    summary: 'check a map, join its islands, and write its graph as JSON',
    usage: 'FILE [options]',
    run: (given, folder) => graph(readRequest(given, folder), given.list('omit')),
  },
  verify: {
    summary: "run a report's chains again, and compare the records and the report",
    usage: '[FOLDER] [options]',
    run: verify,
  },
};

const FOOTER = `
FILE is a shapefile, GeoJSON, TopoJSON or a GeoPackage; a graph as JSON, METIS or an edge list; or a study file whose
name ends in .study.json. A map or a graph may be zipped or gzipped.

Exit codes: 0 done, 2 bad input, 3 the diagnostics do not pass, 4 the rules are not met, 5 verify found a difference.
Manual: ${shipped('docs/command.md')}`;

/** Runs a command line, and gives its exit code. Relative paths start from `folder`. */
export async function runProgram(commandLine: readonly string[], folder: string): Promise<number> {
  let code: number = EXIT.done;
  const program = newCommand('spectral-recom')
    .description('Partitions graphs, and compares a districting plan with an ensemble of others.')
    .version(VERSION, '-V, --version', 'print the version')
    .addHelpText('afterAll', FOOTER);
  program.configureHelp({ ...program.configureHelp(), subcommandTerm: (command) => command.name() });
  for (const [name, { summary, usage, run }] of Object.entries(SUBCOMMANDS)) {
    const command = program.command(name).description(summary).usage(usage);
    withFlags(command, name as CommandName, async (given) => (code = await run(given, folder)));
  }
  const [first = ''] = commandLine;
  try {
    await parse(
      program,
      commandLine,
      `spectral-recom ${Object.hasOwn(FLAGS, first) ? `${first} ` : ''}--help`,
    );
    return code;
  } catch (error) {
    return explain(error);
  }
}
