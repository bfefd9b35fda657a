/**
 * A halfband IIR filter as two allpass filters in parallel:
 *
 *   H(z) = g (A₀(z²) + z⁻¹ A₁(z²)),    A(z) = Π (α + z⁻¹) / (1 + α z⁻¹).
 *
 * Its poles are ±j√α, and in ascending order they alternate between the two branches. In a stage that halves or
 * doubles the rate, both branches run at the low rate, at one multiplication for each α.
 */
import type { Section } from './filter.ts';
import type { FilterStage } from './stages.ts';

export interface AllpassPair {
  /** g. */
  gain: number;
  /** The α of A₀ and of A₁. */
  branches: [number[], number[]];
}

/** Samples of the impulse responses that are compared, for each section. Four would determine a rational function. */
const SAMPLES_PER_SECTION = 16;

/** How closely sections must equal a pair to run as one: the rounding error of their coefficients. */
const PAIR_TOLERANCES = { float64: 1e-11, float32: 2e-6 };

function impulseResponse(sections: Section[], length: number): number[] {
  return sections.reduce(
    (x, [b0, b1, b2, , a1, a2]) => {
      let [first, second] = [0, 0];
      return x.map((input) => {
        const output = b0 * input + first;
        [first, second] = [b1 * input - a1 * output + second, b2 * input - a2 * output];
        return output;
      });
    },
    Array.from({ length }, (_, n): number => (n === 0 ? 1 : 0)),
  );
}

/** The pair whose impulse response is that of the sections within `tolerance`, if there is one. */
export function allpassPairOf(sections: Section[], tolerance: number): AllpassPair | undefined {
  if (sections.some(([, , , , a1]) => Math.abs(a1) > tolerance)) return undefined;
  const alphas = sections
    .map(([, , , , , a2]) => a2)
    .filter((alpha) => alpha !== 0)
    .sort((first, second) => first - second);
  const [even, odd] = [0, 1].map((side) => alphas.filter((_, index) => index % 2 === side));
  const gain = sections.reduce(
    (total, [b0, b1, b2, , a1, a2]) => (total * (b0 + b1 + b2)) / (1 + a1 + a2),
    0.5,
  );
  const length = SAMPLES_PER_SECTION * sections.length;
  const [direct, delayed] = [even, odd].map((branch) =>
    impulseResponse(
      branch.map((alpha): Section => [alpha, 0, 1, 1, 0, alpha]),
      length,
    ),
  );
  const matches = impulseResponse(sections, length).every(
    (value, n) => Math.abs(value - gain * (direct[n] + (delayed[n - 1] ?? 0))) <= tolerance * Math.abs(gain),
  );
  return matches && odd.length > 0 ? { gain, branches: [even, odd] } : undefined;
}

/** The pair that exported code runs in place of a stage's sections. Only floating point does. */
export function allpassPairOfStage({ filter, arithmetic, up, down }: FilterStage): AllpassPair | undefined {
  return filter.kind === 'sos' && up * down === 2 && arithmetic.kind !== 'fixed'
    ? allpassPairOf(filter.sos, PAIR_TOLERANCES[arithmetic.kind])
    : undefined;
}
