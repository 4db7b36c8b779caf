/**
 * Chooses which columns of the factor share a panel.
 *
 * A column's rows are among its parent in the elimination tree and that parent's rows. So a connected piece of the tree
 * has just the rows of its top column, and the cheapest way to cut the tree into pieces can be found exactly.
 */

/** The elimination tree, with a node for each column. */
export interface ColumnTree {
  /** The nodes in order of elimination, so children come before their parents. */
  readonly order: Int32Array;
  /** By node: its parent, or -1. */
  readonly parents: Int32Array;
  /** By node: the number of rows below its column. */
  readonly heights: Int32Array;
}

/** Sets of nodes, each named by its top, the one that is eliminated last. */
export interface Panels {
  /** By node: the top of its panel. */
  readonly tops: Int32Array;
  /** By top: the number of nodes. */
  readonly widths: Uint8Array;
}

/** The most columns in a panel. The kernels are written for four. */
export const WIDTH = 4;

/** By width. A narrow panel's rows lie in fewer blocks, and it may yet be packed with a sibling. */
const SHARES = [0, 0.7, 0.85, 1, 1];

/** Roughly the time that a panel takes. Its fixed cost is worth about 12 rows, and its fill grows as their square. */
export function panelCost(width: number, height: number): number {
  return SHARES[width] * (12 + height) * (12 + height);
}

/** The connected panels of least total cost, by dynamic programming from the leaves up. */
export function cheapestPanels({ order, parents, heights }: ColumnTree): Panels {
  const size = parents.length;
  // At WIDTH × node + count: the least cost of the panels below a node, if `count` nodes below it are in its own panel.
  const costs = new Float64Array(WIDTH * size).fill(Infinity);
  // At WIDTH × node + count: how many of that count for its parent, over this child and the earlier ones, this child gives.
  const given = new Uint8Array(WIDTH * size);
  // Until the way down, the best width for each node if it is a top.
  const widths = new Uint8Array(size);
  for (let node = 0; node < size; node++) costs[WIDTH * node] = 0;
  for (let place = 0; place < order.length; place++) {
    const node = order[place];
    let apart = Infinity;
    for (let width = WIDTH; width > 0; width--) {
      const cost = costs[WIDTH * node + width - 1] + panelCost(width, heights[node]);
      if (cost >= apart) continue;
      apart = cost;
      widths[node] = width;
    }
    if (parents[node] < 0) continue;
    const above = WIDTH * parents[node];
    for (let count = WIDTH - 1; count >= 0; count--) {
      costs[above + count] += apart;
      for (let share = 1; share <= count; share++) {
        const cost = costs[above + count - share] + costs[WIDTH * node + share - 1];
        if (cost >= costs[above + count]) continue;
        costs[above + count] = cost;
        given[WIDTH * node + count] = share;
      }
    }
  }

  const tops = new Int32Array(size);
  // How many nodes each still wants from its children.
  const wanted = new Uint8Array(size);
  for (let place = order.length - 1; place >= 0; place--) {
    const node = order[place];
    const parent = parents[node];
    const share = parent < 0 ? 0 : given[WIDTH * node + wanted[parent]];
    if (share > 0) wanted[parent] -= share;
    tops[node] = share > 0 ? tops[parent] : node;
    wanted[node] = (share > 0 ? share : widths[node]) - 1;
  }
  return { tops, widths };
}

/**
 * Packs narrow panels that hang from the same panel into one, which adds no rows to any other. The top of the earlier
 * becomes a child of the later in the tree.
 */
export function packSiblings({ order, parents }: ColumnTree, { tops, widths }: Panels): void {
  // At WIDTH × top + width: a panel of that width that hangs from it and has room, or -1.
  const open = new Int32Array(WIDTH * parents.length).fill(-1);
  for (let place = order.length - 1; place >= 0; place--) {
    const node = order[place];
    if (tops[node] !== node) tops[node] = tops[tops[node]];
    else if (parents[node] >= 0 && widths[node] < WIDTH) {
      const above = WIDTH * tops[parents[node]];
      let width = WIDTH - widths[node];
      while (width > 0 && open[above + width] < 0) width--;
      if (width > 0) {
        tops[node] = parents[node] = open[above + width];
        open[above + width] = -1;
        widths[tops[node]] += widths[node];
      }
      if (widths[tops[node]] < WIDTH) open[above + widths[tops[node]]] = tops[node];
    }
  }
}
