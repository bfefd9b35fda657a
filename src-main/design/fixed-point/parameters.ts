/**
 * The variables of the search. Each coefficient is a constant, or a whole multiple of one variable. That keeps the
 * structure of the design exactly: zeros on the unit circle (b2 = b0), zeros at DC or Nyquist (b1 = ±2 b0), allpass
 * sections, and coefficients that are zero.
 */
import type { Section } from '../../../src-shared/filter/filter.ts';

/** The variables of a float32 design are scaled to lie below 1, where multiples of 2^-24 are exact. */
export const FLOAT32_BITS = 24;
/** The scale of a float32 numerator leaves it room to grow by this factor. */
const FLOAT32_HEADROOM = 1.5;
/** Coefficients that agree to this fraction of their polynomial's largest are equal but for round-off. */
const ROUND_OFF = 1e-12;
const ALLPASS_TOLERANCE = 1e-9;
/** 1 - |a2| may shrink by at most this factor, which limits the noise gain and the width of any peak. */
const MIN_DAMPING = 1 / 4;
/** A numerator's variable is felt to near its bound over this last fraction of its range. */
const NUMERATOR_RAMP = 1 / 200;

/** A coefficient is `factor` times the variable, or `factor` itself where there is none. */
export interface Term {
  variable: number;
  factor: number;
}

/** A variable's size must stay below `max`. Its error rises from 0 to 1 over the last `ramp` before that. */
export interface Bound {
  max: number;
  ramp: number;
}

const UNBOUNDED: Bound = { max: Infinity, ramp: 1 };
const numeratorBound = (max: number): Bound => ({ max, ramp: NUMERATOR_RAMP * max });

function dampingBound(a2: number): Bound {
  const ramp = MIN_DAMPING * (1 - Math.abs(a2));
  return { max: 1 - ramp, ramp };
}

export const NO_VARIABLE = -1;

const constant = (factor: number): Term => ({ variable: NO_VARIABLE, factor });

export class SectionParameters {
  /** Six for each section. */
  readonly terms: Term[] = [];
  /** The variables of the exact design. */
  readonly exact: number[] = [];
  readonly bounds: Bound[] = [];
  /** The range of the variables of each numerator and denominator that has any. */
  readonly polynomials: [number, number][] = [];

  /** `bound` is for the numerator coefficients in fixed point. */
  constructor(sections: Section[], bound: number | 'float32') {
    for (const section of sections) {
      const [b, a] = [section.slice(0, 3), section.slice(3)];
      const first = this.size;
      const denominator = a.map((value, power) => {
        if (power === 0 || Math.abs(value) < ROUND_OFF) return constant(Math.round(value));
        if (power === 2) return this.addVariable(value, 1, dampingBound(value));
        return this.addVariable(value, bound === 'float32' ? 2 : 1, UNBOUNDED);
      });
      const middle = this.size;
      this.terms.push(...(allpassNumerator(b, a, denominator) ?? this.numerator(b, bound)), ...denominator);
      if (middle > first) this.polynomials.push([first, middle]);
      if (this.size > middle) this.polynomials.push([middle, this.size]);
    }
  }

  get size(): number {
    return this.exact.length;
  }

  /** Writes the sections, one after the other. Returns whether they are stable. */
  writeCoefficients(point: ArrayLike<number>, coefficients: Float64Array): boolean {
    const { terms } = this;
    for (let index = 0; index < terms.length; index++) {
      const { variable, factor } = terms[index];
      coefficients[index] = variable === NO_VARIABLE ? factor : factor * point[variable];
    }
    for (let at = 0; at < terms.length; at += 6) {
      if (!(coefficients[at + 5] < 1 && Math.abs(coefficients[at + 4]) < 1 + coefficients[at + 5]))
        return false;
    }
    return true;
  }

  sectionsAt(point: ArrayLike<number>): Section[] {
    const coefficients = new Float64Array(this.terms.length);
    this.writeCoefficients(point, coefficients);
    // Adding zero turns -0, which JSON would lose, into 0.
    return Array.from(
      { length: coefficients.length / 6 },
      (_, index) => Array.from(coefficients.subarray(6 * index, 6 * index + 6), (c) => c + 0) as Section,
    );
  }

  private addVariable(value: number, factor: number, bound: Bound): Term {
    this.bounds.push(bound);
    return { variable: this.exact.push(value / factor) - 1, factor };
  }

  private numerator(b: number[], bound: number | 'float32'): Term[] {
    const largest = Math.max(...b.map(Math.abs));
    const first = b.findIndex((value) => Math.abs(value) > ROUND_OFF * largest);
    const multiples = b.map((value) =>
      [0, 1, -1, 2, -2].find((multiple) => Math.abs(value - multiple * b[first]) <= ROUND_OFF * largest),
    );
    const variableFor = (value: number, maxMultiple: number): Term =>
      bound === 'float32'
        ? this.addVariable(
            value,
            2 ** Math.ceil(Math.log2((FLOAT32_HEADROOM * largest) / maxMultiple)),
            numeratorBound(1),
          )
        : this.addVariable(value, 1, numeratorBound(bound / maxMultiple));
    const leading = variableFor(b[first], Math.max(...multiples.map((multiple = 1) => Math.abs(multiple))));
    return multiples.map((multiple, power) => {
      if (multiple === undefined) return variableFor(b[power], 1);
      return multiple === 0 ? constant(0) : { ...leading, factor: multiple * leading.factor };
    });
  }
}

/** The terms of a numerator that is its denominator reversed, up to its sign. */
function allpassNumerator(b: number[], a: number[], denominator: Term[]): Term[] | undefined {
  const degree = denominator.findLastIndex(({ factor }) => factor !== 0);
  const sign = Math.sign(b[degree]);
  if (b.some((value, power) => Math.abs(value - sign * (a[degree - power] ?? 0)) > ALLPASS_TOLERANCE))
    return undefined;
  return b.map((_, power) => {
    const { variable, factor } = denominator[degree - power] ?? constant(0);
    return { variable, factor: sign * factor };
  });
}
