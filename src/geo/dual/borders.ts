/** Walks round each node, and finds what lies across every stretch of its outline. */
import type Flatbush from 'flatbush';
import { NearbySides } from './nearby-sides.js';
import { indexBoxes, meets, NORTH, type Outlines, SOUTH } from '../polygons/outlines.js';
import { Ruler, Stretches } from './stretches.js';
import { EARTH, lengthOn, type Surface } from '../polygons/surface.js';

/** What one node sees of another that it meets. */
export interface Contact {
  /** How much of its own outline lies along or inside the other. */
  length: number;
  /** Whether the two have a side with the very same ends, which is a border however short. */
  exact: boolean;
  overlaps: boolean;
}

/** The surroundings of one node. */
export interface Borders {
  readonly contacts: Map<number, Contact>;
  /** How much of its outline faces no node. */
  outer: number;
  /** Its polygons whose rings touch or cross themselves or each other. */
  readonly tangled: Set<number>;
}

/** How one side meets one polygon, when moved east by `shift`. */
interface Meeting {
  polygon: number;
  shift: number;
  readonly near: Stretches;
  readonly shared: Stretches;
  exact: boolean;
}

const NONE = -1;

/** Finds the borders of the nodes of one map. */
export class BorderFinder {
  private readonly polygonIndex: Flatbush;
  private readonly runIndex: Flatbush;
  private readonly ruler: Ruler;
  /** One for each whole turn by which a side may have to move to meet its neighbour across the antimeridian. */
  private readonly nearby: NearbySides[];
  /** The first `meetingCount` are those of the present side, and the rest wait to be used again. */
  private readonly meetings: Meeting[] = [];
  private meetingCount = 0;
  private readonly covered = new Stretches();

  constructor(
    private readonly outlines: Outlines,
    private readonly surface: Surface,
    private readonly tolerance: number,
  ) {
    this.polygonIndex = indexBoxes(outlines.polygonBoxes);
    this.runIndex = indexBoxes(outlines.runBoxes);
    this.ruler = new Ruler(outlines);
    const width = surface === EARTH ? this.runIndex.maxX - this.runIndex.minX : 0;
    const shifts = [0];
    for (let turn = 360; turn <= width + 1; turn += 360) shifts.push(turn, -turn);
    this.nearby = shifts.map((shift) => new NearbySides(outlines, this.runIndex, this.ruler, shift));
  }

  /** The surroundings of the node with this number. */
  bordersOf(node: number): Borders {
    const { xs, ys, firstPolygon, firstRing, firstPoint } = this.outlines;
    const entered = new Set<number>();
    for (let polygon = firstPolygon[node]; polygon < firstPolygon[node + 1]; polygon++) {
      // Outlines that never meet, or that coincide, hide an overlap from the walk.
      const [x, y] = this.outlines.innerPoint(polygon);
      this.findAround(x, y, node, entered);
      for (let ring = firstRing[polygon]; ring < firstRing[polygon + 1]; ring++) {
        this.findAround(xs[firstPoint[ring]], ys[firstPoint[ring]], node, entered);
      }
    }
    const known = entered.size;
    const borders = this.walk(node, entered);
    // A first walk misses the sides that lie deep in a polygon which it had yet to enter.
    return entered.size > known ? this.walk(node, entered) : borders;
  }

  /** Gives the ruler the tolerance in units of y, and the ratio of a unit of x to one of y, at a height. */
  private scaleAt(y: number): void {
    const alongY = this.surface.alongY(y);
    this.ruler.reach = this.tolerance / alongY;
    this.ruler.squeeze = Math.max(this.surface.alongX(y) / alongY, 0.01);
  }

  /** Adds the polygons of other nodes that contain a point by more than the tolerance. */
  private findAround(unmoved: number, y: number, node: number, entered: Set<number>): void {
    const { outlines, ruler } = this;
    for (const { shift } of this.nearby) {
      const x = unmoved + shift;
      for (const polygon of this.polygonIndex.search(x, y, x, y)) {
        if (outlines.nodeOf[polygon] === node || entered.has(polygon)) continue;
        if (!outlines.contains(polygon, x, y)) continue;
        this.scaleAt(y);
        ruler.moveToPoint(x, y);
        const isNear = (run: number): boolean => {
          if (outlines.polygonOf[outlines.ringOf[run]] !== polygon) return false;
          for (let side = outlines.startOf(run); side < outlines.endOf(run); side++) {
            if (ruler.findNear(side)) return true;
          }
          return false;
        };
        const { reach } = ruler;
        const wide = reach / ruler.squeeze;
        if (!this.runIndex.collides(x - wide, y - reach, x + wide, y + reach, isNear)) entered.add(polygon);
      }
    }
  }

  private walk(node: number, entered: Set<number>): Borders {
    const { outlines } = this;
    const { firstPolygon, firstRing, firstRun, nodeOf, ringOf, runBoxes } = outlines;
    const borders: Borders = { contacts: new Map(), outer: 0, tangled: new Set() };
    const lastRun = firstRun[firstRing[firstPolygon[node + 1]]];
    for (let run = firstRun[firstRing[firstPolygon[node]]]; run < lastRun; run++) {
      this.scaleAt((runBoxes[4 * run + SOUTH] + runBoxes[4 * run + NORTH]) / 2);
      for (const nearby of this.nearby) nearby.gather(run);
      for (let side = outlines.startOf(run), end = outlines.endOf(run); side < end; side++) {
        for (const nearby of this.nearby) nearby.select(side);
        const twin = entered.size === 0 ? this.soleTwin(ringOf[run], side) : NONE;
        if (twin !== NONE && nodeOf[twin] !== node) {
          const contact = contactWith(borders, nodeOf[twin]);
          contact.exact = true;
          contact.length += this.lengthOf(side, 0, 1);
          continue;
        }
        this.meetingCount = 0;
        for (const nearby of this.nearby) {
          this.meet(ringOf[run], side, nearby, borders.tangled);
          if (entered.size > 0) this.meetEntered(side, nearby.shift, entered);
        }
        this.measure(side, node, entered, borders);
      }
    }
    for (const polygon of entered) contactWith(borders, nodeOf[polygon]).overlaps = true;
    return borders;
  }

  /**
   * The polygon that has the very same side, if nothing else is near, or `NONE`. Most sides of a clean map have
   * such a twin, and for them `meet` and `measure` would only find that all of the side borders it.
   */
  private soleTwin(ring: number, side: number): number {
    const { outlines, ruler } = this;
    if (this.nearby.length > 1) return NONE;
    const { sides, rings, selected, selectedCount } = this.nearby[0];
    let polygon = NONE;
    let hasTwin = false;
    ruler.moveToSide(side, 0);
    for (let place = 0; place < selectedCount; place++) {
      const other = sides[selected[place]];
      const otherRing = rings[selected[place]];
      if (other === side) continue;
      if (otherRing === ring) {
        if (!outlines.areConsecutive(ring, side, other) || ruler.findAlong(other)) return NONE;
      } else {
        if (polygon !== NONE && polygon !== outlines.polygonOf[otherRing]) return NONE;
        polygon = outlines.polygonOf[otherRing];
        hasTwin ||= outlines.haveSameEnds(side, other);
      }
    }
    return hasTwin ? polygon : NONE;
  }

  /** Notes how one side of a ring lies against the sides selected for it. */
  private meet(ring: number, side: number, nearby: NearbySides, tangled: Set<number>): void {
    const { outlines, ruler } = this;
    const { polygonOf, nodeOf } = outlines;
    const { sides, rings, selected, selectedCount, shift } = nearby;
    ruler.moveToSide(side, shift);
    for (let place = 0; place < selectedCount; place++) {
      const other = sides[selected[place]];
      const otherRing = rings[selected[place]];
      const polygon = polygonOf[otherRing];
      const itself = polygon === polygonOf[ring] && shift === 0;
      if (itself && other === side) continue;
      const shared = ruler.findAlong(other);
      if (!shared && itself && otherRing === ring && outlines.areConsecutive(ring, side, other)) continue;
      const isWhole = shared && ruler.along.from === 0 && ruler.along.to === 1;
      if (!isWhole && !ruler.findNear(other)) continue;
      if (itself) tangled.add(polygon);
      if (!shared && nodeOf[polygon] === nodeOf[polygonOf[ring]]) continue;
      const meeting = this.meetingWith(polygon, shift);
      meeting.near.add(isWhole ? ruler.along : ruler.near);
      if (!shared) continue;
      meeting.shared.add(ruler.along);
      meeting.exact ||= outlines.haveSameEnds(side, other);
    }
  }

  /** Notes the entered polygons that a side may lie deep inside. A lake that overlaps its shore enters thousands. */
  private meetEntered(side: number, shift: number, entered: Set<number>): void {
    const { xs, ys, polygonBoxes } = this.outlines;
    const x = xs[side] + shift + (xs[side + 1] - xs[side]) / 2;
    const y = ys[side] + (ys[side + 1] - ys[side]) / 2;
    for (const polygon of entered)
      if (meets(polygonBoxes, polygon, x, y, x, y)) this.meetingWith(polygon, shift);
  }

  private meetingWith(polygon: number, shift: number): Meeting {
    const { meetings } = this;
    for (let place = this.meetingCount - 1; place >= 0; place--) {
      if (meetings[place].polygon === polygon && meetings[place].shift === shift) return meetings[place];
    }
    const meeting = (meetings[this.meetingCount++] ??= {
      polygon,
      shift,
      near: new Stretches(),
      shared: new Stretches(),
      exact: false,
    });
    meeting.polygon = polygon;
    meeting.shift = shift;
    meeting.near.clear();
    meeting.shared.clear();
    meeting.exact = false;
    return meeting;
  }

  /** Shares out the length of one side among the nodes that it meets, and the outside. */
  private measure(side: number, node: number, entered: Set<number>, borders: Borders): void {
    const { covered, meetingCount } = this;
    const { xs, ys, nodeOf } = this.outlines;
    covered.clear();
    for (let place = 0; place < meetingCount; place++) {
      const { polygon, shift, near, shared, exact } = this.meetings[place];
      const isOther = nodeOf[polygon] !== node;
      // Between two meetings with a polygon's outline, a side is all inside it or all outside.
      for (let gap = 0; isOther && !exact && gap <= near.count; gap++) {
        const from = near.ends[2 * gap];
        const to = near.ends[2 * gap + 1];
        const middle = (from + to) / 2;
        const x = xs[side] + shift + middle * (xs[side + 1] - xs[side]);
        const y = ys[side] + middle * (ys[side + 1] - ys[side]);
        if (from === to || !this.outlines.contains(polygon, x, y)) continue;
        entered.add(polygon);
        shared.add({ from, to });
      }
      const contact = isOther && near.count + shared.count > 0 && contactWith(borders, nodeOf[polygon]);
      if (contact) contact.exact ||= exact;
      for (let stretch = 0; stretch < shared.count; stretch++) {
        const from = shared.ends[2 * stretch + 1];
        const to = shared.ends[2 * stretch + 2];
        covered.add({ from, to });
        if (contact) contact.length += this.lengthOf(side, from, to);
      }
    }
    for (let gap = 0; gap <= covered.count; gap++) {
      const length = this.lengthOf(side, covered.ends[2 * gap], covered.ends[2 * gap + 1]);
      if (meetingCount + entered.size === 0 || length > 2 * this.tolerance) borders.outer += length;
    }
  }

  /** The length of a stretch of a side. */
  private lengthOf(side: number, from: number, to: number): number {
    if (from === to) return 0;
    const { xs, ys } = this.outlines;
    const height = ys[side + 1] - ys[side];
    const width = xs[side + 1] - xs[side];
    return lengthOn(this.surface, ys[side] + from * height, (to - from) * width, (to - from) * height);
  }
}

function contactWith({ contacts }: Borders, node: number): Contact {
  let contact = contacts.get(node);
  if (!contact) contacts.set(node, (contact = { length: 0, exact: false, overlaps: false }));
  return contact;
}
