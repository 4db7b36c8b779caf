/** The districts' shares of votes and groups, in order of share. */
import { counted } from '../diagnostics/judge-score.js';
import { scoreAt } from '../diagnostics/score-paths.js';
import { quantileOf } from '../diagnostics/weights.js';
import { InputError } from '../errors.js';
import { type Boxes, boxOf, drawDistrictBoxes } from '../plot/charts/plot-district-boxes.js';
import { BAND_LEVELS, plotSwungQuantiles } from '../plot/charts/plot-seats-votes.js';
import { countPlans } from '../plot/charts/series-weights.js';
import { sortedShares } from '../plot/charts/shares.js';
import type { Figure } from '../plot/figure.js';
import { averagedElections, partyNames } from './elections.js';
import { type Content, picture, tag } from './html.js';
import type { SortedScore } from './measures.js';
import { percent } from './numbers.js';
import { readSample } from './sample.js';
import type { Study } from './study.js';
import { WHERE } from './where.js';

/** The shares of a party or a group, as far as the charts need them. */
export interface ShareSummary extends SortedScore, Boxes {
  /** For each level of the seats–votes bands, that quantile at each place. */
  bands: number[][];
  /** The sorted shares of each plan under review. */
  reviewed: number[][];
}

/** In pixels, with the most boxes that are legible side by side. */
const WIDE = { width: 760, perPanel: 40 };
const NARROW = { width: 420, perPanel: 24 };

/** Reduces each score of shares to its quantiles, one place at a time. */
export function readShares(study: Study, sorted: SortedScore[]): ShareSummary[] {
  const { k } = study.plans[0].partition;
  return sorted.flatMap((score): ShareSummary[] => {
    const { path, paths, title, isShare } = score;
    if (!isShare) return [];
    if (paths.length !== k)
      throw new InputError(
        `${WHERE}: the sampled plans have ${paths.length} parts, and the plans under review ${k}. Compare plans with equally many.`,
      );
    const [boxes, bands]: number[][][] = [[], BAND_LEVELS.map(() => [])];
    let count = '';
    for (const place of paths) {
      const { sorted, missing } = readSample(study, place);
      if (missing)
        study.omissions.add(
          `${title} is not defined in ${counted(missing, 'sampled plan')}, which its charts leave out.`,
        );
      if (sorted.values.length === 0) return [];
      boxes.push(boxOf(sorted));
      BAND_LEVELS.forEach((level, at) => bands[at].push(quantileOf(sorted, level)));
      count ||= countPlans(sorted);
    }
    const reviewed = study.plans.map(({ name, scores }) => sortedShares(WHERE, name, scoreAt(scores, path)));
    return [{ ...score, boxes, bands, count, reviewed }];
  });
}

/** A chart at two widths, of which the page shows the one whose text is legible. */
function drawChart(heading: string, draw: (size: typeof WIDE) => Figure, caption: string): Content {
  return tag('figure', [
    tag('h3', heading),
    tag('div.wide', picture(draw(WIDE))),
    tag('div.narrow', picture(draw(NARROW))),
    tag('figcaption', caption),
  ]);
}

function drawBoxes({ plans }: Study, shares: ShareSummary): Content {
  const k = shares.boxes.length;
  const panels =
    k > NARROW.perPanel ? ' Where the order goes on in further panels, each has its own scale.' : '';
  return plans.map(({ name }, plan) =>
    drawChart(
      `${shares.title}: ${name}`,
      (size) =>
        drawDistrictBoxes(shares, {
          ...size,
          height: k > size.perPanel ? 230 : 300,
          yLabel: 'Share',
          enacted: shares.reviewed[plan],
          enactedName: name,
        }),
      `Each plan’s districts are put in order, from the lowest share to the highest. A box holds the middle half of the sampled plans at that place, and its whiskers the middle 98%. The dots are the plan under review.${panels}`,
    ),
  );
}

function drawSeatsVotes(study: Study, { path, election, bands, count, reviewed }: ShareSummary): Content {
  const { voteShares, averages, recorded, names, plans } = study;
  const key = path.replace(/\.shares$/, '');
  const voteShare = voteShares.get(key);
  if (voteShare === undefined) return false;
  const isAverage = averages.has(key);
  const [party] = partyNames(
    names,
    isAverage ? averagedElections(study) : recorded.filter((each) => each.key === key),
  );
  const lines = new Map(plans.map(({ name }, plan) => [name, reviewed[plan]]));
  return drawChart(
    `Seats and votes of ${party}${election ? `, ${names.of(election)}` : ''}`,
    ({ width }) => plotSwungQuantiles(bands, count, { width, voteShare, reviewed: lines }),
    `The share of the districts won by ${party} if the share of the two-party vote, which is ${percent(voteShare)}, moved by the same amount in every district. That is a model, and no forecast. The bands hold the middle half and the middle 90% of the sampled plans, around their median.` +
      (isAverage
        ? ' This chart swings each district’s mean share, so it need not pass through the mean of the elections’ seats or biases.'
        : ''),
  );
}

/** The charts of each election and group. */
export function drawShares(study: Study, shares: ShareSummary[]): Content {
  return shares.map((each) => [drawBoxes(study, each), drawSeatsVotes(study, each)]);
}
