import { isMarker, type Trace } from './types.ts';

/** Traces of markers have no value between their points, and need not be in order. */
export function isReadable({ name, style, x }: Trace): boolean {
  return Boolean(name) && x.length > 0 && !isMarker(style);
}

/** The index of the point nearest to `value` among rising `positions`. */
export function nearestIndex(positions: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = positions.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (positions[middle] <= value) low = middle;
    else high = middle;
  }
  return value - positions[low] <= positions[high] - value ? low : high;
}

/** The trace's value at a position, or `NaN` outside it. */
export function valueAt({ x, y }: Trace, position: number): number {
  if (position < x[0] || position > x[x.length - 1]) return NaN;
  const near = nearestIndex(x, position);
  if (x[near] === position) return y[near];
  const other = x[near] < position ? near + 1 : near - 1;
  return y[near] + ((y[other] - y[near]) * (position - x[near])) / (x[other] - x[near]);
}
