/** Pieces of the messages about a map. */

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
