// Only type-checked, as an ES module and as CommonJS. Each expected error shows that a type is not `any`.
import { UndirectedGraph } from 'graphology';
import {
  cutEdgeCount,
  fiedler,
  InputError,
  Partition,
  type Proposal,
  runChain,
  spectralRecom,
  treeRecom,
} from 'spectral-recom';
import { denseFiedler } from 'spectral-recom/dense';
import { countDistinctPlans } from 'spectral-recom/diagnostics';
import { dualGraph, readShapefile } from 'spectral-recom/geo';
import { readGraph, writeAssignment } from 'spectral-recom/io';
import { sampleEnsembleParallel } from 'spectral-recom/node';
import { plotPartition } from 'spectral-recom/plot';
import { checkProposal } from 'spectral-recom/testing';

export async function use(zip: Uint8Array): Promise<unknown[]> {
  const shapes = await readShapefile(zip);
  const initial = Partition.from(dualGraph(shapes), 'district');
  const proposal: Proposal<Partition> = spectralRecom({ solver: denseFiedler });
  const { state } = runChain({ initial, proposal, steps: 1 });
  const { records } = await sampleEnsembleParallel({ initial, proposal, steps: 1, scores: { cutEdgeCount } });
  const numbers: number[] = [
    records[0].scores.cutEdgeCount,
    fiedler(new UndirectedGraph<{ people: number }>()).value,
    countDistinctPlans([state]),
    checkProposal({ initial, proposal }).moves,
  ];
  const texts: string[] = [plotPartition(state).svg, writeAssignment(state), new InputError('').message];

  // @ts-expect-error A tolerance is a number.
  treeRecom({ epsilon: '2%' });
  // @ts-expect-error A graph is no partition.
  plotPartition(readGraph(''));
  // @ts-expect-error There is no such score.
  numbers.push(records[0].scores.seats);
  // @ts-expect-error GeoJSON has its types.
  texts.push(shapes.features[0].geometry);
  return [numbers, texts];
}
