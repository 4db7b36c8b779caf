import * as lib from 'spectral-recom';
import { bindScore, election, imputedVotes, imputeUncontested, tally, uncontested } from 'spectral-recom';
import { sampleEnsembleParallel } from 'spectral-recom/node';
import { expect, test } from 'vitest';

const PARTIES = ['D', 'R'];

/** A path with a node for each `[part, D, R, people]`. */
function planOf(...rows) {
  const graph = lib.gridGraph(rows.length, 1);
  graph.updateEachNodeAttributes((node) => {
    const [part, D, R, people = 1] = rows[node];
    return { part, D, R, people };
  });
  return lib.Partition.from(graph, (_, { part }) => part, { population: 'people' });
}

test('uncontested finds the nodes and parts without votes for a party', () => {
  const plan = planOf(['a', 60, 0], ['a', 0, 0, 0], ['b', 0, 40], ['b', 50, 50], ['c', 0, 0]);
  expect(uncontested(plan, PARTIES)).toEqual({
    nodes: ['0', '2'],
    parts: ['a', 'c'],
    byParty: [
      { nodes: ['2'], parts: ['c'] },
      { nodes: ['0'], parts: ['a', 'c'] },
    ],
    voteShare: 0.5,
    withoutVotes: ['4'],
  });
  expect(uncontested(planOf(['a', 1, 2]), PARTIES)).toMatchObject({ nodes: [], parts: [], voteShare: 0 });
});

const unopposed = planOf(
  ['a', 100, 0],
  ['b', 55, 45],
  ['c', 45, 55],
  ['c', 0, 0],
  ['d', 52, 48],
  ['e', 40, 60],
);

test('an imputation undoes the flip of the efficiency gap', () => {
  // With equal turnout the gap is (seat share - 1/2) - 2 (vote share - 1/2).
  const gapWith = (votes) => 0.1 - 2 * ((votes + 192) / 500 - 0.5);
  expect(election(unopposed, PARTIES).efficiencyGap).toBeCloseTo(gapWith(100), 12);
  for (const share of [0, 0.25, 0.4])
    expect(election(unopposed, imputeUncontested(PARTIES, share)).efficiencyGap).toBeCloseTo(
      gapWith(100 - 100 * share),
      12,
    );
  expect([gapWith(100), gapWith(75)].map(Math.sign)).toEqual([-1, 1]);
});

test.each([
  'election',
  'competitiveDistricts',
  'declination',
  'lopsidedMargins',
  'seatsVotesCurve',
  'statewideBias',
])('%s of imputed votes is that of the votes filled in by hand', (name) => {
  const given = planOf(
    ['a', 80, 0],
    ['b', '0', '40'],
    ['b', 30, 10],
    ['c', 0, 0],
    ['c', 48, 52],
    ['d', 58, 42],
  );
  const filled = planOf(
    ['a', 60, 20],
    ['b', 10, 30],
    ['b', 30, 10],
    ['c', 0, 0],
    ['c', 48, 52],
    ['d', 58, 42],
  );
  expect(lib[name](given, imputeUncontested(PARTIES, 0.25))).toEqual(lib[name](filled, PARTIES));
  expect(lib[name](given, PARTIES)).not.toEqual(lib[name](filled, PARTIES));
});

test("imputedVotes is one party's attribute", () => {
  expect([
    ...tally(
      unopposed,
      imputedVotes((_, { R }) => R, 'D', 0.25),
    ).values(),
  ]).toEqual([25, 45, 55, 48, 60]);
});

test('an imputation goes to workers, as a score and in an energy', async () => {
  const graph = lib.gridGraph(6, 6);
  graph.updateEachNodeAttributes((_, { x, y }) => ({ x, y }));
  const optionsWith = (first) => {
    const votes = imputeUncontested([first, 'y'], 0.3);
    const energy = lib.pickScore(bindScore(election, votes), 'seats');
    const scores = {
      vote: bindScore(election, votes),
      bias: bindScore(lib.byElection, { votes }, lib.statewideBias),
    };
    const proposal = lib.exactRecom({ epsilon: 0.1, energy });
    return { initial: lib.stripes(graph, 3), proposal, steps: 10, every: 1, scores };
  };
  const named = { module: new URL('attribute.js', import.meta.url), export: 'read', args: ['x'] };
  const sent = await sampleEnsembleParallel({ ...optionsWith(named), workers: 1 });
  expect(sent.records).toEqual(lib.sampleEnsemble(optionsWith('x')).records);
});

test.each([
  [() => imputeUncontested(PARTIES), /^imputeUncontested: share must be/],
  [() => imputeUncontested(PARTIES, 0.75), /absent party's fraction/],
  [() => imputeUncontested(PARTIES, -0.1), /from 0 to 0.5/],
  [() => imputeUncontested('D', 0.25), /parties must be/],
  [() => imputedVotes('D', 3, 0.25), /^imputedVotes: each party/],
  [() => election(unopposed, imputeUncontested(['D', 'Q'], 0.25)), /"Q" of node "0" is missing/],
  [() => election(planOf(['a', 1, -1]), imputeUncontested(PARTIES, 0.25)), /"R" of node "0" is -1/],
  [() => uncontested(planOf(['a', 0, 0]), PARTIES), /^uncontested: D and R hold no votes/],
])('refuses %s', (call, message) => {
  expect(call).toThrow(lib.InputError);
  expect(call).toThrow(message);
});

test('the two biases part ways under uneven turnout', () => {
  // The shares are 0.8, 0.48, 0.47, 0.46 and 0.3. Their mean is 0.502, and the whole map's share is 0.4.
  const plan = planOf(['a', 80, 20], ['b', 48, 52], ['c', 47, 53], ['d', 46, 54], ['e', 183, 427]);
  expect(election(plan, PARTIES).partisanBias).toBe(-0.3);
  expect([PARTIES, ['R', 'D']].map((parties) => lib.statewideBias(plan, parties))).toEqual([0.3, -0.3]);
  expect(lib.seatsVotesCurve(plan, PARTIES, [0.5]).get(0.5)).toBe(0.8);
});

test('under even turnout they agree, and a part at the mark counts half', () => {
  const plan = planOf(['a', 10, 90], ['b', 40, 60], ['c', 50, 50], ['d', 52, 48], ['e', 48, 52]);
  expect([lib.statewideBias(plan, PARTIES), election(plan, PARTIES).partisanBias]).toEqual([0.2, 0.2]);
});
