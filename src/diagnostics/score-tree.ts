/** Sorts the numbers inside records' scores into columns. */
import { Column } from './column.js';
import { hasFields, sortedPath } from './score-paths.js';
import { isUsable } from './series.js';

/** What is known of the parts. A record does not tell which of its objects were maps by label. */
export interface PartHints {
  /** The number of parts. */
  k?: number;
  /** Sets of labels that plans of the ensemble have. */
  labels: readonly (readonly string[])[];
  /** For the scores whose functions are at hand, whether they have a value for each part. */
  isByPart?: ReadonlyMap<string, boolean>;
}

/** One place in the scores, such as `vote` or `vote.seats`. */
interface Branch {
  readonly path: string;
  readonly depth: number;
  column?: Column;
  /** For an object or array whose keys are names. */
  fields?: Map<string, Branch>;
  /** For an object whose keys are labels: a column for the lowest value, one for the next, and so on. */
  sorted?: Column[];
  /** For an object whose keys are data, such as years: how many it has. */
  size?: number;
  /** Whether such keys are too many, or they or the number of parts changed. */
  isSkipped?: boolean;
}

/** More keys than there are elections make a table or a curve, not some scores by name. */
const MOST_KEYS = 32;

const isIdentifier = (key: string): boolean => /^[\p{L}_$][\p{L}\d_$]*$/u.test(key);

/** Whether the library's own scores of this name have a value for each part. */
export const isNamedByPart = (key: string): boolean => /^(shares( |$)|tally$)/.test(key);

function isByPart(path: string, key: string, keys: string[], { k, labels, isByPart }: PartHints): boolean {
  const known = isByPart?.get(path);
  if (known !== undefined) return known;
  if (isNamedByPart(key)) return true;
  if (labels.some((set) => set.length === keys.length && keys.every((each) => set.includes(each))))
    return true;
  const isCurve = keys.some((each) => each.startsWith('0.'));
  return labels.length === 0 && (k ?? keys.length) === keys.length && !keys.some(isIdentifier) && !isCurve;
}

export class ScoreTree {
  private readonly root: Branch = { path: '', depth: 0, fields: new Map() };
  private scratch = new Float64Array(0);

  /** @param hints - Gives what the record that is being added tells of the parts. It is called for new objects only. */
  constructor(private readonly hints: () => PartHints) {}

  add(row: number, scores: object): void {
    this.addFields(this.root, row, scores as Record<string, unknown>);
  }

  private addFields(parent: Branch, row: number, object: Record<string, unknown>): void {
    const fields = parent.fields as Map<string, Branch>;
    const keys = Object.keys(object);
    for (const key of keys) {
      let branch = fields.get(key);
      if (!branch) {
        branch = { path: parent.depth ? `${parent.path}.${key}` : key, depth: parent.depth + 1 };
        fields.set(key, branch);
      }
      const value = object[key];
      if (typeof value === 'number') (branch.column ??= new Column()).set(row, isUsable(value) ? value : NaN);
      else if (hasFields(value) && !branch.isSkipped) this.addObject(branch, key, row, value);
    }
    if (parent.size !== undefined && (keys.length !== parent.size || fields.size !== parent.size))
      parent.isSkipped = true;
  }

  private addObject(branch: Branch, key: string, row: number, object: Record<string, unknown>): void {
    if (!branch.fields && !branch.sorted) {
      const keys = Array.isArray(object) ? [] : Object.keys(object);
      const hints = this.hints();
      if (keys.length > 0 && isByPart(branch.path, key, keys, hints)) {
        // Values that are no numbers, such as each part's list of counties, have no order.
        const isNumeric = Object.values(object).every((value) => value === null || typeof value === 'number');
        branch.sorted = isNumeric ? keys.map(() => new Column()) : [];
      } else {
        branch.fields = new Map();
        if (keys.length > 0 && !keys.some(isIdentifier) && !hints.isByPart?.has(branch.path))
          branch.size = keys.length;
        if ((branch.size ?? 0) > MOST_KEYS) branch.isSkipped = true;
      }
    }
    if (branch.isSkipped) return;
    if (branch.fields) this.addFields(branch, row, object);
    else if (branch.sorted?.length) this.addSorted(branch, branch.sorted, row, Object.values(object));
  }

  private addSorted(branch: Branch, columns: Column[], row: number, values: unknown[]): void {
    if (values.length !== columns.length) branch.isSkipped = true;
    if (branch.isSkipped || !values.every(isUsable)) return;
    if (this.scratch.length !== values.length) this.scratch = new Float64Array(values.length);
    const { scratch } = this;
    for (let place = 0; place < values.length; place++) scratch[place] = values[place];
    scratch.sort();
    for (let place = 0; place < values.length; place++) columns[place].set(row, scratch[place]);
  }

  /** The columns by path, how many sorted values each score by part has, the scores that were given up, and those without numbers. */
  finish(): {
    columns: Map<string, Column>;
    byPart: Map<string, number>;
    skipped: string[];
    unread: string[];
  } {
    const numbers = new Map<string, Branch>();
    const sorted: [string, Column][] = [];
    const byPart = new Map<string, number>();
    const [skipped, unread]: string[][] = [[], []];
    const visit = (branch: Branch): void => {
      const { path, depth } = branch;
      if (branch.isSkipped) return void skipped.push(path);
      // As in scoreAt, a key that itself holds the dot comes first.
      if (branch.column && depth < (numbers.get(path)?.depth ?? Infinity)) numbers.set(path, branch);
      if (depth > 0 && !branch.column && !branch.sorted?.length && !branch.fields?.size) unread.push(path);
      if (branch.sorted?.length) byPart.set(path, branch.sorted.length);
      branch.sorted?.forEach((column, place) => sorted.push([sortedPath(path, place), column]));
      branch.fields?.forEach(visit);
    };
    visit(this.root);
    const plain = [...numbers].map(([path, { column }]): [string, Column] => [path, column as Column]);
    return { columns: new Map([...plain, ...sorted]), byPart, skipped, unread };
  }
}
