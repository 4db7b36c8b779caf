/** Reads and checks what a plan is asked to meet. */
import type { AbstractGraph } from 'graphology-types';
import type { Score } from '../../chain/types.js';
import {
  badArgument,
  checkEpsilon,
  checkFunction,
  isMap,
  isPlainObject,
  show,
  showList,
} from '../../checks.js';
import { InputError } from '../../errors.js';
import { readNumbers } from '../../graph/numbers.js';
import { checkPartCount, checkSeats } from '../../initial/common.js';
import { BaseGraph } from '../../partition/base-graph.js';
import { type Partition, planOf } from '../../partition/partition.js';
import { type Label, makeFrame, type Plan } from '../../partition/plan.js';
import { readRules } from '../../rules/read.js';
import { RuledMap } from '../../rules/ruled-map.js';
import type { CompactOptions } from './options.js';

/** The options, with nodes and parts by number. */
export interface CompactRequest {
  readonly where: string;
  readonly base: BaseGraph;
  readonly labels: readonly Label[];
  readonly seats: readonly number[];
  readonly map: RuledMap;
  readonly splitCosts: readonly (readonly [attribute: string, cost: number])[];
  /** Each node's part in the initial plan. */
  readonly homes?: Int32Array;
  readonly moveCost?: number;
  readonly pinned: readonly (readonly [node: number, part: number])[];
  readonly together: readonly (readonly number[])[];
  readonly balance: readonly { name: string; amounts: Float64Array; epsilon: number }[];
  readonly penalty?: Score<Partition>;
}

function entriesOf<T>(
  where: string,
  name: string,
  example: string,
  value: Readonly<Record<string, T>> | ReadonlyMap<string | number, T> = {},
): [string, T][] {
  if (isMap(value)) return [...value].map(([key, item]) => [String(key), item as T]);
  if (isPlainObject(value)) return Object.entries(value) as [string, T][];
  throw badArgument(where, name, `an object such as ${example}`, value);
}

function listOf<T>(where: string, name: string, items: string, value: readonly T[] = []): T[] {
  if (Array.isArray(value)) return [...value];
  throw badArgument(where, name, `an array of ${items}`, value);
}

function checkCost(where: string, name: string, value: number): number {
  if (Number.isFinite(value) && value >= 0) return value;
  throw badArgument(where, name, 'a finite number of at least 0', value);
}

function readInitial(
  where: string,
  k: number,
  { initial, seats, moveCost }: CompactOptions,
): Plan | undefined {
  if (initial === undefined) {
    if (moveCost === undefined) return undefined;
    throw new InputError(`${where}: moveCost prices moves away from a plan. Give that plan as initial.`);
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
  return plan;
}

export function readRequest(
  where: string,
  graph: AbstractGraph,
  k: number,
  options: CompactOptions,
): CompactRequest {
  const { moveCost, penalty } = options;
  const rules = readRules(where, options, 0.01);
  const initial = readInitial(where, k, options);
  const former = (node: string): number => (initial as Plan).base.indexOf(`${where}: initial`, node);
  const population =
    options.population ??
    (initial &&
      (initial.base.populationAttribute ?? ((node: string) => initial.base.populations[former(node)])));
  const base = new BaseGraph(where, graph, population);
  checkPartCount(where, k, base);
  const labels = initial?.labels ?? Array.from({ length: k }, (_, part) => part);
  if (penalty !== undefined) checkFunction(where, 'penalty', penalty);
  const seats = initial?.seats ?? checkSeats(where, k, options.seats);
  return {
    where,
    base,
    labels,
    seats,
    map: new RuledMap(rules, makeFrame(base, labels, seats)),
    splitCosts: entriesOf(where, 'splitCost', '{ COUNTY: 20 }', options.splitCost).map(([name, cost]) => [
      name,
      checkCost(where, `the splitCost of ${show(name)}`, cost),
    ]),
    homes: initial && Int32Array.from(base.nodes, (node) => initial.assignment[former(node)]),
    moveCost: moveCost === undefined ? undefined : checkCost(where, 'moveCost', moveCost),
    pinned: entriesOf(where, 'pinned', '{ node: label }', options.pinned).map(([node, label]) => {
      const part = labels.includes(label) ? labels.indexOf(label) : labels.map(String).indexOf(String(label));
      if (part >= 0) return [base.indexOf(`${where}: pinned`, node), part];
      throw new InputError(
        `${where}: node ${show(node)} is pinned to ${show(label)}, but the labels are ${showList(labels)}.`,
      );
    }),
    together: listOf(where, 'together', 'arrays of nodes', options.together).map((nodes, place) =>
      listOf(where, `together[${place}]`, 'nodes', nodes).map((node) =>
        base.indexOf(`${where}: together[${place}]`, node),
      ),
    ),
    balance: entriesOf(where, 'balance', '{ VAP: 0.05 }', options.balance).map(([name, tolerance]) => {
      const amounts = readNumbers(
        where,
        base.column(where, name),
        (node) => `the ${show(name)} of node ${show(base.nodes[node])}`,
      );
      if (!amounts.some((amount) => amount > 0))
        throw new InputError(`${where}: ${show(name)} is 0 at every node. Leave it out of balance.`);
      return { name, amounts, epsilon: checkEpsilon(`${where}: the balance of ${show(name)}`, tolerance) };
    }),
    penalty,
  };
}
