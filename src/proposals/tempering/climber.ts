import type { ChainSettings } from '../../chain/settings.js';
import type { Mover } from '../../chain/shortcuts.js';
import type { Reporter } from '../../chain/types.js';
import { Walker } from '../../chain/walker.js';
import { exp } from '../../linalg/portable-math.js';
import { hasSameAssignment } from '../../partition/carried.js';
import { type Partition, planOf } from '../../partition/partition.js';
import type { Rng } from '../../random/rng.js';
import { fitLadder, fitsAt, type Ladder } from './ladder.js';

/** The chains that lie between the target and the far end of a ladder, and when its rungs swap and are fitted. */
export interface Path {
  /** The chain of a rung at some place, from some plan. */
  chainAt(place: number, initial: Partition): ChainSettings<Partition>;
  /** A plan's energy at the far end, less that at the target. */
  slopeOf(plan: Partition): number;
  readonly swapEvery: number;
  readonly burnIn: number;
  /** The most rungs that a fit may choose, and the number that it must, if the user gave one. */
  readonly mostRungs: number;
  readonly rungs: number | undefined;
}

/**
 * A tempered chain in motion. A step is one of the first rung. After every so many, each other rung takes as many, and
 * then neighbours offer swaps: the even pairs after one round, and the odd pairs after the next. A plan whose swaps
 * succeed thus keeps its direction along the ladder.
 */
export class Climber implements Mover<Partition> {
  /** All but the step and the first plan, which go on changing between rounds. */
  private ladder: Ladder;
  private stepsTaken: number;
  private first: Walker<Partition> | undefined;
  private reason: string | undefined;
  private made: Partition | undefined;

  constructor(
    private readonly path: Path,
    ladder: Ladder,
  ) {
    this.ladder = ladder;
    this.stepsTaken = ladder.step;
  }

  get state(): Partition {
    if (this.made) return this.made;
    const ladder = this.#now();
    return (this.made = ladder.plans[0].carrying(ladder));
  }

  step(rng: Rng, report?: Reporter): string | undefined {
    const { path, ladder } = this;
    this.first ??= new Walker(path.chainAt(0, ladder.plans[0]), rng, {
      selfLoop: (reason) => (this.reason = reason),
      observe: (name, value) => report?.observe(name, value),
      count: (name) => report?.count?.(name),
    });
    this.reason = this.made = undefined;
    this.first.advance();
    const step = ++this.stepsTaken;
    const isFitted = step > path.burnIn;
    if (step % path.swapEvery === 0 && ladder.places.length > 1) {
      const before = this.#now();
      this.#goOnFrom(this.#round(before, rng, isFitted ? report : undefined));
      const [from, to] = [before, this.ladder].map(({ plans }) => planOf('parallelTempering', plans[0]));
      if (!hasSameAssignment(from, to)) this.reason = undefined;
    }
    if (fitsAt(step, path.burnIn)) this.#goOnFrom(fitLadder(this.#now(), path.mostRungs, path.rungs));
    if (step === path.burnIn + 1) report?.observe('rungs', ladder.places.length);
    return this.reason;
  }

  #now(): Ladder {
    const { ladder, first, stepsTaken } = this;
    return {
      ...ladder,
      plans: [first?.state ?? ladder.plans[0], ...ladder.plans.slice(1)],
      step: stepsTaken,
    };
  }

  #goOnFrom(ladder: Ladder): void {
    [this.ladder, this.first] = [ladder, undefined];
  }

  #round(ladder: Ladder, rng: Rng, report: Reporter | undefined): Ladder {
    const { path } = this;
    const { places, step } = ladder;
    const plans = ladder.plans.map((plan, rung) => {
      if (rung === 0) return plan;
      const walker = new Walker(path.chainAt(places[rung], plan), rng);
      while (walker.step < path.swapEvery) walker.advance();
      return walker.state;
    });
    const [headings, offers, refusals] = [[...ladder.headings], [...ladder.offers], [...ladder.refusals]];
    const last = places.length - 1;
    for (let rung = last === 1 ? 0 : (step / path.swapEvery) % 2; rung < last; rung += 2) {
      const next = rung + 1;
      const gain = (places[next] - places[rung]) * (path.slopeOf(plans[next]) - path.slopeOf(plans[rung]));
      // The gain is NaN between two infinite energies, and to refuse those is fair both ways.
      const chance = gain >= 0 ? 1 : gain < 0 ? exp(gain) : 0;
      offers[rung]++;
      refusals[rung] += 1 - chance;
      const isMade = rng.float() < chance;
      report?.count?.(isMade ? 'swaps' : 'refused swaps');
      if (!isMade) continue;
      [plans[rung], plans[next]] = [plans[next], plans[rung]];
      [headings[rung], headings[next]] = [headings[next], headings[rung]];
    }
    if (headings[0] === -1) report?.count?.('round trips');
    headings[0] = 1;
    if (headings[last] === 1) headings[last] = -1;
    return { ...ladder, plans, headings, offers, refusals };
  }
}
