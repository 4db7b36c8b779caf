/** A map for every rule, and a plain check of the hard rules that shares no code with the library. */
import { atLeast, bindScore, districtsAbove, gridGraph, Partition } from 'spectral-recom';
import { isConnected, sum } from './graphs.js';
import { isAllowed, regionPiecesOf } from './targets.js';

/** Nine by eight nodes and 720 people. The west holds a third of them, and the group lives in the north. */
export function ruleMap() {
  const graph = gridGraph(9, 8);
  graph.updateEachNodeAttributes((_, { x, y }) => {
    const pop = 9 + ((x + y) % 3);
    const regions = { side: x < 3 ? 'west' : 'east', county: `${x >> 1}-${y >> 1}` };
    return { x, y, pop, ...regions, group: y < 3 ? pop : 0 };
  });
  return graph;
}

export const planBy = (graph, labelOf, options) =>
  Partition.from(graph, (_, attributes) => labelOf(attributes), { population: 'pop', ...options });

/** Six parts of 120 people, `a` to `f`, none of which crosses a side. Three are mostly of the group. */
export const sixths = (graph) => planBy(graph, ({ x, y }) => 'abcdef'[3 * (y >> 2) + Math.floor(x / 3)]);

export const majorities = bindScore(districtsAbove, 'group', 'pop', 0.5);

/** Each hard rule, for six parts. `frozen` needs `sixths` as the start. */
export const HARD_RULES = {
  'lopsided bounds': { bounds: [108, 165] },
  'a floor alone': { bounds: [105, Infinity] },
  'a cap alone': { bounds: [0, 130] },
  within: { epsilon: 0.15, within: 'side' },
  frozen: { epsilon: 0.15, frozen: ['b', 'd'] },
  keepWhole: { epsilon: 0.15, keepWhole: 'county' },
  'a count': { epsilon: 0.15, constraints: [atLeast(majorities, 3)] },
  'a constraint of your own': {
    epsilon: 0.15,
    constraints: [(plan) => plan.partOf(30) !== plan.partOf(31) || plan.partOf(3) === plan.partOf(5)],
  },
  'all together': {
    bounds: [100, 150],
    within: 'side',
    frozen: ['f'],
    keepWhole: 'county',
    constraints: [atLeast(majorities, 3)],
  },
};

export const peopleIn = (graph, nodes, name = 'pop') =>
  sum(nodes.map((node) => Number(graph.getNodeAttribute(node, name))));

/** The names of the hard rules that a plan breaks. */
export function brokenRules(plan, rules, start, population = 'pop') {
  const { epsilon, bounds, within, keepWhole, frozen = [], constraints = [] } = rules;
  const { graph, labels } = plan;
  const free = labels.filter((label) => !frozen.includes(label));
  const parts = free.map((label) => plan.nodesOf(label));
  const ideal = peopleIn(graph, graph.nodes(), population) / sum(labels.map((label) => plan.seatsOf(label)));
  const loads = free.map((label, part) => peopleIn(graph, parts[part], population) / plan.seatsOf(label));
  const keepsCounties = () => {
    const open = graph.copy();
    for (const label of frozen) for (const node of plan.nodesOf(label)) open.dropNode(node);
    for (const edge of open.filterEdges((_e, _a, _u, _v, one, other) => one[within] !== other[within]))
      open.dropEdge(edge);
    return isAllowed(open, parts, regionPiecesOf(open, keepWhole));
  };
  const holds = {
    contiguity: parts.every((nodes) => isConnected(graph, nodes)),
    epsilon: epsilon === undefined || loads.every((load) => Math.abs(load / ideal - 1) <= epsilon + 1e-9),
    bounds: !bounds || loads.every((load) => load >= bounds[0] && load <= bounds[1]),
    within: parts.every(
      (nodes) => new Set(nodes.map((node) => graph.getNodeAttribute(node, within))).size < 2,
    ),
    frozen: frozen.every((label) => String(plan.nodesOf(label)) === String(start.nodesOf(label))),
    keepWhole: !keepWhole || keepsCounties(),
    constraints: constraints.every((constraint) => constraint(plan)),
  };
  return Object.keys(holds).filter((name) => !holds[name]);
}
