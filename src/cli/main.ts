/** `npm start`: the paper's chains, and then a report on a plan, for a user's map or for generated ones. */
import { USAGE, readSettings, type Settings } from './arguments.js';
import { runCommand } from './command.js';
import { subjectOf, writeReport } from './report.js';
import { runShortChains } from './short-chains.js';
import { startingPlan } from './starting-plan.js';

async function run(settings: Settings): Promise<void> {
  const { initial, notes } = await startingPlan(settings);
  const subject = settings.maxSteps === 0 ? undefined : subjectOf(initial, notes, settings);
  runShortChains(initial, notes, settings);
  if (subject) await writeReport(subject, settings);
}

await runCommand({
  usage: USAGE,
  readSettings,
  run,
  // The library's advice names its options, which have other spellings here.
  reword: (message) =>
    message.replace(
      /\{ (exclude|table|key|id|adjacency|layer|encoding|format)(?:: '([\w-]+)')? \}/g,
      (_all, name, value) => (value ? `--${name} ${value}` : `--${name}`),
    ),
});
