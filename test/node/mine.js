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
