/**
 * Two real poles p and q near DC leave their section a denominator of A(1) = (1 − p)(1 − q) there, which can be less
 * than one step of the coefficients, as in an A-weighting filter. Rounding then moves them far, or onto the unit
 * circle. As two first-order sections, each pole moves by at most half a step. The same holds near Nyquist.
 */
import type { Section } from './filter.ts';

/** With this many steps in A(1), rounding changes the gain at DC by at most 0.4 %. */
const MIN_STEPS = 256;
/** A pole further than this from DC or Nyquist costs its partner at most two bits. */
const MAX_DISTANCE = 1 / 4;
/** A double root has a discriminant of 0, up to this round-off. */
const ROUND_OFF = 1e-14;

/** The roots of c0 z² + c1 z + c2 in ascending order, if both are real. */
function realRoots(c0: number, c1: number, c2: number): number[] | undefined {
  const middle = -c1 / (2 * c0);
  const discriminant = middle ** 2 - c2 / c0;
  if (!Number.isFinite(discriminant) || discriminant < -ROUND_OFF) return undefined;
  const spread = discriminant > ROUND_OFF ? Math.sqrt(discriminant) : 0;
  return [middle - spread, middle + spread];
}

/** The section, or two first-order ones where it has real zeros and such poles. `step` is that of the coefficients. */
export function withSeparatePoles(section: Section, step: number): Section[] {
  const [b0, b1, b2, , a1, a2] = section;
  const [zeros, poles] = [realRoots(b0, b1, b2), realRoots(1, a1, a2)];
  const side = -Math.sign(a1);
  const areClose = poles?.every((pole) => Math.abs(pole - side) < MAX_DISTANCE);
  if (!zeros || !poles || !areClose || 1 - Math.abs(a1) + a2 >= MIN_STEPS * step) return [section];
  return [b0, 1].map((gain, k) => [gain, -gain * zeros[k], 0, 1, -poles[k], 0]);
}
