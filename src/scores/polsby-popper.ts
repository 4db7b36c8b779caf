import { show } from '../checks.js';
import { InputError } from '../errors.js';
import { isBlank } from '../graph/attributes.js';
import { forgiveRounding, readNumbers } from '../graph/numbers.js';
import type { BaseGraph } from '../partition/base-graph.js';
import { arcColumn } from '../partition/edge-column.js';
import type { Part } from '../partition/part.js';
import { type Partition, planOf } from '../partition/partition.js';
import type { Label } from '../partition/plan.js';
import { builtIn } from '../recipe.js';
import { byLabel, partMemo, withTerms } from './by-part.js';
import { sumOver } from './columns.js';

const WHERE = 'polsbyPopper';

/** No shape scores above 1, but a disc whose measures are rounded to three digits may come near this. */
const HIGHEST = 1.01;

const ratioOf = (area: number, perimeter: number): number => (4 * Math.PI * area) / (perimeter * perimeter);

function impossible(finding: string): InputError {
  return new InputError(
    `${WHERE}: ${finding}, but no shape scores above 1. Either "area" is in other units than "boundary_perim" and ` +
      '"shared_perim", or some borders are missing. Convert them, or measure the map with dualGraph.',
  );
}

/** Each node's area and length of outer border, and each arc's length of border. */
function readMeasures(base: BaseGraph): Record<'areas' | 'outer' | 'shared', Float64Array> {
  const read = (name: string, values = base.column(WHERE, name)): Float64Array =>
    readNumbers(WHERE, forgiveRounding(values), (node) => `${show(name)} of node ${show(base.nodes[node])}`);
  const areas = read('area');
  // GerryChain gives an outer border only to the nodes that have some.
  const outer = read(
    'boundary_perim',
    base
      .column(WHERE, 'boundary_perim')
      .map((value, node) => (isBlank(value) && base.nodeAttributes[node].boundary_node !== true ? 0 : value)),
  );
  const shared = arcColumn(WHERE, base, 'shared_perim');

  // Wrong units can leave contorted parts under 1, but show in the nodes. A few may just lack a border.
  const { offsets } = base.compact;
  const tooRound = base.nodes.filter((_, node) => {
    let perimeter = outer[node];
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) perimeter += shared[arc];
    return perimeter > 0 && ratioOf(areas[node], perimeter) > HIGHEST;
  });
  if (2 * tooRound.length > base.nodes.length) {
    throw impossible(
      `${tooRound.length} of ${base.nodes.length} nodes, such as ${show(tooRound[0])}, are rounder than a disc`,
    );
  }
  return { areas, outer, shared };
}

function scoreOfPart(base: BaseGraph, nameOf: (part: Part) => string): (part: Part) => number {
  const { areas, outer, shared } = base.memo(readMeasures, readMeasures);
  return partMemo(base, scoreOfPart, (part) => {
    const { members, boundary } = part;
    const perimeter = boundary.reduce((length, arc) => length + shared[arc], sumOver(members, outer));
    const score = ratioOf(sumOver(members, areas), perimeter);
    if (score <= HIGHEST) return Math.min(1, score);
    if (perimeter > 0) throw impossible(`${nameOf(part)} would score ${score.toPrecision(3)}`);
    throw new InputError(
      `${WHERE}: ${nameOf(part)} has no perimeter. Check "shared_perim" and "boundary_perim".`,
    );
  });
}

/**
 * Each part's 4π × area / perimeter², by label: 1 for a disc, and near 0 for a contorted shape. It needs `area`
 * and `boundary_perim` on the nodes and `shared_perim` on the edges, as GerryChain and `dualGraph` set them.
 *
 * @throws {@link InputError} if a part, or most nodes, would score above 1, as when the measures' units differ.
 * @function
 */
export const polsbyPopper = /* @__PURE__ */ withTerms(
  /* @__PURE__ */ builtIn(WHERE, (partition: Partition): Map<Label, number> => {
    const plan = planOf(WHERE, partition);
    const labelOf = ({ members }: Part): string => `part ${show(plan.labels[plan.assignment[members[0]]])}`;
    return byLabel(plan, plan.parts.map(scoreOfPart(plan.base, labelOf)));
  }),
  'each',
  ({ base }) => ({
    termOf: scoreOfPart(base, ({ members }) => `the part around node ${show(base.nodes[members[0]])}`),
  }),
);
