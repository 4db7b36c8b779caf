import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UndirectedGraph } from 'graphology';
import { createRng, gridGraph, Partition, stripes } from 'spectral-recom';
import { readGraph } from 'spectral-recom/io';
import { printSkipped } from './report.js';

const folder = process.env.SPECTRAL_RECOM_DATA;

export const hasData = Boolean(folder);

const dataText = (file) => readFileSync(join(folder, file), 'utf8');

/** A real map that is stored as one graph file. */
export const storedGraph = (file) => readGraph(dataText(file));

export const tabledGraph = (name) =>
  readGraph(dataText(`${name}-graph.json`), {
    table: dataText(`${name}-data.csv`),
    key: 'GEOID',
    exclude: ['OUT_OF_STATE'],
  });

export const REAL_MAPS = {
  Colorado: { name: 'Colorado', load: () => storedGraph('colorado-2018.json'), population: 'TOTPOP' },
  Iowa: { name: 'Iowa', load: () => storedGraph('iowa-counties.json'), population: 'TOTPOP' },
  Texas: { name: 'Texas', load: () => tabledGraph('texas-2020'), population: 'TOTAL_POP' },
  California: { name: 'California', load: () => tabledGraph('california-2020'), population: 'TOTAL_POP' },
};

/** The paper's two starts, as `{ name, initial, population }`. Without the real maps, only the grid. */
export function paperMaps() {
  const grid = { name: 'grid', initial: stripes(gridGraph(56, 56), 7) };
  if (!folder) {
    printSkipped('Colorado', 'SPECTRAL_RECOM_DATA');
    return [grid];
  }
  const graph = storedGraph('colorado-2018.json');
  const population = 'TOTPOP';
  return [{ name: 'Colorado', initial: Partition.from(graph, 'CD116FP', { population }), population }, grid];
}

/** For each node of `graph.nodes()`, the positions of its neighbours in that list. */
export function neighborLists(graph) {
  const position = new Map(graph.nodes().map((node, i) => [node, i]));
  return graph.mapNodes((node) => graph.mapNeighbors(node, (neighbor) => position.get(neighbor)));
}

/** A map as the peers read it: NetworkX adjacency JSON, ids from 0, with `pop` and a `part` from 1. */
export function toPeerJson({ initial, population }) {
  const { graph, labels } = initial;
  return JSON.stringify({
    directed: false,
    multigraph: false,
    graph: [],
    nodes: graph.nodes().map((node, id) => ({
      id,
      pop: population ? Number(graph.getNodeAttribute(node, population)) : 1,
      part: labels.indexOf(initial.partOf(node)) + 1,
    })),
    adjacency: neighborLists(graph).map((neighbors) => neighbors.map((id) => ({ id }))),
  });
}

/** A simple regular graph of even degree: the union of random cycles through every node. */
export function randomRegularGraph(order, degree, seed) {
  const rng = createRng(seed);
  const graph = new UndirectedGraph();
  for (let node = 0; node < order; node++) graph.addNode(node);

  const cycle = Array.from({ length: order }, (_, node) => node);
  const next = (i) => cycle[(i + 1) % order];
  for (let added = 0; added < degree / 2; added++) {
    // A cycle that repeats an edge is drawn again, which takes about e^(2 × added) draws.
    do shuffle(cycle, rng);
    while (cycle.some((node, i) => graph.hasEdge(node, next(i))));
    cycle.forEach((node, i) => graph.addEdge(node, next(i)));
  }
  return graph;
}

function shuffle(items, rng) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = rng.int(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
}
