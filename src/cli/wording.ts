/** Pieces of the command's messages. */

const MOST_LISTED = 8;

/** The length of a list with its noun, as in "2 pairs". */
export function count({ length }: readonly unknown[], noun: string): string {
  return `${length} ${noun}${length === 1 ? '' : 's'}`;
}

/** The first few pairs of nodes, and how many more there are. */
export function showPairs(pairs: readonly (readonly unknown[])[]): string {
  const shown = pairs.slice(0, MOST_LISTED).map((pair) => pair.map((node) => JSON.stringify(node)).join('–'));
  return shown.join(', ') + (pairs.length > MOST_LISTED ? ` and ${pairs.length - MOST_LISTED} more` : '');
}

/** A fraction as in "1.25%". */
export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(2)}%`;
}

/** A rough time, as in "3 min". */
export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Rows of cells as lines, with the first column flush left and the others flush right. */
export function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}
