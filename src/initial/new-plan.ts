/** What the functions that make a plan of k parts from a graph share: the parts, and the rules on them. */
import type { AbstractGraph } from 'graphology-types';
import { RULE_NAMES } from '../chain/settings.js';
import { show } from '../checks.js';
import { InputError } from '../errors.js';
import { BaseGraph } from '../partition/base-graph.js';
import { type Partition, type PartitionOptions, planOf } from '../partition/partition.js';
import { makeFrame } from '../partition/plan.js';
import { readSeats, type Seats } from '../partition/seats.js';
import type { CheckedRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import { checkPartCount } from './common.js';

/** The parts of a plan that is yet to be made. */
export interface NewPlanOptions extends PartitionOptions {
  /** The seats of the labels 0 to k - 1. A part's ideal is the total × its seats / all seats. Default 1 each. */
  seats?: Seats;
  /**
   * The plan that holds the `frozen` parts, and need not be valid. The result has its labels and seats, by default its
   * populations, and as many parts in each region of `within` if that can be.
   */
  initial?: Partition;
}

export const NEW_PLAN_OPTIONS: readonly string[] = ['population', ...RULE_NAMES, 'seats', 'initial'];

export function mapForNewPlan(
  rules: CheckedRules,
  graph: AbstractGraph,
  k: number,
  { population, seats, initial }: NewPlanOptions,
): RuledMap {
  const { where } = rules;
  if (initial === undefined) {
    const base = new BaseGraph(where, graph, population);
    checkPartCount(where, k, base);
    const labels = Array.from({ length: k }, (_, label) => label);
    return new RuledMap(
      rules,
      makeFrame(base, labels, seats === undefined ? seats : readSeats(where, labels, seats)),
    ).checkRegions();
  }
  const plan = planOf(`${where}: initial`, initial);
  if (plan.labels.length !== k)
    throw new InputError(
      `${where}: k is ${k}, but initial has ${plan.labels.length} parts. Make them agree.`,
    );
  if (seats !== undefined)
    throw new InputError(
      `${where}: the seats come from initial. Give them to Partition.from, and leave seats out here.`,
    );
  const former = (node: string): number => plan.base.indexOf(`${where}: initial`, node);
  const base = new BaseGraph(
    where,
    graph,
    population ?? plan.base.populationAttribute ?? ((node) => plan.base.populations[former(node)]),
  );
  checkPartCount(where, k, base);
  const start = Int32Array.from(base.nodes, (node) => plan.assignment[former(node)]);
  const map = new RuledMap(rules, makeFrame(base, plan.labels, plan.seats), start).checkRegions();
  const lost = [...map.frozen].find(
    (part) => start.filter((each) => each === part).length < plan.parts[part].members.length,
  );
  if (lost === undefined) return map;
  throw new InputError(
    `${where}: the graph lacks some nodes of the frozen part ${show(plan.labels[lost])}. Pass the graph that initial was made on.`,
  );
}
