/**
 * Exact, left-looking factorisation of a connected graph's Laplacian, which finds each panel's pattern as it goes.
 *
 * Eliminating a node leaves the Laplacian of a smaller graph, so a pivot is the sum of its column's
 * weights. Nothing is ever subtracted, and each entry is accurate however widely the weights range.
 *
 * A finished panel waits in the list of the next panel in which it has a block, and updates all four of that
 * panel's columns in one pass. Patterns are merged and sorted by blocks, which are about half as many as rows.
 */
import { countBits, type Float, type Int, shiftRight } from '../wasm/types.js';
import { addFill, addressRows, takeRows, totalColumns } from './panel-loops.js';
import { CORNER, type SystemSpace } from './system-space.kernel.js';

/** Renames the ends of each edge by their positions. */
export function permuteEdges(space: SystemSpace, edgeCount: Int): void {
  const { sources, targets, positions } = space;
  for (let edge = 0; edge < edgeCount; edge++) {
    const one = positions[sources[edge]];
    const other = positions[targets[edge]];
    // The smaller and the larger, without a branch that could not be predicted.
    const swap = (other - one) & ((other - one) >> 31);
    sources[edge] = one + swap;
    targets[edge] = other - swap;
  }
}

/** Cuts the groups in `cells` into panels, and returns their number. */
export function cutPanels(space: SystemSpace, size: Int): Int {
  const { cells, firstColumns } = space;
  let cell = -1;
  let group = -1;
  for (let column = 0; column < size; column++) {
    // A new group skips the lanes that are left in the panel.
    cell = (cell | (3 & -isNonzero(cells[column] ^ group))) + 1;
    group = cells[column];
    cells[column] = cell;
    firstColumns[cell >> 2] = column - (cell & 3);
  }
  firstColumns[(cell >> 2) + 1] = size;
  return (cell >> 2) + 1;
}

/** Factors the Laplacian and returns 1, or returns 0 if `room` entries might not hold the factor. */
export function eliminate(space: SystemSpace, panelCount: Int, edgeCount: Int, room: Int): Int {
  const { firstColumns, starts, ends, blocks, reached } = space;
  const { firstChild, nextChild, firstWaiting, nextWaiting } = space;
  const size = firstColumns[panelCount];
  listEdges(space, panelCount, edgeCount);
  starts[0] = 1;
  for (let panel = 0; panel < panelCount; panel++) {
    const start = starts[panel];
    if (start + size - firstColumns[panel] > room) return 0;
    writePattern(space, panel, findPattern(space, panel), size);
    applyWaiting(space, panel);
    finishPanel(space, panel, size);
    if (ends[panel] === start) continue;
    const parent = blocks[start] >> 4;
    nextChild[panel] = firstChild[parent];
    firstChild[parent] = panel;
    reached[panel] = start;
    nextWaiting[panel] = firstWaiting[parent];
    firstWaiting[parent] = panel;
  }
  groundLastNode(space, panelCount - 1);
  addressRows(space, starts[panelCount]);
  return 1;
}

/** Clears the last node's row of its corner, which makes every solution 0 there. */
function groundLastNode(space: SystemSpace, panel: Int): void {
  const { firstColumns, corners } = space;
  const lane = firstColumns[panel + 1] - 1 - firstColumns[panel];
  const place = CORNER * panel + lane;
  corners[place] = 0;
  corners[place + 4] = 0;
  if (lane < 2) return;
  corners[place + 6] = 0;
  corners[place + 8] = 0;
}

function listEdges(space: SystemSpace, panelCount: Int, edgeCount: Int): void {
  const { sources, cells, firstEdge, nextEdge, firstWaiting, firstChild, lanes } = space;
  for (let panel = 0; panel < panelCount; panel++) {
    firstEdge[panel] = -1;
    firstWaiting[panel] = -1;
    firstChild[panel] = -1;
    lanes[panel] = 0;
  }
  for (let edge = 0; edge < edgeCount; edge++) {
    const panel = cells[sources[edge]] >> 2;
    nextEdge[edge] = firstEdge[panel];
    firstEdge[panel] = edge;
  }
}

/**
 * Finds the panel's rows, which are those of its children and its own edges, and starts its sums from those edges.
 * Marks the rows in `lanes`, lists their panels in `found`, ascending after this one, and returns the list's length.
 * Each panel is written to the list, and kept only if it is new.
 */
function findPattern(space: SystemSpace, panel: Int): Int {
  const { sources, targets, weights, cells, starts, ends, blocks, lanes, found, sums } = space;
  const { firstEdge, nextEdge, firstChild, nextChild } = space;
  // The panel's own rows are in its corner, so they must not look new.
  lanes[panel] = 1;
  found[0] = panel;
  let count = 1;
  for (let child = firstChild[panel]; child >= 0; child = nextChild[child]) {
    for (let entry = starts[child], end = ends[child]; entry < end;) {
      const block = blocks[entry];
      const before = lanes[block >> 4];
      lanes[block >> 4] = before | (block & 15);
      found[count] = block >> 4;
      count += shiftRight(before - 1, 31);
      entry += countBits(block & 15);
    }
  }
  for (let edge = firstEdge[panel]; edge >= 0; edge = nextEdge[edge]) {
    const row = targets[edge];
    sums[4 * row + (cells[sources[edge]] & 3)] = weights[edge];
    const cell = cells[row];
    const before = lanes[cell >> 2];
    lanes[cell >> 2] = before | (1 << (cell & 3));
    found[count] = cell >> 2;
    count += shiftRight(before - 1, 31);
  }
  // The first child's blocks are in order and are most of the pattern, so insertion finishes the job.
  // The panel itself stops each search.
  for (let sorted = 2; sorted < count; sorted++) {
    const later = found[sorted];
    let place = sorted;
    for (; found[place - 1] > later; place--) found[place] = found[place - 1];
    found[place] = later;
  }
  return count;
}

/** Writes the panel's blocks and rows from the later panels in `found`, and clears their `lanes`. */
function writePattern(space: SystemSpace, panel: Int, count: Int, size: Int): void {
  const { firstColumns, starts, ends, rows, blocks, lanes, found } = space;
  let end = starts[panel];
  for (let place = 1; place < count; place++) {
    const later = found[place];
    const used = lanes[later];
    const first = firstColumns[later];
    lanes[later] = 0;
    blocks[end] = 16 * later + used;
    rows[end] = first;
    end += used & 1;
    rows[end] = first + 1;
    end += (used >> 1) & 1;
    rows[end] = first + 2;
    end += (used >> 2) & 1;
    rows[end] = first + 3;
    end += used >> 3;
  }
  ends[panel] = end;
  rows[end] = size;
  starts[panel + 1] = end + ((end - starts[panel]) & 1);
}

function isNonzero(number: Int): Int {
  return shiftRight(number | -number, 31);
}

/** Adds to the sums the fill from each earlier panel that has a block in this one. */
function applyWaiting(space: SystemSpace, panel: Int): void {
  const { ends, blocks, firstWaiting, nextWaiting, reached } = space;
  let waiting = firstWaiting[panel];
  while (waiting >= 0) {
    const source = waiting;
    waiting = nextWaiting[source];
    const entry0 = reached[source];
    const end = ends[source];
    const block = blocks[entry0];
    // Each is -1 if the block has that lane's row. A lane without one reads entry 0, which is all zero.
    const has0 = (block << 31) >> 31;
    const has1 = (block << 30) >> 31;
    const has2 = (block << 29) >> 31;
    const has3 = (block << 28) >> 31;
    const entry1 = entry0 - has0;
    const entry2 = entry1 - has1;
    const entry3 = entry2 - has2;
    const next = entry3 - has3;
    // A source with no block left goes to the list of panel 0, which is never read again.
    const later = (blocks[next] >> 4) & ((next - end) >> 31);
    reached[source] = next;
    nextWaiting[source] = firstWaiting[later];
    firstWaiting[later] = source;
    addFill(space, entry0 + 1, end, entry0 & has0, entry1 & has1, entry2 & has2, entry3 & has3);
  }
}

/** Eliminates the panel's columns from each other, and moves its sums to its values. */
function finishPanel(space: SystemSpace, panel: Int, size: Int): void {
  const { firstColumns, starts, corners, sums } = space;
  const corner = CORNER * panel;
  const first = firstColumns[panel];
  const width = firstColumns[panel + 1] - first;
  // A row past the width reads as the row `size`, which is always zero.
  const row1 = 4 * (width > 1 ? first + 1 : size);
  const row2 = 4 * (width > 2 ? first + 2 : size);
  const row3 = 4 * (width > 3 ? first + 3 : size);
  // Columns from here on are the ground or past the width. Their pivots would be 0, and are made 1.
  const live = first + width === size ? width - 1 : width;
  const dead0: Float = shiftRight(live - 1, 31);
  const dead1: Float = shiftRight(live - 2, 31);
  const dead2: Float = shiftRight(live - 3, 31);
  const dead3: Float = shiftRight(live - 4, 31);
  totalColumns(space, starts[panel], starts[panel + 1], corner);

  // `below` is a column's weight below the corner, and `weight` one of its weights inside.
  const below0 = corners[corner];
  const weight10 = sums[row1];
  const weight20 = sums[row2];
  const weight30 = sums[row3];
  const pivot0 = below0 + (weight10 + weight20 + weight30);
  const inverse0: Float = 1 / (pivot0 + dead0);
  const value10 = weight10 * inverse0;
  const value20 = weight20 * inverse0;
  const value30 = weight30 * inverse0;

  const below1 = corners[corner + 1] + below0 * value10;
  const weight21 = sums[row2 + 1] + weight20 * value10;
  const weight31 = sums[row3 + 1] + weight30 * value10;
  const pivot1 = below1 + (weight21 + weight31);
  const inverse1: Float = 1 / (pivot1 + dead1);
  const value21 = weight21 * inverse1;
  const value31 = weight31 * inverse1;

  const below2 = corners[corner + 2] + below0 * value20 + below1 * value21;
  const weight32 = sums[row3 + 2] + weight30 * value20 + weight31 * value21;
  const pivot2 = below2 + weight32;
  const inverse2: Float = 1 / (pivot2 + dead2);
  const value32 = weight32 * inverse2;

  const pivot3 = corners[corner + 3] + below0 * value30 + below1 * value31 + below2 * value32;
  const inverse3: Float = 1 / (pivot3 + dead3);

  const root0 = Math.sqrt(inverse0);
  const root1 = Math.sqrt(inverse1);
  const root2 = Math.sqrt(inverse2);
  const root3 = Math.sqrt(inverse3);
  const through20 = value20 + value10 * value21;
  corners[corner] = root0;
  corners[corner + 1] = root1 * value10;
  corners[corner + 2] = root2 * through20;
  corners[corner + 3] = root3 * (value30 + value10 * value31 + through20 * value32);
  corners[corner + 5] = root1;
  corners[corner + 6] = root2 * value21;
  corners[corner + 7] = root3 * (value31 + value21 * value32);
  corners[corner + 8] = root2;
  corners[corner + 9] = root3 * value32;
  corners[corner + 11] = root3;
  takeRows(space, starts[panel], starts[panel + 1], corner);
}
