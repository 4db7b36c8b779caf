import { expect, test } from 'vitest';
import { createRng } from '../../src/index.js';
import { BAND_LEVELS, plotSwungQuantiles } from '../../src/plot/charts/plot-seats-votes.js';
import { plotDistrictBoxes, plotSeatsVotes } from '../../src/plot/index.js';
import { range } from '../support/graphs.js';

test('perPanel spreads the boxes evenly over panels, and a line goes only where it is near', () => {
  const shares = range(100).map((rank) => rank / 100);
  const { svg } = plotDistrictBoxes([shares], { perPanel: 30, enacted: shares, lines: { High: 0.95 } });
  const panels = svg.split('class="panel"').slice(1);
  const count = (name) => panels.map((panel) => panel.split(`class="${name}"`).length - 1);
  expect(count('box')).toEqual([25, 25, 25, 25]);
  expect(count('enacted')).toEqual([25, 25, 25, 25]);
  expect(count('reference')).toEqual([0, 0, 0, 1]);
  expect(() => plotDistrictBoxes([shares], { perPanel: 0 })).toThrow(/perPanel/);
});

test('the curves of the quantiles are the quantiles of the curves', () => {
  const rng = createRng(1);
  const ascending = (values) => values.sort((one, other) => one - other);
  // With 101 plans, no quantile falls between two.
  const plans = range(101).map(() => ascending(range(7).map(() => 0.3 + rng.int(1e9) / 2.5e9)));
  const quantiles = BAND_LEVELS.map((level) =>
    range(7).map((rank) => ascending(plans.map((plan) => plan[rank]))[Math.round(100 * level)]),
  );
  const options = { voteShare: 0.48 };
  expect(plotSwungQuantiles(quantiles, '101 plans', options).svg).toBe(plotSeatsVotes(plans, options).svg);
});
