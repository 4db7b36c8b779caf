// Redraws districts 1 to 3, each within 5% of the statewide ideal, and leaves the others as they are.
import { writeFileSync } from 'node:fs';
import { Partition, randomPartition, sampleEnsemble } from 'spectral-recom';
import { wellMixed } from 'spectral-recom/diagnostics';
import { ensembleReport, reportScores } from 'spectral-recom/report';
import { graph } from './state.js';

const enacted = Partition.from(graph, 'CD', { population: 'POP' });
const rules = { epsilon: 0.05, frozen: [4, 5, 6] };
const start = (seed) => randomPartition(graph, enacted.k, { ...rules, initial: enacted, seed });
const scores = reportScores(enacted, { votes: ['D', 'R'] });
const settings = { starts: [1, 2, 3, 4].map(start), rules, scores, steps: 50_000, every: 20, burnIn: 200 };
const ensemble = sampleEnsemble({ ...settings, until: wellMixed() });
writeFileSync('remedy.html', ensembleReport({ plans: { enacted }, ensemble, settings }).html);
