/** The districts' shares of votes and groups, in order of share. */
import { scoreAt } from '../diagnostics/score-paths.js';
import { InputError } from '../errors.js';
import { planOf } from '../partition/partition.js';
import { plotDistrictBoxes } from '../plot/charts/plot-district-boxes.js';
import { plotSeatsVotes } from '../plot/charts/plot-seats-votes.js';
import type { Shares } from '../plot/charts/shares.js';
import type { Figure } from '../plot/figure.js';
import { countVotes, type Parties } from '../scores/votes.js';
import { callOf } from './calls.js';
import { type Content, picture, tag } from './html.js';
import { nameOf } from './measures.js';
import { percent } from './numbers.js';
import type { Study } from './study.js';
import { WHERE } from './where.js';

/** A chart at two widths, of which the page shows the one whose text is legible. */
function drawChart(heading: string, draw: (width: number) => Figure, caption: string): Content {
  return tag('figure', [
    tag('h3', heading),
    tag('div.wide', picture(draw(760))),
    tag('div.narrow', picture(draw(420))),
    tag('figcaption', caption),
  ]);
}

function drawBoxes({ records, weights, plans }: Study, path: string, subject: string): Content {
  const sampled = records.map(({ scores }) => scoreAt(scores, path) as Shares);
  const [parts, { k }] = [Object.keys(sampled[0] ?? {}).length, plans[0].partition];
  if (parts !== k)
    throw new InputError(
      `${WHERE}: the sampled plans have ${parts} parts, and the plans under review ${k}. Compare plans with equally many.`,
    );
  return plans.map(({ name, scores }) =>
    drawChart(
      `${subject}: ${name}`,
      (width) =>
        plotDistrictBoxes(sampled, {
          width,
          weights,
          yLabel: 'Share',
          enacted: scoreAt(scores, path) as Shares,
          enactedName: name,
        }),
      'Each plan’s districts are put in order, from the lowest share to the highest. A box holds the middle half of the sampled plans at that place, and its whiskers the middle 98%. The dots are the plan under review.',
    ),
  );
}

function drawSeatsVotes({ records, weights, plans }: Study, path: string, parties: Parties): Content {
  const sampled = records.map(({ scores }) => scoreAt(scores, path) as Shares);
  const reviewed = new Map(plans.map(({ name, scores }) => [name, scoreAt(scores, path) as Shares]));
  const voteShare = countVotes(WHERE, planOf(WHERE, plans[0].partition), parties).overall;
  const party = nameOf(parties[0]);
  return drawChart(
    `Seats and votes of ${party}`,
    (width) => plotSeatsVotes(sampled, { width, weights, voteShare, reviewed }),
    `The share of the districts that ${party} would win if its share of the two-party vote, which is ${percent(voteShare)}, moved by the same amount in every district. That is a model, and no forecast. The bands hold the middle half and the middle 90% of the sampled plans, around their median.`,
  );
}

/** The charts of each recorded election and group. */
export function drawShares(study: Study): Content {
  return Object.entries(study.scores).map(([key, score]) => {
    const { name, args } = callOf(score);
    if (name === 'groupShares')
      return drawBoxes(study, key, `${nameOf(args[0])} as a share of ${nameOf(args[1])}`);
    if (name !== 'election') return false;
    const [path, parties] = [`${key}.shares`, args[0] as Parties];
    return [
      drawBoxes(study, path, `${nameOf(parties[0])}’s share of the two-party vote`),
      drawSeatsVotes(study, path, parties),
    ];
  });
}
