/** How far apart two outlines may be through rounding alone. */
import type { Outlines } from '../polygons/outlines.js';
import type { Surface } from '../polygons/surface.js';

/** The tolerance to use, in the surface's units of length, given the one that was `asked` for, if any. */
export function chooseTolerance(
  { xs, ys, firstPoint }: Outlines,
  surface: Surface,
  asked: number | undefined,
): number {
  let largest = 0;
  let scale = 10;
  const sides = new Float64Array(firstPoint.length - 1);
  for (let ring = 0; ring < sides.length; ring++) {
    const count = firstPoint[ring + 1] - firstPoint[ring] - 1;
    for (let point = firstPoint[ring] + 1; point < firstPoint[ring + 1]; point++) {
      const x = xs[point];
      const y = ys[point];
      largest = Math.max(largest, Math.abs(x), Math.abs(y));
      sides[ring] += (Math.abs(x - xs[point - 1]) + Math.abs(y - ys[point - 1])) / count;
      while (scale < 1e10 && !(isWhole(x * scale) && isWhole(y * scale))) scale *= 10;
    }
  }
  const unit = surface.alongY(45);
  // The arithmetic itself is off by a few last bits.
  const least = 4e-15 * largest * unit;
  if (asked !== undefined) return Math.max(asked, least);
  const most = 1e-3 * sides.sort()[sides.length >> 1];
  // Rounding moves a point and the side that it lies on by up to √2 of the last decimal between them.
  const decimals = 1.5 / scale <= most ? 1.5 / scale : 0;
  return Math.max(least, unit * Math.min(most, Math.max(decimals, 1e-10 * largest)));
}

function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= 1e-15 * Math.abs(value);
}
