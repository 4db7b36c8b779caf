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
import { ConstraintError, InputError } from '../../errors.js';
import { readNumbers } from '../../graph/numbers.js';
import { mapForNewPlan } from '../../initial/new-plan.js';
import type { Partition } from '../../partition/partition.js';
import { FreeMap } from '../../rules/free-map.js';
import { readRules } from '../../rules/read.js';
import { partWithLabel, RuledMap } from '../../rules/ruled-map.js';
import type { CompactOptions } from './options.js';

interface Ties {
  readonly pinned: readonly (readonly [node: number, part: number])[];
  readonly together: readonly (readonly number[])[];
}

/** The options, with nodes and parts by their numbers in the whole plan. */
export interface CompactRequest extends Ties {
  /** Its start is the initial plan. */
  readonly map: RuledMap;
  /** The graph that the search works on. */
  readonly free: FreeMap;
  readonly splitCosts: readonly (readonly [attribute: string, cost: number])[];
  readonly moveCost?: number;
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

/** Drops the pins and groups that frozen parts already meet, and throws for those that they rule out. */
function withoutFrozen(map: RuledMap, { pinned, together }: Ties): Ties {
  const { base, frame, rules, zoning, frozen, start = [] } = map;
  const refuse = (node: number, option: string): never => {
    throw new ConstraintError(
      `${rules.where}: ${option} would move node ${show(base.nodes[node])} into or out of a frozen part. ` +
        `It is in part ${show(frame.labels[start[node]])}. Leave it out, or freeze other parts.`,
    );
  };
  return {
    pinned: pinned.filter(([node, part]) => {
      if (zoning.isFree(node) && !frozen.has(part)) return true;
      return start[node] === part ? false : refuse(node, 'pinned');
    }),
    together: together.filter((nodes, place) => {
      const fixed = nodes.find((node) => !zoning.isFree(node));
      if (fixed === undefined) return true;
      const apart = nodes.find((node) => start[node] !== start[fixed]);
      return apart === undefined ? false : refuse(apart, `together[${place}]`);
    }),
  };
}

function readTies(map: RuledMap, options: CompactOptions): Ties {
  const { base, frame, rules } = map;
  const { where } = rules;
  return withoutFrozen(map, {
    pinned: entriesOf(where, 'pinned', '{ node: label }', options.pinned).map(([node, label]) => {
      const part = partWithLabel(frame, label);
      if (part >= 0) return [base.indexOf(`${where}: pinned`, node), part];
      throw new InputError(
        `${where}: node ${show(node)} is pinned to ${show(label)}, but the labels are ${showList(frame.labels)}.`,
      );
    }),
    together: listOf(where, 'together', 'arrays of nodes', options.together).map((nodes, place) =>
      listOf(where, `together[${place}]`, 'nodes', nodes).map((node) =>
        base.indexOf(`${where}: together[${place}]`, node),
      ),
    ),
  });
}

export function readRequest(
  where: string,
  graph: AbstractGraph,
  k: number,
  options: CompactOptions,
): CompactRequest {
  const { moveCost, penalty } = options;
  const rules = readRules(where, options, { tolerance: 0.01 });
  if (moveCost !== undefined && options.initial === undefined)
    throw new InputError(`${where}: moveCost prices moves away from a plan. Give that plan as initial.`);
  const map = mapForNewPlan(rules, graph, k, options);
  const { base } = map;
  if (penalty !== undefined) checkFunction(where, 'penalty', penalty);
  return {
    map,
    free: new FreeMap(map),
    splitCosts: entriesOf(where, 'splitCost', '{ COUNTY: 20 }', options.splitCost).map(([name, cost]) => [
      name,
      checkCost(where, `the splitCost of ${show(name)}`, cost),
    ]),
    moveCost: moveCost === undefined ? undefined : checkCost(where, 'moveCost', moveCost),
    ...readTies(map, options),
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
