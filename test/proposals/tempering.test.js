import { readFileSync } from 'node:fs';
import {
  atMost,
  boundaryFlip,
  createRng,
  cutEdgeCount,
  exactRecom,
  gridGraph,
  InputError,
  markovChain,
  metropolis,
  parallelTempering,
  Partition,
  runChain,
  sampleEnsemble,
  sumOverParts,
  temperedRecom,
  treeRecom,
  weightedSum,
} from 'spectral-recom';
import { outlierTest } from 'spectral-recom/diagnostics';
import { sampleEnsembleParallel, verifyEnsemble } from 'spectral-recom/node';
import { checkProposal } from 'spectral-recom/testing';
import { describe, expect, test } from 'vitest';
import { fitLadder, freshLadder } from '../../src/proposals/tempering/ladder.js';
import { guidingEnergy, measureAgainst } from '../support/exact-rules.js';
import { swappingAll } from '../support/ladders.js';
import { scratch } from '../support/scratch.js';
import { smallMap } from '../support/targets.js';

const graph = gridGraph(8, 8);
graph.updateEachNodeAttributes((_, { x, y }) => ({ x, y, county: `${x >> 1} ${y >> 2}` }));
const initial = Partition.from(graph, (_, { x }) => x >> 1);
const epsilon = 0.2;
const energy = weightedSum([[1.5, cutEdgeCount]]);
const rules = { epsilon, keepWhole: 'county', energy };
const ladderAfter = (proposal, steps) => runChain({ initial, proposal, steps }).state.carried;

test('the first rung matches enumeration, and not if every swap is made', () => {
  const small = { epsilon: 0.3, keepWhole: 'county' };
  const { distanceOf } = measureAgainst(smallMap(), { seats: [1, 1, 1], ...small, energy: guidingEnergy });
  const farEnergy = weightedSum([[-0.7, cutEdgeCount]]);
  const options = { energy: guidingEnergy, farEnergy, rungs: 3, swapEvery: 2, burnIn: 200 };
  expect(distanceOf({ proposal: parallelTempering(exactRecom(small), options), steps: 5000 })).toBeLessThan(
    0.07,
  );
  const wrong = swappingAll(exactRecom(small), guidingEnergy, farEnergy);
  expect(distanceOf({ proposal: wrong, steps: 2000 })).toBeGreaterThan(0.12);
});

test('a ladder carries a chain over a barrier that holds it alone', () => {
  // The two plans with a straight cut have the least energy, and flips between them pass through far worse ones.
  const square = gridGraph(4, 4);
  const start = Partition.from(square, (_, { x }) => x >> 1);
  const steep = weightedSum([[8, cutEdgeCount]]);
  const uprightShare = (chain) => {
    const states = Array.from(markovChain({ initial: start, steps: 6000, ...chain }), ({ state }) => state);
    const sideOf = (state, node) => state.partOf(square.nodes()[node]);
    return states.filter((state) => sideOf(state, 0) === sideOf(state, 3)).length / states.length;
  };
  const flips = boundaryFlip({ epsilon: 0.15 });
  expect(Math.abs(uprightShare({ proposal: flips, accept: metropolis(steep) }) - 0.5)).toBe(0.5);
  const tempered = parallelTempering(flips, { energy: steep, burnIn: 1500 });
  expect(Math.abs(uprightShare({ proposal: tempered }) - 0.5)).toBeLessThan(0.3);
});

describe('the ladder', () => {
  const measured = (places, chances) => ({
    ...freshLadder(places, places, 0),
    offers: chances.map(() => 10),
    refusals: chances.map((chance) => 10 * chance),
  });

  test('is fitted so that each swap is refused as often, with as many rungs as that takes', () => {
    const ladder = measured([0, 0.5, 1], [0.75, 0.25]);
    expect(fitLadder(ladder, 8).places.map((place) => +place.toFixed(9))).toEqual([0, 0.333333333, 1]);
    expect(fitLadder(ladder, 8, 5).places.map((place) => +place.toFixed(3))).toEqual([
      0, 0.167, 0.333, 0.5, 1,
    ]);
    expect(fitLadder(ladder, 8, 5).plans).toEqual([0, 0, 0.5, 0.5, 1]);
    expect(fitLadder(measured([0, 0.5, 1], [0, 0]), 8).places).toEqual([0, 1]);
  });

  test('stops short of the far end if that takes too many rungs', () => {
    expect(fitLadder(measured([0, 0.1], [0.5]), 8).places.map((place) => +place.toFixed(9))).toEqual([
      0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7,
    ]);
  });

  test("changes only during the burn-in, which is the ensemble's unless it has its own", () => {
    const proposal = parallelTempering(exactRecom({ epsilon }), { energy, swapEvery: 2 });
    const scores = { places: ({ carried }) => carried.places };
    const { records, stats } = sampleEnsemble({
      initial,
      proposal,
      steps: 900,
      burnIn: 600,
      every: 50,
      scores,
    });
    expect(new Set(records.map(({ scores }) => String(scores.places))).size).toBe(1);
    expect(records[0].scores.places).not.toEqual(ladderAfter(proposal, 900).places);
    expect(ladderAfter(proposal, 900).places).toEqual([0, 1 / 3, 2 / 3, 1]);
    const own = parallelTempering(exactRecom({ epsilon }), { energy, swapEvery: 2, burnIn: 600 });
    expect(ladderAfter(own, 900).places).toEqual(records[0].scores.places);
    expect(() => sampleEnsemble({ initial, proposal: own, steps: 900, every: 50 })).toThrow(
      /tunes itself for 600 steps/,
    );

    const rungs = records[0].scores.places.length;
    expect(stats.maxima.rungs).toBe(rungs);
    expect(stats.counts.swaps + stats.counts['refused swaps']).toBe(rungs === 2 ? 150 : 75 * (rungs - 1));
    expect(stats.counts['round trips']).toBeGreaterThan(0);
    expect(stats.counts['round trips']).toBeLessThan(stats.counts.swaps);
  });

  test('has the rungs, the pace, the far end and the constraints that are asked for', () => {
    const ladderFor = (options) =>
      ladderAfter(
        parallelTempering(exactRecom({ epsilon }), { energy, rungs: 2, swapEvery: 1, ...options }),
        300,
      );
    const refused = (options) => ladderFor(options).refusals[0];
    expect(ladderFor({ rungs: 5 }).plans).toHaveLength(5);
    expect(ladderFor({ swapEvery: 30 }).offers).toEqual([10]);
    expect(refused({ farShare: 0.95 })).toBeLessThan(refused({}) / 2);
    expect(refused({ farEnergy: energy })).toBe(0);
    const constrained = ladderFor({
      farEnergy: weightedSum([[-2, cutEdgeCount]]),
      constraints: [atMost(cutEdgeCount, 24)],
    });
    expect(constrained.plans[1].cutEdgeCount).toBe(24);
  });
});

describe('with rules', () => {
  const job = { initial, rules, chains: 2, steps: 240, burnIn: 160, every: 20, plans: true };

  test('an ensemble gets a ladder where one can help, and has the same target either way', () => {
    const tempered = sampleEnsemble(job);
    expect(tempered.stats.counts.swaps).toBeGreaterThan(0);
    expect(tempered.records).toEqual(sampleEnsemble({ ...job, proposal: temperedRecom(rules) }).records);
    expect(tempered.target).toEqual(exactRecom(rules).target(initial));
    for (const plain of [
      { rules: { epsilon } },
      { accept: metropolis(energy) },
      { constraints: [() => true] },
    ])
      expect(sampleEnsemble({ ...job, ...plain }).stats.counts).toBeUndefined();
  });

  test('a run that is stopped in and after its burn-in resumes to the same bytes, on any number of workers', async () => {
    const file = scratch();
    const [whole, resumed] = [file('whole.jsonl'), file('resumed.jsonl')];
    const { stats } = await sampleEnsembleParallel({ ...job, output: whole, workers: 2 });
    expect(stats).toEqual(sampleEnsemble(job).stats);
    for (const steps of [183, 240])
      await sampleEnsembleParallel({ ...job, steps, output: resumed, resume: true, workers: 1 });
    for (const ending of ['', '.states'])
      expect(readFileSync(resumed + ending, 'utf8')).toBe(readFileSync(whole + ending, 'utf8'));
    expect((await verifyEnsemble(resumed, { initial, rules })).differences).toEqual([]);
    // This resumes at step 100, between two fittings and between two swaps.
    expect(checkProposal({ initial, proposal: temperedRecom({ ...rules, burnIn: 160 }) }).steps).toBe(200);
  });

  test('a swap of equal plans is no move, also after the state was stored', () => {
    const proposal = temperedRecom({ ...rules, frozen: [0, 1, 2], swapEvery: 1 });
    const { state } = runChain({ initial, proposal, steps: 1 });
    const { stats } = runChain({ initial: Partition.fromJSON(graph, state.toJSON()), proposal, steps: 4 });
    expect(stats.counts.swaps).toBeGreaterThan(0);
    expect(stats.moves).toBe(0);
  });

  test('a rung is stored alike whether its plan is that of the first or an equal one', () => {
    const copy = initial.flip({ 0: 1 }).flip({ 0: 0 });
    const [one, other] = [initial, copy].map((plan) =>
      initial.carrying(freshLadder([0, 1], [initial, plan], 0)),
    );
    expect(other.toJSON()).toEqual(one.toJSON());
  });

  test('a start is refused if it carries a ladder that does not fit the rules or its own plan', () => {
    const loose = { epsilon: 0.6, keepWhole: 'county' };
    const { state } = runChain({ initial, proposal: temperedRecom(loose), steps: 400 });
    const goOn = (start, options) => () =>
      runChain({ initial: start, proposal: temperedRecom({ ...loose, ...options }), steps: 1 });
    const isFirst = (plan) => String(plan.nodesOf(0)) === String(state.nodesOf(0));
    for (const options of [{ frozen: [0] }, { rungs: 3 }, { constraints: [isFirst] }]) {
      expect(goOn(state, options)).toThrow(/the ladder of another chain.*carrying\(undefined\)/);
      expect(goOn(state.carrying(undefined), options)).not.toThrow();
    }
    expect(goOn(initial.carrying(state.carried))).toThrow(/first rung has another plan/);
    expect(goOn(state)).not.toThrow();
  });

  test('calling the proposal step by step gives the chain of the runner', () => {
    const proposal = temperedRecom({ ...rules, burnIn: 80 });
    const rng = createRng(0);
    const last = Array.from({ length: 100 }).reduce((state) => proposal(state, rng), initial);
    expect(last.toJSON()).toEqual(runChain({ initial, proposal, steps: 100 }).state.toJSON());
  });

  test('a frozen part of infinite energy stops no swap', () => {
    const frozenEnergy = sumOverParts(['x'], ([x]) => (x === 8 ? Infinity : 0));
    expect(frozenEnergy(initial)).toBe(Infinity);
    const proposal = temperedRecom({ ...rules, energy: frozenEnergy, frozen: [0] });
    const { state, stats } = runChain({ initial, proposal, steps: 200 });
    expect(state.carried.plans.map((plan) => plan.nodesOf(0))).toEqual(
      state.carried.plans.map(() => initial.nodesOf(0)),
    );
    expect(stats.counts.swaps).toBeGreaterThan(0);
  });
});

test.each([
  [() => parallelTempering(treeRecom({ epsilon }), { energy }), /must be reversible/],
  [() => parallelTempering(exactRecom({ epsilon }), {}), /Give energy, farEnergy or both/],
  [() => parallelTempering(exactRecom({ epsilon }), { energy, farShare: 1 }), /farShare/],
  [() => parallelTempering(exactRecom({ epsilon }), { energy, rungs: 1 }), /rungs/],
  [() => temperedRecom({ epsilon }), /needs an energy or keepWhole/],
  [
    () => runChain({ initial, proposal: temperedRecom(rules), accept: metropolis(energy), steps: 1 }),
    /accept would distort it.*as rules/,
  ],
  [
    () => runChain({ initial, proposal: temperedRecom(rules), constraints: [() => true], steps: 1 }),
    /constraints would distort/,
  ],
  [
    () =>
      outlierTest({ initial, proposal: temperedRecom(rules), score: cutEdgeCount, tail: 'low', steps: 9 }),
    /must be reversible/,
  ],
])('what would be wrong is refused: %#', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
