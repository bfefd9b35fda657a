/**
 * Impulse invariance: h[n] = T h(nT), where h(0) is the limit from the right, as in MATLAB and SciPy.
 *
 * Partial fractions fail at repeated or nearby poles, so a state-space form is used. With time in samples, let J
 * be the matrix with the N poles on its diagonal and ones above it, and B(s) the numerator. By Opitz's formula
 * for divided differences, h[n] is the top right element of B(J) Eⁿ, where E = exp(J). The digital poles are
 * the diagonal of E, and the numerator is the first N terms of h convolved with their polynomial. It costs O(N⁴).
 */

import { inputError } from '../errors.ts';
import { polynomialOf, tf2zp, valueAt } from '../filter/conversions.ts';
import type { ZeroPoleGain } from '../filter/zero-pole-gain.ts';
import {
  add,
  complex,
  divide,
  magnitude,
  multiply,
  polar,
  scale,
  subtract,
  type Complex,
} from '../numeric/complex.ts';
import { convolve } from '../numeric/polynomial.ts';
import { checkPositive, lp2lp } from './transformations.ts';

/** Beyond this, cancellation leaves no digits in the numerator. */
const MAX_IMPULSE_INVARIANT_ORDER = 30;
/** The largest accepted error of the response, as a fraction of its peak. */
const MAX_ERROR = 1e-5;
/** Terms of the exponential series after the first that reaches the corner. Each gains a factor of 2n or more. */
const EXTRA_TERMS = 16;

type Row = Complex[];

function unitRow(size: number, at: number): Row {
  return Array.from({ length: size }, (_, index) => complex(index === at ? 1 : 0));
}

/** The row times J − shift I. */
function timesBidiagonal(row: Row, poles: Complex[], shift = complex(0)): Row {
  return row.map((value, k) => add(multiply(value, subtract(poles[k], shift)), row[k - 1] ?? complex(0)));
}

function times(row: Row, matrix: Row[]): Row {
  return row.map((_, column) => row.map((value, k) => multiply(value, matrix[k][column])).reduce(add));
}

/** exp(J), by the Taylor series of a scaled matrix and repeated squaring. */
function exponential(poles: Complex[]): Row[] {
  const squarings = Math.max(0, Math.ceil(Math.log2(2 * Math.max(...poles.map(magnitude)))));
  let matrix = poles.map((_, index) => {
    let term = unitRow(poles.length, index);
    let sum = term;
    for (let n = 1; n < poles.length + EXTRA_TERMS; n++) {
      term = timesBidiagonal(term, poles).map((value) => scale(value, 2 ** -squarings / n));
      sum = term.map((value, k) => add(value, sum[k]));
    }
    return sum;
  });
  for (let step = 0; step < squarings; step++) matrix = matrix.map((row, _, all) => times(row, all));
  return matrix;
}

/** Σ h[n] z⁻ⁿ, the last element of x in x (z I − E) = z `output`. It does not depend on the numerator's roots. */
function exactResponse(output: Row, transition: Row[], z: Complex): Complex {
  const x: Row = [];
  output.forEach((value, k) => {
    const sum = x.reduce(
      (total, known, i) => add(total, multiply(known, transition[i][k])),
      multiply(z, value),
    );
    x.push(divide(sum, subtract(z, transition[k][k])));
  });
  return x[x.length - 1];
}

/** The roots are in rad/s, and the sample rate in hertz. `zp2tf` and `zp2sos` take the result. */
export function impinvar(analog: ZeroPoleGain, sampleRate: number): ZeroPoleGain {
  checkPositive('sample rate', sampleRate);
  const order = analog.poles.length;
  if (analog.zeros.length >= order)
    throw inputError(
      'bad-argument',
      'Impulse invariance needs more poles than zeros. Use the bilinear transform.',
    );
  if (order > MAX_IMPULSE_INVARIANT_ORDER)
    throw inputError(
      'too-large',
      `Impulse invariance takes at most ${MAX_IMPULSE_INVARIANT_ORDER} poles. Use the bilinear transform.`,
    );

  const { zeros, poles, gain } = lp2lp(analog, 1 / sampleRate);
  const transition = exponential(poles);
  const start = unitRow(order, 0).map((value) => scale(value, gain));
  const output = zeros.reduce((row, zero) => timesBidiagonal(row, poles, zero), start);
  const samples: number[] = [];
  for (let row = output; samples.length < order; row = times(row, transition))
    samples.push(row[order - 1].re);

  const digitalPoles = poles.map(({ re, im }) => polar(Math.exp(re), im));
  const b = convolve(polynomialOf(digitalPoles), samples).slice(0, order);
  const digital = { ...tf2zp({ b: [...b, 0], a: [1] }), poles: digitalPoles };

  // Errors show near the poles. The points lie outside the unit circle, on which a pole may be.
  const points = poles.flatMap((pole) =>
    [0, magnitude(pole)].map((at) => polar(1 + Math.min(1, magnitude(pole) / 100 || 1), at)),
  );
  const exact = points.map((z) => exactResponse(output, transition, z));
  const error = Math.max(...points.map((z, k) => magnitude(subtract(valueAt(digital, z), exact[k]))));
  if (error <= MAX_ERROR * Math.max(...exact.map(magnitude))) return digital;
  throw inputError(
    'beyond-precision',
    'Double precision cannot represent the zeros of this impulse-invariant filter. Use the bilinear transform, or a lower order or sample rate.',
  );
}
