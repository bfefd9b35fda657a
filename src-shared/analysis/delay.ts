/**
 * Group delay, τ = −d(arg H)/dω, summed over the numerator and denominator of each factor.
 *
 * - Symmetric coefficients have a constant delay, their center.
 * - Short polynomials are factored. A root r e^(jθ) contributes 1/2 + (r² − 1) / (2 |e^(jω) − r e^(jθ)|²), and
 *   the squared distance is computed as (1 − r)² + 4 r sin²((ω − θ)/2), which has no cancellation.
 * - Long polynomials use the moments Cₘ = Σ nᵐ h[n] e^(−jωn), with τ = Re(C₁ / C₀). At an m-fold zero on the
 *   unit circle that is 0/0. The Taylor series of H there gives the limit, Re(Cₘ₊₁ / Cₘ) / (m + 1).
 *
 * Each frequency costs O(N) for order N.
 */

import { factorsOf, type System } from '../filter/filter.ts';
import { angle, complex, divide, magnitude, type Complex } from '../numeric/complex.ts';
import { MAX_PRECISE_DEGREE, roots } from '../numeric/roots.ts';
import type { Curve } from './band.ts';

/** A root this near the unit circle counts as on it. The jump of its phase is not counted as delay. */
export const ON_CIRCLE = 1e-12;

/** Limits are found at zeros of a multiplicity below this. */
const MAX_MOMENT = 12;
/** Higher moments are tried while the uncertainty exceeds this many samples for each tap (empirical). */
const DELAY_TOLERANCE = 1e-7;

/** The center of taps that mirror about it, as all linear-phase taps do. Zeros at the ends do not count. */
export function centerOfSymmetry(b: number[], bImag: number[] = []): number | undefined {
  const magnitudes = b.map((value, index) => Math.hypot(value, bImag[index] ?? 0));
  const largest = magnitudes.reduce((max, value) => Math.max(max, value), 0);
  if (largest === 0) return 0;
  const tap = (index: number): Complex => complex(b[index] ?? 0, bImag[index] ?? 0);
  // The center of symmetric taps is also the center of their energy.
  const energies = magnitudes.map((value) => (value / largest) ** 2);
  const moment = energies.reduce((sum, energy, index) => sum + energy * index, 0);
  const span = Math.round((2 * moment) / energies.reduce((sum, energy) => sum + energy));
  const peak = magnitudes.indexOf(largest);
  const rotation = divide(tap(span - peak), complex(tap(peak).re, -tap(peak).im));
  const mirrored = b.every((_, index) => {
    const { re, im } = tap(index);
    const other = tap(span - index);
    const asymmetry = Math.hypot(
      other.re - rotation.re * re - rotation.im * im,
      other.im - rotation.im * re + rotation.re * im,
    );
    return asymmetry <= ON_CIRCLE * largest;
  });
  return mirrored ? span / 2 : undefined;
}

function delayFromRoots(coefficients: number[]): Curve {
  const found = roots(coefficients, { exact: true });
  const constant = coefficients.length - 1 - found.length / 2;
  const terms = found
    .map((root) => ({ radius: magnitude(root), theta: angle(root) }))
    .filter(({ radius }) => Math.abs(radius - 1) > ON_CIRCLE);
  return (frequency) => {
    let delay = constant;
    for (const { radius, theta } of terms) {
      const sine = Math.sin((Math.PI * frequency - theta) / 2);
      delay += ((radius - 1) * (radius + 1)) / (2 * ((1 - radius) ** 2 + 4 * radius * sine * sine));
    }
    return delay;
  };
}

/** Cₘ by Horner's rule, and an estimate of its round-off error. */
function momentOf(b: number[], bImag: number[], order: number): { at(f: number): Complex; noise: number } {
  const re = Float64Array.from(b, (value, n) => value * n ** order);
  const im = Float64Array.from(b, (_, n) => (bImag[n] ?? 0) * n ** order);
  const oneNorm = re.reduce((sum, value, n) => sum + Math.abs(value) + Math.abs(im[n]), 0);
  const at = (frequency: number): Complex => {
    const cosine = Math.cos(Math.PI * frequency);
    const sine = -Math.sin(Math.PI * frequency);
    let sumRe = 0;
    let sumIm = 0;
    for (let n = re.length - 1; n >= 0; n--) {
      const next = sumRe * cosine - sumIm * sine + re[n];
      sumIm = sumRe * sine + sumIm * cosine + im[n];
      sumRe = next;
    }
    return { re: sumRe, im: sumIm };
  };
  return { at, noise: 8 * Number.EPSILON * oneNorm };
}

function delayFromMoments(b: number[], bImag: number[] = []): Curve {
  const moments: ReturnType<typeof momentOf>[] = [];
  const moment = (order: number): ReturnType<typeof momentOf> =>
    (moments[order] ??= momentOf(b, bImag, order));
  return (frequency) => {
    let delay = 0;
    let uncertainty = Infinity;
    let lower = moment(0).at(frequency);
    for (let order = 0; order < MAX_MOMENT && uncertainty > DELAY_TOLERANCE * b.length; order++) {
      const upper = moment(order + 1).at(frequency);
      const lowerMagnitude = magnitude(lower);
      if (lowerMagnitude > moment(order).noise) {
        const ratio = divide(upper, lower);
        // A limit replaces the previous value only if the two agree within its uncertainty.
        if (Math.abs(ratio.re / (order + 1) - delay) > uncertainty) break;
        delay = ratio.re / (order + 1);
        uncertainty = (magnitude(ratio) * moment(order).noise + moment(order + 1).noise) / lowerMagnitude;
      }
      lower = upper;
    }
    return delay;
  };
}

function delayOf(coefficients: number[], imaginary: number[] | undefined, maxRootDegree: number): Curve {
  const center = centerOfSymmetry(coefficients, imaginary);
  if (center !== undefined) return () => center;
  if (!imaginary && coefficients.length - 1 <= maxRootDegree) return delayFromRoots(coefficients);
  return delayFromMoments(coefficients, imaginary);
}

/** The group delay in samples. At a zero on the unit circle it is the limit from either side. */
export function groupDelay(filter: System): Curve {
  if (filter.kind === 'series') {
    const delays = filter.filters.map(groupDelay);
    return (frequency) => delays.reduce((sum, delay) => sum + delay(frequency), 0);
  }
  const maxRootDegree = filter.kind === 'transfer' ? MAX_PRECISE_DEGREE : 2;
  const parts = factorsOf(filter).map(({ b, bImag, a }) => ({
    numerator: delayOf(b, bImag, maxRootDegree),
    denominator: delayOf(a, undefined, maxRootDegree),
  }));
  return (frequency) =>
    parts.reduce((sum, { numerator, denominator }) => sum + numerator(frequency) - denominator(frequency), 0);
}
