/**
 * The gain of a stable, minimum-phase filter as a function of unconstrained parameters.
 *
 * The variable w = (z − 1) / (z + 1) maps the unit disk to the left half plane. The numerator and the denominator
 * have the same degree, and are products of factors w + Ω and w² + 2 ζ Ω w + Ω². The parameters are ln Ω and ln ζ,
 * so every root stays inside the unit circle, and roots that lie decades apart are scaled alike. With
 * S = sin²(πf/2) and C = cos²(πf/2), the squared magnitudes of the factors are, up to powers of C that cancel,
 *
 *   Ω² C + S    and    (Ω² C − S)² + 4 ζ² Ω² S C.
 *
 * With the desired gain D and the band's weight W, the residual is 20 log10(1 + W (|H| − D)) over the band's limit,
 * so the filter meets its limits when no residual exceeds 1 in magnitude.
 */

import type { Band } from '../../../../src-shared/analysis/band.ts';
import { complex, magnitude, type Complex } from '../../../../src-shared/numeric/complex.ts';
import type { ResidualProblem } from '../../fitting/levenberg-marquardt.ts';

const DECIBELS_PER_NEPER = 20 / Math.LN10;
/** Bounds on Ω and ζ, which keep the roots far enough from the unit circle for double precision. */
const FREQUENCY_BOUNDS = [1e-9, 1e3].map(Math.log);
const DAMPING_BOUNDS = [1e-9, 1e6].map(Math.log);

/** The roots that the fit moves, in the w plane. A complex one stands for a conjugate pair. */
export interface Roots {
  zeros: Complex[];
  poles: Complex[];
}

export function degreeOf(roots: Complex[]): number {
  return roots.reduce((degree, { im }) => degree + (im === 0 ? 1 : 2), 0);
}

/** One frequency of the grid. */
export interface Sample {
  frequency: number;
  sine: number;
  cosine: number;
  /** The squared magnitude of the factors of the fixed zeros. */
  fixedPower: number;
  desired: number;
  weight: number;
  limit: number;
}

/** `fixedZeros` lie on the imaginary axis of the w plane. */
export function sampleAt(
  frequency: number,
  { desired, weight, limit = 1 }: Band,
  fixedZeros: Complex[],
): Sample {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => part((Math.PI * frequency) / 2) ** 2);
  const fixedPower = fixedZeros.reduce(
    (product, { im }) => product * (im === 0 ? sine : (im * im * cosine - sine) ** 2),
    1,
  );
  return {
    frequency,
    sine,
    cosine,
    fixedPower,
    desired: desired(frequency),
    weight: weight(frequency),
    limit,
  };
}

/** [ln Ω] or [ln Ω, ln ζ] for each factor. Neighboring real roots share one, so that they can become complex. */
function factorParameters(roots: Complex[]): number[][] {
  const factors = roots
    .filter(({ im }) => im !== 0)
    .map((root) => [magnitude(root), -root.re / magnitude(root)]);
  const real = roots.flatMap(({ re, im }) => (im === 0 ? -re : [])).sort((a, b) => a - b);
  while (real.length > 1) {
    const ratios = real.slice(1).map((next, index) => next / real[index]);
    const [first, second] = real.splice(ratios.indexOf(Math.min(...ratios)), 2);
    const mean = Math.sqrt(first * second);
    factors.push([mean, (first + second) / (2 * mean)]);
  }
  return [...factors, ...real.map((last) => [last])].map((factor) => factor.map(Math.log));
}

function rootsOfFactor([frequency, damping]: Float64Array): Complex[] {
  if (damping === undefined) return [complex(-frequency)];
  if (damping < 1) return [complex(-damping * frequency, frequency * Math.sqrt(1 - damping ** 2))];
  const spread = damping + Math.sqrt(damping ** 2 - 1);
  return [complex(-frequency / spread), complex(-frequency * spread)];
}

interface Factor {
  /** The index of its first parameter. Parameter 0 is the logarithm of the gain. */
  at: number;
  degree: number;
  /** 1 in the numerator and −1 in the denominator. */
  sign: number;
}

export class GainModel implements ResidualProblem {
  start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly factors: Factor[] = [];
  private readonly samples: Sample[];
  private readonly reference?: Sample;

  /** With a `reference`, the gain is not a parameter: it is the one that makes |H| exact there. */
  constructor({ zeros, poles }: Roots, samples: Sample[], reference?: Sample) {
    this.samples = samples;
    this.reference = reference;
    const [start, bounds] = [[0], [[-Infinity, Infinity]]];
    for (const [roots, sign] of [
      [zeros, 1],
      [poles, -1],
    ] as const) {
      for (const parameters of factorParameters(roots)) {
        this.factors.push({ at: start.length, degree: parameters.length, sign });
        start.push(...parameters);
        bounds.push(...[FREQUENCY_BOUNDS, DAMPING_BOUNDS].slice(0, parameters.length));
      }
    }
    this.lower = Float64Array.from(bounds, ([low]) => low);
    this.upper = Float64Array.from(bounds, ([, high]) => high);
    this.start = Float64Array.from(start, (value, i) =>
      Math.min(this.upper[i], Math.max(this.lower[i], value)),
    );
    const peak = peakOf(samples);
    this.start[0] = Math.log(peak.desired / this.gainAt(this.start, peak));
  }

  /** |H| for a gain factor of 1. `squares` holds Ω² and ζ². The derivatives of ln |H| go to `gradient`. */
  private unscaledGain(
    squares: Float64Array,
    { sine, cosine, fixedPower }: Sample,
    gradient?: Float64Array,
  ): number {
    let power = fixedPower;
    for (const { at, degree, sign } of this.factors) {
      const scaled = squares[at] * cosine;
      const damped = degree === 1 ? 0 : 4 * squares[at + 1] * scaled * sine;
      const value = degree === 1 ? scaled + sine : (scaled - sine) * (scaled - sine) + damped;
      power = sign > 0 ? power * value : power / value;
      if (!gradient) continue;
      gradient[at] = (sign * (degree === 1 ? scaled : 2 * scaled * (scaled - sine) + damped)) / value;
      if (degree === 2) gradient[at + 1] = (sign * damped) / value;
    }
    return Math.sqrt(power);
  }

  gainAt(parameters: Float64Array, sample: Sample): number {
    const squares = parameters.map((value) => Math.exp(2 * value));
    return this.gainFactor(parameters, squares) * this.unscaledGain(squares, sample);
  }

  /** The derivatives of its logarithm, negated, go to `gradient`. */
  private gainFactor(parameters: Float64Array, squares: Float64Array, gradient?: Float64Array): number {
    if (this.reference) return this.reference.desired / this.unscaledGain(squares, this.reference, gradient);
    if (gradient) gradient[0] = -1;
    return Math.exp(parameters[0]);
  }

  residuals(parameters: Float64Array, gradients?: Float64Array[]): Float64Array {
    const size = parameters.length;
    const squares = parameters.map((value) => Math.exp(2 * value));
    const common = new Float64Array(size);
    const factor = this.gainFactor(parameters, squares, common);
    const jacobian = gradients && new Float64Array(size * this.samples.length);
    const residuals = new Float64Array(this.samples.length);
    for (let index = 0; index < residuals.length; index++) {
      const sample = this.samples[index];
      const gradient = jacobian?.subarray(index * size, (index + 1) * size);
      const gain = sample.weight * factor * this.unscaledGain(squares, sample, gradient);
      const ratio = gain + Math.max(0, 1 - sample.weight * sample.desired);
      const scale = DECIBELS_PER_NEPER / sample.limit;
      residuals[index] = scale * Math.log(ratio);
      if (!gradient) continue;
      const slope = (scale * gain) / ratio;
      for (let i = 0; i < size; i++) gradient[i] = slope * (gradient[i] - common[i]);
      gradients?.push(gradient);
    }
    return residuals;
  }

  rootsAt(parameters: Float64Array): Roots {
    const values = parameters.map(Math.exp);
    const side = (wanted: number): Complex[] =>
      this.factors.flatMap(({ at, degree, sign }) =>
        sign === wanted ? rootsOfFactor(values.subarray(at, at + degree)) : [],
      );
    return { zeros: side(1), poles: side(-1) };
  }
}

/** The sample with the highest desired gain. */
export function peakOf(samples: Sample[]): Sample {
  return samples.reduce((best, sample) => (sample.desired > best.desired ? sample : best));
}
