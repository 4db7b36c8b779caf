/** The distributions of the exact samplers on small maps, from their definitions. No code is shared with them. */
import { Partition } from 'spectral-recom';
import { planKey, treesOfLaplacian } from './enumeration.js';
import { graphOf, isConnected, range, sum } from './graphs.js';

function mapOf(edges, populations, counties, towns) {
  const number = (letter) => parseInt(letter, 36);
  return graphOf(
    populations.length,
    edges.split(' ').map((pair) => [...pair].map(number)),
    (node) => ({
      pop: Number(populations[node]),
      group: node % 3 === 0 ? Number(populations[node]) : 0,
      county: counties[node].trim(),
      town: towns[node].trim(),
      half: node < 8 ? 'north' : 'south',
    }),
  );
}

/** Uneven degrees and populations. County B is in two pieces, one node has no county, and towns cross counties. */
export const smallMap = () =>
  mapOf(
    '01 02 12 13 23 24 34 35 45 46 56 57 67 68 78 79 89 25 9a 8a',
    '30201302143',
    'AAABBCCC BB',
    'xxxx  yyyyz',
  );

/** The same features, with room for four parts and a county larger than a part. */
export const largerMap = () =>
  mapOf(
    '01 12 23 04 15 05 26 36 37 45 56 67 48 59 58 6a 7b ab 89 9a 8c 9d ad ae be cd de 25',
    '312041230213122',
    'AABBACCDCCCD BB',
    'xxxyxx y zzyzzz',
  );

/** The same edges, with counties that are larger than a part. Each has several towns, of which one crosses into the other. */
export const townMap = () =>
  mapOf(
    '01 12 23 04 15 05 26 36 37 45 56 67 48 59 58 6a 7b ab 89 9a 8c 9d ad ae be cd de 25',
    '212122121212122',
    'AAAAAAAABBBBBBB',
    'xxyyxzy vzwwvvw',
  );

/** The connected pieces of some nodes. */
function piecesOf(graph, nodes) {
  const unseen = new Set(nodes);
  return nodes.flatMap((first) => {
    if (!unseen.delete(first)) return [];
    const piece = [first];
    for (const node of piece)
      graph.forEachNeighbor(node, (other) => unseen.delete(other) && piece.push(other));
    return [piece];
  });
}

/** The connected pieces of each county, and each node that has none. */
export function regionPiecesOf(graph, attribute) {
  const valueOf = (node) => graph.getNodeAttribute(node, attribute) || `blank ${node}`;
  const values = [...new Set(graph.mapNodes(valueOf))];
  return values.flatMap((value) =>
    piecesOf(
      graph,
      graph.filterNodes((node) => valueOf(node) === value),
    ),
  );
}

/** The pieces at each level of `keepWhole`. A town in two counties counts as two. */
function piecesByLevel(graph, keepWhole) {
  let coarser = [graph.nodes()];
  return [keepWhole ?? []].flat().map((attribute) => {
    const pieces = regionPiecesOf(graph, attribute);
    const shared = coarser.flatMap((outer) =>
      pieces.map((piece) => piece.filter((node) => outer.includes(node))),
    );
    return (coarser = shared.flatMap((nodes) => piecesOf(graph, nodes)));
  });
}

/** Whether each part meets each piece in one piece, and parts and pieces make a forest. */
export function isAllowed(graph, parts, pieces) {
  const links = parts.flatMap((part, one) =>
    pieces.flatMap((piece, other) => {
      const shared = part.filter((node) => piece.includes(node));
      return shared.length > 0 ? [{ ends: [one, parts.length + other], shared }] : [];
    }),
  );
  const linked = graphOf(
    parts.length + pieces.length,
    links.map(({ ends }) => ends),
  );
  const isForest = links.length === linked.order - piecesOf(linked, linked.nodes()).length;
  return isForest && links.every(({ shared }) => isConnected(graph, shared));
}

/** The weight of the spanning trees of the multigraph whose nodes are these sets of nodes. */
function treesAmong(graph, sets, weightOf) {
  const matrix = sets.map(() => sets.map(() => 0));
  graph.forEachEdge((_edge, _attributes, source, target) => {
    const [one, other] = [source, target].map((node) => sets.findIndex((set) => set.includes(node)));
    if (one < 0 || other < 0 || one === other) return;
    for (const [row, column] of [
      [one, other],
      [other, one],
    ]) {
      matrix[row][row] += weightOf(source, target);
      matrix[row][column] -= weightOf(source, target);
    }
  });
  return treesOfLaplacian(matrix);
}

/** Every division into connected parts with these seats, whose people for each seat suit, each as a list of `{ nodes, seats }`. */
function balancedDivisions(graph, seats, suits) {
  const populationOf = (nodes) => sum(nodes.map((node) => graph.getNodeAttribute(node, 'pop')));
  const sets = range(2 ** graph.order).flatMap((mask) => {
    const nodes = graph.nodes().filter((_, place) => (mask >> place) & 1);
    const fits = [...new Set(seats)].filter((count) => suits(populationOf(nodes) / count));
    return mask > 0 && fits.length > 0 && isConnected(graph, nodes)
      ? fits.map((count) => ({ mask, nodes, seats: count }))
      : [];
  });
  const divide = (free, left) => {
    if (free === 0 || left.length === 0) return free === 0 && left.length === 0 ? [[]] : [];
    return sets
      .filter(
        ({ mask, seats: count }) => mask & free & -free && (mask & free) === mask && left.includes(count),
      )
      .flatMap((set) =>
        divide(free ^ set.mask, left.toSpliced(left.indexOf(set.seats), 1)).map((rest) => [set, ...rest]),
      );
  };
  return divide(2 ** graph.order - 1, seats);
}

/** Names a plan by its parts and their seats, whatever its labels. */
export const seatedKey = (partition) =>
  planKey(partition.labels.map((label) => [...partition.nodesOf(label), `×${partition.seatsOf(label)}`]));

/**
 * Each plan that the rules allow, as `{ plan, weight }`, the heaviest first.
 * The nodes `fixed`, if there are any, are a frozen part with the last of the seats.
 */
export function enumerateTarget(
  whole,
  { seats, epsilon, bounds, keepWhole, within, fixed = [], regionWeight = {} },
) {
  const ideal = sum(whole.mapNodes((_, { pop }) => pop)) / sum(seats);
  const suits = (people) =>
    bounds ? people >= bounds[0] && people <= bounds[1] : Math.abs(people / ideal - 1) <= epsilon + 1e-9;
  const graph = whole.copy();
  for (const node of fixed) graph.dropNode(node);
  for (const edge of graph.filterEdges((_e, _a, _u, _v, one, other) => one[within] !== other[within]))
    graph.dropEdge(edge);
  const frozen = fixed.length > 0 ? [{ nodes: fixed, seats: seats.at(-1) }] : [];
  const levels = piecesByLevel(graph, keepWhole);
  const weightOf = (...ends) =>
    1 +
    sum(
      Object.entries(regionWeight).map(([attribute, amount]) => {
        const [one, other] = ends.map((node) => graph.getNodeAttribute(node, attribute));
        return one && one === other ? amount : 0;
      }),
    );
  const treesOfPart = (nodes, level = 0) => {
    const cells = (levels[level] ?? nodes.map((node) => [node]))
      .map((piece) => nodes.filter((node) => piece.includes(node)))
      .filter((cell) => cell.length > 0);
    const inside = levels[level] ? cells.map((cell) => treesOfPart(cell, level + 1)) : [];
    return inside.reduce((product, trees) => product * trees, treesAmong(graph, cells, weightOf));
  };
  return balancedDivisions(graph, seats.slice(0, seats.length - frozen.length), suits)
    .filter((parts) =>
      levels.every((pieces) =>
        isAllowed(
          graph,
          parts.map(({ nodes }) => nodes),
          pieces,
        ),
      ),
    )
    .map((parts) => ({
      plan: Partition.from(
        whole,
        (node) => [...parts, ...frozen].findIndex(({ nodes }) => nodes.includes(node)),
        {
          population: 'pop',
          seats: [...parts, ...frozen].map((part) => part.seats),
        },
      ),
      weight: parts.reduce((product, { nodes }) => product * treesOfPart(nodes), 1),
    }))
    .sort((one, other) => other.weight - one.weight);
}

/** The distribution of such plans by `seatedKey`, with each weight multiplied by `factorOf(plan)`. */
export const distributionOf = (plans, factorOf = () => 1) =>
  new Map(plans.map(({ plan, weight }) => [seatedKey(plan), weight * factorOf(plan)]));
