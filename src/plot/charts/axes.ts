/** A pair of axes with round ticks. */
import { tickStep, ticks } from 'd3-array';
import type { Range } from './series.js';
import { INK, element, pixels, textElement, textWidth } from '../svg.js';

/** What one axis covers, and how it is marked. */
export interface Axis {
  range: Range;
  label?: string;
  /** Puts ticks on whole numbers only. */
  whole?: boolean;
  /** Writes 0.25 as 25%. */
  percent?: boolean;
}

/** Drawn axes, and where values fall between them, in pixels. */
export interface Frame {
  markup: string;
  x(value: number): number;
  y(value: number): number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const FONT_SIZE = 12;
/** In pixels, for the label of an axis. */
export const LABEL_ROOM = 20;

/** In pixels, between ticks. */
const LEAST_GAP = 28;
const FEWEST_STEPS = 2;

/** Whether a range is too short for doubles to mark it out. */
export function isFlat([low, high]: Range): boolean {
  return high - low <= 1e-11 * Math.max(Math.abs(low), Math.abs(high), 1e-280);
}

/** A range with a little room at both ends, and with a length even if it had none. */
export function padded([low, high]: Range): Range {
  const room = isFlat([low, high]) ? (Math.abs(low) > 1e-280 ? Math.abs(low) / 10 : 1) : (high - low) / 30;
  return [low - room, high + room];
}

/** A number in one fixed style, so that the same data give the same file everywhere. */
export function showNumber(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-5 || size >= 1e12) return Number(value.toPrecision(digits)).toExponential();
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits });
}

/** The text of a round value. */
export function showTick(value: number, percent = false): string {
  return percent ? `${showNumber(100 * value, 14)}%` : showNumber(value, 14);
}

/** The ticks of an axis of `length` pixels, where a text needs `room` of them. */
function ticksOf(axis: Axis, length: number, room: (text: string) => number): [number, string][] {
  const [low, high] = axis.range;
  const most = Math.min(length / LEAST_GAP, axis.whole ? high - low : Infinity);
  for (let count = Math.max(FEWEST_STEPS, Math.floor(most)); ; count--) {
    const marks = ticks(low, high, count)
      .filter((value) => !axis.whole || Number.isInteger(value))
      .map((value): [number, string] => [value, showTick(value, axis.percent)]);
    const gap = (length * tickStep(low, high, count)) / (high - low);
    if (count <= FEWEST_STEPS || marks.every(([, text]) => Math.max(LEAST_GAP, room(text)) <= gap))
      return marks;
  }
}

/** Draws the axes, with their ticks and labels, inside `area`. */
export function drawAxes(
  across: Axis,
  up: Axis,
  area: { left: number; top: number; width: number; height: number },
): Frame {
  const top = area.top + FONT_SIZE / 2;
  const bottom = area.top + area.height - LABEL_ROOM * (across.label ? 2 : 1);
  const rows = ticksOf(up, bottom - top, () => 3 * FONT_SIZE);
  const tickRoom = Math.max(32, ...rows.map(([, text]) => textWidth(text, FONT_SIZE)));
  const left = area.left + (up.label ? LABEL_ROOM : 0) + Math.min(tickRoom, area.width / 2) + 6;
  const right = area.left + area.width - 2 * FONT_SIZE;
  const columns = ticksOf(across, right - left, (text) => textWidth(text, FONT_SIZE) + FONT_SIZE);
  const share = (value: number, [low, high]: Range): number => (value - low) / (high - low);
  const x = (value: number): number => left + share(value, across.range) * (right - left);
  const y = (value: number): number => bottom - share(value, up.range) * (bottom - top);

  const grid = rows.map(([value]) => `M${pixels(left)},${pixels(y(value))}H${pixels(right)}`);
  const marks = columns.map(([value]) => `M${pixels(x(value))},${pixels(bottom)}v4`);
  const outline = `M${pixels(left)},${pixels(top)}V${pixels(bottom)}H${pixels(right)}`;
  const children = [
    element('path', { d: grid.join(''), stroke: '#e4e6e9' }),
    element('path', { d: outline + marks.join(''), stroke: INK, fill: 'none' }),
    ...columns.map(([value, text]) => textElement('text', { class: 'x', x: x(value), y: bottom + 17 }, text)),
    ...rows.map(([value, text]) =>
      textElement('text', { class: 'y', x: left - 6, y: y(value), dy: 4, 'text-anchor': 'end' }, text),
    ),
  ];
  if (across.label)
    children.push(textElement('text', { x: (left + right) / 2, y: bottom + 36 }, across.label));
  if (up.label) {
    const place = { transform: 'rotate(-90)', x: -(top + bottom) / 2, y: area.left + 10 };
    children.push(textElement('text', place, up.label));
  }
  const markup = element('g', { class: 'axes', 'font-size': FONT_SIZE, 'text-anchor': 'middle' }, children);
  return { markup, x, y, left, right, top, bottom };
}
