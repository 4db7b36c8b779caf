/** The paper's two graphs, with their starting plans and baselines. */
import { InputError, Partition, gridGraph, spectralKMeans, stripes } from 'spectral-recom';
import { readGraph } from 'spectral-recom/io';
import { UsageError } from '../../src/cli/errors.js';
import { readBytes } from '../../src/cli/files.js';

/** The seed of every chain and of k-means. */
export const SEED = 1;

/** A graph to experiment on. */
export interface Subject {
  name: string;
  initial: Partition;
  /** The plan of SpecKMeans. */
  baseline: Partition;
}

/** The grid, and Colorado if its file is given. */
export function loadSubjects(coloradoFile: string | undefined): Subject[] {
  const colorado =
    coloradoFile === undefined ? [] : [subject('Colorado', readColorado(coloradoFile), 'TOTPOP')];
  return [subject('Grid', stripes(gridGraph(56, 56), 7)), ...colorado];
}

function subject(name: string, initial: Partition, population?: string): Subject {
  const baseline = spectralKMeans(initial.graph, initial.k, { population, equalSize: true, seed: SEED });
  return { name, initial, baseline };
}

function readColorado(file: string): Partition {
  const graph = readGraph(readBytes(file));
  try {
    return Partition.from(graph, 'CD116FP', { population: 'TOTPOP' });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new UsageError(
      `${file} is not Colorado's 2018 precincts with TOTPOP and CD116FP. For other maps use npm start.\n${error.message}`,
    );
  }
}
