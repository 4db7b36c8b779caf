// Samples Houses in which each district lies inside one district of the Senate.
import { writeFileSync } from 'node:fs';
import { Partition, randomPartition, sampleEnsemble } from 'spectral-recom';
import { wellMixed } from 'spectral-recom/diagnostics';
import { ensembleReport, reportScores } from 'spectral-recom/report';
import { graph } from './state.js';

Partition.from(graph, 'SD').assign('SENATE'); // Before the House is made, so that it sees the attribute
const enacted = Partition.from(graph, 'HD', { population: 'POP' });
const rules = { epsilon: 0.05, within: 'SENATE' };
const start = (seed) => randomPartition(graph, enacted.k, { ...rules, initial: enacted, seed });
const scores = reportScores(enacted, { votes: ['D', 'R'] });
const settings = { starts: [1, 2, 3, 4].map(start), rules, scores, steps: 50_000, every: 20, burnIn: 200 };
const ensemble = sampleEnsemble({ ...settings, until: wellMixed() });
writeFileSync('nested.html', ensembleReport({ plans: { enacted }, ensemble, settings }).html);
