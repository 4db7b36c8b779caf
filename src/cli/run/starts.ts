/** Where the chains start. */
import {
  ConstraintError,
  type Partition,
  createRng,
  randomPartition,
  sampleSequential,
} from 'spectral-recom';
import { resample } from 'spectral-recom/diagnostics';
import { sampleSequentialParallel } from 'spectral-recom/node';
import { shapesNewPlans } from '../study/subject.js';
import type { Job } from './job.js';

/** The plans of each sequential run, of which one becomes a start. */
const CANDIDATES = 16;
/** Below this product of nodes and parts, such a run ends before threads could start. The plans are the same. */
const WORTH_THREADS = 100_000;

/**
 * A start for each chain, each from a sequential run of its own. They follow from the study alone, so none is stored,
 * and whoever verifies a run need not take them on trust.
 */
export async function independentStarts(job: Job, workers: number | undefined): Promise<Partition[]> {
  const { graph, plan, rules, seed, study, schedule } = job;
  const shared = { ...rules, population: study.population, ...(shapesNewPlans(job) && { initial: plan }) };
  const starts: Partition[] = [];
  try {
    for (let run = 0; run < schedule.chains; run++) {
      const options = { ...shared, count: CANDIDATES, stepsPerStage: 0, seed, run };
      const { plans, weights } =
        graph.order * plan.k < WORTH_THREADS
          ? sampleSequential(graph, plan.k, options)
          : await sampleSequentialParallel(graph, plan.k, { ...options, workers });
      starts.push(...resample(plans, weights, { count: 1, seed: run }));
    }
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
  }
  // So small a run may miss plans that meet tight rules, and a search can steer towards them.
  const rng = createRng(seed);
  while (starts.length < schedule.chains)
    starts.push(randomPartition(graph, plan.k, { ...shared, seed: Math.floor(rng.float() * 2 ** 48) }));
  return starts;
}
