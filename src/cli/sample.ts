/** The ensemble of the report. */
import {
  type Ensemble,
  Partition,
  type Scores,
  exactRecom,
  sampleEnsemble,
  sampleSequential,
} from 'spectral-recom';
import { resample, wellMixed } from 'spectral-recom/diagnostics';
import { progressBar, sampleEnsembleParallel, sampleSequentialParallel } from 'spectral-recom/node';
import type { Settings } from './arguments.js';

/** The plans of each sequential run, of which one becomes a start. */
const CANDIDATES = 16;
/** Below this product of nodes and parts, such a run ends before threads could start. The plans are the same. */
const WORTH_THREADS = 100_000;
/** The sampled plans that the report draws. */
const DRAWN = 4;

/** What fixes the distribution. */
export interface Setup {
  population?: string;
  epsilon: number;
  keepWhole?: string;
}

/** The cap and the records of each chain. A step costs in proportion to the nodes of a part, so large parts get fewer. */
export function scheduleFor(
  { graph, k }: Partition,
  maxSteps?: number,
): Record<'steps' | 'every' | 'burnIn', number> {
  const steps = maxSteps ?? 1000 * Math.min(100, Math.max(2, Math.floor((50_000 * k) / graph.order)));
  // Scores cost more than steps, and plans a few steps apart are much alike.
  const every = Math.max(Math.min(50, Math.ceil(steps / 100)), Math.ceil(steps / 2000));
  return { steps, every, burnIn: every * Math.min(40, Math.floor(steps / every / 25)) };
}

/** A start for each chain, each from a sequential run of its own, with as many parts as the plan. */
export async function independentStarts(
  { graph, k }: Partition,
  rules: Setup,
  settings: Settings,
): Promise<Partition[]> {
  const { chains, seed, workers } = settings;
  const starts: Partition[] = [];
  for (let run = 0; run < chains; run++) {
    const options = { ...rules, count: CANDIDATES, stepsPerStage: 0, seed, run };
    const { plans, weights } =
      graph.order * k < WORTH_THREADS
        ? sampleSequential(graph, k, options)
        : await sampleSequentialParallel(graph, k, { ...options, workers });
    starts.push(...resample(plans, weights, { count: 1, seed: run }));
  }
  return starts;
}

/** Runs exact ReCom until the diagnostics pass or the cap is reached. Gives its options too, and some plans to draw. */
export async function sample(
  initial: Partition[],
  rules: Setup,
  scores: Scores<Partition>,
  settings: Settings,
): Promise<{ ensemble: Ensemble<object>; options: object; samples: Partition[] }> {
  const { population, epsilon, keepWhole } = rules;
  const { seed, workers, maxSteps } = settings;
  const schedule = scheduleFor(initial[0], maxSteps);
  const chains = { initial, proposal: exactRecom({ epsilon, keepWhole }), scores, seed };
  const options = { ...chains, ...schedule, until: wellMixed() };
  const ensemble = await sampleEnsembleParallel({
    ...options,
    workers,
    onProgress: progressBar({ label: 'To the cap' }),
  });

  // All the plans could take gigabytes, so the first recorded plans of some chains are made again.
  const { records } = sampleEnsemble({
    ...chains,
    chains: Math.min(DRAWN, initial.length),
    steps: schedule.burnIn + schedule.every,
    plans: true,
  });
  const samples = records.map(({ assignment = [] }) =>
    Partition.from(initial[0].graph, assignment, { population }),
  );
  return { ensemble, options, samples };
}
