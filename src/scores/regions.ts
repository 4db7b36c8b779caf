import type { NodeAttribute } from '../graph/attributes.js';
import { BaseGraph } from '../partition/base-graph.js';
import type { Part } from '../partition/part.js';
import { type Partition, planOf } from '../partition/partition.js';
import { type Regions, regionsOf } from '../partition/regions.js';
import { builtIn } from '../recipe.js';
import { partMemo, partwiseScore, withTerms } from './by-part.js';

/** The numbers of regions that a part meets, and that it holds whole. */
interface Meeting {
  readonly met: number;
  readonly whole: number;
  /** Its shares of the nodes of the others, added up. Each split region adds 1 over all parts. */
  readonly split: number;
}

/** Measures a part in time that depends on its own size alone. */
function meetingCounter({ numbers, count }: Regions): (part: Part) => Meeting {
  const sizes = new Int32Array(count);
  for (const region of numbers) if (region >= 0) sizes[region]++;
  // The nodes of each region in the part at hand; all zero between calls.
  const held = new Int32Array(count);
  const regions = new Int32Array(count);
  return (part) => {
    const nodes = part.sketch?.nodes ?? part.members;
    const size = part.sketch?.size ?? nodes.length;
    const meeting = { met: 0, whole: 0, split: 0 };
    for (let place = 0; place < size; place++) {
      const region = numbers[nodes[place]];
      if (region >= 0 && held[region]++ === 0) regions[meeting.met++] = region;
    }
    for (let place = 0; place < meeting.met; place++) {
      const region = regions[place];
      if (held[region] === sizes[region]) meeting.whole++;
      else meeting.split += held[region] / sizes[region];
      held[region] = 0;
    }
    return meeting;
  };
}

function meetingOfPart(where: string, base: BaseGraph, attribute: NodeAttribute): (part: Part) => Meeting {
  const counter = base.memoOf('meetings', attribute, () => meetingCounter(regionsOf(where, base, attribute)));
  return partMemo(base, counter, counter);
}

/**
 * The number of counties, towns or other regions that lie in more than one part.
 * Nodes whose attribute is missing or blank are in no region.
 *
 * @function
 */
export const regionsSplit = /* @__PURE__ */ withTerms(
  /* @__PURE__ */ builtIn('regionsSplit', (partition: Partition, attribute: NodeAttribute): number => {
    const where = 'regionsSplit';
    const { base, parts } = planOf(where, partition);
    const meetingOf = meetingOfPart(where, base, attribute);
    return parts.reduce(
      (left, part) => left - meetingOf(part).whole,
      regionsOf(where, base, attribute).count,
    );
  }),
  'sum',
  ({ base }, attribute: NodeAttribute) => {
    const meetingOf = meetingOfPart('regionsSplit', base, attribute);
    return { termOf: (part) => meetingOf(part).split };
  },
);

/**
 * The number of pieces into which the parts cut the regions: one for each region and part that meet,
 * whether or not what they share is connected. A region that is whole counts 1.
 *
 * @function
 */
export const regionPieces = /* @__PURE__ */ partwiseScore(
  'regionPieces',
  'sum',
  ({ base }, attribute: NodeAttribute) => {
    const meetingOf = meetingOfPart('regionPieces', base, attribute);
    return { termOf: (part) => meetingOf(part).met, pieceCosts: new Map([[attribute, 1]]) };
  },
);
