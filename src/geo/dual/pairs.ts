/** Gathers what nodes see of each other, off the heap, since a large map has millions of contacts. */
import type { Contact } from './borders.js';
import { doubled } from './stretches.js';

/** A contact is a row of these numbers. `EARLIER` is the row before it with the same lower node, or -1. */
const HIGHER = 0;
const LENGTH = 1;
const EXACT = 2;
const OVERLAPS = 3;
const EARLIER = 4;
const WIDTH = 5;

/** The pairs of nodes that meet. */
export class Pairs {
  /** The contacts added, of which a pair has one or two. */
  count = 0;
  private rows = new Float64Array(64 * WIDTH);
  /** By node, the latest row in which it is the lower one. */
  private readonly latest: Int32Array;

  constructor(nodes: number) {
    this.latest = new Int32Array(nodes).fill(-1);
  }

  /** Notes what `node` sees of `other`. */
  add(node: number, other: number, { length, exact, overlaps }: Contact): void {
    const row = WIDTH * this.count++;
    if (row === this.rows.length) this.rows = doubled(this.rows);
    const lower = Math.min(node, other);
    this.rows.set([Math.max(node, other), length, +exact, +overlaps, this.latest[lower]], row);
    this.latest[lower] = row;
  }

  /** Visits each pair once, in ascending order, with the lengths that its two nodes see summed. */
  forEach(visit: (lower: number, higher: number, contact: Contact) => void): void {
    const { rows } = this;
    this.latest.forEach((latest, lower) => {
      const contacts = new Map<number, Contact>();
      for (let row = latest; row >= 0; row = rows[row + EARLIER]) {
        const contact = contacts.get(rows[row + HIGHER]) ?? {
          length: 0,
          exact: rows[row + EXACT] > 0,
          overlaps: false,
        };
        contact.length += rows[row + LENGTH];
        contact.overlaps ||= rows[row + OVERLAPS] > 0;
        contacts.set(rows[row + HIGHER], contact);
      }
      for (const higher of Int32Array.from(contacts.keys()).sort())
        visit(lower, higher, contacts.get(higher) as Contact);
    });
  }
}
