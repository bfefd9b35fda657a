/**
 * Peak finding by successive parabolic interpolation. For a bracket a < x < b with y(x) ≥ y(a), y(b), the vertex
 * of the parabola through the three points is at
 *
 *   x + ((b − x) q − (x − a) p) / (2 (p + q)),    p = (x − a) (y(x) − y(b)),  q = (b − x) (y(x) − y(a)).
 *
 * The new point replaces one of the three so that they still bracket the peak. Each step is one evaluation.
 * The vertex misses the true peak by about (x − a) (b − x) y‴ / (6 y″), so a short step ends the search only if
 * that product is small too. Otherwise the next point is taken close to x, as in Brent's method.
 */

import type { Curve } from './band.ts';

export interface Peak {
  frequency: number;
  value: number;
}

/** A limit for peaks at corners, where the convergence is not superlinear (empirical). */
const MAX_STEPS = 24;
/**
 * The last step, relative to the first bracket. The error of a smooth peak's value is of the order of its
 * square.
 */
const BRACKET_TOLERANCE = 1e-4;

/** The maximum of sign · curve near grid point `index`, which must be a local maximum on the grid. */
export function refinePeak(
  curve: Curve,
  grid: ArrayLike<number>,
  values: ArrayLike<number>,
  index: number,
  sign = 1,
): Peak {
  let best = grid[index];
  let peakValue = sign * values[index];
  if (index === 0 || index === grid.length - 1) return { frequency: best, value: values[index] };
  let left = grid[index - 1];
  let right = grid[index + 1];
  let leftValue = sign * values[index - 1];
  let rightValue = sign * values[index + 1];
  const width = right - left;
  const tolerance = BRACKET_TOLERANCE * width;

  for (let step = 0; step < MAX_STEPS; step++) {
    const leftTerm = (best - left) * (peakValue - rightValue);
    const rightTerm = (right - best) * (peakValue - leftValue);
    let offset = (0.5 * ((right - best) * rightTerm - (best - left) * leftTerm)) / (leftTerm + rightTerm);
    if (Number.isNaN(offset)) break;
    if (Math.abs(offset) <= tolerance) {
      if ((best - left) * (right - best) <= tolerance * width) break;
      offset = right - best > best - left ? tolerance : -tolerance;
    }
    const next = best + offset;
    const value = sign * curve(next);
    // Plain assignments, because destructuring allocates until the loop is optimized.
    const improved = value > peakValue;
    if (offset > 0 === improved) {
      left = improved ? best : next;
      leftValue = improved ? peakValue : value;
    } else {
      right = improved ? best : next;
      rightValue = improved ? peakValue : value;
    }
    if (!improved) continue;
    best = next;
    peakValue = value;
  }
  return { frequency: best, value: sign * peakValue };
}

function isPeak(values: ArrayLike<number>, index: number, sign: number): boolean {
  const value = sign * values[index];
  return (
    (index === 0 || value > sign * values[index - 1]) &&
    (index === values.length - 1 || value >= sign * values[index + 1])
  );
}

export function sample(curve: Curve, grid: ArrayLike<number>): Float64Array {
  const values = new Float64Array(grid.length);
  for (let index = 0; index < grid.length; index++) values[index] = curve(grid[index]);
  return values;
}

/** Every positive maximum and negative minimum of a curve, between the grid's points too. The ends count. */
export function findExtrema(curve: Curve, grid: ArrayLike<number>): Peak[] {
  const values = sample(curve, grid);
  const extrema: Peak[] = [];
  for (let index = 0; index < grid.length; index++) {
    const sign = values[index] < 0 ? -1 : 1;
    if (isPeak(values, index, sign)) extrema.push(refinePeak(curve, grid, values, index, sign));
  }
  return extrema;
}

export function largestSample(grid: ArrayLike<number>, values: ArrayLike<number>): Peak {
  let best = 0;
  for (let index = 0; index < grid.length; index++) {
    // NaN, as at a pole on the unit circle, must not be taken for a small value.
    if (Number.isNaN(values[index])) return { frequency: grid[index], value: Infinity };
    if (values[index] > values[best]) best = index;
  }
  return { frequency: grid[best], value: values[best] };
}

/** The largest value of a curve, between the grid's points too. */
export function largestPeak(
  curve: Curve,
  grid: ArrayLike<number>,
  values: ArrayLike<number> = sample(curve, grid),
): Peak {
  let best = largestSample(grid, values);
  for (let index = 1; index < grid.length - 1; index++) {
    if (!isPeak(values, index, 1)) continue;
    // A concave peak stays below the chord from either neighbor, extended over the step on the other side.
    const ratio = (grid[index + 1] - grid[index]) / (grid[index] - grid[index - 1]);
    const peakValue = values[index];
    const upperBound =
      peakValue + Math.max((peakValue - values[index - 1]) * ratio, (peakValue - values[index + 1]) / ratio);
    if (upperBound <= best.value) continue;
    const peak = refinePeak(curve, grid, values, index);
    if (peak.value > best.value) best = peak;
  }
  return best;
}
