/** The key to a plot's colours. */
import type { Area, Band } from './page.js';
import { INK, element, textElement, textWidth } from './svg.js';

/** One line of a legend. `note` follows the name in grey. */
export interface LegendEntry {
  color: string;
  name: string;
  note: string;
  /** Shows a line with these dashes in place of a square. */
  dash?: string;
  /** Shows a dot in place of a square. */
  round?: boolean;
}

const FONT_SIZE = 12;
const ROW_HEIGHT = 20;
const SWATCH = 12;
const GAP = 5;
const LONGEST_NAME = 32;

/** How much wider bold text is. */
const BOLD = 1.12;

/** Lays the entries out under `heading`, if any, in as many columns as fit in `width`, from the corner (`left`, `top`). */
export function drawLegend(
  entries: readonly LegendEntry[],
  { left, top, width }: Area,
  heading?: string,
): Band {
  const firstRow = heading ? 1 : 0;
  const names = entries.map(({ name }) => shorten(name.trim() ? name : '(no name)'));
  const widest = (texts: string[]): number =>
    texts.reduce((most, text) => Math.max(most, textWidth(text, FONT_SIZE)), 0);
  const noteOffset = SWATCH + GAP + BOLD * widest(names) + GAP;
  const columnWidth = noteOffset + widest(entries.map(({ note }) => note)) + 3 * GAP;
  const columns = Math.max(1, Math.floor(width / columnWidth));

  const items = entries.flatMap((entry, index) => {
    const x = left + (index % columns) * columnWidth;
    const y = top + FONT_SIZE + (firstRow + Math.floor(index / columns)) * ROW_HEIGHT;
    return [
      drawSwatch(entry, x, y - 10),
      textElement('text', { x: x + SWATCH + GAP, y, 'font-weight': 'bold' }, names[index]),
      textElement('text', { x: x + noteOffset, y, fill: '#5a6068' }, entry.note),
    ];
  });
  if (heading) items.unshift(textElement('text', { x: left, y: top + FONT_SIZE, fill: '#5a6068' }, heading));
  return {
    markup: element('g', { class: 'legend', 'font-size': FONT_SIZE }, items),
    height: (firstRow + Math.ceil(entries.length / columns)) * ROW_HEIGHT,
  };
}

/** A bar of steps of colour under `heading`, with `texts` at the edges of the steps, or at as many as fit. */
export function drawScale(
  colors: readonly string[],
  texts: readonly string[],
  { left, top, width }: Area,
  heading: string,
): Band {
  const room = Math.max(...texts.map((text) => textWidth(text, FONT_SIZE))) + GAP;
  const step = Math.min(Math.max(44, room), Math.max(width / 2, width - room) / colors.length);
  const every = Math.ceil(room / step);
  const [x, y] = [left + room / 2, top + (heading ? ROW_HEIGHT : 0)];
  const outline = { stroke: INK, 'stroke-width': 0.5 };
  const items = [
    ...colors.map((fill, index) =>
      element('rect', { x: x + index * step, y, width: step, height: SWATCH, fill, ...outline }),
    ),
    // Counted from the centre, where a diverging scale has its middle.
    ...texts.flatMap((text, index) =>
      (index - (colors.length >> 1)) % every === 0
        ? textElement('text', { x: x + index * step, y: y + SWATCH + 14, 'text-anchor': 'middle' }, text)
        : [],
    ),
  ];
  if (heading) items.unshift(textElement('text', { x: left, y: top + FONT_SIZE, fill: '#5a6068' }, heading));
  return {
    markup: element('g', { class: 'scale', 'font-size': FONT_SIZE }, items),
    height: y - top + SWATCH + 16,
  };
}

function drawSwatch({ color, dash, round }: LegendEntry, x: number, y: number): string {
  const [cx, cy] = [x + SWATCH / 2, y + SWATCH / 2];
  if (dash) {
    const ends = { x1: x - 2, y1: cy, x2: x + SWATCH + 2, y2: cy };
    return element('line', { ...ends, stroke: color, 'stroke-width': 2, 'stroke-dasharray': dash });
  }
  const style = { fill: color, stroke: INK, 'stroke-width': 0.5 };
  if (round) return element('circle', { cx, cy, r: 4.5, ...style });
  return element('rect', { x, y, width: SWATCH, height: SWATCH, ...style });
}

function shorten(name: string): string {
  const characters = [...name];
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}

/** The entries in order of their names, with numbers by value, so that S2 comes before S10. */
export function byName(entries: readonly LegendEntry[]): LegendEntry[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...entries].sort((one, other) => compare(one.name, other.name));
}

/** In one fixed style, so that the same plan gives the same file everywhere. */
export function showPopulation(population: number): string {
  return population.toLocaleString(
    'en-US',
    population < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );
}
