/** `spectral-recom partition`: one plan that meets the rules, as compact as can be found. */
import { parse } from 'node:path';
import { writeAssignment } from 'spectral-recom/io';
import { compactPartitionParallel, progressBar } from 'spectral-recom/node';
import { EXIT } from '../errors.js';
import { protectInputs, resultPath, writeText } from '../files.js';
import { type Request, protectStudy } from '../flags/request.js';
import { savePicture } from '../picture.js';
import { scorePlan, showScores } from '../plan-scores.js';
import { STUDY_ENDING, writeStudy } from '../study/file.js';
import { withTolerance } from '../study/rules.js';
import { SEED, describeMap, loadSubject } from '../study/subject.js';

/** Writes the plan, its picture and its study. Gives the exit code. */
export async function partition(request: Request): Promise<number> {
  const { study, planFolder, out, workers } = request;
  const subject = await loadSubject(study, planFolder);
  const { graph, plan: initial, planFile, rules } = subject;
  const { map, parts, population, seats, seed = SEED } = study;
  const path = resultPath(out, `${parse(map.file).name}-partition.csv`);
  protectInputs(path, [map.file, map.table, planFile]);
  const beside = (ending: string): string => path.replace(/\.csv$/i, ending);
  protectStudy(beside(STUDY_ENDING), request);
  console.log(describeMap(subject));

  const plan = await compactPartitionParallel(graph, initial?.k ?? (parts as number), {
    ...rules,
    ...study.search,
    ...(initial ? { initial } : { seats }),
    population,
    seed,
    workers,
    onProgress: process.stderr.isTTY ? progressBar({ label: 'Searching' }) : undefined,
  });
  writeText(path, writeAssignment(plan));
  writeStudy(beside(STUDY_ENDING), { ...study, rules: withTolerance(study.rules), seed }, planFile);
  const noPicture = savePicture(beside('.svg'), 'Partition', plan, study.report);
  console.log(`\n${showScores(scorePlan(plan, study))}\n\nPlan: ${path}`);
  console.log(noPicture ? `No picture. ${noPicture}` : `Picture: ${beside('.svg')}`);
  console.log(`Study: ${beside(STUDY_ENDING)}`);
  return EXIT.done;
}
