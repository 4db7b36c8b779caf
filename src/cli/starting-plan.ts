/** The plan that the chains start from. */
import { resolve } from 'node:path';
import type { UndirectedGraph } from 'graphology';
import {
  ConstraintError,
  Partition,
  SpectralRecomError,
  exactRecom,
  gridGraph,
  randomPartition,
  runChain,
  stripes,
} from 'spectral-recom';
import type { Assignment } from 'spectral-recom';
import { readAssignment } from 'spectral-recom/io';
import type { MapSettings, Settings } from './arguments.js';
import { isFile, readBytes } from './files.js';
import { joinIslands } from './islands.js';
import { readMap } from './read-map.js';

/** The user's plan or a random one, and what to tell the user about it. */
export async function startingPlan(settings: Settings): Promise<{ initial: Partition; notes: string[] }> {
  const { map, parts, epsilon, keepWhole, seed } = settings;
  if (!map) {
    const grid = gridGraph(56, 56);
    return { initial: parts ? randomPartition(grid, parts, { epsilon, seed }) : stripes(grid, 7), notes: [] };
  }
  const { population } = map;
  const { graph, notes } = await readMap(map);
  const { x, y } = settings.coordinates;
  // The report takes no names of coordinates, and looks for these.
  if (x && y) graph.updateEachNodeAttributes((_node, own) => ({ x: own[x], y: own[y], ...own }));
  const assignment = parts ? undefined : assignmentOf(graph, map);
  notes.push(...joinIslands(graph, assignment ? Partition.from(graph, assignment) : undefined));
  if (population === undefined) notes.push('Without --population, every node weighs 1.');
  const initial = assignment
    ? Partition.from(graph, assignment, { population })
    : randomPartition(graph, parts as number, { population, epsilon, keepWhole, seed });
  if (!initial.isContiguous()) {
    notes.push(
      `The plan has parts that are not connected, so the spectral chains are left out. For them, use --parts ${initial.k}.`,
    );
  }
  return { initial, notes };
}

/** The start of exact ReCom: `initial` if its rules allow that, or else a random plan, if one is found. */
export function exactStart(initial: Partition, settings: Settings): { start?: Partition; note?: string } {
  const { map, epsilon, keepWhole, seed } = settings;
  try {
    runChain({ initial, proposal: exactRecom({ epsilon, keepWhole }), steps: 0, seed });
    if (initial.isContiguous()) return { start: initial };
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
  }
  const rules = `--epsilon ${epsilon}${keepWhole ? ` --keep-whole ${keepWhole}` : ''}`;
  const reason = `The starting plan is no valid start under ${rules}, so ExactReCom`;
  try {
    const options = { population: map?.population, epsilon, keepWhole, seed };
    const start = randomPartition(initial.graph, initial.k, options);
    return { start, note: `${reason} starts from a random plan, with ${start.cutEdgeCount} cut edges.` };
  } catch (error) {
    // A user who named the counties wants this chain, so then a failure ends the run.
    if (!(error instanceof SpectralRecomError) || keepWhole) throw error;
    return { note: `${reason} is left out: no random plan was found that does. Raise --epsilon.` };
  }
}

/** An attribute comes before a file of the same name. */
function assignmentOf(graph: UndirectedGraph, { assignment = '', folder }: MapSettings): Assignment {
  if (graph.someNode((_node, attributes) => Object.hasOwn(attributes, assignment))) return assignment;
  const path = resolve(folder, assignment);
  const meansFile = isFile(path) || /[/\\]|\.(csv|tsv|txt)$/i.test(assignment);
  return meansFile ? readAssignment(readBytes(path), { graph }) : assignment;
}
