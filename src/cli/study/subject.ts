/** Loads what a study names. */
import { parse, resolve } from 'node:path';
import type { UndirectedGraph } from 'graphology';
import { Partition, type Rules, randomPartition } from 'spectral-recom';
import { readAssignment } from 'spectral-recom/io';
import { isFile, readBytes } from '../files.js';
import { joinIslands } from '../map/islands.js';
import { readMap } from '../map/read-map.js';
import { checkColumns } from './columns.js';
import { rulesOf } from './rules.js';
import type { Study } from './schema.js';

/** The seed of a study that gives none. */
export const SEED = 1;

/** A study with its map read and checked. */
export interface Subject {
  study: Study;
  graph: UndirectedGraph;
  /** The plan of `assignment`. */
  plan?: Partition;
  /** Its path, if it came from a file. */
  planFile?: string;
  rules: Rules;
  /** What the user should know about the map. */
  notes: string[];
}

/** An attribute comes before a file of the same name. */
function fileOfPlan(graph: UndirectedGraph, assignment: string, folder: string): string | undefined {
  if (graph.someNode((_node, attributes) => Object.hasOwn(attributes, assignment))) return undefined;
  const path = resolve(folder, assignment);
  return isFile(path) || /[/\\]|\.(csv|tsv|txt)$/i.test(assignment) ? path : undefined;
}

/** @param planFolder - Where `assignment` is looked for, if it names a file. */
export async function loadSubject(study: Study, planFolder: string): Promise<Subject> {
  const { population, seats } = study;
  const { graph, notes } = await readMap(study.map);
  checkColumns(graph, study);
  const planFile = study.assignment && fileOfPlan(graph, study.assignment, planFolder);
  const assignment = planFile ? readAssignment(readBytes(planFile), { graph }) : study.assignment;
  notes.push(...joinIslands(graph, assignment ? Partition.from(graph, assignment) : undefined));
  if (population === undefined) notes.push('Without --population, every node weighs 1.');
  const plan = assignment ? Partition.from(graph, assignment, { population, seats }) : undefined;
  return { study, graph, plan, planFile, rules: rulesOf(study.rules, plan), notes };
}

/** The plan of `assignment`, or else a random one that meets the rules. */
export function planUnderReview({ study, graph, plan, rules }: Subject): Partition {
  const { parts, population, seats, seed = SEED } = study;
  return plan ?? randomPartition(graph, parts as number, { ...rules, population, seats, seed });
}

/** Whether new plans must be told of the plan under review, for its frozen parts, its zones or its seats. */
export function shapesNewPlans({ study, rules }: Subject): boolean {
  return (rules.frozen ?? rules.within ?? study.seats) !== undefined;
}

/** The lines that say what was read. */
export function describeMap({ study, graph, plan, notes }: Subject): string {
  const k = plan?.k ?? study.parts;
  const size = `${graph.order} nodes, ${graph.size} edges${k ? `, ${k} parts` : ''}`;
  return [`${parse(study.map.file).base}: ${size}`, ...notes].join('\n');
}
