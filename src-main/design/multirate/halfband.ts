/** Halfband filters. `edge` is the passband edge as a fraction of Nyquist, and the stopband starts at 1 − edge. */
import { constant, type Curve } from '../../../src-shared/analysis/band.ts';
import type { Section } from '../../../src-shared/filter/filter.ts';
import { complex } from '../../../src-shared/numeric/complex.ts';
import { jacobiCd, modulus, modulusOfRatio, periodRatio } from '../../../src-shared/numeric/elliptic.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { fitLinearPhase } from '../fir/equiripple/solver.ts';
import { lowestPassing, rangeOfParity } from '../fir/order-search.ts';
import { ORDER_LIMITS } from '../../../src-shared/spec/limits.ts';

/**
 * The equiripple halfband filter of order 2n, for odd n (Vaidyanathan and Nguyen). If G of order n approximates 1
 * on [0, 2 edge], then H(z) = (z⁻ⁿ + G(z²)) / 2 has half of its error, at f and again at 1 − f. `weight` takes f.
 */
export function halfbandTaps(
  n: number,
  edge: number,
  weight: Curve,
  options: { task: TaskContext; threshold?: number },
): { taps: number[]; error: number } {
  const bands = [{ low: 0, high: 2 * edge, desired: constant(1), weight: (f: number) => weight(f / 2) / 2 }];
  const { taps, error } = fitLinearPhase({ order: n, symmetry: 'even', bands }, options);
  const tapAt = (k: number): number => (k === n ? 0.5 : k % 2 === 0 ? taps[k / 2] / 2 : 0);
  return { taps: Array.from({ length: 2 * n + 1 }, (_, k) => tapAt(k)), error };
}

/** The ratio of the prewarped band edges, tan(π edge / 2) / tan(π (1 − edge) / 2). */
const selectivity = (edge: number): number => Math.tan((Math.PI * edge) / 2) ** 2;

/** The q pairs of nonzero taps at which the error, about ρ^q / √(π q (1 − ρ²)) with ρ = tan²(π edge / 2), is met. */
export function halfbandPairs(edge: number, deviation: number): number {
  const rho = selectivity(edge);
  const next = (q: number): number =>
    Math.max(1, Math.log(deviation * Math.sqrt(Math.PI * q * (1 - rho ** 2))) / Math.log(rho));
  return next(next(next(1)));
}

/** The shortest halfband filter whose weighted error is at most 1. */
export function shortestHalfband(edge: number, weight: Curve, task: TaskContext): number[] | undefined {
  const estimate = 2 * halfbandPairs(edge, 1 / weight(0)) - 1;
  const maxOrder = Math.min(ORDER_LIMITS.equiripple / 2, Math.ceil(3 * estimate + 20));
  return lowestPassing(
    (order) => ({ order, ...halfbandTaps(order, edge, weight, { task, threshold: 1 }) }),
    estimate,
    rangeOfParity(1, maxOrder),
  )?.taps;
}

/**
 * The lowest odd order of an elliptic halfband filter. It is power complementary, so its discrimination k₁ and its
 * stopband gain δ obey δ² = k₁ / (1 + k₁), and the degree equation gives k₁ from the order.
 */
export function ellipticHalfbandOrder(edge: number, deviation: number): number {
  const ratio = periodRatio(modulus(selectivity(edge)));
  let order = 3;
  while (modulusOfRatio(order * ratio).k * (1 - deviation ** 2) > deviation ** 2) order += 2;
  return order;
}

/**
 * The elliptic halfband filter of an odd order N, as sections with a gain of 1 at DC. With k = tan²(π edge / 2) and
 * Ω = √k cd((2i − 1) K / N, k), section i has zeros at cos ω = (Ω² − 1) / (Ω² + 1) and poles at ±j√α, where
 *
 *   α = (1 − r) / (1 + r),    r = √((1 − k Ω²) (1 − Ω² / k)) / (1 + Ω²).
 */
export function ellipticHalfband(order: number, edge: number): Section[] {
  const k = selectivity(edge);
  const pairs = Array.from({ length: (order - 1) / 2 }, (_, index): Section => {
    const square = k * jacobiCd(complex((2 * index + 1) / order), modulus(k)).re ** 2;
    const r = Math.sqrt((1 - k * square) * (1 - square / k)) / (1 + square);
    const alpha = (1 - r) / (1 + r);
    const middle = (2 * (1 - square)) / (1 + square);
    const gain = (1 + alpha) / (2 + middle);
    return [gain, gain * middle, gain, 1, 0, alpha];
  });
  return [[0.5, 0.5, 0, 1, 0, 0], ...pairs.reverse()];
}
