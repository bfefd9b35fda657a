/**
 * The linearized errors r + J d of a step d. With v = max(0, |r + J d| - L), this minimizes
 *
 *   Σ v² + dᵀ D d
 *
 * for a damping matrix D. The function is convex and piecewise quadratic, so Newton's method on the rows with v > 0,
 * with an exact line search, needs few steps.
 */
import { choleskySolver } from '../../../src-shared/numeric/cholesky.ts';
import { addScaled, dot } from '../lp/common/vectors.ts';

/** Empirical, as is the fraction of the cost that a Newton step may leave for the next to be worthwhile. */
const MAX_STEPS = 6;
const LINE_SEARCH_STEPS = 8;
const WORTHWHILE = 0.97;

/** Σ v or Σ v². */
export function excessOf(values: Float64Array, level: number, power: 1 | 2): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) {
    const excess = Math.abs(values[index]) - level;
    if (excess > 0) sum += power === 1 ? excess : excess * excess;
  }
  return sum;
}

/**
 * The t >= 0 that minimizes Σ max(0, |values + t change| - L)² + 2 slope t + curvature t². Its derivative is
 * increasing and piecewise linear, and Newton's method finds the root within a bracket.
 */
function lineSearch(
  values: Float64Array,
  change: Float64Array,
  level: number,
  slope: number,
  curvature: number,
): number {
  let [low, high, length] = [0, Infinity, 1];
  for (let count = 0; count < LINE_SEARCH_STEPS; count++) {
    let first = slope + curvature * length;
    let second = curvature;
    for (let row = 0; row < values.length; row++) {
      const value = values[row] + length * change[row];
      if (Math.abs(value) <= level) continue;
      first += (value > 0 ? value - level : value + level) * change[row];
      second += change[row] * change[row];
    }
    const next = length - first / second;
    if (!(Math.abs(next - length) > 1e-3 * length)) break;
    if (first > 0) high = length;
    else low = length;
    length = next > low && next < high ? next : low + (high - low) / 4;
  }
  return length;
}

export class LinearModel {
  /** The multiplications so far. */
  work = 0;
  private readonly size: number;
  /** J, row by row. */
  private readonly jacobian: Float64Array;

  constructor(jacobian: Float64Array, size: number) {
    this.jacobian = jacobian;
    this.size = size;
  }

  /** `values` + `sign` J d. */
  moved(values: Float64Array, step: Float64Array, sign = 1): Float64Array {
    const { jacobian, size } = this;
    const moved = new Float64Array(values.length);
    for (let row = 0; row < moved.length; row++)
      moved[row] = values[row] + sign * dot(jacobian, row * size, step, 0, size);
    this.work += moved.length * size;
    return moved;
  }

  /** `values` is r, and `damping` is D, row by row. The search begins at `start`. */
  minimize(values: Float64Array, level: number, damping: Float64Array, start: Float64Array): Float64Array {
    const { size } = this;
    const step = start.slice();
    const moved = this.moved(values, step);
    for (let count = 0; count < MAX_STEPS; count++) {
      const direction = this.newtonDirection(moved, level, damping, step);
      if (!direction) break;
      const change = this.moved(new Float64Array(moved.length), direction);
      let [slope, curvature] = [0, 0];
      for (let row = 0; row < size; row++) {
        const damped = dot(damping, row * size, direction, 0, size);
        slope += damped * step[row];
        curvature += damped * direction[row];
      }
      const length = lineSearch(moved, change, level, slope, curvature);
      const before = excessOf(moved, level, 2);
      addScaled(step, 0, length, direction, 0, size);
      addScaled(moved, 0, length, change, 0, moved.length);
      this.work += LINE_SEARCH_STEPS * moved.length;
      // A full step is the minimum if the same rows stay above the level.
      if (Math.abs(length - 1) < 0.01 || (length > 0.5 && excessOf(moved, level, 2) > WORTHWHILE * before))
        break;
    }
    return step;
  }

  /** Solves (D + Σ Jᵢᵀ Jᵢ) p = -D d - Σ sign(rᵢ) vᵢ Jᵢᵀ, over the rows with v > 0. */
  private newtonDirection(
    moved: Float64Array,
    level: number,
    damping: Float64Array,
    step: Float64Array,
  ): Float64Array | undefined {
    const { jacobian, size } = this;
    const matrix = damping.slice();
    const right = new Float64Array(size);
    for (let i = 0; i < size; i++) right[i] = -dot(damping, i * size, step, 0, size);
    for (let row = 0; row < moved.length; row++) {
      const excess = Math.abs(moved[row]) - level;
      if (excess <= 0) continue;
      const at = row * size;
      for (let i = 0; i < size; i++) addScaled(matrix, i * size, jacobian[at + i], jacobian, at, i + 1);
      addScaled(right, 0, -Math.sign(moved[row]) * excess, jacobian, at, size);
      this.work += (size * size) / 2;
    }
    this.work += size ** 3 / 6;
    return choleskySolver(matrix, size)?.(right);
  }
}
