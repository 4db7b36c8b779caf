// Samples an ensemble on worker threads. The records are the same for any number of them.
//
//   node parallel-ensemble.js [WORKERS]
import { cutEdgeCount, gridGraph, randomPartition } from 'spectral-recom';
import { scoreSeries, splitRHat, summarizeScore } from 'spectral-recom/diagnostics';
import { progressBar, sampleEnsembleParallel } from 'spectral-recom/node';

const graph = gridGraph(12, 12);
const epsilon = 0.03;
const { records } = await sampleEnsembleParallel({
  starts: [1, 2, 3, 4].map((seed) => randomPartition(graph, 4, { epsilon, seed })),
  rules: { epsilon },
  scores: { cutEdgeCount },
  steps: 550,
  burnIn: 50,
  every: 5,
  seed: 1,
  workers: Number(process.argv[2] ?? 2),
  onProgress: progressBar(),
});

const { count, mean, p5, p95 } = summarizeScore(records, 'cutEdgeCount');
console.log('Records:', count);
console.log(`Mean cut edges: ${mean.toFixed(1)} (90% from ${p5.toFixed(0)} to ${p95.toFixed(0)})`);
console.log('R-hat:', splitRHat(scoreSeries(records, 'cutEdgeCount')).toFixed(3));
