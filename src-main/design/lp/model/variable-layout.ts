/**
 * The variables x of the linear program, and the response as a linear function of them.
 *
 * A linear-phase filter of order N has h[N − k] = ±h[k], so only the taps up to the center are independent.
 * Its zero-phase response at the frequency f, a fraction of Nyquist, is
 *
 *   H(f) = Σ h[k] cos(π f (N/2 − k))    with even symmetry, and the same with sin for odd symmetry.
 *
 * With a fixed filter G in series and a period P, the constraints apply to A(f) = G(f) H(P f). Evaluating the
 * coefficients of A at one frequency costs O(N) plus one evaluation of G.
 */

import type { Curve } from '../../../../src-shared/analysis/band.ts';
import { intervalAt, type LpModel, type Rule } from '../../../../src-shared/spec/lp/model.ts';
import { derivativeCurve, derivativeScale, symmetryOf } from '../../../../src-shared/spec/lp/zero-phase.ts';
import { freeTapCount } from '../../../../src-shared/numeric/linear-phase.ts';

/** An affine function of the variables: coefficients · x + offset. */
export interface LinearForm {
  coefficients: Float64Array;
  offset: number;
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1]];

/**
 * The variables for one filter order. First come the independent taps that no constraint fixes. If the model
 * has a 1-norm, they are followed by one auxiliary variable t ≥ |tap| for each.
 */
export class VariableLayout {
  readonly model: LpModel;
  readonly order: number;
  readonly cascadeOrder: number;
  /** The tap index of each tap variable. */
  readonly free: number[] = [];
  /** The tightest bounds that the constraints put on each independent tap. */
  readonly bounds: { lower: number; upper: number }[] = [];
  readonly size: number;
  /** The fixed taps, with 0 for the free ones. */
  readonly fixedTaps: number[];
  /** The quantization step 2^−bits; 0 for unquantized taps. */
  readonly step: number;
  private readonly mirrorSign: 1 | -1;
  /** G and its first two derivatives. */
  private readonly fixedResponse: Curve[];

  constructor(model: LpModel, order: number, hardRules: Rule[], withAbsoluteValues: boolean) {
    this.model = model;
    this.order = order;
    this.cascadeOrder = order * model.period + model.cascade.length - 1;
    this.mirrorSign = model.symmetry === 'even' ? 1 : -1;
    this.step = model.bits === undefined ? 0 : 2 ** -model.bits;
    this.fixedTaps = new Array<number>(order + 1).fill(0);
    const tapRules = hardRules.filter(({ kind }) => kind === 'taps' || kind === 'zeroIsi');
    for (let tap = 0; tap < freeTapCount(order, model.symmetry); tap++) {
      const { lower, upper } = (this.bounds[tap] = this.boundsOf(tap, tapRules));
      if (lower === upper && this.rounded(lower) === lower) this.place(this.fixedTaps, tap, lower);
      else this.free.push(tap);
    }
    this.size = this.free.length * (withAbsoluteValues ? 2 : 1);

    const symmetry = symmetryOf(model.cascade) ?? 'even';
    // Each antisymmetric filter contributes a factor j to the frequency response, and j² = −1.
    const sign = symmetry === 'odd' && model.symmetry === 'odd' ? -1 : 1;
    const taps = model.cascade.map((tap) => sign * tap);
    const scale = derivativeScale(this.cascadeOrder);
    this.fixedResponse = [0, 1, 2].map((derivative) => derivativeCurve(taps, symmetry, derivative, scale));
  }

  /** The number of taps that a variable determines: 1 for the center tap, otherwise 2. */
  multiplicity(variable: number): number {
    return 2 * this.free[variable] === this.order ? 1 : 2;
  }

  /** Rounds to the quantization step. Adding 0 turns −0 into 0. */
  rounded(value: number): number {
    return this.step === 0 ? value : Math.round(value / this.step) * this.step + 0;
  }

  tapsOf(point: ArrayLike<number>): number[] {
    const taps = this.fixedTaps.slice();
    this.free.forEach((tap, variable) => this.place(taps, tap, point[variable]));
    return taps;
  }

  pointOf(taps: number[]): Float64Array {
    const values = this.free.map((tap) => taps[tap]);
    return Float64Array.from([...values, ...values.map(Math.abs)].slice(0, this.size));
  }

  /** The taps of a solution, with each value within `noise` of a bound or of 0 set exactly to it. */
  cleanTapsOf(point: Float64Array, noise: number): number[] {
    const values = this.free.map((tap, variable) => {
      const { lower, upper } = this.bounds[tap];
      return [lower, upper, 0].find((value) => Math.abs(point[variable] - value) <= noise) ?? point[variable];
    });
    return this.tapsOf(values);
  }

  /** Σ factor(k) h[k] over all taps, as a function of the variables. */
  formOf(factor: (tap: number) => number): LinearForm {
    const coefficients = new Float64Array(this.size);
    this.free.forEach((tap, variable) => {
      const mirrored = this.order - tap;
      coefficients[variable] = factor(tap) + (mirrored === tap ? 0 : this.mirrorSign * factor(mirrored));
    });
    const offset = this.fixedTaps.reduce(
      (sum, value, tap) => (value === 0 ? sum : sum + value * factor(tap)),
      0,
    );
    return { coefficients, offset };
  }

  /**
   * A(f), or its derivative of order d by the Leibniz rule: A⁽ᵈ⁾ = Σ C(d, i) G⁽ᵈ⁻ⁱ⁾ H⁽ⁱ⁾. Each
   * differentiation advances a cosine by π/2 and multiplies it by P (N/2 − k) / scale. The scale keeps
   * derivatives comparable in size to the response.
   */
  responseAt(frequency: number, derivative: number): LinearForm {
    const { period } = this.model;
    const scale = derivativeScale(this.cascadeOrder);
    const terms = BINOMIALS[derivative].map(
      (binomial, tapDerivative) => binomial * this.fixedResponse[derivative - tapDerivative](frequency),
    );
    const phase = this.mirrorSign === 1 ? 0 : -0.5;
    const factors = new Float64Array(this.order + 1);
    for (let tap = 0; 2 * tap <= this.order; tap++) {
      const distance = period * (this.order / 2 - tap);
      // The remainder after whole turns is exact. The % operator would take longer than the cosine.
      const halfTurns = distance * frequency - 2 * Math.floor((distance * frequency) / 2) + phase;
      let power = 1;
      for (let tapDerivative = 0; tapDerivative <= derivative; tapDerivative++) {
        factors[tap] += terms[tapDerivative] * power * Math.cos(Math.PI * (halfTurns + tapDerivative / 2));
        power *= distance / scale;
      }
      factors[this.order - tap] = this.mirrorSign * factors[tap];
    }
    return this.formOf((tap) => factors[tap]);
  }

  private place(taps: number[], tap: number, value: number): void {
    taps[this.order - tap] = this.mirrorSign * value + 0;
    taps[tap] = value + 0;
  }

  private boundsOf(tap: number, rules: Rule[]): { lower: number; upper: number } {
    const intervals = rules.flatMap((rule) => {
      const { lower, upper } = intervalAt(rule, this.order - tap, this.order);
      const mirrored = this.mirrorSign === 1 ? { lower, upper } : { lower: -upper, upper: -lower };
      return [intervalAt(rule, tap, this.order), mirrored];
    });
    return {
      lower: Math.max(...intervals.map(({ lower }) => lower)),
      upper: Math.min(...intervals.map(({ upper }) => upper)),
    };
  }
}
