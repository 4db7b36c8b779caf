// Samples Senates in which no district leaves its cluster of counties, and few counties are split.
import { writeFileSync } from 'node:fs';
import { Partition, randomPartition, sampleEnsemble } from 'spectral-recom';
import { wellMixed } from 'spectral-recom/diagnostics';
import { ensembleReport, reportScores } from 'spectral-recom/report';
import { graph } from './state.js';

const enacted = Partition.from(graph, 'SD', { population: 'POP' });
const rules = { epsilon: 0.05, within: 'CLUSTER', keepWhole: 'COUNTY' };
const start = (seed) => randomPartition(graph, enacted.k, { ...rules, initial: enacted, seed });
const scores = reportScores(enacted, { votes: ['D', 'R'], regions: 'COUNTY' });
const settings = { starts: [1, 2, 3, 4].map(start), rules, scores, steps: 50_000, every: 20, burnIn: 200 };
const ensemble = sampleEnsemble({ ...settings, until: wellMixed() });
writeFileSync('clusters.html', ensembleReport({ plans: { enacted }, ensemble, settings }).html);
