/** Finds what an ensemble was drawn from, and refuses plans and settings that do not fit it. */
import { usualOnInvalid } from '../chain/settings.js';
import type { ChainOptions, Constraint } from '../chain/types.js';
import { badArgument, isPlainObject, show } from '../checks.js';
import { chainTarget, sharedTarget } from '../ensemble/chain-target.js';
import type { EnsembleRecord } from '../ensemble/types.js';
import { InputError } from '../errors.js';
import { hashMembers, hashRegions } from '../identity/map-hashes.js';
import { functionOrStandIn, type ModuleExport } from '../module-export.js';
import { isPartition, Partition, planOf } from '../partition/partition.js';
import { makeFrame, makePlan, type Plan } from '../partition/plan.js';
import { readSeats, type Seats } from '../partition/seats.js';
import { withProposal } from '../proposals/choose.js';
import { readRules } from '../rules/read.js';
import { RuledMap } from '../rules/ruled-map.js';
import {
  describeDifference,
  isSame,
  mapDifferences,
  RULE_FIELDS,
  targetDifferences,
  zoneDifferences,
} from '../rules/target-differences.js';
import { liveConstraints, plainTarget, type Target, targetOf, withLiveConstraints } from '../rules/target.js';
import type { Rules } from '../rules/types.js';
import { isCallable } from './calls.js';
import { WHERE } from './where.js';

/** The target of an ensemble, as far as it is known. */
export interface Provenance {
  readonly target: Target | undefined;
  /** Whether every record carries it. Otherwise it is the word of the settings, or of the other records. */
  readonly isCarried: boolean;
  /** Its constraints as functions, where those are at hand. */
  readonly constraints: readonly Constraint<Partition>[];
}

/** What a report is given that tells of the target. */
export interface Evidence {
  readonly ensemble: object;
  readonly first: EnsembleRecord<object>;
  /** Those that the records carry, and undefined if some carry none. */
  readonly targets: ReadonlySet<Target | undefined>;
  readonly settings: Record<string, unknown>;
  /** Those among the report's own options. */
  readonly rules: Rules<ModuleExport>;
  readonly plans: readonly (readonly [name: string, plan: Partition])[];
}

/** Whether a value has the fields that every target has. */
function isTarget(value: unknown): value is Target {
  const { k, seats, hashes } = Object(value);
  const { regions, frozen } = Object(hashes);
  return Number.isInteger(k) && Array.isArray(seats) && isPlainObject(regions) && Array.isArray(frozen);
}

/** The target that the result or its records carry. Throws if they carry several. */
function carriedTarget({ ensemble, targets }: Evidence): { target?: Target; isCarried: boolean } {
  const own: unknown = (ensemble as { target?: unknown }).target;
  if (own !== undefined && !isTarget(own))
    throw badArgument(WHERE, 'ensemble.target', "the target of a sampler's result or of a manifest", own);
  const marks = new Set([...targets].map((each) => each ?? own));
  const [target, ...others] = [...new Set([own, ...marks])].filter((each) => each !== undefined);
  for (const other of others) {
    const found = targetDifferences(target, other);
    if (found.length === 0) continue;
    throw new InputError(
      `${WHERE}: the records come from runs with different targets, which differ in ${found.join(', ')}. Make a report for each.`,
    );
  }
  return { target, isCarried: !marks.has(undefined) };
}

/** The starts that some chain of the settings uses. */
function startsOf({ settings: { starts, initial, chains } }: Evidence): Partition[] {
  return [starts ?? initial]
    .flat()
    .filter(isPartition)
    .slice(0, chains as number | undefined);
}

/** A plan under review in place of a start. Whatever its own labels, it gets those that the target has frozen. */
function standInStart(partition: Partition, target: Target | undefined): Partition {
  if (!target?.frozen) return partition;
  const { base, labels, parts, seats, assignment } = planOf(WHERE, partition);
  const hashes = parts.map(({ members }) => hashMembers(base, members));
  const rest = [...parts.keys()].filter((part) => !target.hashes.frozen.includes(hashes[part]));
  const frozen = target.hashes.frozen.map((hash) =>
    hashes.includes(hash) ? hashes.indexOf(hash) : rest.pop(),
  );
  const order = [...frozen, ...rest] as number[];
  const taken = new Set(target.frozen.map(String));
  const names = [...target.frozen, ...labels.filter((label) => !taken.has(String(label)))];
  const numbers = Int32Array.from(assignment, (part) => order.indexOf(part));
  return Partition.wrap(
    makePlan(
      base,
      names.slice(0, order.length),
      numbers,
      order.map((part) => seats[part]),
    ),
  );
}

/** The target that the settings of a sampler would give from `initial`, which is their start or stands in for one. */
function claimOfSettings(evidence: Evidence, initial: Partition): Target | undefined {
  const { settings, first } = evidence;
  const [start, ...otherStarts] = startsOf(evidence);
  let claim: Target | undefined;
  if (
    settings.proposal === undefined &&
    (settings.epsilon ?? settings.bounds) !== undefined &&
    first.weight !== undefined
  ) {
    const { base, labels, seats, assignment } = planOf(WHERE, initial);
    const given =
      start || settings.seats === undefined
        ? seats
        : readSeats(WHERE, [...labels.keys()], settings.seats as Seats);
    const map = new RuledMap(
      readRules(WHERE, settings, { forWorkers: true }),
      makeFrame(base, labels, given),
      assignment,
    );
    claim = targetOf(map, { distribution: 'spanning-tree', sampler: 'sampleSequential' }, []);
  } else if (start || (settings.proposal ?? settings.rules)) {
    const chain = withProposal<Partial<ChainOptions<Partition>>>(WHERE, settings);
    const asFunction = <F extends CallableFunction>(value: F): F =>
      functionOrStandIn(WHERE, 'a function of the settings', value);
    const { proposal, accept, onInvalid = usualOnInvalid(proposal) } = chain;
    const constraints = [chain.constraints ?? []].flat().map(asFunction);
    const shared = { where: WHERE, proposal, constraints, accept: accept && asFunction(accept), onInvalid };
    claim = sharedTarget([initial, ...otherStarts].map((each) => chainTarget({ ...shared, initial: each })));
  }
  if (start || !claim) return claim;
  // Only the real start tells the parts in each zone, and whether this proposal's tolerance is a rule or an aim.
  delete claim.zones;
  if (claim.sampler === 'balancedSpectralRecom') {
    delete claim.epsilon;
    delete claim.bounds;
  }
  return claim;
}

/** The target that the rules among the report's own options claim. */
function claimOfRules({ rules }: Evidence, initial: Partition): Target | undefined {
  if (Object.keys(rules).length === 0) return undefined;
  const map = RuledMap.from(readRules(WHERE, rules, { forWorkers: true }), planOf(WHERE, initial));
  return targetOf(map, { distribution: 'unknown' }, []);
}

/** Whether two described settings may be the same. */
function agrees(claimed: unknown, actual: unknown): boolean {
  if (actual === undefined) return false;
  if (typeof claimed !== 'object' || claimed === null) return claimed === actual;
  const both = [Object(claimed), Object(actual)];
  const own = both.filter(({ kind }) => kind === 'function');
  // The name of a module, or the call of a user's factory, does not tell which function comes of it.
  if (own.some(({ module, args }) => module ?? args)) return true;
  // A bundler may change a function's source and keep its name.
  if (own.length === 2)
    return own[0].hash === own[1].hash || (own[0].name !== '' && own[0].name === own[1].name);
  return Object.keys({ ...claimed, ...Object(actual) }).every((key) =>
    agrees(Object(claimed)[key], Object(actual)[key]),
  );
}

/**
 * Throws if a claim contradicts the target. It may leave things out, and name a preference that the sampler cannot use.
 *
 * @param hasStart - Whether it was made from a start of the ensemble, whose map and fixed parts must then agree too.
 */
function checkClaim(source: string, claim: Target, target: Target, hasStart: boolean = false): void {
  const names = (['sampler', 'seats', ...RULE_FIELDS] as const).filter(
    (name) =>
      name !== 'distribution' &&
      name !== 'retries' &&
      claim[name] !== undefined &&
      (name !== 'regionWeight' || target[name]),
  );
  const holds = (name: (typeof names)[number]): boolean =>
    name === 'constraints'
      ? (claim[name] ?? []).every((claimed) => target[name]?.some((actual) => agrees(claimed, actual)))
      : agrees(claim[name], target[name]);
  const found = names
    .filter((name) => !holds(name))
    .map((name) => describeDifference(name, claim[name], target[name]));
  if (hasStart && found.length === 0) {
    const isZonedAlike = claim.within === target.within && isSame(claim.frozen, target.frozen);
    found.push(...mapDifferences(claim, target), ...(isZonedAlike ? zoneDifferences(claim, target) : []));
  }
  if (found.length === 0) return;
  throw new InputError(
    `${WHERE}: ${source} and the ensemble differ in ${found.join(', ')}. Pass those that sampled it, or leave them out.`,
  );
}

/** Throws unless a plan has the target's map and parts. It may still break the rules, which the page then says. */
function checkPlan(name: string, partition: Partition, target: Target, holdsPlans: boolean): void {
  const plan = planOf(WHERE, partition);
  const own = plainTarget(WHERE, plan);
  const attributes = Object.keys(target.hashes.regions).filter((attribute) => hasAttribute(plan, attribute));
  const regions = Object.fromEntries(
    attributes.map((attribute) => [attribute, hashRegions(WHERE, plan.base, attribute)]),
  );
  const found = mapDifferences({ ...own, hashes: { ...own.hashes, regions } }, target);
  if (holdsPlans && found.length === 0 && own.hashes.order !== target.hashes.order)
    found.push('the order of their nodes');
  if (found.length === 0) return;
  throw new InputError(
    `${WHERE}: ${show(name)} and the ensemble cannot be compared, since they differ in ${found.join(', ')}. ` +
      'Make both on one graph, with the same population and seats. To hold regions apart or parts fixed, use the rules within and frozen.',
  );
}

export function hasAttribute({ base }: Plan, attribute: string): boolean {
  return base.nodeAttributes.some((attributes) => Object.hasOwn(attributes, attribute));
}

export function readProvenance(evidence: Evidence): Provenance {
  const carried = carriedTarget(evidence);
  const holdsPlans = evidence.first.assignment !== undefined;
  const checkPlans = (target: Target): void =>
    evidence.plans.forEach(([name, plan]) => checkPlan(name, plan, target, holdsPlans));
  if (carried.target) checkPlans(carried.target);
  const start = startsOf(evidence).at(0);
  const initial = start ?? standInStart(evidence.plans[0][1], carried.target);
  const [ofSettings, ofRules] = [claimOfSettings(evidence, initial), claimOfRules(evidence, initial)];
  const target =
    carried.target ??
    (ofSettings?.sampler || !ofRules
      ? ofSettings
      : withLiveConstraints({ ...ofSettings, ...ofRules }, liveConstraints(ofRules)));
  if (!target) return { target, isCarried: false, constraints: [] };
  if (!carried.target) checkPlans(target);
  if (ofSettings) checkClaim('the settings', ofSettings, target, start !== undefined);
  if (ofRules) checkClaim('the rules', ofRules, target);
  const candidates = [target, ofSettings, ofRules].map((each) =>
    each ? liveConstraints(each).filter(isCallable) : [],
  );
  const constraints = candidates.reduce((most, each) => (each.length > most.length ? each : most));
  return { target, isCarried: carried.isCarried, constraints };
}
