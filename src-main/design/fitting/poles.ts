/**
 * Poles parameterized by reflection (lattice) coefficients. For a largest radius R, a section
 * 1 + a₁ z⁻¹ + a₂ z⁻² has
 *
 *   a₁ = R k₁ (1 + k₂),    a₂ = R² k₂,    or a₁ = R k₁ for a first-order section.
 *
 * Substituting z = R z′ gives the step-up recursion for k₁ and k₂. By the Schur–Cohn test, the poles lie within
 * R exactly when |k₁| ≤ 1 and |k₂| ≤ 1, so simple bounds keep the filter stable.
 */

import {
  complex,
  conjugate,
  divide,
  magnitude,
  scale,
  type Complex,
} from '../../../src-shared/numeric/complex.ts';
import { roots } from '../../../src-shared/numeric/roots.ts';

/** Rounding can split a double pole by √ε, about 1e-8, which must not take it past the largest radius. */
const STABLE_RADIUS = 1 - 1e-7;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** A root outside the unit circle mirrored into it, which changes the magnitude by a constant only. */
export function mirrorInside(root: Complex): Complex {
  return magnitude(root) > 1 ? divide(complex(1), conjugate(root)) : root;
}

export function limitRadius(root: Complex, radius: number): Complex {
  const inside = mirrorInside(root);
  return magnitude(inside) > radius ? scale(inside, radius / magnitude(inside)) : inside;
}

/** Conjugate-symmetric roots as the [c1, c2] of factors 1 + c1/z + c2/z^2, and a last [c1] if the count is odd. */
export function realFactors(all: Complex[]): number[][] {
  const factors = all.filter(({ im }) => im > 0).map(({ re, im }) => [-2 * re, re * re + im * im]);
  const real = all.filter(({ im }) => im === 0).map(({ re }) => re);
  real.sort((first, second) => first - second);
  // Only roots that share a factor can meet and leave the real axis, so the closest are paired.
  while (real.length > 1) {
    const gaps = real.slice(1).map((value, index) => value - real[index]);
    const [first, second] = real.splice(gaps.indexOf(Math.min(...gaps)), 2);
    factors.push([-first - second, first * second]);
  }
  return [...factors, ...real.map((value) => [-value])];
}

/** A denominator section 1 + a1/z + a2/z^2, and its partial derivatives by k₁ (`First`) and k₂ (`Second`). */
export interface PoleSection {
  a1: number;
  a2: number;
  a1ByFirst: number;
  a1BySecond: number;
  a2BySecond: number;
  /** The index of its first parameter. */
  at: number;
  firstOrder: boolean;
}

/** Converts between poles and their reflection coefficients. */
export class PoleParameters {
  readonly radius: number;

  constructor(maxRadius: number) {
    this.radius = maxRadius * STABLE_RADIUS;
  }

  encode(poles: Complex[]): number[] {
    const { radius } = this;
    return realFactors(poles.map((pole) => limitRadius(pole, radius)))
      .flatMap(([a1, a2]) => {
        if (a2 === undefined) return [a1 / radius];
        const second = a2 / radius ** 2;
        return [a1 / (radius * (1 + second)) || 0, second];
      })
      .map((value) => clamp(value, -1, 1));
  }

  /** The sections of the first `count` parameters. */
  sections(parameters: Float64Array, count: number): PoleSection[] {
    const { radius } = this;
    return Array.from({ length: Math.ceil(count / 2) }, (_, index) => {
      const at = 2 * index;
      const firstOrder = at + 1 === count;
      const second = firstOrder ? 0 : parameters[at + 1];
      const a1ByFirst = radius * (1 + second);
      const a2BySecond = radius * radius;
      const a1BySecond = radius * parameters[at];
      return {
        a1: a1ByFirst * parameters[at],
        a2: a2BySecond * second,
        a1ByFirst,
        a1BySecond,
        a2BySecond,
        at,
        firstOrder,
      };
    });
  }

  decode(parameters: Float64Array, count: number): Complex[] {
    return this.sections(parameters, count).flatMap(({ a1, a2, firstOrder }) =>
      roots(firstOrder ? [1, a1] : [1, a1, a2], { exact: true }),
    );
  }
}

/** The chain rule: writes a residual's derivatives by k₁ and k₂, from those by a₁ and a₂. */
export function setPoleDerivatives(
  gradient: Float64Array,
  section: PoleSection,
  byA1: number,
  byA2: number,
): void {
  gradient[section.at] = byA1 * section.a1ByFirst;
  if (!section.firstOrder) gradient[section.at + 1] = byA1 * section.a1BySecond + byA2 * section.a2BySecond;
}

/** Empty gradients for `count` residuals, appended to `gradients`, in one block of memory. */
export function allocateGradients(gradients: Float64Array[], count: number, size: number): void {
  const block = new Float64Array(count * size);
  for (let row = 0; row < count; row++) gradients.push(block.subarray(row * size, (row + 1) * size));
}
