/**
 * The shortest links that join groups of lines in space, by Borůvka's algorithm. Flatbush will not do here:
 * the search needs three dimensions, and must skip whole branches that lie in the searcher's own group.
 */
import { fillAscending, findRoot, unite } from '../../graph/components.js';

/** The traces of a map, by number. Each is a few sides of one node's outline, or its only point. */
export interface Traces {
  readonly nodes: Int32Array;
  /** x, y and z of each point in turn. They are made on demand, as few are needed twice. */
  pointsOf(trace: number): number[];
}

/** A branch of the tree of boxes. */
interface Branch {
  /** Its stretch of the list of all traces. */
  readonly traces: Int32Array;
  readonly box: number[];
  /** Its halves, once a search has entered it. Searches stay near the islands, so most of the tree is never built. */
  children?: [Branch, Branch];
  /** The group of everything in it, or `MIXED`, and the groups for which that was found. */
  group: number;
  labelledBy?: Int32Array;
}

interface Link {
  squaredDistance: number;
  from: number;
  to: number;
}

const MIXED = -1;
const LEAF_SIZE = 8;

/** Joins all sets of the union-find forest `parents`, and returns the pairs of nodes that did so. */
export function nearestLinks(traces: Traces, parents: Int32Array): [number, number][] {
  const tree = new BoxTree(traces);
  const links: [number, number][] = [];
  // Each round at least halves the groups beside the largest, which need not search, as the others find it.
  for (let round = 0; round < 64; round++) {
    const groups = traces.nodes.map((node) => findRoot(parents, node));
    const sizes = new Int32Array(parents.length);
    for (const group of groups) sizes[group]++;
    const largest = sizes.indexOf(sizes.reduce((one, other) => Math.max(one, other)));
    if (sizes[largest] === groups.length) break;
    const shortest = new Map<number, Link>();
    traces.nodes.forEach((node, trace) => {
      if (groups[trace] === largest) return;
      const link = shortest.get(groups[trace]) ?? { squaredDistance: Infinity, from: node, to: node };
      shortest.set(groups[trace], link);
      tree.shorten(link, trace, groups);
    });
    for (const { from, to } of shortest.values()) if (unite(parents, from, to)) links.push([from, to]);
  }
  return links;
}

/** A box is six numbers in a row: its three least coordinates, and then its three greatest. */
class BoxTree {
  private readonly boxes: Float64Array;
  private readonly root: Branch;

  constructor(private readonly traces: Traces) {
    const count = traces.nodes.length;
    this.boxes = new Float64Array(6 * count);
    for (let trace = 0; trace < count; trace++) {
      const points = traces.pointsOf(trace);
      for (let axis = 0; axis < 3; axis++) {
        let least = Infinity;
        let most = -Infinity;
        for (let place = axis; place < points.length; place += 3) {
          least = Math.min(least, points[place]);
          most = Math.max(most, points[place]);
        }
        this.boxes[6 * trace + axis] = least;
        this.boxes[6 * trace + axis + 3] = most;
      }
    }
    this.root = this.branchOf(fillAscending(new Int32Array(count)));
  }

  /** Replaces `link` if something in another group is nearer to `trace`. `groups` has the group of each trace. */
  shorten(link: Link, trace: number, groups: Int32Array): void {
    const { nodes, pointsOf } = this.traces;
    const own = groups[trace];
    let points: number[] | undefined;
    const stack = [this.root];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      if (this.squaredGap(trace, branch.box) >= link.squaredDistance || groupOf(branch, groups) === own)
        continue;
      if (branch.traces.length > LEAF_SIZE) {
        const [one, other] = (branch.children ??= this.halve(branch));
        if (this.squaredGap(trace, one.box) < this.squaredGap(trace, other.box)) stack.push(other, one);
        else stack.push(one, other);
        continue;
      }
      for (const other of branch.traces) {
        if (groups[other] === own || this.squaredGap(trace, this.boxes, other) >= link.squaredDistance)
          continue;
        points ??= pointsOf(trace);
        const line = pointsOf(other);
        const squaredDistance = Math.min(squaredReach(points, line), squaredReach(line, points));
        if (squaredDistance < link.squaredDistance)
          Object.assign(link, { squaredDistance, from: nodes[trace], to: nodes[other] });
      }
    }
  }

  private branchOf(traces: Int32Array): Branch {
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let place = 0; place < traces.length; place++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], this.boxes[6 * traces[place] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], this.boxes[6 * traces[place] + axis + 3]);
      }
    }
    return { traces, box, children: undefined, group: MIXED, labelledBy: undefined };
  }

  /** Splits a branch in the middle of its longest axis. Each half keeps its order, which decides between ties. */
  private halve({ traces, box }: Branch): [Branch, Branch] {
    const spans = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const axis = spans.indexOf(Math.max(...spans));
    const high = new Int32Array(traces.length);
    let lows = 0;
    for (let place = 0; place < traces.length; place++) {
      const at = 6 * traces[place] + axis;
      if (this.boxes[at] + this.boxes[at + 3] < box[axis] + box[axis + 3]) traces[lows++] = traces[place];
      else high[place - lows] = traces[place];
    }
    traces.set(high.subarray(0, traces.length - lows), lows);
    const middle = lows === 0 || lows === traces.length ? traces.length >> 1 : lows;
    return [this.branchOf(traces.subarray(0, middle)), this.branchOf(traces.subarray(middle))];
  }

  /** The squared distance from the box of a trace to one of `boxes`. */
  private squaredGap(trace: number, boxes: ArrayLike<number>, box = 0): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const one = 6 * trace + axis;
      const other = 6 * box + axis;
      const gap = Math.max(0, this.boxes[one] - boxes[other + 3], boxes[other] - this.boxes[one + 3]);
      sum += gap * gap;
    }
    return sum;
  }
}

function groupOf(branch: Branch, groups: Int32Array): number {
  if (branch.labelledBy !== groups) {
    const first = groups[branch.traces[0]];
    branch.group = branch.traces.every((trace) => groups[trace] === first) ? first : MIXED;
    branch.labelledBy = groups;
  }
  return branch.group;
}

/** The least squared distance from any of `points` to any side of `line`. */
function squaredReach(points: readonly number[], line: readonly number[]): number {
  let least = Infinity;
  for (let to = 0; to < line.length; to += 3) {
    const from = Math.max(0, to - 3);
    const sideX = line[to] - line[from];
    const sideY = line[to + 1] - line[from + 1];
    const sideZ = line[to + 2] - line[from + 2];
    const square = sideX * sideX + sideY * sideY + sideZ * sideZ;
    for (let point = 0; point < points.length; point += 3) {
      let x = points[point] - line[from];
      let y = points[point + 1] - line[from + 1];
      let z = points[point + 2] - line[from + 2];
      const share = square > 0 ? Math.min(1, Math.max(0, (x * sideX + y * sideY + z * sideZ) / square)) : 0;
      x -= share * sideX;
      y -= share * sideY;
      z -= share * sideZ;
      least = Math.min(least, x * x + y * y + z * z);
    }
  }
  return least;
}
