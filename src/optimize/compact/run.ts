/** One call of `compactPartition`, apart from who does its jobs. */
import type { AbstractGraph } from 'graphology-types';
import { ProgressMeter } from '../../chain/progress.js';
import { checkPositive } from '../../checks.js';
import { ConstraintError } from '../../errors.js';
import { valuesByArc } from '../../graph/compact.js';
import { components } from '../../graph/components.js';
import { readEdgeWeights } from '../../graph/weighted.js';
import { startRng } from '../../initial/common.js';
import { reachableQuotas } from '../../initial/feasibility.js';
import { type Group, shareParts } from '../../initial/share-parts.js';
import { labelledLikeStart, meetConstraints } from '../../initial/steer.js';
import { TreeSplitting } from '../../initial/tree-splitting.js';
import { largestMagnitude } from '../../linalg/vectors.js';
import { Partition } from '../../partition/partition.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import { builtInBreaches, populationBreach } from '../../rules/breaches.js';
import { describeLevels } from '../../rules/county-rule.js';
import { describePopulationRule } from '../../rules/population.js';
import { numberParts, type PartQuota, type Quota } from '../../rules/quotas.js';
import { UnmetRulesError } from '../../rules/unmet-rules-error.js';
import type { Problem } from './jobs.js';
import { contract } from './level.js';
import { type Candidate, compare, Objective } from './objective.js';
import { type CompactOptions, RULE_OPTIONS } from './options.js';
import { type CompactRequest, readRequest } from './request.js';
import { withRules } from './ruled-problem.js';
import { Search, type Steps } from './search.js';

/** The work of effort 1, in arcs looked at: so much for each node and edge, up to a limit that only huge graphs raise. */
const WORK_PER_ITEM = 1.2e5;
const MOST_WORK = 1.3e9;
const LEAST_WORK_PER_ITEM = 2000;
/** Rules can make even a tiny graph hard. */
const LEAST_RULED_WORK = 3e7;
const PROGRESS_STEPS = 1000;

export class CompactRun {
  /** Under rules, which may bind zones together, all the free nodes. Otherwise each zone. */
  readonly problems: readonly Problem[];
  private readonly request: CompactRequest;
  private readonly rng: Rng;
  private readonly quotas: readonly PartQuota[];
  private readonly groups: readonly Group[];
  private readonly objective?: Objective;
  private readonly meter: ProgressMeter;
  /** It never falls, though a problem may be searched twice. */
  private progress = 0;

  constructor(where: string, graph: AbstractGraph, k: number, options: CompactOptions) {
    const { seed = 0, effort = 1, getEdgeWeight } = options;
    checkPositive(where, 'effort', effort);
    this.rng = startRng(where, seed);
    this.meter = new ProgressMeter(where, options.onProgress, PROGRESS_STEPS);
    const { map, free } = (this.request = readRequest(where, graph, k, options));
    const { base } = map;
    const { size, offsets, neighbors } = free.graph;
    const allWeights = readEdgeWeights(where, graph, base.topology, getEdgeWeight);
    const factors = map.rules.regionWeight.edgeFactors({ base, compact: base.compact });
    const edgeWeights = free.byEdge(factors?.map((factor, edge) => factor * allWeights[edge]) ?? allWeights);
    const unit = largestMagnitude(edgeWeights) || 1;
    const weights = valuesByArc(
      free.graph,
      edgeWeights.map((weight) => weight / unit),
    );
    const whole = { size, offsets, neighbors, populations: free.byNode(base.populations), weights };
    this.quotas = reachableQuotas(map);
    this.groups = shareParts(map, this.quotas);
    const items = size + edgeWeights.length;
    const work = Math.max(LEAST_WORK_PER_ITEM * items, Math.min(MOST_WORK, WORK_PER_ITEM * items));

    if (RULE_OPTIONS.some((name) => options[name] !== undefined)) {
      const budget = effort * Math.max(work, LEAST_RULED_WORK);
      this.problems = [
        withRules({ graph: whole, slots: this.quotas, budget }, this.request, this.groups, unit),
      ];
      this.objective = new Objective(this.request, this.problems[0], unit);
      return;
    }
    this.problems = this.groups.map(({ members, parts }) => {
      const groupOf = new Int32Array(size).fill(-1);
      members.forEach((node, place) => (groupOf[node] = place));
      const component = contract(whole, { size: members.length, groupOf });
      return { graph: component, slots: parts, budget: (effort * work * members.length) / size };
    });
  }

  *steps(): Steps<Partition> {
    const plan = yield* this.objective ? this.#underRules(this.objective) : this.#byZone();
    this.meter.update(PROGRESS_STEPS);
    return Partition.wrap(plan);
  }

  *#underRules(objective: Objective): Steps<Plan> {
    const { map, free } = this.request;
    const k = map.freeParts.length;
    const homes = map.start && free.lower(map.start);
    const isWhole = homes && new Set(homes).size === k && components(free.graph, homes).length === k;
    const fallback = (): Int32Array | undefined => {
      const random = this.#randomParts();
      return random && free.lower(random);
    };
    let best =
      homes && k === 0
        ? { parts: homes, standing: objective.judge(homes) }
        : yield* this.#search(0, isWhole ? [homes] : [], fallback);
    const steered = best.standing.faults === 0 && best.standing.shortfall > 0 && this.#steered(best.parts);
    if (steered) {
      const second = yield* this.#search(0, [steered], fallback);
      if (compare(second.standing, best.standing) < 0) best = second;
    }
    const { parts, standing } = best;
    const plan = this.request.free.planOf(parts);
    if (standing.faults > 0 || standing.shortfall > 0) throw this.#failure(plan, objective.describe(parts));
    return plan;
  }

  *#byZone(): Steps<Plan> {
    const { quotas, request } = this;
    const numbers = new Int32Array(request.map.base.nodes.length);
    const placed: Quota[] = [];
    let isValid = true;
    for (const [place, { members, parts }] of this.groups.entries()) {
      const fallback = (): Int32Array | undefined => {
        const random = this.#randomParts();
        return (
          random &&
          numberParts(
            members.map((node) => random[node]),
            (part) => quotas[part],
            parts,
          )
        );
      };
      const found = parts.length > 1 ? yield* this.#search(place, [], fallback) : undefined;
      if (found?.standing.faults) isValid = false;
      members.forEach((node, member) => (numbers[node] = placed.length + (found?.parts[member] ?? 0)));
      for (const part of parts) placed.push(part);
    }
    const plan = this.request.free.planOf(numberParts(numbers, (part) => placed[part], quotas));
    const [breach] = isValid ? [] : builtInBreaches(request.map, plan);
    if (breach) throw this.#failure(plan, breach.describe());
    return plan;
  }

  /** Searches one of the problems, and reports the progress. */
  *#search(place: number, known: Int32Array[], fallback: () => Int32Array | undefined): Steps<Candidate> {
    const { problems } = this;
    const budgetOf = (some: readonly Problem[]): number => some.reduce((sum, { budget }) => sum + budget, 0);
    const [before, all] = [budgetOf(problems.slice(0, place)), budgetOf(problems)];
    const search = new Search(problems[place], place, this.rng, this.objective);
    const steps = search.run(known, fallback);
    let next = steps.next();
    while (!next.done) {
      const share = (before + Math.min(search.work, problems[place].budget)) / all;
      this.progress = Math.max(this.progress, Math.floor((PROGRESS_STEPS - 1) * share));
      this.meter.update(this.progress);
      next = steps.next(yield next.value);
    }
    return next.value;
  }

  /** A balanced plan that `keepWhole` allows, if splitting random trees finds one. */
  #randomParts(): Int32Array | undefined {
    try {
      return new TreeSplitting(this.request.map).run(this.rng);
    } catch (error) {
      if (error instanceof ConstraintError) return undefined;
      throw error;
    }
  }

  /**
   * Free parts that meet the constraints, if recombining these along random trees finds some. The annealer keeps plans
   * compact, and so can miss constraints that only ragged plans meet.
   */
  #steered(parts: Int32Array): Int32Array | undefined {
    const { map, free } = this.request;
    const effort = this.problems[0].budget / MOST_WORK;
    try {
      const plan = meetConstraints(map, () => free.planOf(parts), this.rng, effort);
      return free.lower(labelledLikeStart(map, plan).assignment);
    } catch (error) {
      if (error instanceof UnmetRulesError) return undefined;
      throw error;
    }
  }

  #failure(plan: Plan, faults: string): ConstraintError {
    const { map } = this.request;
    const { rules, freeParts, zoning } = map;
    const part = zoning.regions && populationBreach(map, plan)?.parts?.[0];
    const place =
      part === undefined ? '' : ` It fails in ${map.describeZoneOf(plan.parts[part].members[0])}.`;
    const { fix } = describeLevels(rules.keepWhole);
    return new UnmetRulesError(
      `${rules.where}: found no ${freeParts.length} connected parts within ${describePopulationRule(rules)}` +
        `${this.objective ? ' that meet every rule' : ''}, and gave up. The nearest plan is this error's \`best\`. ` +
        `${faults}${place} More effort or another seed may help.${fix && ` Or ${fix}which forbids no plan.`}`,
      Partition.wrap(plan),
    );
  }
}
