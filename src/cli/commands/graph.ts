/** `spectral-recom graph`: from a map to a checked, connected graph file. */
import { parse } from 'node:path';
import { writeGraph } from 'spectral-recom/io';
import { EXIT, UsageError } from '../errors.js';
import { protectInputs, resultPath, writeText } from '../files.js';
import type { Request } from '../flags/request.js';
import { columnsOf } from '../study/columns.js';
import { type Subject, describeMap, loadSubject } from '../study/subject.js';

function describePeople({ graph, study: { population } }: Subject): string[] {
  if (population === undefined) return [];
  const people = graph.mapNodes((_node, attributes) => Number(attributes[population]));
  const total = people.reduce((sum, each) => sum + each, 0);
  return [`Population: ${total}. Nodes with nobody: ${people.filter((each) => each === 0).length}.`];
}

/** Gives the exit code. */
export async function graph(
  { study, studyFile, planFolder, out }: Request,
  omit: readonly string[] = [],
): Promise<number> {
  const subject = await loadSubject(study, planFolder);
  const { graph: read, planFile } = subject;
  const { file, table } = study.map;
  const path = resultPath(out, `${parse(file).name}-graph.json`);
  protectInputs(path, [file, table, planFile, studyFile]);
  const columns = columnsOf(read);
  const unknown = omit.find(
    (name) =>
      !columns.includes(name) &&
      !read.hasAttribute(name) &&
      !read.someEdge((_edge, attributes) => name in attributes),
  );
  if (unknown)
    throw new UsageError(
      `--omit names "${unknown}", but the map has no such attribute. Its nodes have ${columns.join(', ')}.`,
    );
  // The format keeps each node's key as "id", so a column of that name loses nothing if it says the same.
  const repeatsKeys = read.everyNode((node, { id }) => String(id) === node);
  writeText(path, writeGraph(read, { omit: repeatsKeys ? [...omit, 'id'] : omit }));
  const kept = columns.filter((name) => !omit.includes(name));
  console.log(
    [
      describeMap(subject),
      ...describePeople(subject),
      `Columns: ${kept.join(', ') || 'none'}.`,
      `Graph: ${path}`,
    ].join('\n'),
  );
  return EXIT.done;
}
