/**
 * `panel-loops.ts` in AssemblyScript's SIMD, for `npm run kernels`. Both must do the same arithmetic in the same order.
 * Some loops test at their end. If one tests first, V8 moves the shuffles and constants before it into every turn.
 */
export const PANEL_LOOPS = `
@inline function at(array: Floats, place: i32): usize { return changetype<usize>(array) + (<usize>place << 3); }
@inline function rowAt(space: SystemSpace, entry: i32): usize { return changetype<usize>(space.rows) + (<usize>entry << 2); }
@inline function pairAt(address: usize): v128 { return v128.load64_lane(address + 8, v128.load64_zero(address), 1); }
@inline function times(one: v128, other: v128): v128 { return f64x2.mul(one, other); }
@inline function plus(one: v128, other: v128): v128 { return f64x2.add(one, other); }
@inline function total(pair: v128): f64 { return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1); }
@inline function lows(one: v128, other: v128): v128 { return v128.shuffle<f64>(one, other, 0, 2); }
@inline function highs(one: v128, other: v128): v128 { return v128.shuffle<f64>(one, other, 1, 3); }
@inline function totals(one: v128, other: v128): v128 { return plus(lows(one, other), highs(one, other)); }

@inline function addFill(space: SystemSpace, start: i32, end: i32, top0: i32, top1: i32, top2: i32, top3: i32): void {
  if (start === end) return;
  const values = space.values, sums = space.sums;
  const at0 = at(values, 4 * top0), at1 = at(values, 4 * top1), at2 = at(values, 4 * top2), at3 = at(values, 4 * top3);
  const left0 = v128.load(at0), right0 = v128.load(at0, 16), left1 = v128.load(at1), right1 = v128.load(at1, 16);
  const low0 = lows(left0, left1), low1 = highs(left0, left1), low2 = lows(right0, right1), low3 = highs(right0, right1);
  const left2 = v128.load(at2), right2 = v128.load(at2, 16), left3 = v128.load(at3), right3 = v128.load(at3, 16);
  const high0 = lows(left2, left3), high1 = highs(left2, left3), high2 = lows(right2, right3), high3 = highs(right2, right3);
  let row = rowAt(space, start), from = at(values, 4 * start);
  const stop = rowAt(space, end);
  do {
    const to = at(sums, 4 * load<i32>(row));
    const value0 = v128.load64_splat(from), value1 = v128.load64_splat(from, 8);
    const low = plus(times(value0, low0), times(value1, low1)), high = plus(times(value0, high0), times(value1, high1));
    const value2 = v128.load64_splat(from, 16), value3 = v128.load64_splat(from, 24);
    v128.store(to, plus(v128.load(to), plus(low, plus(times(value2, low2), times(value3, low3)))));
    v128.store(to, plus(v128.load(to, 16), plus(high, plus(times(value2, high2), times(value3, high3)))), 16);
    from += 32;
  } while ((row += 4) < stop);
}

@inline function totalColumns(space: SystemSpace, start: i32, end: i32, corner: i32): void {
  const sums = space.sums;
  let low = f64x2.splat(0), high = low;
  for (let row = rowAt(space, start), stop = rowAt(space, end); row < stop; row += 8) {
    const one = at(sums, 4 * load<i32>(row)), other = at(sums, 4 * load<i32>(row, 4));
    low = plus(low, plus(v128.load(one), v128.load(other)));
    high = plus(high, plus(v128.load(one, 16), v128.load(other, 16)));
  }
  v128.store(at(space.corners, corner), low);
  v128.store(at(space.corners, corner), high, 16);
}

@inline function takeRows(space: SystemSpace, start: i32, end: i32, corner: i32): void {
  if (start === end) return;
  const sums = space.sums, top = at(space.corners, corner), zero = f64x2.splat(0);
  // The corner was just written number by number, and a load of two would have to wait for those stores to finish.
  const low0 = pairAt(top), high0 = pairAt(top + 16), low1 = pairAt(top + 32), high1 = pairAt(top + 48);
  const high2 = pairAt(top + 64), high3 = pairAt(top + 80);
  let row = rowAt(space, start), to = at(space.values, 4 * start);
  const stop = rowAt(space, end);
  do {
    const from = at(sums, 4 * load<i32>(row));
    const sum0 = v128.load64_splat(from), sum1 = v128.load64_splat(from, 8);
    const sum2 = v128.load64_splat(from, 16), sum3 = v128.load64_splat(from, 24);
    v128.store(to, plus(times(sum0, low0), times(sum1, low1)));
    v128.store(to, plus(plus(times(sum0, high0), times(sum1, high1)), plus(times(sum2, high2), times(sum3, high3))), 16);
    v128.store(from, zero);
    v128.store(from, zero, 16);
    to += 32;
  } while ((row += 4) < stop);
}

@inline function addressRows(space: SystemSpace, end: i32): void {
  const first = i32x4.splat(<i32>changetype<usize>(space.vectors));
  for (let row = rowAt(space, 0), stop = rowAt(space, end); row < stop; row += 16)
    v128.store(row, i32x4.add(first, i32x4.shl(v128.load(row), 3)));
}

function solveForward(space: SystemSpace, panelCount: i32): void {
  const vectors = space.vectors, starts = space.starts, firstColumns = space.firstColumns, rows = rowAt(space, 0);
  let row = rowAt(space, 1), from = at(space.values, 4), top = at(space.corners, 0), panel = 0;
  do {
    const own = at(vectors, firstColumns[panel]), stop = rows + (<usize>starts[++panel] << 2);
    const given0 = v128.load64_splat(own), given1 = v128.load64_splat(own + 8);
    const given2 = v128.load64_splat(own + 16), given3 = v128.load64_splat(own + 24);
    const low = plus(times(given0, v128.load(top)), times(given1, v128.load(top, 32)));
    const high = plus(
      plus(times(given0, v128.load(top, 16)), times(given1, v128.load(top, 48))),
      plus(times(given2, v128.load(top, 64)), times(given3, v128.load(top, 80))),
    );
    v128.store(own, low);
    v128.store(own, high, 16);
    top += 8 * CORNER;
    if (row < stop) do {
      const one = load<usize>(row), other = load<usize>(row, 4);
      const flows = totals(
        plus(times(v128.load(from), low), times(v128.load(from, 16), high)),
        plus(times(v128.load(from, 32), low), times(v128.load(from, 48), high)),
      );
      const pair = plus(v128.load64_lane(other, v128.load64_zero(one), 1), flows);
      v128.store64_lane(one, pair, 0);
      v128.store64_lane(other, pair, 1);
      from += 64;
    } while ((row += 8) < stop);
  } while (panel < panelCount);
}

function solveBackward(space: SystemSpace, panelCount: i32): void {
  const vectors = space.vectors, starts = space.starts, firstColumns = space.firstColumns, rows = rowAt(space, 0);
  let row = rowAt(space, starts[panelCount]), from = at(space.values, 4 * starts[panelCount]);
  let top = at(space.corners, CORNER * panelCount), panel = panelCount;
  do {
    const own = at(vectors, firstColumns[--panel]), stop = rows + (<usize>starts[panel] << 2);
    let low = v128.load(own), high = v128.load(own, 16);
    if (row > stop) do {
      row -= 8;
      from -= 64;
      const one = v128.load64_splat(load<usize>(row)), other = v128.load64_splat(load<usize>(row, 4));
      low = plus(low, plus(times(v128.load(from), one), times(v128.load(from, 32), other)));
      high = plus(high, plus(times(v128.load(from, 16), one), times(v128.load(from, 48), other)));
    } while (row > stop);
    top -= 8 * CORNER;
    v128.store(own, totals(
      plus(times(low, v128.load(top)), times(high, v128.load(top, 16))),
      plus(times(low, v128.load(top, 32)), times(high, v128.load(top, 48))),
    ));
    v128.store(own, totals(times(high, v128.load(top, 64)), times(high, v128.load(top, 80))), 16);
  } while (panel > 0);
}

@inline function dotOfEights(array: Floats, one: i32, other: i32, count: i32): f64 {
  let low = f64x2.splat(0), high = low;
  for (let left = at(array, one), right = at(array, other), end = at(array, one + 8 * count); left < end; left += 64, right += 64) {
    low = plus(low, plus(times(v128.load(left), v128.load(right)), times(v128.load(left, 32), v128.load(right, 32))));
    high = plus(high, plus(times(v128.load(left, 16), v128.load(right, 16)), times(v128.load(left, 48), v128.load(right, 48))));
  }
  return total(plus(low, high));
}

@inline function sumOfEights(array: Floats, start: i32, count: i32): f64 {
  let low = f64x2.splat(0), high = low;
  for (let from = at(array, start), end = at(array, start + 8 * count); from < end; from += 64) {
    low = plus(low, plus(v128.load(from), v128.load(from, 32)));
    high = plus(high, plus(v128.load(from, 16), v128.load(from, 48)));
  }
  return total(plus(low, high));
}

@inline function subtractFromEights(array: Floats, start: i32, count: i32, amount: f64): void {
  const amounts = f64x2.splat(amount);
  for (let to = at(array, start), end = at(array, start + 8 * count); to < end; to += 64) {
    v128.store(to, f64x2.sub(v128.load(to), amounts));
    v128.store(to, f64x2.sub(v128.load(to, 16), amounts), 16);
    v128.store(to, f64x2.sub(v128.load(to, 32), amounts), 32);
    v128.store(to, f64x2.sub(v128.load(to, 48), amounts), 48);
  }
}

@inline function scaleEights(array: Floats, start: i32, count: i32, factor: f64): void {
  if (count === 0) return;
  const factors = f64x2.splat(factor), end = at(array, start + 8 * count);
  let to = at(array, start);
  do {
    v128.store(to, times(factors, v128.load(to)));
    v128.store(to, times(factors, v128.load(to, 16)), 16);
    v128.store(to, times(factors, v128.load(to, 32)), 32);
    v128.store(to, times(factors, v128.load(to, 48)), 48);
  } while ((to += 64) < end);
}

@inline function addEights(array: Floats, target: i32, source: i32, count: i32, factor: f64): void {
  if (count === 0) return;
  const factors = f64x2.splat(factor), end = at(array, target + 8 * count);
  let to = at(array, target), from = at(array, source);
  do {
    v128.store(to, plus(v128.load(to), times(factors, v128.load(from))));
    v128.store(to, plus(v128.load(to, 16), times(factors, v128.load(from, 16))), 16);
    v128.store(to, plus(v128.load(to, 32), times(factors, v128.load(from, 32))), 32);
    v128.store(to, plus(v128.load(to, 48), times(factors, v128.load(from, 48))), 48);
    from += 64;
  } while ((to += 64) < end);
}
`;
