/** Judges whole plans by the rules as the user gave them. The annealer only steers: this has the last word. */
import { scoreOf } from '../../chain/score.js';
import { show } from '../../checks.js';
import { movePlan } from '../../partition/move-plan.js';
import { Partition } from '../../partition/partition.js';
import { makePlan, type Plan } from '../../partition/plan.js';
import { findBreaches } from '../../rules/breaches.js';
import { shortfallOf } from '../../rules/gauge.js';
import type { Problem } from './jobs.js';
import { cutWeight } from './level.js';
import type { NodeRules } from './node-rules.js';
import type { CompactRequest } from './request.js';
import { excessOf } from './rules.kernel.js';

/** Up to this many nodes, pins and groups leave the annealer too few moves. */
const MOST_KNOTTED = 100;

/** How good a plan is. Less is better. */
export interface Standing {
  /** How far it breaks the built-in rules, and how far the user's constraints. */
  readonly faults: number;
  readonly shortfall: number;
  readonly penalty: number;
  /** The cut, the prices and the penalty. */
  readonly cost: number;
}

/** A partition into connected parts. */
export interface Candidate {
  readonly parts: Int32Array;
  readonly standing: Standing;
}

const order = (one: number, other: number): number => (one < other ? -1 : one > other ? 1 : 0);

/** Negative if the first is better. While the constraints are not met, the penalty guides and the cut comes last. */
export function compare(one: Standing, other: Standing): number {
  return (
    order(one.faults, other.faults) ||
    order(one.shortfall, other.shortfall) ||
    (one.shortfall > 0 ? order(one.penalty, other.penalty) : 0) ||
    order(one.cost, other.cost)
  );
}

/** A broken rule: how far it is broken, and what to tell the user unless it is among the plan's breaches. */
type Fault = readonly [amount: number, describe?: () => string];

export class Objective {
  /** Whether it holds what the annealer cannot follow: functions of the user's, or ties on a small graph. */
  readonly isOpaque: boolean;
  /** What judging one plan counts for. */
  readonly work: number;
  private last?: Plan;

  /** @param unit - The edge weight that counts as 1 in the problem's graph. */
  constructor(
    private readonly request: CompactRequest,
    private readonly problem: Problem,
    private readonly unit: number,
  ) {
    const isKnotted =
      problem.graph.size <= MOST_KNOTTED && request.pinned.length + request.together.length > 0;
    const { constraints, energy } = request.map.rules;
    this.isOpaque = constraints.length > 0 || Boolean(request.penalty ?? energy) || isKnotted;
    this.work = 4000 + 2 * (problem.graph.size + problem.graph.neighbors.length);
  }

  /** @param rival - If the plan is worse than this one even without faults, they are not looked for. */
  judge(parts: Int32Array, rival?: Standing): Standing {
    const { map, penalty: score } = this.request;
    const plan = this.#planOf(parts);
    const partition = Partition.wrap(plan);
    const shortfall = shortfallOf(map.constraints, partition);
    const penalty = (score ? scoreOf(map.rules.where, score, partition) : 0) + map.energyOf(plan);
    const cost = cutWeight(this.problem.graph, parts) + this.#prices(parts) + penalty / this.unit;
    const standing = { faults: 0, shortfall, penalty, cost };
    if (rival && compare(standing, rival) > 0) return standing;
    return { ...standing, faults: this.#faults(plan).reduce((sum, [amount]) => sum + amount, 0) };
  }

  /** Says which rules a plan breaks. */
  describe(parts: Int32Array): string {
    const plan = this.#planOf(parts);
    const breaches = findBreaches(this.request.map, plan).map(({ describe }) => describe());
    const others = this.#faults(plan).flatMap(([, describe]) => describe?.() ?? []);
    return [...breaches, ...others.slice(0, 5)].join(' ');
  }

  /** The plan is made from the last one, so that scores keep what they know of the parts that have not changed. */
  #planOf(freeParts: Int32Array): Plan {
    const { base, labels, seats } = this.request.map.frame;
    const parts = this.request.free.lift(freeParts);
    const { last } = this;
    const moves = new Map<number, number>();
    for (let node = 0; last && node < parts.length && moves.size < 100; node++)
      if (parts[node] !== last.assignment[node]) moves.set(node, parts[node]);
    return (this.last =
      last && moves.size < 100 ? movePlan(last, moves) : makePlan(base, labels, parts, seats));
  }

  #prices(parts: Int32Array): number {
    const { homes, prices, regions, splitCosts } = this.problem.graph.rules as NodeRules;
    let total = 0;
    for (let node = 0; node < parts.length; node++) if (homes[node] !== parts[node]) total += prices[node];
    const [UNSEEN, SPLIT] = [-1, -2];
    const partOf = new Int32Array(splitCosts.length).fill(UNSEEN);
    for (const layer of regions) {
      for (let node = 0; node < parts.length; node++) {
        const region = layer[node];
        if (region >= 0)
          partOf[region] = partOf[region] === UNSEEN || partOf[region] === parts[node] ? parts[node] : SPLIT;
      }
    }
    return splitCosts.reduce((sum, cost, region) => (partOf[region] === SPLIT ? sum + cost : sum), total);
  }

  #faults(plan: Plan): Fault[] {
    const { map, balance, pinned, together } = this.request;
    const { base, labels } = map.frame;
    const { assignment, parts } = plan;
    const faults: Fault[] = [];
    this.problem.slots.forEach(({ low, high, loads = [] }, place) => {
      const part = map.freeParts[place];
      faults.push([excessOf(parts[part].population, low, high) / high]);
      loads.forEach(({ low, high }, load) => {
        const { name, amounts } = balance[load];
        const total = parts[part].members.reduce((sum, node) => sum + amounts[node], 0);
        faults.push([
          excessOf(total, low, high) / high,
          () =>
            `Part ${show(labels[part])} has ${total} of ${show(name)}, where balance allows ${+low.toPrecision(8)} to ${+high.toPrecision(8)}.`,
        ]);
      });
    });
    for (const countyRule of map.countyRules) {
      const { scattered, rings } = countyRule.findFaults(plan);
      faults.push([scattered.length + rings.length]);
    }
    for (const [node, part] of pinned) {
      if (assignment[node] !== part)
        faults.push([
          1,
          () => `Node ${show(base.nodes[node])} is not in part ${show(labels[part])}, to which it is pinned.`,
        ]);
    }
    together.forEach((nodes, place) => {
      if (nodes.some((node) => assignment[node] !== assignment[nodes[0]]))
        faults.push([1, () => `The nodes of together[${place}] are in several parts.`]);
    });
    return faults.filter(([amount]) => amount > 0);
  }
}
