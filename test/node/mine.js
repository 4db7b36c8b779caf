/** A user's own functions, for workers to import. */
export const stride = (length) => (state, rng) => state + rng.int(length);
export const isSmall = (state) => state < 3000;
export const isLucky = (_current, _proposed, rng) => rng.float() < 0.8;
export default (state) => state;

export const failAt = (fatal, how) => (state) => {
  if (state === fatal && how === 'exit') process.exit(3);
  if (state === fatal) throw new RangeError('out of range');
  return state;
};

export const largestPart = (plan) => Math.max(...plan.labels.map((label) => plan.nodesOf(label).length));

export const isWestOf = (column) => (plan) => plan.nodesOf(plan.partOf(0)).every((node) => node % 9 < column);

export const flipsSoFar = (state) => state.carried?.flips[0] ?? 0;

/** Moves a node across a cut edge, or goes back to the plan before. So what it carries decides its steps. */
export function flipsWithMemory(state, rng) {
  const edges = state.cutEdges();
  const [node, neighbor] = edges[rng.int(edges.length)];
  const flipped = state.flip({ [node]: state.partOf(neighbor) });
  const next =
    flipped.isContiguous() && flipped.populationDeviation < 0.5 ? flipped : (state.carried?.before ?? state);
  return next.carrying({ flips: Int32Array.of(flipsSoFar(state) + 1), before: state.carrying(undefined) });
}

export const squaredShare = ([group, people]) => (group / people) ** 2;
