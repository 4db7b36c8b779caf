/** Tables, as data, as CSV and on the page. */
import { formatSheet } from '../io/tables/csv.js';
import { type Content, tag } from './html.js';
import type { Format } from './numbers.js';

/** One row of a table, by column. Null stands for a value that cannot be had. */
export type Row = Record<string, string | number | boolean | null>;

/** A table of a report. Numbers are not rounded, and shares are fractions. */
export interface ReportTable {
  /** The names of the columns, in order. */
  columns: string[];
  /** An object for each row, by column. Null stands for a value that cannot be had. */
  rows: Record<string, string | number | boolean | null>[];
  /** The same as CSV. Text that a spreadsheet would take for a formula has an apostrophe before it. */
  csv: string;
}

/** A column as the page shows it. */
export interface Column<R = Row> {
  heading: string;
  cell(row: R): Content;
  /** Text is set flush left, and a title gets more room besides. Left out, the cells are numbers. */
  style?: 'text' | 'title';
}

/** Rows for the data, and the same for the page. */
export interface Drawn {
  rows: Row[];
  content: Content;
}

/** So many columns fit the width of a printed page, beside the first. */
const MOST_COLUMNS = 7;
/** A longer table may be split between printed pages. */
const MOST_ROWS_TOGETHER = 12;

/** The table of some rows that share their columns. */
export function tableOf(rows: readonly object[]): ReportTable {
  const copies = rows.map((row) => ({ ...row }) as Row);
  const columns = Object.keys(copies[0] ?? {});
  const cells = copies.map((row) => columns.map((column) => row[column]));
  return { columns, rows: copies, csv: rows.length ? formatSheet([columns, ...cells]) : '' };
}

/** A number, or a dash for none. */
export const shown = (value: unknown, format: Format): string =>
  typeof value === 'number' ? format(value) : '–';

/** A column that shows one field as a number. */
export function numberColumn<R>(heading: string, key: keyof R, format: Format): Column<R> {
  return { heading, cell: (row) => shown(row[key], format) };
}

/** A column that shows one field as text. */
export function textColumn<R>(heading: string, key: keyof R): Column<R> {
  return { heading, cell: (row) => String(row[key]), style: 'text' };
}

/** Lets a long word, such as an attribute's name, wrap before it pushes a table off the page. */
function breakable(content: Content, longest: number): Content {
  if (typeof content !== 'string') return content;
  return content
    .split(new RegExp(String.raw`(?<=\w_)(?=\w{4})|(?<=\S{${longest}})`, 'u'))
    .map((piece, at) => [at > 0 && { markup: '<wbr>' }, piece]);
}

/** Draws rows, of which the first column holds the names. Too many columns go on in a further table. */
export function drawTable<R>(
  caption: string,
  [first, ...rest]: Column<R>[],
  rows: readonly R[],
  note?: string,
): Content {
  const count = Math.ceil(rest.length / MOST_COLUMNS);
  const size = Math.ceil(rest.length / count);
  return Array.from({ length: count }, (_, at) => {
    const columns = [first, ...rest.slice(at * size, (at + 1) * size)];
    const head = columns.map(({ style = '', heading }) =>
      tag(`th.${style}`, breakable(heading, 14), { scope: 'col' }),
    );
    const body = rows.map((row) =>
      tag(
        'tr',
        columns.map(({ style = '', cell }, place) =>
          tag(`${place ? 'td' : 'th'}.${style}`, place ? cell(row) : breakable(cell(row), 24)),
        ),
      ),
    );
    const table = tag('table', [tag('thead', tag('tr', head)), tag('tbody', body)], {
      'aria-label': caption,
    });
    return tag(rows.length > MOST_ROWS_TOGETHER ? 'div' : 'div.together', [
      tag('h3', at ? `${caption}, continued` : caption),
      at === 0 && note && tag('p.lead note', note),
      tag('div.scroll', table),
    ]);
  });
}

/** A link that saves a table from the page itself, with no request. The mark tells spreadsheets that it is UTF-8. */
export function csvLink(name: string, { csv }: ReportTable): Content {
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(`\uFEFF${csv.replace(/\p{Cs}/gu, '\uFFFD')}`)}`;
  return csv !== '' && tag('p.download', tag('a', `Save ${name}.csv`, { href, download: `${name}.csv` }));
}
