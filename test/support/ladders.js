/** A tempered chain whose swaps are all made, which no test of a distribution may pass. */
import { metropolis, weightedSum } from 'spectral-recom';
import { readOptions } from '../../src/chain/settings.js';
import { Climber } from '../../src/proposals/tempering/climber.js';
import { freshLadder, ladderOf } from '../../src/proposals/tempering/ladder.js';

export function swappingAll(proposal, energy, farEnergy) {
  const accepts = new Map(
    [0, 0.5, 1].map((place) => [
      place,
      metropolis(
        weightedSum([
          [1 - place, energy],
          [place, farEnergy],
        ]),
      ),
    ]),
  );
  const path = {
    chainAt: (place, initial) =>
      readOptions('test', { initial, proposal, steps: 0, accept: accepts.get(place) }),
    slopeOf: () => 0,
    swapEvery: 2,
    burnIn: 0,
  };
  return (state, rng) => {
    const climber = new Climber(path, ladderOf(state) ?? freshLadder([0, 0.5, 1], [state, state, state], 0));
    climber.step(rng);
    return climber.state;
  };
}
