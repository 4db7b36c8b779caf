/**
 * The true sum, rounded once, as by Python's `math.fsum`. It does not depend on the order of the values, so a score
 * that adds up its parts this way does not depend on their labels.
 */
export function exactSum(values: readonly number[]): number {
  // Shewchuk's expansion: the first `count` entries ascend in size, share no bits, and add up to the sum so far.
  const partials: number[] = [];
  let count = 0;
  for (let carry of values) {
    let kept = 0;
    for (let place = 0; place < count; place++) {
      const partial = partials[place];
      const rounded = carry + partial;
      const taken = rounded - carry;
      const lost = carry - (rounded - taken) + (partial - taken);
      if (lost !== 0) partials[kept++] = lost;
      carry = rounded;
    }
    // An infinity has no lost bits to keep.
    if (!Number.isFinite(carry)) return values.reduce((total, value) => total + value, 0);
    partials[kept] = carry;
    count = kept + 1;
  }
  let [total, lost] = [0, 0];
  while (count > 0 && lost === 0) {
    const partial = partials[--count];
    const rounded = total + partial;
    lost = partial - (rounded - total);
    total = rounded;
  }
  // If that last rounding was from exactly halfway, the next partial decides its direction.
  const tipsOver = count > 0 && Math.sign(lost) === Math.sign(partials[count - 1]);
  return tipsOver && total + 2 * lost - total === 2 * lost ? total + 2 * lost : total;
}
