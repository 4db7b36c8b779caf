/** The ensemble that a study asks for. */
import { createHash } from 'node:crypto';
import { type Partition, type Scores, exactRecom } from 'spectral-recom';
import { reportScores } from 'spectral-recom/report';
import { VERSION } from '../installed.js';
import { scoredColumns } from '../study/columns.js';
import { scoreCallsOf, withTolerance } from '../study/rules.js';
import { STUDY } from '../study/schema.js';
import { comparesPlans } from '../study/scores.js';
import { SEED, type Subject, planUnderReview, shapesNewPlans } from '../study/subject.js';
import { type Schedule, scheduleFor } from './schedule.js';

/** A subject that is ready to be sampled. */
export interface Job extends Subject {
  /** The plan under review, which may be a random one. */
  plan: Partition;
  scores: Scores<Partition>;
  schedule: Schedule;
  seed: number;
}

/** Makes the job, and tries its rules and scores on the plan, so that a mistake shows before any chain runs. */
export function jobFor(subject: Subject): Job {
  const { study, rules } = subject;
  const plan = planUnderReview(subject);
  exactRecom(rules).target(plan);
  for (const score of [...(rules.constraints ?? []), rules.energy]) score?.(plan);
  const scores = reportScores(plan, scoredColumns(study));
  return { ...subject, plan, scores, schedule: scheduleFor(plan, study.sampling), seed: study.seed ?? SEED };
}

/** The options of the sampler, but for its length. */
export function samplerOptions(
  { rules, scores, seed, schedule }: Job,
  starts: Partition[],
): Pick<Job, 'rules' | 'scores' | 'seed'> & Pick<Schedule, 'burnIn' | 'every'> & { starts: Partition[] } {
  return { starts, rules, scores, seed, burnIn: schedule.burnIn, every: schedule.every };
}

/**
 * A name for the job's stored run: a hash of all that decides its records. The cap and the wording of the report are
 * not in it, nor is the plan under review unless the rules depend on it. The library's checkpoint checks the same again.
 */
export function runName(job: Job): string {
  const { study, graph, plan, seed, schedule } = job;
  const hash = createHash('sha256');
  const add = (...values: unknown[]): void => {
    hash.update(JSON.stringify(values, (_key, value) => (typeof value === 'bigint' ? String(value) : value)));
  };
  graph.forEachNode((node, attributes) => add(node, attributes));
  graph.forEachEdge((_edge, attributes, source, target) => add(source, target, attributes));
  // Parsing gives the fields one order, whether they came from flags or from a file.
  add(STUDY.shape.rules.parse(withTolerance(study.rules)), scoredColumns(study), study.population);
  add(VERSION, plan.k, seed, schedule.chains, schedule.burnIn, schedule.every);
  if (shapesNewPlans(job) || scoreCallsOf(study.rules).some(comparesPlans))
    add(
      graph.mapNodes((node) => plan.partOf(node)),
      plan.labels.map((label) => plan.seatsOf(label)),
    );
  return hash.digest('hex').slice(0, 12);
}
