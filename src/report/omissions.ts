/** What the records or the options leave the report unable to show. */
import { planOf } from '../partition/partition.js';
import { hasSeats } from '../partition/plan.js';
import { haveSameVotes } from './elections.js';
import type { SortedScore } from './measures.js';
import type { Study } from './study.js';
import { WHERE } from './where.js';

function noteElections({ elections, recorded, averages, plans, names, omissions }: Study): void {
  const whole = recorded.filter(({ key }) => key !== undefined);
  if (elections.length === 0) omissions.add('Votes by district: no election was named.');
  else if (hasSeats(planOf(WHERE, plans[0].partition))) {
    omissions.add('Partisan scores: they assume one seat for each district.');
    return;
  }
  for (const election of elections.filter((each) => !whole.some((other) => haveSameVotes(each, other)))) {
    const which = election.name && ` for ${names.of(election.name)}`;
    omissions.add(
      `Charts of seats against votes${which}, and of any vote shares not shown above: the ensemble holds no full election results for these parties, in this order.`,
    );
  }
  if (elections.length > 1 && averages.size === 0)
    omissions.add(
      'Averages over the elections: they need two or more that were recorded with the option elections of reportScores.',
    );
}

/** Lists every recorded score that is neither ranked nor drawn, and every column that was not named. */
export function noteOmissions(study: Study, sorted: SortedScore[]): void {
  const { columns, groups, regions, names, omissions } = study;
  noteElections(study);
  if (!groups.length) omissions.add('Groups’ shares of the districts: no group was named.');
  if (!regions.length) omissions.add('Split counties and other regions: none were named.');
  for (const { title } of sorted.filter(({ isShare }) => !isShare))
    omissions.add(
      `${title} is checked, but not ranked or drawn: it has a value for each district, and is not known to be the share of a party or a group.`,
    );
  for (const path of columns.skipped)
    omissions.add(
      `${names.of(path)} is neither ranked nor checked: its keys are many, or differ from plan to plan.`,
    );
  for (const path of columns.unread)
    omissions.add(`${names.of(path)} is neither ranked nor checked: it holds no numbers.`);
}
