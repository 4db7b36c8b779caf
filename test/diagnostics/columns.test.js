import { expect, test } from 'vitest';
import { ascendingOrder } from '../../src/diagnostics/ascending-order.js';
import { laggedProducts } from '../../src/diagnostics/autocorrelation.js';
import { range } from '../support/graphs.js';
import { autoregressive } from '../support/series.js';

const noise = autoregressive(3000, 0, 1);

test.each([
  ['none', []],
  ['spread', noise],
  ['tied', noise.map(Math.round)],
  ['crowded by an outlier', [...noise, 1e100]],
  ['close in pairs', noise.flatMap((value) => [value + 1e-12, value])],
  ['tiny', noise.map((value) => value * 1e-320)],
])('values are sorted as by a comparison: %s', (_, list) => {
  const expected = [...list.keys()].sort((one, other) => list[one] - list[other]);
  const { sorted, places } = ascendingOrder(new Float64Array(list));
  expect([...places]).toEqual(expected);
  expect([...sorted]).toEqual(expected.map((place) => list[place]));
});

test.each([1, 2, 3])('products in blocks equal the direct sums, for %i chains', (count) => {
  const chains = range(count).map((chain) => new Float64Array(autoregressive(203, 0.9, chain)));
  const means = range(count);
  const direct = (lag) =>
    chains
      .flatMap((chain, at) =>
        range(203 - lag).map((i) => (chain[i] - means[at]) * (chain[i + lag] - means[at])),
      )
      .reduce((sum, product) => sum + product);
  expect([...laggedProducts(chains, means, 16)]).toEqual(
    range(16).map((lag) => expect.closeTo(direct(lag), 8)),
  );
});
