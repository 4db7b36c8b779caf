import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stretches } from '../../src/geo/dual/stretches.js';

test('stretches added in any order leave the gaps that none of them touches', () => {
  const STEPS = 32;
  const stretches = new Stretches();
  const pieces = fc.array(fc.tuple(fc.nat(STEPS), fc.nat(6)), { maxLength: 20, size: 'max' });
  const property = fc.property(pieces, (list) => {
    const added = list.map(([from, length]) => ({
      from: from / STEPS,
      to: Math.min(1, (from + length) / STEPS),
    }));
    stretches.clear();
    for (const stretch of added) stretches.add(stretch);
    // Half steps tell stretches that touch from those that are a step apart.
    const isCovered = (half) =>
      added.some(({ from, to }) => from <= half / 2 / STEPS && half / 2 / STEPS <= to);
    const ends = [];
    for (let half = 0; half <= 2 * STEPS; half++) {
      if (isCovered(half) && !isCovered(half - 1)) ends.push(half / 2 / STEPS);
      if (isCovered(half) && !isCovered(half + 1)) ends.push(half / 2 / STEPS);
    }
    expect([...stretches.ends.subarray(0, 2 * stretches.count + 2)]).toEqual([0, ...ends, 1]);
  });
  fc.assert(property, { seed: 1 });
});
