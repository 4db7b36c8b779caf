/** Splits a command line with commander, and prints the help. */
import { Command, CommanderError, Option } from 'commander';
import { UsageError } from '../errors.js';
import { Given } from './given.js';
import { type CommandName, FLAGS, type Flag, type FlagName } from './table.js';

/** A command that throws where commander would print an error and exit. Its subcommands do the same. */
export function newCommand(name: string): Command {
  return new Command(name)
    .exitOverride()
    .helpOption('-h, --help', 'print this text')
    .configureOutput({ outputError: () => undefined })
    .configureHelp({ optionTerm: ({ flags }) => flags.replace(/[<>]/g, '') });
}

/** Gives a command the flags of one row of the table, and what to do with them. */
export function withFlags(command: Command, row: CommandName, act: (given: Given) => unknown): Command {
  const values = new Map<FlagName, string[]>();
  for (const [heading, flags] of Object.entries(FLAGS[row])) {
    for (const [name, { value, repeats, help }] of Object.entries(flags) as [FlagName, Flag][]) {
      const option = new Option(
        value ? `--${name} <${value}>` : `--${name}`,
        repeats ? `${help}; may be repeated` : help,
      );
      command.addOption(option.helpGroup(heading)).on(`option:${name}`, (text: string = '') => {
        if (value && (!text || text.startsWith('--'))) throw new UsageError(`--${name} needs a value.`);
        const earlier = values.get(name) ?? [];
        if (earlier.length > 0 && !repeats) throw new UsageError(`--${name} is given twice. Give it once.`);
        values.set(name, [...earlier, text]);
      });
    }
  }
  return command.allowExcessArguments().action(async () => void (await act(new Given(command.args, values))));
}

/**
 * Runs the action that the command line asks for, or prints the help or the version.
 *
 * @param helpCommand - What to type for the help.
 */
export async function parse(
  command: Command,
  commandLine: readonly string[],
  helpCommand: string,
): Promise<void> {
  try {
    await command.parseAsync(commandLine, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return;
    const [, word] = error.message.match(/'([^' =]*)/) ?? [];
    const [, guess] = error.message.match(/\((Did you mean .*)\)/) ?? [];
    const advice = `${guess ? `${guess} ` : ''}For the options, run: ${helpCommand}`;
    const messages: Record<string, string> = {
      'commander.optionMissingArgument': `${word} needs a value.`,
      'commander.unknownOption': `Unknown option ${word}. ${advice}`,
      'commander.unknownCommand': `Unknown command ${word}. ${advice}`,
      'commander.help': 'Give one of these commands.',
    };
    throw new UsageError(messages[error.code] ?? error.message);
  }
}
