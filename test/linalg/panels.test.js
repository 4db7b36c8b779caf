import fc from 'fast-check';
import { createRng } from 'spectral-recom';
import { expect, test } from 'vitest';
import { cheapestPanels, packSiblings, panelCost, WIDTH } from '../../src/linalg/panels.js';
import { range, sum } from '../support/graphs.js';

/** A forest in which each node's parent is a later one. */
function randomForest(size, seed) {
  const rng = createRng(seed);
  return {
    order: Int32Array.from(range(size)),
    parents: Int32Array.from(range(size), (node) =>
      node === size - 1 || rng.int(12) === 0 ? -1 : node + 1 + rng.int(size - 1 - node),
    ),
    heights: Int32Array.from(range(size), () => rng.int(30)),
  };
}

function widthsByTop(tops) {
  const widths = new Map();
  for (const top of tops) widths.set(top, (widths.get(top) ?? 0) + 1);
  return [...widths];
}

const costOf = ({ heights }, tops) =>
  sum(widthsByTop(tops).map(([top, width]) => (width > WIDTH ? Infinity : panelCost(width, heights[top]))));

function expectConnectedPanels({ parents }, { tops, widths }) {
  tops.forEach((top, node) => top === node || expect(tops[parents[node]]).toBe(top));
  for (const [top, width] of widthsByTop(tops)) {
    expect([tops[top], widths[top]]).toEqual([top, width]);
    expect(width).toBeLessThanOrEqual(WIDTH);
  }
}

test('no way of cutting a tree is cheaper than the panels found', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 10 }), fc.nat(), (size, seed) => {
      const tree = randomForest(size, seed);
      const costs = range(2 ** size).map((joins) => {
        const topOf = (node) =>
          (joins >> node) & 1 && tree.parents[node] >= 0 ? topOf(tree.parents[node]) : node;
        return costOf(tree, range(size).map(topOf));
      });
      const panels = cheapestPanels(tree);
      expectConnectedPanels(tree, panels);
      expect(costOf(tree, panels.tops)).toBeCloseTo(Math.min(...costs), 6);
    }),
  );
});

test('packing joins only panels that hang from the same one', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 80 }), fc.nat(), (size, seed) => {
      const tree = randomForest(size, seed);
      const panels = cheapestPanels(tree);
      const [parents, tops] = [tree.parents.slice(), panels.tops.slice()];
      packSiblings(tree, panels);
      expectConnectedPanels(tree, panels);
      const above = (top) => panels.tops[parents[top]];
      for (const top of tops) expect(above(top)).toBe(above(panels.tops[top]));
    }),
  );
});

test("a star's leaves are packed four to a panel", () => {
  const tree = {
    ...randomForest(20, 1),
    parents: Int32Array.from(range(20), (node) => (node < 19 ? 19 : -1)),
  };
  const panels = cheapestPanels(tree);
  packSiblings(tree, panels);
  expect(widthsByTop(panels.tops).map(([, width]) => width)).toEqual([4, 4, 4, 4, 4]);
});
