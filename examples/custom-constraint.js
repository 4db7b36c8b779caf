// A constraint and a score of your own, in an ensemble.
import { gridGraph, sampleEnsemble, stripes, treeRecom } from 'spectral-recom';
import { summarizeScore } from 'spectral-recom/diagnostics';

const graph = gridGraph(12, 12);
const town = graph.filterNodes((node, { x, y }) => x >= 4 && x <= 7 && y >= 3 && y <= 5);

/** A score: the number of parts that share the town. */
function townParts(partition) {
  return new Set(town.map((node) => partition.partOf(node))).size;
}

/** A constraint. Its name stands for it in messages and statistics. */
function keepsTownWhole(partition) {
  return townParts(partition) === 1;
}
keepsTownWhole.explain = (partition) => `The town lies in ${townParts(partition)} parts.`;

const settings = {
  initial: stripes(graph, 4),
  proposal: treeRecom({ epsilon: 0.05 }),
  scores: { townParts },
  steps: 300,
  every: 1,
  seed: 1,
};
const meanOf = ({ records }) => summarizeScore(records, 'townParts').mean.toFixed(2);

const free = sampleEnsemble(settings);
const constrained = sampleEnsemble({ ...settings, constraints: [keepsTownWhole] });
console.log('Mean parts in the town, free:', meanOf(free));
console.log('Mean parts in the town, constrained:', meanOf(constrained));
console.log('Refusals:', constrained.stats.refusals);
