/** Leads a plan that meets the built-in rules to one that meets the constraints too, by recombination. */
import { acceptsRise } from '../chain/metropolis.js';
import { heaviestSparsePairing } from '../linalg/sparse-matching.js';
import { sharedPopulations } from '../partition/compare.js';
import { Partition } from '../partition/partition.js';
import { makePlan, type Plan } from '../partition/plan.js';
import { Regrowth } from '../proposals/exact/regrow.js';
import type { Rng } from '../random/rng.js';
import { constraintBreaches } from '../rules/breaches.js';
import { shortfallOf } from '../rules/gauge.js';
import type { RuledMap } from '../rules/ruled-map.js';
import { UnmetRulesError } from '../rules/unmet-rules-error.js';

/** The steps of the first round for each free part. Each further round is twice as long. */
const FIRST_STEPS = 100;
const ROUNDS = 12;
/** The nodes that all steps together may recombine: some ten seconds' work. */
const MOST_WORK = 4e7;
/** What a step costs besides its nodes, in nodes. */
const STEP_OVERHEAD = 200;
/** A round's temperature falls from this share of the mean rise that its steps propose to 0. */
const HEAT = 0.05;
/** The steps for each free part in which a start follows the energy. */
const ENERGY_STEPS = 10;

/** A plan, and how far it is from meeting the constraints. */
interface Standing {
  readonly plan: Plan;
  readonly shortfall: number;
}

const standingOf = ({ constraints }: RuledMap, plan: Plan): Standing => ({
  plan,
  shortfall: shortfallOf(constraints, Partition.wrap(plan)),
});

/** Anneals the shortfall, and gives the first plan that has none, or else the nearest. */
function anneal(map: RuledMap, start: Standing, steps: number, rng: Rng): Standing {
  let [current, best] = [start, start];
  let [rises, riseCount] = [0, 0];
  const regrowth = new Regrowth(map);
  for (let step = 0; step < steps && best.shortfall > 0; step++) {
    const offer = regrowth.offerFrom(current.plan, rng);
    if (typeof offer === 'string') continue;
    const next = standingOf(map, offer);
    const rise = next.shortfall - current.shortfall;
    if (rise > 0 && rise < Infinity) [rises, riseCount] = [rises + rise, riseCount + 1];
    const temperature = (HEAT * (1 - step / steps) * rises) / (riseCount || 1);
    if (!acceptsRise(current.shortfall, next.shortfall, temperature, rng)) continue;
    current = next;
    if (next.shortfall < best.shortfall) best = next;
  }
  return best;
}

/**
 * A plan that meets the constraints, from ever longer rounds of annealing.
 *
 * @param nextStart - Gives each round a plan that meets the other rules.
 */
export function meetConstraints(map: RuledMap, nextStart: () => Plan, rng: Rng, effort: number = 1): Plan {
  let best = standingOf(map, nextStart());
  if (best.shortfall === 0) return best.plan;
  const parts = map.freeParts.length;
  const freeNodes = map.zoning.zones.reduce((sum, { members }) => sum + members.length, 0);
  let stepsLeft = (effort * MOST_WORK) / (STEP_OVERHEAD + (2 * freeNodes) / parts);
  for (let round = 0; round < ROUNDS && stepsLeft > 0 && best.shortfall > 0; round++) {
    const steps = Math.min(stepsLeft, (FIRST_STEPS * parts) << round);
    const found = anneal(map, round === 0 ? best : standingOf(map, nextStart()), steps, rng);
    if (found.shortfall < best.shortfall) best = found;
    stepsLeft -= steps;
  }
  if (best.shortfall === 0) return best.plan;
  const faults = constraintBreaches(map, best.plan).map(({ describe }) => describe());
  throw new UnmetRulesError(
    `${map.rules.where}: found no plan that meets the constraints, and gave up. The nearest plan is this error's ` +
      `\`best\`. ${faults.join(' ')} Another seed may help.`,
    Partition.wrap(best.plan),
  );
}

/**
 * The same parts, under the labels that leave the most people where the map's start has them, since recombination lets
 * labels wander. Only free parts of one zone and equal seats trade labels, and only if the constraints still hold.
 */
export function labelledLikeStart(map: RuledMap, plan: Plan): Plan {
  const { start, zoning, freeParts, frozen } = map;
  if (!start) return plan;
  const { base, labels, seats, parts, assignment } = plan;
  const kinds = parts.map(({ members }, part) =>
    frozen.has(part) ? part : `${zoning.zoneOf[members[0]]} ${seats[part]}`,
  );
  const rows = sharedPopulations(plan, start).map(({ columns, weights }, part) => {
    const isAlike = (_: number, place: number): boolean => kinds[columns[place]] === kinds[part];
    return { columns: columns.filter(isAlike), weights: weights.filter(isAlike) };
  });
  const { columnOf } = heaviestSparsePairing(rows, parts.length);
  const unused = freeParts.filter((part) => !columnOf.includes(part));
  const numbers = columnOf.map((column, part) => {
    if (frozen.has(part)) return part;
    if (column < parts.length) return column;
    return unused.splice(
      unused.findIndex((other) => kinds[other] === kinds[part]),
      1,
    )[0];
  });
  const next = makePlan(
    base,
    labels,
    Int32Array.from(assignment, (part) => numbers[part]),
    seats,
  );
  return standingOf(map, next).shortfall === 0 ? next : plan;
}

/** A plan a few Metropolis steps towards low energy, which still meets the hard rules. */
export function followEnergy(map: RuledMap, start: Plan, rng: Rng): Plan {
  if (!map.rules.energy) return start;
  let [plan, energy] = [start, map.energyOf(start)];
  const regrowth = new Regrowth(map);
  const steps = ENERGY_STEPS * map.freeParts.length;
  // A plan that the energy rules out is a poor start, and worth a longer search.
  for (let step = 0; step < (energy === Infinity ? 100 * steps : steps); step++) {
    const offer = regrowth.offerFrom(plan, rng);
    if (typeof offer === 'string' || standingOf(map, offer).shortfall > 0) continue;
    const next = map.energyOf(offer);
    if (acceptsRise(energy, next, 1, rng)) [plan, energy] = [offer, next];
  }
  if (energy < Infinity) return plan;
  throw new UnmetRulesError(
    `${map.rules.where}: found no plan with a finite energy, and gave up. Use a finite penalty such as hinge, which ` +
      'leads the search to the plans that you want, or try another seed.',
    Partition.wrap(plan),
  );
}
