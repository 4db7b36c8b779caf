import { InputError, Partition, sampleEnsemble, sumOverParts } from 'spectral-recom';
import { sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';
import { squaredShare } from '../node/mine.js';
import { path } from '../support/graphs.js';

const graph = path(8, (node) => ({ pop: 2, group: node % 3, none: 0 }));
const initial = Partition.from(graph, (node) => +(node > 1), { seats: [1, 3] });

test("it adds up a term of each part's sums and seats", () => {
  expect(sumOverParts(['group', 'pop'], squaredShare)(initial)).toBe(1 / 16 + 1 / 4);
  expect(sumOverParts(['pop'], ([people], seats) => people * seats)(initial)).toBe(4 + 36);
});

test('workers load a term that is named by module', async () => {
  const job = { initial, steps: 40, every: 4, plans: true };
  const rulesWith = (term) => ({ bounds: [0, 8], energy: sumOverParts(['group', 'pop'], term) });
  const named = { module: new URL('../node/mine.js', import.meta.url), export: 'squaredShare' };
  const { records } = await sampleEnsembleParallel({ ...job, rules: rulesWith(named) });
  expect(records).toEqual(sampleEnsemble({ ...job, rules: rulesWith(squaredShare) }).records);
});

test.each([
  [() => sumOverParts('pop', squaredShare), /attributes must be a list/],
  [() => sumOverParts(['people'], squaredShare)(initial), /"people"/],
  [() => sumOverParts(['none', 'none'], squaredShare)(initial), /NaN for a part with none 0 and none 0/],
  [() => sumOverParts(['pop'], () => 'high')(initial), /"high"/],
])('bad input is refused: %#', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
